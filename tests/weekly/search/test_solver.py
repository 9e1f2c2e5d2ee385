import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2 import Parameters, Range, score, simulate, solve_week
from inrc2.official.generator import generate
from inrc2.planner.static import lower_bound
from inrc2.weekly.parameters import changed
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.search.thesis import cross
from inrc2.weekly.simulator import first_weeks
from inrc2.weekly.solver import search_week
from tests.helpers import QUICK, every_roster, random_instance, ward


def solve(instance, **options):
    return solve_week(instance.scenario, instance.history, instance.weeks[0], **QUICK | options)


def preset(name):
    return replace(QUICK["parameters"], preset=name)


@pytest.mark.parametrize(
    ("seed", "nurses", "shifts", "skills"),
    [(0, 2, 1, 1), (5, 2, 1, 1), (1, 1, 2, 1), (2, 1, 2, 1), (3, 1, 1, 3)],
)
def test_tiny_weeks_are_solved_to_the_brute_force_optimum(seed, nurses, shifts, skills):
    instance = random_instance(seed, nurses, shifts, skills, minimum_share=0.1)
    scores = (score(instance, [roster]) for roster in every_roster(instance))
    best = min(
        (candidate.hard["H2"], candidate.total) for candidate in scores if not candidate.hard["H3"]
    )
    found = solve(instance).score
    assert (sum(found.hard.values()), found.total) == best
    if not best[0]:
        bound = lower_bound(instance, 20)
        assert bound.converged
        assert best[1] - 30 * (nurses - 1) <= bound.lower_bound <= best[1]


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_stays_below_a_solved_horizon(seed):
    instance = generate(8, weeks=2, tightness=0.8, seed=seed)[0]
    result = simulate(instance, **QUICK)
    assert result.score.feasible
    assert 0.5 * result.score.total < lower_bound(instance, 20).lower_bound <= result.score.total


@pytest.mark.slow
@pytest.mark.parametrize("name", ["default", "thesis"])
def test_a_seed_repeats_and_another_differs(name):
    instance = generate(30)[0]  # On a small ward, two seeds may find the same best roster.
    # With less work, the thesis would end on the exact model's roster, whatever its seed.
    options = {"timeout": 50, "parameters": preset(name)}
    first, again, other = (solve(instance, seed=seed, **options) for seed in (-7, -7, 8))
    assert first.repeatable and first.score.feasible
    assert first.roster == again.roster != other.roster


def test_the_order_of_schedules_changes_nothing():
    instance, rng = generate(16)[0], random.Random(1)

    def shuffled(part, *fields):
        return replace(
            part, **{f: rng.sample(getattr(part, f), len(getattr(part, f))) for f in fields}
        )

    mixed = replace(
        instance,
        scenario=shuffled(instance.scenario, "nurses", "shifts", "skills", "contracts"),
        history=shuffled(instance.history, "nurses"),
        weeks=[shuffled(instance.weeks[0], "requirements", "requests")],
    )
    assert set(solve(mixed).roster.assignments) == set(solve(instance).roster.assignments)


@pytest.mark.parametrize("shape", [(1, 1, 1, 1), (40, 3, 8, 10), (70, 2, 32, 3), (70, 2, 2, 64)])
def test_any_number_of_shifts_and_skills(shape):
    assert solve(generate(*shape, tightness=0.7)[0], timeout=40).score.feasible


@pytest.mark.parametrize("name", ["default", "thesis"])
def test_stopping_at_once_still_gives_a_roster(name):
    result = solve(generate(16)[0], timeout=1e5, stop=lambda: True, parameters=preset(name))
    assert result.interrupted and not result.repeatable
    assert result.roster.assignments


def test_the_time_limit_ends_the_search_on_a_slow_machine():
    endless = changed(Parameters(work_rate=100), {"search": {"child_work": 1000}})
    result = solve(generate(16)[0], timeout=3, parameters=endless)
    assert result.score.feasible and not result.repeatable and not result.interrupted


def test_time_already_used_does_not_change_the_work():
    instance = first_weeks(generate(16)[0], 1)
    early, late = (search_week(instance, WeekOptions(**QUICK, used=used)) for used in (0.1, 2))
    assert (early.work, early.result) == (late.work, late.result)


def test_the_exact_model_rescues_a_search_that_stays_infeasible():
    demand = dict.fromkeys(product(range(7), "EN", "K"), (3, 3))
    instance = ward(nurses="ABCDEF", demand=demand, total=Range(0, 0), work=Range(0, 0))
    feeble = changed(preset("thesis"), {"thesis": {"hard_weight": 1, "generations": 2}})
    result = solve(instance, parameters=feeble)
    assert result.score.feasible and result.conflict is None


@pytest.mark.parametrize("name", ["default", "thesis"])
def test_an_impossible_week_gets_its_least_bad_roster_and_ends_the_run(name):
    instance = ward(weeks=2, nurses="ABC", demand={(2, "N", "K"): (4, 4), (5, "E", "K"): (2, 2)})
    result = solve(instance, parameters=preset(name))
    assert result.score.hard == {"H1": 0, "H2": 1, "H3": 0, "H4": 0}
    assert str(result.conflict) == "Wed N needs 4 K; only 3 nurses hold that skill"
    assert len(simulate(instance, **QUICK).rosters) == 1


def test_the_thesis_crossover_gives_the_elite_the_longer_part():
    children = cross(np.ones((7, 7, 2)), np.zeros((7, 7, 2)), np.arange(7))[..., 0]
    assert children[2].tolist() == [0, 0, 0, 1, 1, 1, 1]
    assert children[3].tolist() == [1, 1, 1, 1, 0, 0, 0]
    assert (children.sum(axis=1) >= 4).all()


def test_when_time_is_short_feasibility_comes_first():
    instance = generate(300, 4, 20, 30)[0]
    assert solve(instance, timeout=3, parameters=Parameters(), replay="none").score.feasible
