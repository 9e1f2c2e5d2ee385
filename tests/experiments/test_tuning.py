from dataclasses import replace
from math import inf, prod

import pytest

from inrc2 import InputError, InputWarning, Parameters, draw_instances
from inrc2.experiments import job, search_space
from inrc2.experiments.results import Result, read_results
from inrc2.experiments.setup import Setup
from inrc2.experiments.tuning import Tuner
from tests.helpers import cli


@pytest.fixture
def tuner(tmp_path, small):
    pytest.importorskip("optuna", reason="needs the 'tune' extra")
    base = Parameters(work_rate=0.01)
    setup = Setup(10, None, None, base.to_toml())
    return Tuner(tmp_path / "study", setup, base, [small.name], small.folder, 1, 1, None)


@pytest.mark.slow
def test_tuning_returns_the_cheapest_trial(tuner, monkeypatch):
    tried = {}

    def run(self, label, parameters, names):
        tried[parameters] = cost = round(1000 + 5000 * abs(parameters.search.elite_bias - 0.55))
        return [Result(names[0], 1, "ok", cost, {}, 1, 1, 1, True)]

    monkeypatch.setattr(Tuner, "run", run)
    best = tuner.tune(8, lambda *_: None)
    assert len(tried) == 8 and tried[best] == min(tried.values()) < tried[tuner.base]
    unbroken = list(tried)
    tried.clear()
    for trials in (3, 8):
        replace(tuner, path=tuner.path / "resumed").tune(trials, lambda *_: None)
    assert list(tried) == unbroken


def test_a_study_goes_on_without_a_retired_parameter(tuner, monkeypatch):
    tried = []

    def run(self, label, parameters, names):
        tried.append(parameters)
        return [Result(names[0], 1, "ok", 1000, {}, 1, 1, 1, True)]

    monkeypatch.setattr(Tuner, "run", run)
    with monkeypatch.context() as release, pytest.warns(InputWarning):
        release.setitem(search_space._LOOKAHEAD, "lookahead.day_credit", (0.1, 3.0))
        tuner.tune(2, lambda *_: None)
    tuner.tune(3, lambda *_: None)
    assert len(tried) == 5 and tried[2:4] == tried[:2]


@pytest.mark.slow
def test_a_crash_does_not_spoil_a_trial_for_good(tuner, monkeypatch):
    real, crashes, values = job.run_protocol, [False, True, True, True], {}

    def run_protocol(name, instance, settings, *more, **options):
        if crashes and crashes.pop(0):
            settings = replace(settings, parameters="no = toml")
        return real(name, instance, settings, *more, **options)

    monkeypatch.setattr(job, "run_protocol", run_protocol)
    tuner.tune(3, values.__setitem__)
    assert [value == inf for value in values.values()] == [False, True, False]
    tuner.tune(3, values.__setitem__)
    assert inf not in values.values()


@pytest.mark.slow
def test_tuning_resumes_and_writes_a_config(tmp_path, small, quick):
    pytest.importorskip("optuna", reason="needs the 'tune' extra")
    out = tmp_path / "a b?c%41"
    command = [
        "tune",
        "g010w2",
        "--data",
        small.folder,
        "--sequences",
        2,
        "--jobs",
        2,
        *quick,
        "--outDir",
        out,
    ]
    cli(*command, "--trials", 1)
    stamps = {file: file.stat().st_mtime_ns for file in out.glob("trial-0/*/seed-*/run.json")}
    assert "trial 1:" in cli(*command, "--trials", 2).stderr
    assert len(stamps) == 2 and stamps == {file: file.stat().st_mtime_ns for file in stamps}
    assert (out / "study.db").exists()
    tried = Parameters.load(next(out.glob("trial-1/*/seed-*/inputs/parameters.toml")))
    assert tried.search != Parameters().search
    costs = [
        prod(result.cost for result in read_results(out / f"trial-{number}")) for number in (0, 1)
    ]
    winner = tried if costs[1] < costs[0] else Parameters()
    assert Parameters.load(out / "best.toml") == replace(winner, work_rate=1.0)
    assert "other settings" in cli(*command, "--rand", 2, expect=2).stderr


def test_drawn_sequences_are_fresh(small):
    names = draw_instances(["g010w2"], 3, 1, small.folder, avoid=[small.name])
    assert sorted(names) == ["g010w2_0_0-0", "g010w2_0_1-0", "g010w2_0_1-1"]


def own_idea(scenario, history, week, seed=1, rate=2e-5, steps=3, bias=-8, zero=0, greedy=True):
    pass


def test_a_functions_numbers_are_varied_around_their_starting_values():
    assert search_space.space_around(own_idea, Parameters(arguments={"steps": 10})) == {
        "arguments.rate": (5e-6, 8e-5),
        "arguments.steps": (3, 40),
        "arguments.bias": (-32, -2),
    }
    chosen = {"arguments.rate": 1.23456e-5, "arguments.steps": 12345}
    tuned = search_space.with_values(Parameters(), chosen)
    assert tuned.arguments == {"rate": 1.235e-5, "steps": 12345}


def test_ranges_are_whole_only_if_the_value_and_both_ends_are():
    ranges = {"rate": "0:1", "steps": "1:9", "bias": "-1.5:2", "search.population": "5:50"}
    space = search_space.parse_space(ranges.items(), own_idea, Parameters())
    assert [type(low) for low, _ in space.values()] == [float, int, float, int]


@pytest.mark.parametrize(
    ("name", "ends", "message"),
    [
        ("rat", "0:1", "did you mean 'rate'"),
        ("seed", "0:9", "no parameter 'seed'"),
        *(("rate", ends, "cannot read the range") for ends in ("", "1", "2:1", "0:inf", "1:2:3")),
        ("search.elite_bias", "0:2", "elite_bias must be a number from 0.0 to 1"),
    ],
)
def test_a_wrong_range_is_named(name, ends, message):
    with pytest.raises(InputError, match=message):
        search_space.parse_space([(name, ends)], own_idea, Parameters())


@pytest.mark.slow
def test_tuning_finds_a_better_argument_for_an_estimate(tmp_path, small, quick):
    pytest.importorskip("optuna", reason="needs the 'tune' extra")
    (tmp_path / "tuned_idea.py").write_text(
        "def days(scenario, history, week, wanted=7):\n"
        "    table = [200 * abs(worked - wanted) for worked in range(8)]\n"
        "    return {nurse.name: [table, table] for nurse in scenario.nurses}\n"
    )
    command = ["tune", "g010w2", "--data", small.folder, "--sequences", 2, "--jobs", 2, *quick]
    command += ["--estimate", "tuned_idea.py:days", "--out-dir", "out", "--trials", 2, "--search"]
    assert "Varying wanted from 3 to 5" in cli(*command, "wanted=3:5", cwd=tmp_path).stdout
    assert Parameters.load(tmp_path / "out" / "best.toml").arguments["wanted"] in (3, 4, 5)
    assert "other settings" in cli(*command, "wanted=1:5", cwd=tmp_path, expect=2).stderr
