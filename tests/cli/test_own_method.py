"""A researcher's function, under `--estimate`, `--solver` and `run_solver`."""

import subprocess
import sys

import orjson
import pytest

from inrc2.experiments.results import read_results
from inrc2.experiments.runs import RunFolder
from tests.helpers import cli, cli_process, warnings_of

IDEA = """
import inrc2

def ours(scenario, history, week, timeout, seed, earlier_weeks, parameters):
    problem = inrc2.WeekProblem(
        scenario, history, week, earlier_weeks, parameters, seed=seed, timeout=timeout
    )
    return problem.cost_to_go

def days(scenario, history, week, wanted=3):
    table = [1000 * abs(worked - wanted) for worked in range(8)]
    return {nurse.name: [table, table] for nurse in scenario.nurses}

def solve(scenario, history, week, timeout, parameters, custom_data):
    custom_data.setdefault("timeouts", []).append(timeout)
    return inrc2.solve_week(scenario, history, week, timeout=timeout, parameters=parameters)

def broken(scenario, history, week):
    return 1 / 0

inrc2.run_solver(solve)
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Holds the idea. Loading it in this process leaves no trace."""
    (folder := tmp_path / "my work").mkdir()
    (folder / "idea.py").write_text(IDEA)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield folder
    for name in ("idea", "idea_"):
        sys.modules.pop(name, None)


def test_our_own_estimate_passed_back_gives_the_same_files(small, quick, folder):
    command = ["simulate", *small.flags, *quick, "--seed", 3, "--out-dir"]
    cli(*command, folder / "a")
    cli(*command, folder / "b", "--estimate", f"{folder / 'idea.py'}:ours")
    cli("simulate", "--replay", folder / "b", "--out-dir", folder / "c")
    assert len({(folder / run / "sol-week1.txt").read_bytes() for run in "abc"}) == 1


def test_arguments_reach_the_function_and_an_edit_is_measured_afresh(small, folder):
    (folder / "p.toml").write_text("work_rate = 0.01\n[arguments]\nwanted = 6\n")
    command = ["sweep", small.name, "--seeds", 1, "--data", small.folder, "--timeout", 10]
    command += ["--config", "p.toml", "--out-dir", "out", "--estimate"]
    assert "with the estimate idea:days" in cli(*command, "idea:days", cwd=folder).stdout
    _, _, rosters = RunFolder.open_solved(folder / "out" / small.name / "seed-1")
    assert [len(roster.assignments) for roster in rosters] == [60, 60]

    assert "0 of 1 runs to do" in cli(*command, "idea:days", cwd=folder).stdout
    assert "different estimate" in cli(*command, "idea.py:days", cwd=folder, expect=2).stderr
    (folder / "idea.py").write_text(IDEA.replace("1000", "2000"))
    assert "idea has changed" in cli(*command, "idea:days", cwd=folder).stdout


def test_a_solver_keeps_its_data_and_is_told_the_time_that_is_left(small, quick, folder):
    command = ["sweep", small.name, "--seeds", 1, "--data", small.folder, *quick]
    cli(*command, "--solver", "idea.py:solve", "--out-dir", "out", cwd=folder)
    assert [run.status for run in read_results(folder / "out")] == ["ok"]
    custom = orjson.loads((folder / "out" / small.name / "seed-1" / "custom-week1").read_bytes())
    assert [5 < timeout < 9.5 for timeout in custom["data"]["timeouts"]] == [True, True]


def test_run_solver_takes_the_simulators_quotes(small, quick, folder):
    words = [f'"{word}"' if not isinstance(word, str) else word for word in small.week_flags]
    words += ["--sol", *f'"{folder / "sol.txt"}"'.split(" "), *map(str, quick)]
    done = subprocess.run([sys.executable, folder / "idea.py", *words], capture_output=True)
    assert (done.returncode, done.stdout[:16]) == (0, b"Week 1: feasible"), done.stderr
    assert b"custom_data does not reach next week" in done.stderr and (folder / "sol.txt").exists()

    done = subprocess.run([sys.executable, folder / "idea.py", *words[2:]], capture_output=True)
    assert done.returncode == 2 and b"Missing option '--sce'" in done.stderr


def test_a_failure_shows_the_users_own_lines(small, quick, folder):
    flags = [*quick, "--estimate", "idea.py:broken"]
    done = cli(*small.week_flags, "--sol", "sol.txt", *flags, cwd=folder, expect=2)
    assert done.stderr.count("File ") == 1 and "in broken" in done.stderr
    done = cli("simulate", *small.flags, *flags, cwd=folder, expect=1)
    assert "ZeroDivisionError" in done.stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--estimate", "idea.py"], "write it like idea.py:function"),
        (["--estimate", "other.py:days"], "there is no file 'other.py'"),
        (["--estimate", "no.such:days"], "there is no module 'no.such'"),
        (["--estimate", "idea.py:dais"], "idea.py: has no function 'dais'; did you mean 'days'?"),
        (["--solver", "idea.py"], "name its function, as in idea.py:solve"),
        (["--solver", "idea.py:solve", "--estimate", "idea.py:days"], "not both"),
        (["--solver", "sh", "--estimate", "idea.py:days"], "not both"),
        (["--plan", "--estimate", "idea.py:days"], "cannot be combined"),
    ],
)
def test_a_wrong_reference_is_refused_before_any_run(small, folder, flags, message):
    command = ["sweep", small.name, "--data", small.folder, "--out-dir", "out", *flags]
    assert message in cli(*command, cwd=folder, expect=2).stderr
    assert not (folder / "out").exists()


def test_parameters_that_a_solver_ignores_get_a_warning(small, folder):
    flags = ["--solver", "idea.py:broken", "--preset", "thesis", "--timeout", 10]
    done = cli("simulate", *small.flags, *flags, cwd=folder, expect=1)
    assert "do not reach yours" in warnings_of(done)[0]


def test_a_file_may_import_its_neighbours_and_share_a_modules_name(small, quick, folder):
    (folder / "random.py").write_text("from idea import days\n")
    flags = ["--sol", folder / "sol.txt", "--estimate", f"{folder / 'random.py'}:days"]
    assert "feasible" in cli_process(*small.week_flags, *quick, *flags).stdout
