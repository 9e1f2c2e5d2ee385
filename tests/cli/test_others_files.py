"""Other people's solutions, solvers and benchmark files."""

import shutil
import sys

import orjson
import pytest

import inrc2
from inrc2.experiments.datasets import InstanceName
from tests.helpers import cli
from tests.planner.test_engine import BENCHMARK


@pytest.fixture
def solutions(small, tmp_path):
    """Named so that their order by name is not that of their weeks."""
    (folder := tmp_path / "theirs").mkdir()
    rosters = inrc2.plan(small.instance, timeout=0.2).rosters
    for name, roster in zip(("Sol-9.txt", "Sol-1.json"), rosters, strict=True):
        inrc2.write(roster, folder / name)
    (folder / "history-week0.txt").write_text("no solution")
    return folder, inrc2.score(small.instance, rosters).total


def test_solutions_are_taken_from_a_folder_or_in_any_order(small, solutions, tmp_path):
    folder, cost = solutions
    named = [small.name, "--data", small.folder]
    for instance in (named, small.flags):
        for sols in ([folder], [folder / "Sol-1.json", folder / "Sol-9.txt"]):
            fields = orjson.loads(cli("validate", *instance, "--sols", *sols, "--json").stdout)
            assert fields["total"] == cost
    cli("report", *named, "--sols", folder, "--out", tmp_path / "page.html")
    assert str(cost) in (tmp_path / "page.html").read_text()


def test_a_folder_that_cannot_be_scored_says_why(small, solutions):
    folder, _ = solutions
    words = ["validate", *small.flags, "--sols", folder]
    assert f"--sols {folder}" in cli("validate", folder, expect=2).stderr
    shutil.copy(folder / "Sol-9.txt", folder / "Sol-copy.txt")
    assert "Sol-copy.txt: solves week 0, as " in cli(*words, expect=2).stderr
    for name in ("Sol-9.txt", "Sol-copy.txt"):
        (folder / name).unlink()
    assert "there is none for week 0" in cli(*words, expect=2).stderr


def test_the_organisers_sample_folder(official):
    folder = official("text") / "n005w4" / "Solution_H_0-WD_1-2-3-3"
    done = cli("validate", "n005w4_0_1-2-3-3", "--data", official("text"), "--sols", folder)
    assert "Total cost: 1695" in done.stdout


def test_datasets_are_found_one_folder_deeper(small, tmp_path):
    name = InstanceName.parse(str(small.name))
    shutil.copytree(name.files(small.folder)[0].parent, tmp_path / "Dataset" / name.dataset)
    assert all(path.is_file() for path in name.files(tmp_path)[2])


def solver(tmp_path, code):
    (script := tmp_path / "solver.py").write_text(f"import os, signal, sys\n{code}\n")
    return ["--solver", f'"{sys.executable}" "{script}"', "--timeout", 5]


@pytest.mark.parametrize(
    ("ending", "told"),
    [
        ("os.kill(os.getpid(), signal.SIGTERM)", "was stopped by a signal, SIGTERM ("),
        ("sys.exit(128 + signal.SIGSEGV)", "exited with 139, as after SIGSEGV ("),
    ],
)
def test_a_solver_that_dies_is_reported_with_its_signal_and_log(small, tmp_path, ending, told):
    flags = solver(tmp_path, f"print('out of nodes', flush=True)\n{ending}")
    words = [small.name, "--data", small.folder, "--out-dir", tmp_path / "out", *flags]
    done = cli("sweep", *words, "--seeds", 1, expect=1)
    printed = done.stdout + done.stderr
    assert (
        told in printed and "last line was 'out of nodes'; all are in result-week0.txt" in printed
    )
    run = tmp_path / "out" / str(small.name) / "seed-1"
    assert str(run) in printed and (run / "result-week0.txt").read_text() == "out of nodes\n"


@pytest.mark.slow
@pytest.mark.parametrize(("command", "form"), [("simulate", "json"), ("sweep", "xml")])
def test_a_solver_gets_the_format_that_it_reads(small, tmp_path, command, form):
    files = "[word for word in sys.argv if os.path.isfile(word)][1:]"
    code = f"assert all(word.endswith('.{form}') for word in {files})\n"
    code += "ours = [sys.executable, '-m', 'inrc2', *sys.argv[1:], '--timeout', '1']\n"
    code += "os.execv(sys.executable, ours)"
    words = [small.name, "--data", small.folder, "--out-dir", tmp_path / "out", "--no-cus"]
    seeds = ["--seeds", 1] if command == "sweep" else []
    cli(command, *words, *seeds, *solver(tmp_path, code), "--format", form)
    assert len(list((tmp_path / "out").rglob(f"sol-week*.{form}"))) == 2


@pytest.mark.parametrize(
    ("ending", "cause"), [(".ros", "benchmark's instance"), (".nsp", "NSPLib")]
)
def test_another_benchmarks_file_is_not_called_a_damaged_workbook(tmp_path, ending, cause):
    (path := tmp_path / f"Instance1{ending}").write_text("25 7 4\n")
    error = cli("repair", path, expect=2).stderr
    assert cause in error and "again" not in error


def test_a_curtois_qu_roster_is_written_and_validated(tmp_path):
    (path := tmp_path / "b.txt").write_text(BENCHMARK)
    roster = tmp_path / "b.roster"
    planned = orjson.loads(cli("plan", path, "--out", roster, "--json").stdout)
    scored = orjson.loads(cli("validate", path, "--sols", roster, "--json").stdout)
    assert (scored["roster"], scored["cost"]) == (planned["roster"], planned["cost"])
    assign = "<Assign><Day>{}</Day><Shift>D</Shift></Assign>"
    lone_day = f'<Roster><Penalty>1</Penalty>\n<Employee ID="A">{assign}</Employee></Roster>'
    roster.write_text(lone_day.format(1))
    assert "Min days in a row" in cli("validate", path, "--sols", roster, expect=1).stdout
    roster.write_text(lone_day.format(7))
    assert "b.roster:2: <Day> must" in cli("validate", path, "--sols", roster, expect=2).stderr
    assert "--sols FILE.roster" in cli("validate", path, expect=2).stderr
