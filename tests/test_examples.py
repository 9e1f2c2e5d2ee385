"""Runs each program of examples/ against the real libraries."""

import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import inrc2
from inrc2.official.generator import generate

EXAMPLES = Path(__file__).parents[1] / "examples"
SOLVERS = {"annealing.py": "numpy", "pymoo_brkga.py": "pymoo", "alns_search.py": "alns"}

pytestmark = pytest.mark.slow


def test_no_example_lacks_a_test():
    names = {path.name for path in EXAMPLES.glob("*.py")}
    assert names == {*SOLVERS, "gymnasium_env.py", "exported_mip.py"}


@pytest.mark.parametrize(("name", "library"), SOLVERS.items())
def test_a_solver_speaks_the_protocol_and_beats_random_keys(name, library, small, tmp_path):
    pytest.importorskip(library)
    flags = [*small.week_flags, "--sol", tmp_path / "sol.txt", "--timeout", "4"]
    subprocess.run([sys.executable, EXAMPLES / name, *flags], check=True)

    instance = small.instance
    problem = inrc2.WeekProblem(instance.scenario, instance.history, instance.weeks[0], timeout=2)
    roster = inrc2.read_roster(tmp_path / "sol.txt", instance.scenario)
    found = problem.evaluate(problem.solution(roster))
    drawn = problem.decode(np.random.default_rng(1).random((100, problem.key_count)))
    assert found.violations == 0 and found.objective < problem.evaluate(drawn).objective.min()


def test_the_environment_passes_check_env_and_its_rewards_add_up_to_the_cost(small):
    checker = pytest.importorskip("gymnasium.utils.env_checker")
    example = runpy.run_path(EXAMPLES / "gymnasium_env.py")
    env = example["RosteringEnv"]([small.instance])
    checker.check_env(env, skip_render_check=True)

    days_worked = []
    for action in ([-1, 0], [1, 0]):
        cost = example["episode_cost"](env, action)
        assert cost == inrc2.score(small.instance, env.rosters).total
        days_worked.append(len(env.rosters[0].assignments))
    assert days_worked[0] > days_worked[1]


def test_highs_proves_the_cost_that_the_scorer_gives():
    instance, _ = generate(4, weeks=2, shifts=2, skills=1, tightness=0.7)
    rosters, bound = runpy.run_path(EXAMPLES / "exported_mip.py")["solve"](instance)
    score = inrc2.score(instance, rosters)
    assert score.feasible and score.total == round(bound) > 0
