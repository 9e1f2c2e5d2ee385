import signal
import subprocess
import time
from dataclasses import replace

import orjson
import pytest

import inrc2
from inrc2.experiments.datasets import save_dataset
from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.results import Result, read_results, write_results
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.summary import Summary
from inrc2.official.generator import generate
from inrc2.official.scoring.rules import SOFT_RULES
from tests.helpers import INRC2, QUICK, cli, wait_for, ward


def test_a_plans_folder_is_a_run_like_any_other(tmp_path, small, quick):
    out = tmp_path / "run"
    result = orjson.loads(cli("plan", *small.flags, *quick, "--outDir", out, "--json").stdout)
    sols = [out / f"sol-week{week}.txt" for week in (0, 1)]
    report = cli("validate", *small.flags, "--sols", *sols).stdout
    assert f"Total cost: {result['cost']}\n" in report
    assert report == (out / "Validator-results.txt").read_text()
    assert tuple(map(inrc2.read_roster, sols)) == inrc2.plan(small.instance, **QUICK).rosters
    assert [len(row) for row in result["roster"].values()] == [14] * 10
    cli("report", out, "--out", tmp_path / "r.html")
    assert "with all weeks known" in (tmp_path / "r.html").read_text()

    for start in ([out], sols):
        again = ["--from", *start, small.name, "--data", small.folder, "--timeout", 0.001]
        cli("plan", *again, "--outDir", out)
        assert RunFolder.open(out)[1].cost <= result["cost"]
    proved = cli("plan", *small.flags, "--timeout", 60, "--bound", cwd=out)
    assert "No roster is better" in proved.stdout


@pytest.mark.slow
def test_ctrl_c_keeps_the_best_roster(tmp_path):
    name = save_dataset(generate(100, weeks=8)[0], tmp_path, ".json")  # Too large to be proved.
    flags = [name, "--data", tmp_path, "--timeout", 1000, "--outDir", tmp_path / "run"]
    command = [*INRC2, "plan", *flags]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        wait_for(lambda: any(tmp_path.glob("run/.incoming-*/run.json")))
        time.sleep(2)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[0].startswith("Interrupted") and process.returncode == 0
    folder, record = RunFolder.open(tmp_path / "run")
    assert inrc2.score(*folder.read(8)).total == record.cost and record.repeatable is False


def test_an_impossible_horizon(tmp_path, quick):
    name = save_dataset(ward(weeks=2, demand={(2, "E", "K"): (2, 2)}), tmp_path, ".json")
    done = cli("plan", name, "--data", tmp_path, *quick, "--outDir", tmp_path / "run", expect=1)
    assert "cannot be staffed: Week 1 Wed E needs 2 K" in done.stdout
    assert inrc2.score(*RunFolder.open(tmp_path / "run")[0].read(2)).hard["H2"] == 2


@pytest.mark.slow
def test_plans_in_a_sweep_are_labelled_and_never_mixed(tmp_path, small, quick):
    sweep = ["sweep", small.name, "--data", small.folder, "--seeds", "1-2", *quick, "--outDir"]
    assert "all weeks known" in cli(*sweep, tmp_path / "plans", "--plan").stdout
    results = read_results(tmp_path / "plans")
    assert results[0].cost == inrc2.plan(small.instance, **QUICK).score.total
    assert all(result.foresight for result in results)
    assert "all weeks known; choose" in cli(*sweep, tmp_path / "plans", expect=2).stderr
    cli(*sweep, tmp_path / "weekly")
    assert "only A knew all weeks" in cli("compare", tmp_path / "plans", tmp_path / "weekly").stdout
    cli("report", tmp_path / "plans", "--out", tmp_path / "r.html")
    assert "All weeks were known" in (tmp_path / "r.html").read_text()
    write_results(tmp_path / "results.csv", [results[0], replace(results[1], foresight=False)])
    with pytest.raises(inrc2.InputError, match="mixes"):
        read_results(tmp_path)


def test_plans_meet_the_records_and_stay_out_of_the_ranking():
    name, known = next(iter(late_instances().items()))
    costs = dict.fromkeys(SOFT_RULES, 0)
    summary = Summary([Result(name, 1, "ok", 1670, costs, 1, 2, 1, True, known.content, "c", True)])
    assert summary.bench_table()[1][:4] == [name, 1670, 1670, 0]
    assert summary.verdict()[-1] == "Records matched: 1 of 1. Beaten: 0." and not summary.ranking
