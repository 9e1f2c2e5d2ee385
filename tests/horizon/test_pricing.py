"""The pricing problem against brute force, on random automata and on official ones."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2 import Range, score
from inrc2._core.pricing import Arena, PricingProblem
from inrc2._core.processor import instruction_sets
from inrc2.horizon.problem import HARD_COST, HorizonProblem, Member, ScheduleRules
from inrc2.planner.sources.official import rosters_of
from tests.helpers import parts, random_instance, ward

SETS = range(len(instruction_sets()))


def random_problem(seed, days=6, top=40):
    rng = np.random.default_rng(seed)
    shape = types, states, values = 2, rng.integers(1, 7), 3
    cost = rng.integers(0, top, shape) * rng.integers(0, 2, shape) + 0.0
    cost[..., 1:][rng.random((types, states, values - 1)) < 0.2] = np.inf
    following, counts = rng.integers(states, size=shape), rng.integers(0, 3, (*shape, 2))
    cells = rng.integers(-top, top, (days, values)) + HARD_COST * (
        rng.random((days, values)) < 0.15
    )
    ends = rng.integers(0, 3 * top, (2, 2 * days + 1)).astype(float)
    start = int(rng.integers(states))
    rules = ScheduleRules(
        rng.integers(types, size=days), following, cost, counts, (2 * days + 1,) * 2
    )
    return HorizonProblem((Member(rules, start, cells, ends, np.ones(1, bool)),), None, 1)


def finder_for(problem, scale, instruction_set=0, corridor=None):
    rules = problem.members[0].rules
    rules = replace(rules, corridor=corridor or rules.corridor, exact=not corridor)
    pricing = PricingProblem(rules, scale, Arena())
    pricing.instruction_set = instruction_set
    return pricing


def counts_by_day(problem, schedule):
    rules, state, counts = problem.members[0].rules, problem.members[0].start, []
    for day_type, value in zip(rules.day_type, schedule, strict=True):
        counts.append(rules.counts[day_type, state, value])
        state = rules.next[day_type, state, value]
    return np.cumsum(counts, axis=0)


def every_row(problem):
    return np.array(list(product(range(3), repeat=len(problem.members[0].cost))))


@pytest.mark.parametrize("top", [40, 3000, 10**9])
@pytest.mark.parametrize("seed", range(12))
def test_the_exact_schedule_is_the_brute_force_one(seed, top):
    problem = random_problem(seed, top=top)
    (member,), schedules = problem.members, set()
    best = min(problem.schedule_cost(0, schedule) for schedule in every_row(problem))
    for scale, instruction_set in [(0, 0), *product([8], SETS)]:
        schedule, cost = finder_for(problem, scale, instruction_set).cheapest(member, member.cost)
        assert cost == problem.schedule_cost(0, schedule) == best
        schedules.add(tuple(schedule))
    assert len(schedules) == 1
    assert finder_for(problem, 0).least(member, member.cost) == best


@pytest.mark.parametrize("top", [40, 1500, 10**9])
@pytest.mark.parametrize("seed", range(12))
def test_a_corridor_holds_the_schedules_whose_counts_stay_near(seed, top):
    problem, sizes = random_problem(seed, top=top), [(4, 3), (8, 4), (7, 6)][seed % 3]
    (member,), schedules = problem.members, every_row(problem)
    present = next(r for r in schedules[::-1] if problem.schedule_cost(0, r) < np.inf)
    centre, followed = np.array(sizes) // 2, counts_by_day(problem, present)
    places = [counts_by_day(problem, schedule) - followed + centre for schedule in schedules]
    inside = [((place >= 0) & (place < sizes)).all() for place in places]
    best = min(problem.schedule_cost(0, schedule) for schedule in schedules[inside])
    for instruction_set in SETS:
        pricing = finder_for(problem, 8, instruction_set, sizes)
        lane = np.ravel_multi_index(centre, sizes)
        assert pricing.cheapest(member, member.cost, present, lane)[1] == best


@pytest.mark.parametrize(("top", "widened"), [(100, {0}), (600, {0, 1}), (10**6, {1})])
def test_sixteen_bits_never_overflow_silently(top, widened):
    """Over 300 days, the smallest of these costs would fill the lanes several times."""
    seen = set()
    for seed in range(30):
        problem = random_problem(seed, days=300, top=top)
        (member,), present = problem.members, np.zeros(300, int)
        cost = np.where(member.cost > HARD_COST / 2, 0, member.cost)
        narrow, wide = (finder_for(problem, s, SETS[-1], (8, 4)) for s in (16, 0))
        costs = [pricing.cheapest(member, cost, present, 18)[1] for pricing in (narrow, wide)]
        assert costs[0] == costs[1]
        seen.add(narrow.widened)
    assert seen == widened


@pytest.mark.parametrize("seed", range(8))
def test_an_official_schedule_is_the_scorers_cheapest(seed):
    instance = random_instance(seed, nurses=1, shifts=2, skills=1, most=0)
    (horizon,) = parts(instance)
    problem, costs = horizon.problem, []
    for schedule in every_row(problem):
        roles = horizon.roles(schedule[None], np.zeros((1, 7), int))
        evaluation = score(instance, rosters_of(instance, roles))
        costs.append(evaluation.total if evaluation.feasible else np.inf)
        assert problem.schedule_cost(0, schedule) == costs[-1]
    member = problem.members[0]
    pricing = PricingProblem(replace(member.rules, exact=True), 8, Arena())
    assert pricing.cheapest(member, member.cost)[1] == min(costs)


def test_a_far_maximum_is_counted_too():
    (horizon,) = parts(ward(weeks=4, work=Range(0, 20)))
    assert horizon.problem.schedule_cost(0, np.ones(28, int)) == 8 * 30
