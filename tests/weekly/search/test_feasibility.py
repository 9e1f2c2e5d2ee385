"""The repair heuristic, and that recurring minima never lead into a dead end."""

import random
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import inrc2
from inrc2 import Nurse, Parameters, Request, Requirement, Week
from inrc2._support.work import WorkMeter
from inrc2.official.team import Team
from inrc2.weekly.parameters import changed
from inrc2.weekly.search.continuation import Continuation
from inrc2.weekly.search.matching import DayMatching, members
from inrc2.weekly.search.repair import Repair
from tests.helpers import QUICK, many_skills, random_instance, ward, weekly_case


def team_of(instance):
    scenario = instance.scenario
    return Team(scenario, instance.history, instance.weeks[0], scenario.skills)


def repair_for(team):
    return Repair(team, np.random.default_rng(0))


def simulate_without_custom_files(instance):
    def solver(scenario, history, week):
        return inrc2.solve_week(scenario, history, week, **QUICK).roster

    return inrc2.simulate(instance, solver=solver)


def tight_and_recurring(seed):
    """The minima are a roster that can follow the history and itself, with hardly a day off."""
    rng = random.Random(seed)
    instance = random_instance(seed, nurses=8, shifts=4, skills=2, weeks=4)
    team = team_of(instance)
    minimum = np.zeros_like(team.minimum)
    for nurse, last_sunday in enumerate(team.last_sunday):
        while True:
            schedule = [rng.randint(1, 4) if rng.random() < 0.9 else 0 for _ in range(7)]
            if not team.barred[[last_sunday, *schedule], [*schedule, schedule[0]]].any():
                break
        skills = np.flatnonzero(team.kind_skills[team.kind[nurse]])
        for day in np.flatnonzero(schedule):
            minimum[day, schedule[day] - 1, rng.choice(skills)] += 1
    schedules = []
    for (s, shift), (k, skill) in product(enumerate(team.shifts), enumerate(team.skills)):
        minima = minimum[:, s, k]
        schedules.append(Requirement(shift.name, skill, minima.tolist(), (minima + 1).tolist()))
    return replace(instance, weeks=[Week("r", schedules, week.requests) for week in instance.weeks])


@pytest.mark.parametrize("seed", range(30))
def test_a_days_matching_is_a_maximum_one(seed):
    rng = random.Random(seed)
    minimum = [rng.randint(1, 2) for _ in range(3)]
    eligible = [rng.randrange(2**5) for _ in minimum]
    matching = DayMatching(minimum)
    understaffed = matching.fill(eligible)

    options = [[None, *(c for c in range(3) if eligible[c] >> n & 1)] for n in range(5)]
    covers = map(Counter, product(*options))
    most = max(sum(min(cover[c], minimum[c]) for c in range(3)) for cover in covers)
    assert len(matching.cell_of) == most == sum(minimum) - sum(matching.missing)
    assert all(eligible[cell] >> nurse & 1 for nurse, cell in matching.cell_of.items())
    assert bool(understaffed) == (most < sum(minimum))
    if understaffed:
        nurses = {nurse for cell in understaffed for nurse in members(eligible[cell])}
        assert len(nurses) < sum(minimum[cell] for cell in understaffed)


def test_the_repair_moves_only_whom_it_must():
    """Monday's N bars Tuesday's E, so one of the two gives it up."""
    demand = {(0, "N", "K"): (1, 1), (1, "E", "K"): (1, 1)}
    team = team_of(ward(nurses="AB", demand=demand))
    both_on_nights = np.array([[2, 0, 0, 1, 1, 0, 0], [2, 0, 0, 0, 0, 2, 2]])
    repaired = repair_for(team).run(both_on_nights, team.minimum, team.last_sunday, WorkMeter(1e9))
    assert sorted(repaired[:, :2].tolist()) == [[0, 1], [2, 0]]
    assert (repaired[:, 2:] == both_on_nights[:, 2:]).all()


