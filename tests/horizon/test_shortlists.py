"""Sweeps on shortlists, their splices and their first roster, against plain arithmetic."""

from dataclasses import replace

import numpy as np
import pytest

from inrc2._core.sweeps import Sweeper
from inrc2.horizon.construction import initial_roster
from inrc2.horizon.problem import (
    HARD_COST,
    Demand,
    HorizonProblem,
    Member,
    ScheduleRules,
    SideConstraint,
)
from tests.horizon.test_pricing import every_row, random_problem

NEVER = 10**6


def alone(member, unit=30):
    """One nurse, and no demand."""
    shape = 2, *member.cost.shape, 1
    return HorizonProblem((member,), Demand(np.zeros(shape, int), *np.zeros((2, *shape))), unit)


def steps_of(problem, schedule):
    rules, state, steps = problem.members[0].rules, problem.members[0].start, set()
    for day, value in enumerate(schedule.tolist()):
        steps.add((day, state, value))
        state = int(rules.next[rules.day_type[day], state, value])
    return steps


def warmed_up(problem):
    """Its next turns look at the shortlist alone, which holds the schedule of days off."""
    sweeper = Sweeper(problem)
    sweeper.workspace.longest_pause = NEVER
    sweeper.set_bonus(1e12 * (np.indices(problem.members[0].cost.shape)[1] == 0))
    sweeper.run(300, 1, 0, 0)
    return sweeper


@pytest.mark.slow
@pytest.mark.parametrize("top", [40, 1000, 10**6], ids=["narrow", "nearly full", "wide"])
@pytest.mark.parametrize("seed", range(8))
def test_a_turn_finds_the_best_schedule_that_the_listed_steps_form(seed, top):
    (member,) = random_problem(seed, days=8, top=top).members
    problem = alone(replace(member, rules=replace(member.rules, corridor=(35, 35))))
    schedules = every_row(problem)
    costs = np.array([problem.schedule_cost(0, schedule) for schedule in schedules])
    shown = schedules[np.random.default_rng(seed).choice(np.flatnonzero(costs < np.inf), 4)]
    listed = set().union(*(steps_of(problem, schedule) for schedule in [schedules[0], *shown]))
    sweeper = warmed_up(problem)
    for schedule in shown:
        sweeper.load(schedule[None].astype(np.intc), seed)
    searches = sweeper.pricing_problems[0].queries
    sweeper.run(1, 1, 0, 0)
    assert sweeper.pricing_problems[0].queries == searches
    assert sweeper.shortlists[0].size == len(listed)
    assert sweeper.cost == min(
        costs[[steps_of(problem, schedule) <= listed for schedule in schedules]]
    )


def free_member(days, values, **fields):
    """No rule on days in a schedule. The one counter counts the days worked."""
    shape = 1, 1, values
    counts = (np.arange(values) > 0).astype(int).reshape(*shape, 1)
    rules = ScheduleRules(np.zeros(days, int), np.zeros(shape, int), np.zeros(shape), counts, (8,))
    member = Member(rules, 0, np.zeros((days, values)), np.zeros((1, days + 1)), np.ones(1, bool))
    return replace(member, **fields)


def test_a_full_list_forgets_its_oldest_steps_and_still_finds_the_best_schedule():
    cost = np.random.default_rng(1).integers(1, 50, (30, 33)).astype(float)
    cost[:, 0] = 60
    sweeper = Sweeper(alone(free_member(30, 33, cost=cost)))
    sweeper.run(200, 1, 500, 0)
    assert 8 * 30 < sweeper.shortlists[0].size <= 16 * 30
    sweeper.workspace.longest_pause = 20
    sweeper.run(100, 1, 0, 0)
    assert sweeper.cost == cost.min(axis=1).sum()


def test_narrow_lanes_last_for_a_long_and_costly_schedule():
    member = free_member(300, 2)
    problem = alone(replace(member, rules=replace(member.rules, cost=np.full((1, 1, 2), 40.0))))
    sweeper = warmed_up(problem)
    assert sweeper.cost == 300 * 40
    assert sweeper.workspace.narrow_blocks and not sweeper.workspace.wide_blocks


def test_a_schedule_that_breaks_a_cap_gives_its_best_stretches():
    gains = np.random.default_rng(1).permutation(40) + 1.0
    cost = np.column_stack([np.full(40, 99), np.full(40, 50), 50 - gains])
    cap = SideConstraint(
        np.tile([0, 0, 1], (40, 1)), 100 * HARD_COST * (np.arange(41) - 7).clip(0), False
    )
    sweeper = Sweeper(alone(free_member(40, 3, cost=cost, side_constraints=(cap,))))
    sweeper.load(np.ones((1, 40), np.intc), 0)
    sweeper.run(1, 1, 0, 0)
    assert sweeper.cost == 40 * 50 - np.sort(gains)[-7:].sum()


@pytest.mark.parametrize("wanted", [0, 100, 230])
def test_the_first_roster_of_a_year_has_the_hours_that_bind(wanted):
    count_cost = HARD_COST * abs(np.arange(365.0) - wanted)[None]
    problem = alone(free_member(364, 3, count_cost=count_cost))
    (schedule,) = initial_roster(problem, np.random.default_rng(1))
    assert np.count_nonzero(schedule) == wanted
    assert abs(np.count_nonzero(schedule[:182]) - wanted / 2) <= 1


@pytest.mark.parametrize("top", [40, 10**6], ids=["narrow", "wide"])
@pytest.mark.parametrize("seed", range(6))
def test_counters_that_share_an_axis_each_pay_their_own_cost(seed, top):
    """The three count on days 0 to 1, 2 to 4, and 5 to 7."""
    (member,) = random_problem(seed, days=8, top=top).members
    rules, counter_of_day = member.rules, np.array([0, 0, 1, 1, 1, 2, 2, 2])
    counts = (
        rules.counts[rules.day_type, ..., :1] * np.eye(3, dtype=int)[counter_of_day, None, None]
    )
    by_day = np.arange(8), rules.next[rules.day_type], rules.cost[rules.day_type], counts
    count_cost = np.random.default_rng(seed).integers(0, 3 * top, (3, 7)).astype(float)
    shared = ScheduleRules(*by_day, corridor=(15,) * 3, axis=(0,) * 3)
    problem = alone(replace(member, rules=shared, count_cost=count_cost))
    best = min(problem.schedule_cost(0, schedule) for schedule in every_row(problem))

    sweeper = Sweeper(problem)
    assert sweeper.pricing_problems[0].lanes == 15
    sweeper.run(1, 1, 0, 0)
    assert sweeper.cost == best

    sweeper = warmed_up(problem)
    for schedule in (np.argmin([problem.schedule_cost(0, row) for row in every_row(problem)]), 0):
        sweeper.load(every_row(problem)[schedule][None].astype(np.intc), seed)
    searches = sweeper.pricing_problems[0].queries
    sweeper.run(1, 1, 0, 0)
    assert (sweeper.cost, sweeper.pricing_problems[0].queries) == (best, searches)
