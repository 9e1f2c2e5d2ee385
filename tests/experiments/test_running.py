import os
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from inrc2 import write
from inrc2.cli.options import chosen_timeout
from inrc2.cli.settings import Settings
from inrc2.experiments.datasets import save_dataset
from inrc2.experiments.results import read_results
from inrc2.experiments.runs import RunFolder
from inrc2.official.generator import generate
from tests.experiments.common import outcome
from tests.helpers import INRC2, cli, wait_for


@pytest.mark.slow
def test_a_killed_sweep_resumes_to_the_unbroken_result(tmp_path, sweep):
    whole, broken = tmp_path / "whole", tmp_path / "broken"
    assert cli(*sweep, whole, "--jobs", 2).stdout.startswith("4 of 4 runs to do: about")
    with subprocess.Popen([*INRC2, *map(str, [*sweep, broken])]) as process:
        wait_for(lambda: list(broken.glob("*/seed-*")))
        process.kill()
    finished = {file: file.stat().st_mtime_ns for file in broken.glob("*/seed-*/run.json")}
    assert cli(*sweep, broken).stdout.startswith(f"{4 - len(finished)} of 4 runs")
    assert finished == {file: file.stat().st_mtime_ns for file in finished}
    assert outcome(broken) == outcome(whole)
    assert "No real difference" in cli("compare", whole, broken).stdout


def test_different_settings_or_data_are_not_mixed(tmp_path, small, sweep):
    command = [*sweep, tmp_path / "out", "--seeds", "1"]
    cli(*command)
    assert "different timeout (10.0, now 9.0)" in cli(*command, "--timeout", 9, expect=2).stderr
    assert "different parameters" in cli(*command, "--preset", "thesis", expect=2).stderr
    write(small.instance.weeks[0], small.weeks[1])
    assert f"different {small.name}" in cli(*command, expect=2).stderr


def test_a_crashed_run_is_shown_and_then_redone(tmp_path, small):
    marker, script, suite = tmp_path / "crashed", tmp_path / "solver.sh", tmp_path / "suite.txt"
    (tmp_path / "p.toml").write_text("work_rate = 0.01")
    ours = shlex.join([*INRC2, "--config", str(tmp_path / "p.toml")])
    script.write_text(f'[ -e "{marker}" ] || {{ touch "{marker}"; kill -9 $$; }}\n{ours} "$@"\n')
    suite.write_text(f"# One instance\n{small.name}\nleft_0_0\n")
    command = ["bench", suite, "--only", "g*", "--data", small.folder, "--timeout", 10]
    command += ["--solver", shlex.join(["sh", str(script)]), "--outDir", tmp_path / "out"]
    assert "1 failed" in cli(*command, expect=1).stdout
    assert "0 failed" in cli(*command).stdout
    cost = read_results(tmp_path / "out")[0].cost
    assert all(
        str(cost) in (tmp_path / "out" / name).read_text() for name in ("bench.md", "bench.csv")
    )


def test_overtime_is_shown(tmp_path, small, quick):
    (script := tmp_path / "late.sh").write_text(
        f'{shlex.join(INRC2)} "$@" {shlex.join(map(str, quick))}'
    )
    command = ["sweep", small.name, "--data", small.folder, "--seeds", 1, "--timeout", 0.01]
    done = cli(*command, "--solver", shlex.join(["sh", str(script)]), "--outDir", tmp_path / "out")
    assert "1 overtime" in done.stdout
    assert read_results(tmp_path / "out")[0].valid_cost is None


@pytest.mark.slow
def test_calibration_sets_the_default_timeout(tmp_path):
    output = tmp_path / "benchmark.txt"
    output.write_text("Running...\n30 nurses ---> 62.40 seconds\n120 nurses ---> 483,60 seconds\n")
    assert chosen_timeout(30, None) == 40
    assert "1.56 (official benchmark)" in cli("calibrate", "--from", output).stdout
    assert (chosen_timeout(30, None), chosen_timeout(30, None, 0.1)) == (62.4, 4)
    assert "(estimate)" in cli("calibrate").stdout
    assert Settings.load().time_factor_source == "estimate"


@pytest.mark.slow
def test_the_peer_model_reaches_our_optimum_of_a_last_week(tmp_path, quick):
    if not find_spec("ortools") or "asan" in os.environ.get("LD_PRELOAD", ""):
        pytest.skip("needs the 'peer' extra, and no sanitizer")
    name = save_dataset(generate(5, weeks=1, shifts=3, skills=2, seed=3)[0], tmp_path, ".txt")
    peer = shlex.join(
        [sys.executable, str(Path(__file__).parents[2] / "benchmarks" / "cpsat_peer.py")]
    )
    for label, flags in (("ours", quick), ("peer", ["--solver", peer, "--timeout", 100])):
        cli("simulate", name, "--data", tmp_path, "--outDir", tmp_path / label, *flags)
    assert (
        RunFolder.open(tmp_path / "peer")[1].cost == RunFolder.open(tmp_path / "ours")[1].cost > 0
    )
