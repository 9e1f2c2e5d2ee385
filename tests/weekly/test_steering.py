"""`solve_week` with a cost-to-go, a start and fixed cells."""

import random
from dataclasses import replace

import numpy as np
import pytest

import inrc2
from inrc2 import InputError, Parameters, WeekProblem, solve_week
from inrc2.official.generator import generate
from tests.helpers import QUICK, ward
from tests.weekly.test_problem import any_solutions, week_of

NO_GUARD = Parameters(work_rate=0.01, lookahead=replace(Parameters().lookahead, guard=0.0))


def first_week(instance):
    return instance.scenario, instance.history, instance.weeks[0]


@pytest.mark.parametrize("week", [first_week(inrc2.example_instance()), week_of(1), week_of(2, 1)])
def test_our_own_cost_to_go_gives_the_same_roster(week):
    options = QUICK | {"seed": 5, "timeout": 20, "earlier_weeks": week[2:]}
    ours = solve_week(*week, **options)
    cost_to_go = WeekProblem(*week, **options).cost_to_go
    assert ours.repeatable and not ours.lookahead_dropped
    assert solve_week(*week, cost_to_go=cost_to_go, **options).roster == ours.roster


@pytest.mark.parametrize("seed", range(2))
def test_the_arrays_are_all_that_the_objective_adds(seed):
    """With a function first, so that the labels are exact and `next_history` finds the states."""
    week = week_of(seed)
    rng = np.random.default_rng(seed)
    costs = WeekProblem(*week, cost_to_go=lambda _: 0, **QUICK).cost_to_go
    costs.table[:] = rng.normal(1e6, 50, costs.table.shape)
    costs.footprints[0, :8] = 3
    costs = replace(costs, guard=rng.random(costs.guard.shape))
    problem = WeekProblem(*week, cost_to_go=costs, hard_weight=0)
    for x in any_solutions(problem, 10):
        after = inrc2.next_history(*week[:2], problem.roster(x)).nurses
        states = [
            labels.index((past.last_shift, past.shift_run, past.work_run, past.rest_run))
            for labels, past in zip(costs.states, after, strict=True)
        ]
        nurses = np.arange(len(x))
        endings = nurses, states, x[:, 5:].any(axis=1).astype(int), (x > 0).sum(axis=1)
        crowding = (costs.footprints[costs.footprint_of[endings]].sum(axis=0) ** 2).sum() / 2
        blocked = costs.blocks[:, nurses, x[:, 6]].sum(axis=1)
        guard = costs.guard[np.arange(len(blocked)), blocked].sum()
        evaluation = problem.evaluate(x)
        expected = costs.table[endings].sum() + crowding + guard
        assert evaluation.objective - evaluation.cost == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("seed", range(4))
def test_a_function_sees_the_history_that_the_week_would_leave(seed):
    def cost_after(past):
        return random.Random(str(past)).uniform(-100, 100)

    week = week_of(seed)
    problem = WeekProblem(*week, parameters=NO_GUARD, cost_to_go=cost_after, hard_weight=0)
    steady = [np.full((8, 7), value) for value in range(4)]  # These extend last week's runs.
    for x in [*any_solutions(problem, 10), *steady]:
        after = inrc2.next_history(*week[:2], problem.roster(x)).nurses
        evaluation = problem.evaluate(x)
        expected = sum(map(cost_after, after))
        assert evaluation.objective - evaluation.cost == pytest.approx(expected, abs=1e-3)


def test_the_search_follows_a_function():
    def cost_after(past):
        return 100 * (abs(past.work_run - 3) + abs(past.assignments - 3) + (past.last_shift != "N"))

    roster = solve_week(*first_week(ward(weeks=2)), cost_to_go=cost_after, **QUICK).roster
    assert [assignment.day for assignment in roster.assignments] == [4, 5, 6]
    assert roster.assignments[-1].shift == "N"


