from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from inrc2 import InputError, InputWarning, Parameters, named_instance, plan, score, simulate
from inrc2._core.processor import instruction_sets
from inrc2._core.sweeps import Sweeper
from inrc2.horizon.problem import HARD_COST
from inrc2.official.generator import generate
from inrc2.planner.sources.official import rosters_of
from inrc2.planner.static import lower_bound
from tests.helpers import QUICK, every_roster, parts, random_instance, ward

INSTANCE, WITNESS = generate(16, weeks=3)


@pytest.mark.parametrize("seed", range(20))
def test_the_engines_books_are_the_scorers(seed):
    instance = random_instance(seed, 3 + seed % 6, 1 + seed % 4, 1 + seed % 3, weeks=1 + seed % 3)
    total, roles = 0, {}
    for horizon in parts(instance):
        sweeper = Sweeper(horizon.problem)
        sweeper.run(3, 2.0, 20.0, 0.3)
        total += sweeper.cost
        sweeper.load(sweeper.roster(), 0)
        roles |= horizon.roles(sweeper.roster(), sweeper.skills_filled())
    evaluation = score(instance, rosters_of(instance, roles))
    assert total == evaluation.total + HARD_COST * evaluation.hard["H2"]
    assert sum(evaluation.hard.values()) == evaluation.hard["H2"]


def test_every_instruction_set_sweeps_alike():
    problem, rosters = parts(INSTANCE)[0].problem, []
    for instruction_set, _ in enumerate(instruction_sets()):
        sweeper = Sweeper(problem)
        for pricing in sweeper.pricing_problems:
            pricing.instruction_set = instruction_set
        sweeper.run(50, 1.0, 0.5, 0.3)
        rosters.append(sweeper.roster())
    assert rosters[0].any() and all(np.array_equal(rosters[0], other) for other in rosters)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "nurses", "shifts", "skills"), [(0, 2, 1, 1), (5, 2, 1, 1), (1, 1, 2, 1), (3, 1, 1, 3)]
)
def test_tiny_horizons_reach_the_brute_force_optimum(seed, nurses, shifts, skills):
    instance = random_instance(seed, nurses, shifts, skills, minimum_share=0.1)
    scores = (score(instance, [roster]) for roster in every_roster(instance))
    best = min(
        (candidate.hard["H2"], candidate.total) for candidate in scores if not candidate.hard["H3"]
    )
    result = plan(instance, **QUICK)
    assert (sum(result.score.hard.values()), result.score.total) == best
    assert bool(result.conflict) == bool(best[0])


def test_knowing_all_weeks_pays_and_the_bound_holds():
    result = plan(INSTANCE, timeout=300, bound=True, parameters=Parameters(work_rate=0.01))
    bound = lower_bound(INSTANCE, 60)
    assert result.score == score(INSTANCE, result.rosters) and result.score.feasible
    assert bound.converged and bound.lower_bound <= result.lower_bound
    assert result.lower_bound <= result.score.total < simulate(INSTANCE, **QUICK).score.total
    assert result.gap < 5


def test_a_search_stops_at_its_bound():
    shares = []
    easy = ward(weeks=2, nurses="AB", demand={(0, "E", "K"): (1, 3)})
    long = QUICK | {"timeout": 100}
    result = plan(easy, bound=True, on_progress=lambda share, _: shares.append(share), **long)
    assert (result.score.total, result.lower_bound, result.gap) == (60, 60, 0)
    assert shares[-1] < 0.5


def test_the_published_relaxation(official):
    bound = lower_bound(named_instance("n030w4_1_6-2-9-1", official("text")), 600)
    assert bound.converged and round(bound.relaxation, 1) == 1659.5


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_seed_repeats_and_another_differs(jobs):
    first, again, other = (plan(INSTANCE, seed=seed, jobs=jobs, **QUICK) for seed in (-7, -7, 8))
    assert first.repeatable and first.rosters == again.rosters != other.rosters


@pytest.mark.slow
@pytest.mark.parametrize("jobs", [1, 2])
def test_more_time_is_never_worse(jobs):
    instance, _ = generate(30, weeks=4)
    costs = [
        plan(instance, **QUICK | {"timeout": seconds}, jobs=jobs).score.total
        for seconds in (3, 4, 6, 9, 14, 20, 30)
    ]
    assert costs == sorted(costs, reverse=True) and costs[0] > costs[-1]


def test_a_start_is_improved_and_never_made_worse():
    good = plan(INSTANCE, **QUICK | {"timeout": 40})
    assert plan(INSTANCE, start=good.rosters, timeout=0.001).score.total <= good.score.total
    assert plan(INSTANCE, start=WITNESS, **QUICK).score.total < score(INSTANCE, WITNESS).total
    doubled = [replace(roster, assignments=roster.assignments * 2) for roster in WITNESS]
    assert plan(INSTANCE, start=doubled, **QUICK).score.feasible


def test_stopping_keeps_the_best_so_far():
    calls, costs = count(), []
    result = plan(
        INSTANCE,
        timeout=1000,
        stop=lambda: next(calls) > 400,
        on_progress=lambda _, c: costs.append(c),
    )
    assert result.interrupted and not result.repeatable
    assert result.score.feasible and result.score.total == costs[-1]


def test_the_clock_ends_a_search_that_is_too_slow():
    too_large_to_prove = generate(80, weeks=8)[0]
    result = plan(too_large_to_prove, timeout=0.5, parameters=Parameters(work_rate=100))
    assert not result.repeatable and not result.interrupted


def test_a_conflict_across_two_weeks():
    instance = ward(weeks=2, nurses="AB", demand={(6, "N", "K"): (2, 2), (0, "E", "K"): (1, 1)})
    result = plan(instance, **QUICK)
    assert str(result.conflict).startswith("Week 1 Sun N needs 2 K and Week 2 Mon E needs 1 K; ")
    assert result.score.hard == {"H1": 0, "H2": 1, "H3": 0, "H4": 0}


def test_arguments_are_checked():
    for wrong in ({"jobs": 0}, {"timeout": -1}, {"start": WITNESS[:1]}, {"seed": "x"}):
        with pytest.raises(InputError):
            plan(INSTANCE, **wrong)
    with pytest.warns(InputWarning, match="only work_rate"):
        plan(INSTANCE, timeout=0.1, parameters=Parameters(preset="thesis"))
