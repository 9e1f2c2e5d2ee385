import os
import shlex
import shutil
import sys

import orjson
import pytest

import inrc2
from inrc2.experiments.runs import RunFolder
from tests.helpers import QUICK, cli, cli_process

EMPTY_WEEK = """
import sys
flags = dict(zip(sys.argv[1::2], sys.argv[2::2]))
print(sorted(flags))
open(flags["--sol"], "w").write("SOLUTION\\n0 g010w2\\nASSIGNMENTS = 0\\n")
"""


def python(code):
    return shlex.join([sys.executable, "-c", code])


def test_a_run_leaves_the_simulators_files_and_reads_again_elsewhere(tmp_path, small, quick):
    out = tmp_path / "run"
    printed = cli("simulate", *small.flags, "--cus", "--rand", 5, "--outDir", out, *quick).stdout
    kinds = ("sol-week{}.txt", "history-week{}.txt", "custom-week{}", "result-week{}.txt")
    assert all((out / kind.format(week)).exists() for kind in kinds for week in (0, 1))
    assert len(orjson.loads((out / "custom-week1").read_bytes())["weeks"]) == 2

    sols = [out / f"sol-week{week}.txt" for week in (0, 1)]
    report = cli("validate", *small.flags, "--sols", *sols).stdout
    assert report == (out / "Validator-results.txt").read_text()
    assert report in printed
    evaluation = orjson.loads(
        cli("validate", *small.flags, "--sols", *sols, "--json", "--verbose").stdout
    )
    assert evaluation["total"] == sum(violation["cost"] for violation in evaluation["violations"])
    in_order, reversed_order = (
        cli("validate", *small.flags, "--sols", *files).stdout for files in (sols, sols[::-1])
    )
    assert in_order == reversed_order

    shutil.rmtree(small.folder)
    folder, record = RunFolder.open(out.rename(tmp_path / "moved"))
    instance, rosters = folder.read(2)
    assert (instance, record.status, record.cost) == (small.instance, "ok", evaluation["total"])
    assert tuple(rosters) == inrc2.simulate(instance, seed=5, **QUICK).rosters


def test_by_name_without_custom_files(tmp_path, small, quick):
    environment = os.environ | {"INRC2_DATA": str(small.folder)}
    cli_process(
        "simulate",
        small.name,
        "--no-cus",
        "--rand",
        1,
        -2,
        "--outDir",
        tmp_path / "run",
        *quick,
        env=environment,
    )
    assert RunFolder.open(tmp_path / "run")[1].settings.seeds == [1, -2]
    assert not list((tmp_path / "run").glob("custom*"))


def test_an_infeasible_week_of_another_solver_ends_the_run(tmp_path, small):
    done = cli(
        "simulate",
        *small.flags,
        "--solver",
        python(EMPTY_WEEK),
        "--outDir",
        tmp_path / "run",
        expect=1,
    )
    record = RunFolder.open(tmp_path / "run")[1]
    assert (record.status, record.weeks_solved, record.cost) == ("infeasible", 1, None)
    assert "week 1 of 2 is infeasible" in done.stdout and "solved" not in done.stdout
    flags = ["--cusOut", "--his", "--rand", "--sce", "--sol", "--timeout", "--week"]
    assert (tmp_path / "run" / "result-week0.txt").read_text().strip() == str(flags)


def test_an_earlier_runs_solution_does_not_pass_for_a_new_one(tmp_path, small):
    (tmp_path / "run").mkdir()
    inrc2.write(small.rosters[0], tmp_path / "run" / "sol-week0.txt")
    done = cli(
        "simulate", *small.flags, "--solver", python("1/0"), "--outDir", tmp_path / "run", expect=1
    )
    assert "Failed: week 1" in done.stdout and "ZeroDivisionError" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["n030w4"], "no instance name"),
        (["absent_0_1-2"], "holds no dataset 'absent'"),
        (["g010w2_0_0-1-1"], "past the horizon"),
        (["g010w2_0_0-1", "--rand", 1, 2, 3], "one seed or 2"),
        (["g010w2_0_0-1", "--solver", "no-such-program"], "no executable"),
        (["g010w2_0_0-1", "--timeout", 1, "--time-scale", 1], "not both"),
    ],
)
def test_bad_arguments(tmp_path, small, arguments, message):
    assert (
        message
        in cli("simulate", *arguments, "--data", small.folder, expect=2, cwd=tmp_path).stderr
    )


def test_convert_there_and_back(tmp_path, small):
    chain = [small.weeks[0], tmp_path / "a.json", tmp_path / "b.xml", tmp_path / "c.txt"]
    for step in range(3):
        cli("convert", chain[step], chain[step + 1])
    assert chain[-1].read_bytes() == chain[0].read_bytes()


def test_bound(small):
    result = orjson.loads(cli("bound", small.name, "--data", small.folder, "--json").stdout)
    assert 0 < result["lower_bound"] < inrc2.score(small.instance, small.rosters).total
