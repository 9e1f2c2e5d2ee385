from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2 import Instance, Range, Roster, next_history, score
from inrc2.weekly.estimate.cohort import Cohort, Outline
from tests.helpers import random_instance, ward
from tests.weekly.estimate.common import problem_of, team_of

TEMPERATURE = 9.0


def weekly_rows(instance, history, week, team):
    """Each schedule of the lone nurse that keeps H3, its cost, and the history after it."""
    for values in product(range(team.values), repeat=7):
        roster = Roster("r", history.week, team.named(np.array([values]), np.zeros((1, 7), int)))
        result = score(Instance(instance.scenario, history, [week]), [roster])
        if result.feasible:
            yield values, result.total, next_history(instance.scenario, history, roster)


def enumerate_paths(instance, team, gains, samples):
    """The expected cover by brute force, with the reference scorer as the only source of costs."""
    weeks = [instance.weeks[0]] + [replace(week, requests=()) for week in instance.weeks[1:]]
    first_sheet, known = np.cumsum([0, 1, *samples]), {}

    def ahead(history, index):
        if index == len(weeks):
            return 0.0, np.zeros_like(gains)
        if history not in known:
            schedules = list(weekly_rows(instance, history, weeks[index], team))
            later = [ahead(after, index + 1) for _, _, after in schedules]
            sheets = range(first_sheet[index], first_sheet[index + 1])
            log_value, cover = 0.0, np.zeros_like(gains)
            for sheet in sheets:
                weights = np.array(
                    [
                        gains[sheet, range(7), values].prod()
                        * np.exp(log_later - cost / TEMPERATURE)
                        for (values, cost, _), (log_later, _) in zip(schedules, later, strict=True)
                    ]
                )
                log_value += np.log(weights.sum()) / len(sheets)
                for (values, *_), (_, then), chance in zip(
                    schedules, later, weights / weights.sum(), strict=True
                ):
                    cover[sheet, range(7), values] += chance
                    cover += chance * then / len(sheets)
            known[history] = log_value, cover
        return known[history]

    return ahead(instance.history, 0)[1]


def responding_cohort(instance, samples, seed):
    team = team_of(instance)
    cohort = Cohort(team, Outline(team, np.array([0]), 1 + len(samples)), samples)
    cohort.connect(np.zeros(cohort.space))
    cohort.set_temperature(TEMPERATURE)
    gains = np.random.default_rng(seed).uniform(0.05, 1, (1 + sum(samples), 7, team.values))
    cohort.respond(gains, cover := np.zeros_like(gains))
    return cohort, gains, cover


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "shifts", "samples"),
    [
        (0, 2, []),
        (1, 2, []),
        (2, 3, []),
        (3, 1, [1]),
        (4, 1, [1]),
        (5, 1, [3]),
        (6, 1, [2]),
        (8, 1, [2, 1]),
    ],
)
def test_the_passes_agree_with_enumeration(seed, shifts, samples):
    instance = random_instance(
        seed, nurses=1, shifts=shifts, skills=1, weeks=1 + len(samples), most=0
    )
    cohort, gains, cover = responding_cohort(instance, samples, seed)
    expected = enumerate_paths(instance, cohort.team, gains, samples)
    assert cover[..., 1:] == pytest.approx(expected[..., 1:], abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_moments_agree_with_the_forward_pass(seed):
    instance = random_instance(seed, nurses=1, shifts=2, skills=1, weeks=3)
    cohort, gains, cover = responding_cohort(instance, [1, 1], seed)
    first, second = cohort.stages[0].moments(gains[1])
    mean = np.tensordot(np.asarray(cohort.stages[0].mass), first)
    second = second[:, 1:, :, 1:].reshape(14, 14)
    assert mean == pytest.approx(cover[1])
    assert np.diag(second) == pytest.approx(cover[1, :, 1:].ravel())
    assert second == pytest.approx(second.T)


def everywhere(minimum, optimal):
    return dict.fromkeys(product(range(7), "EN", "KX"), (minimum, optimal))


@pytest.mark.parametrize(
    "rules",
    [
        {},
        {"demand": everywhere(10_000, 10_000), "total": Range(0, 0), "rest": Range(5, 9)},
        {"demand": everywhere(0, 1), "total": Range(1, 2), "done": (90_000, 500)},
        {"demand": everywhere(0, 1), "total": Range(90_000, 100_000)},
        {
            "demand": everywhere(1, 2),
            "work": Range(28, 28),
            "rest": Range(28, 28),
            "early": Range(0, 0),
        },
    ],
)
def test_extreme_weeks_stay_finite(rules):
    problem = problem_of(ward(weeks=12, nurses="AB", **rules), temperature=2)
    for table in (
        problem.cost_to_go,
        problem.prices,
        problem.crowding.footprints,
        problem.guard.cost,
    ):
        assert np.isfinite(table).all()