def test_the_repair_gives_up_on_what_last_sunday_bars():
    team = team_of(ward(past=("N", 1, 1, 0), demand={(0, "E", "K"): (1, 1)}))
    off = np.zeros((1, 7), int)
    assert repair_for(team).run(off, team.minimum, team.last_sunday, WorkMeter(1e9)) is None


@pytest.mark.slow
@pytest.mark.parametrize(("size", "timeout"), [((60, 16, 30, 4), 1), ((200, 32, 64, 3), 3)])
def test_tight_minima_on_many_shifts_and_skills_are_met_without_the_exact_model(size, timeout):
    instance = many_skills(*size)
    week = instance.scenario, instance.history, instance.weeks[0]
    options = {"timeout": timeout, "parameters": Parameters(work_rate=1), "replay": "x0,y0"}
    assert inrc2.solve_week(*week, **options).score.feasible


def test_the_exact_model_tells_a_dead_end_from_a_safe_roster():
    """Monday needs one of the two on E, and so both must not end on N."""
    team = team_of(ward(weeks=3, nurses="AB", demand={(0, "E", "K"): (1, 1)}))
    continuation = Continuation(team, team.minimum, repair_for(team), WorkMeter(), 1e9)
    safe = np.array([[1, 0, 0, 0, 0, 0, 2], [0, 0, 0, 0, 0, 0, 1]])
    dead_end = np.array([[1, 0, 0, 0, 0, 0, 2], [0, 0, 0, 0, 0, 0, 2]])
    assert (continuation.solved_exactly(safe, lambda: np.inf) == safe).all()
    assert not continuation.is_safe(dead_end)
    assert (continuation.solved_exactly(dead_end, lambda: np.inf)[:, 6] != 2).any()
    assert sorted(continuation.repaired(dead_end)[:, 6]) == [0, 2]
    assert continuation.solved_exactly(dead_end, lambda: 0) is None


def test_a_week_is_still_solved_if_its_minima_cannot_recur():
    demand = {(0, "E", "K"): (1, 1), (6, "N", "K"): (1, 1)}
    instance = ward(weeks=2, demand=demand)
    result = inrc2.solve_week(instance.scenario, instance.history, instance.weeks[0], **QUICK)
    assert result.score.feasible and result.repeatable and result.conflict is None


@pytest.mark.parametrize("seed", range(4))
def test_recurring_minima_that_can_be_met_are_met(seed):
    instance = tight_and_recurring(seed)
    assert inrc2.simulate(instance, **QUICK).score.feasible
    assert simulate_without_custom_files(instance).score.feasible


def test_a_sunday_that_would_spoil_tuesday():
    """Only A can take Tuesday's E, and so must not work Monday's N, nor Sunday's before it.

    Monday alone could be staffed either way, and B would like Sunday off.
    """
    cells = [(0, "E", "K"), (0, "N", "K"), (1, "E", "X"), (6, "N", "K")]
    demand = dict.fromkeys(cells, (1, 1))
    instance = ward(weeks=3, nurses="AB", demand=demand, requests=[Request("B", 6)])
    staff = [Nurse("A", "C", ("K", "X")), Nurse("B", "C", ("K",))]
    instance = replace(instance, scenario=replace(instance.scenario, nurses=staff))
    unguarded = changed(QUICK["parameters"], {"estimate": "thesis", "lookahead": {"guard": 0}})
    assert not inrc2.simulate(instance, timeout=10, parameters=unguarded).score.feasible
    guarded = replace(QUICK["parameters"], estimate="thesis")
    for result in (
        inrc2.simulate(instance, timeout=10, parameters=guarded),
        inrc2.simulate(instance, **QUICK),
        simulate_without_custom_files(instance),
    ):
        assert (result.score.feasible, result.score.total) == (True, 20)


def test_a_monday_clinic():
    """The best static plan costs 360."""
    instance = weekly_case("monday-clinic")
    with_custom_files = inrc2.simulate(instance, timeout=40, parameters=QUICK["parameters"])
    for result in (with_custom_files, simulate_without_custom_files(instance)):
        assert result.score.feasible and result.score.total <= 500