def test_a_wrong_cost_to_go_is_named():
    week = week_of(1)
    ours = WeekProblem(*week, **QUICK).cost_to_go
    for bad, cause in (
        (replace(ours, table=ours.table[1:]), "must keep the shape"),
        (replace(ours, table=ours.table * np.nan), "finite"),
        (replace(ours, table=ours.table * 1e6), "apart"),
        (replace(ours, guard="high"), "array of numbers"),
        (replace(ours, footprints=ours.footprints + 1), "share no skill"),
        (WeekProblem(*week_of(3), **QUICK).cost_to_go, "another scenario or history"),
        (lambda _: None, "no finite number"),
        (np.zeros(3), "must be a table"),
    ):
        with pytest.raises(InputError, match=cause):
            solve_week(*week, cost_to_go=bad, **QUICK)
    with pytest.raises(InputError, match="not both"):
        solve_week(*week, cost_to_go=ours, estimate=lambda *_: ours)


@pytest.mark.parametrize("preset", ["default", "thesis"])
@pytest.mark.parametrize("seed", range(4))
def test_fixed_cells_hold_and_a_tight_week_stays_feasible(seed, preset):
    instance, rosters = generate(12, weeks=3, tightness=1.0, seed=seed)
    shift_of = {(row.nurse, row.day): row.shift for row in rosters[0].assignments}
    cells = [(nurse.name, day) for nurse in instance.scenario.nurses for day in range(7)]
    fixed = {cell: shift_of.get(cell) for cell in random.Random(seed).sample(cells, 28 * seed)}
    parameters = Parameters(preset, work_rate=0.01)
    result = solve_week(*first_week(instance), fixed=fixed, timeout=5, parameters=parameters)
    planned = {(row.nurse, row.day): row.shift for row in result.roster.assignments}
    assert result.score.feasible
    assert {cell: planned.get(cell) for cell in fixed} == fixed


@pytest.mark.parametrize("fixed", [{("A", 2): None}, {("A", 1): "N"}, {("A", 2): "N"}])
def test_a_fixed_cell_outranks_a_minimum(fixed):
    week = first_week(ward(demand={(2, "E", "K"): (1, 1)}))
    result = solve_week(*week, fixed=fixed, **QUICK)
    planned = {(row.nurse, row.day): row.shift for row in result.roster.assignments}
    assert {cell: planned.get(cell) for cell in fixed} == fixed
    assert result.score.hard == {"H1": 0, "H2": 1, "H3": 0, "H4": 0}
    assert "fixed cells block A" in str(result.conflict)


@pytest.mark.parametrize(
    ("fixed", "cause"),
    [
        ({("Z", 0): None}, "unknown nurse"),
        ({("A", 7): None}, "day from 0 to 6"),
        ({"A": "E"}, "day from 0 to 6"),
        ({("A", 1): "Late"}, "unknown shift"),
        ({("A", 0): "E"}, "fixed to E on Mon, which may not follow N"),
        ({("A", 3): "N", ("A", 4): "E"}, "fixed to E on Fri"),
    ],
)
def test_wrong_fixed_cells_are_named(fixed, cause):
    with pytest.raises(InputError, match=cause):
        solve_week(*first_week(ward(past=("N", 1, 1, 0))), fixed=fixed)


def test_a_start_is_never_made_worse():
    week = first_week(inrc2.example_instance())
    problem = WeekProblem(*week, **QUICK)
    good = solve_week(*week, cost_to_go=problem.cost_to_go, **QUICK | {"timeout": 40}).roster
    hurried = QUICK | {"timeout": 0.2, "replay": "none", "cost_to_go": problem.cost_to_go}
    objectives = [
        problem.evaluate(problem.solution(roster)).objective
        for roster in (
            solve_week(*week, start=good, **hurried).roster,
            good,
            solve_week(*week, **hurried).roster,
        )
    ]
    assert objectives[0] <= objectives[1] < objectives[2]


def test_a_start_gives_way_to_h3_and_to_fixed_cells():
    week = first_week(inrc2.example_instance())
    problem = WeekProblem(*week, **QUICK)
    start = problem.roster(np.maximum(any_solutions(problem, 1)[0], 1))
    fixed = {(problem.nurses[0], day): None for day in range(7)}
    result = solve_week(*week, start=start, fixed=fixed, **QUICK)
    assert result.score.feasible and not problem.solution(result.roster)[0].any()
