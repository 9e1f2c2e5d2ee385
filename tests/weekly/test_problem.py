"""`WeekProblem` against the reference scorer."""

import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import inrc2
from inrc2 import InputError, WeekProblem
from inrc2.official.team import skills_of_teams
from tests.helpers import QUICK, random_instance


def week_of(seed, weeks=3):
    """Odd seeds have two teams. Nurses and shifts are not in the order of their names."""
    instance = random_instance(seed, nurses=8, weeks=weeks, most=1)
    scenario = instance.scenario
    nurses = list(scenario.nurses[::-1])
    if seed % 2:
        skills = [("k0",), ("k1", "k2"), ("k2",)]
        nurses = [replace(nurse, skills=skills[i % 3]) for i, nurse in enumerate(nurses)]
    shifts = scenario.shifts[1:] + scenario.shifts[:1]
    scenario = replace(scenario, nurses=nurses, shifts=shifts)
    assert seed % 2 == 0 or len(skills_of_teams(scenario)) == 2
    return scenario, instance.history, instance.weeks[0]


def scored(week, roster):
    """The hard violations, and S1 to S5."""
    score = inrc2.score(inrc2.Instance(*week[:2], week[2:]), [roster])
    return sum(score.hard.values()), score.total - score.costs["S6"] - score.costs["S7"]


def any_solutions(problem, count, seed=0):
    shape = count, len(problem.nurses), 7
    return np.random.default_rng(seed).integers(1 + len(problem.shifts), size=shape)


@pytest.mark.parametrize("seed", range(6))
def test_evaluation_is_the_reference_scorers(seed):
    problem = WeekProblem(*(week := week_of(seed, weeks=1 + seed % 3)), **QUICK)
    batch = any_solutions(problem, 20)
    together = problem.evaluate(batch)
    for index, x in enumerate(batch):
        roster, alone = problem.roster(x), problem.evaluate(x)
        assert (alone.violations, alone.cost) == scored(week, roster)
        assert (alone.cost, alone.objective) == (together.cost[index], together.objective[index])
        assert (problem.solution(roster) == x).all()
        for assignment in roster.assignments:
            value = x[problem.nurses.index(assignment.nurse), assignment.day]
            assert problem.shifts[value - 1] == assignment.shift


@pytest.mark.parametrize("seed", range(4))
def test_a_delta_is_the_change_in_the_objective(seed):
    fixed = {("n1", 3): "s0", ("n2", 6): None}
    problem = WeekProblem(
        *week_of(seed), fixed=fixed, hard_weight=[20_000, 7.5][seed // 2], **QUICK
    )
    x, rng = any_solutions(problem, 1)[0], random.Random(seed)
    state = problem.state(x)
    for _ in range(300):
        before, a, b = state.objective, rng.randrange(8), rng.randrange(8)
        first, last = sorted(rng.choices(range(7), k=2))
        if rng.random() < 0.5:
            x[a, first] = value = rng.randrange(4)
            delta = state.change_delta(a, first, value)
            state.change(a, first, value)
        else:
            x[[a, b], first : last + 1] = x[[b, a], first : last + 1]
            delta = state.swap_delta(a, b, first, last)
            state.swap(a, b, first, last)
        evaluation = problem.evaluate(x)
        assert (state.x == x).all() and state.violations == evaluation.violations
        assert state.objective == pytest.approx(evaluation.objective, abs=1e-3)
        assert delta == pytest.approx(state.objective - before, abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_decoding_keeps_h3_and_encoding_undoes_it(seed):
    problem = WeekProblem(*(week := week_of(seed)), fixed={("n1", 3): "s0"}, **QUICK)
    keys = np.random.default_rng(seed).random((10, problem.key_count))
    keys[0], keys[1] = 0, np.nextafter(1, 0)
    batch = problem.decode(keys)
    assert (batch[2] == problem.decode(keys[2])).all()
    assert (batch[:, problem.nurses.index("n1"), 3] == 1 + problem.shifts.index("s0")).all()
    assert (problem.decode(problem.encode(batch)) == batch).all()
    for x in batch:
        score = inrc2.score(inrc2.Instance(*week[:2], week[2:]), [problem.roster(x)])
        assert not score.hard["H3"]
        descended = problem.descend(x, seed=3)
        assert problem.evaluate(descended).objective <= problem.evaluate(x).objective
        assert (descended == problem.descend(x, seed=3)).all()
        assert (problem.decode(problem.encode(descended)) == descended).all()


def test_a_descent_mends_any_solution():
    instance = inrc2.example_instance()
    problem = WeekProblem(instance.scenario, instance.history, instance.weeks[0], **QUICK)
    x = any_solutions(problem, 1)[0]
    with pytest.raises(InputError, match="breaks H3"):
        problem.encode(x)
    assert problem.evaluate(x).violations > 10
    assert problem.evaluate(problem.descend(x)).violations == 0


def test_bad_arguments_are_named():
    problem = WeekProblem(*week_of(0), **QUICK)
    x = np.zeros((8, 7), int)
    state = problem.state(x)
    for bad in (x[1:], x.T, x - 1, x + 4, x + 0.5, x * np.nan, None, "x", [[1], [1, 2]], [[x]]):
        for call in (
            problem.evaluate,
            problem.encode,
            problem.descend,
            problem.roster,
            problem.state,
        ):
            with pytest.raises(InputError, match="a solution must"):
                call(bad)
    for bad in (np.zeros(55), np.ones(56), np.full(56, -0.1), np.full(56, np.nan), 0.5, None):
        with pytest.raises(InputError, match="key"):
            problem.decode(bad)
    for move in (
        (8, 0, 0),
        (-1, 0, 0),
        (0, 7, 0),
        (0, 0, 4),
        (0, 0, -1),
        (0.0, 0, 0),
        ("n0", 0, 0),
    ):
        for call in (state.change, state.change_delta):
            with pytest.raises(InputError, match="whole number"):
                call(*move)
    for move in ((0, 8, 0, 0), (0, 1, 3, 2), (0, 1, -1, 2), (0, 1, 0, 7), (0, None, 0, 0)):
        for call in (state.swap, state.swap_delta):
            with pytest.raises(InputError, match="whole number"):
                call(*move)
    twice = [inrc2.Assignment("n0", 0, shift, "k0") for shift in ("s0", "s1")]
    with pytest.raises(InputError, match="n0 has two shifts on Mon"):
        problem.solution(inrc2.Roster("r", 0, twice))
    assert not state.x.any()


def test_an_empty_batch_is_no_error():
    problem = WeekProblem(*week_of(1), **QUICK)
    batch = problem.decode(np.zeros((0, problem.key_count)))
    assert problem.evaluate(batch).objective.shape == (0,)


def test_copies_and_threads_agree():
    problem = WeekProblem(*week_of(1), **QUICK)
    batch = any_solutions(problem, 40)
    expected = [problem.descend(x).tolist() for x in batch]
    with ThreadPoolExecutor(4) as pool:
        descended = pool.map(pickle.loads(pickle.dumps(problem)).descend, batch)
        assert [x.tolist() for x in descended] == expected
    state = problem.state(batch[0])
    twin = copy.copy(state)
    twin.change(np.int64(0), np.uint8(6), (batch[0, 0, 6] + 1) % 4)
    assert (state.x == batch[0]).all() and (twin.x != batch[0]).sum() == 1
