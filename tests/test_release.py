"""What the releases stored still opens."""

import shutil
from dataclasses import replace
from datetime import date

import orjson
import pytest

import inrc2
from inrc2 import Parameters, read_instance, score
from inrc2.cli.settings import Settings
from inrc2.experiments.results import read_results
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.runs.identity import content_digest
from inrc2.weekly.custom import read_custom
from tests.helpers import FIXTURES, QUICK, cli, contents

NAME = "east_0_0-1"
SECOND = FIXTURES / "release-2"
THIRD = FIXTURES / "release-3"


@pytest.fixture
def stored(tmp_path):
    return shutil.copytree(FIXTURES / "release-1", tmp_path / "stored")


def test_a_run_folder_and_its_custom_file(stored):
    folder, record = RunFolder.open(stored / "run")
    instance, rosters = folder.read(2)
    assert score(instance, rosters).total == record.cost == 300
    assert (
        "300"
        in cli("report", folder.path, "--out", stored / "r.html").stdout
        + (stored / "r.html").read_text()
    )
    later = read_instance(
        folder.input("scenario"), folder.history_after(0), [folder.input("week1")]
    )
    (week,), data = read_custom(folder.custom(0), later.scenario, later.history)
    assert not data and week.requirements == instance.weeks[0].requirements


def test_parameters_and_settings(stored, monkeypatch):
    parameters = Parameters.load(stored / "run" / "inputs" / "parameters.toml")
    assert (parameters.work_rate, parameters.search.population) == (0.01, 30)
    monkeypatch.setenv("INRC2_SETTINGS", str(stored / "settings.json"))
    assert Settings.load() == Settings(1.68, "estimate", 0.93)


def test_a_file_that_sets_the_retired_credits_loads_and_says_so():
    with pytest.warns(inrc2.InputWarning, match="no longer has any effect") as warnings:
        parameters = Parameters.load(SECOND / "run" / "inputs" / "parameters.toml")
    assert [str(warning.message).split("parameters.toml")[1] for warning in warnings] == [
        ":14: day_credit no longer has any effect",
        ":15: weekend_credit no longer has any effect",
    ]
    assert parameters.lookahead == Parameters().lookahead
    assert "credit" not in parameters.to_toml()


def test_a_program_may_still_set_a_retired_credit():
    with pytest.warns(inrc2.InputWarning, match="day_credit no longer"):
        lookahead = replace(Parameters().lookahead, day_credit=1.5)
    assert lookahead == Parameters().lookahead


def test_an_experiment_opens_and_is_kept_when_measured_again(stored, quick):
    folder = stored / "experiment"
    before, digest = contents(folder), content_digest(RunFolder.open(stored / "run")[0].read(2)[0])
    assert [(r.cost, r.content) for r in read_results(folder)] == [(300, digest)] * 2
    cli("report", folder, "--out", stored / "e.html")
    assert NAME in (stored / "e.html").read_text()
    done = cli(
        "sweep", NAME, "--seeds", "1-2", "--data", stored / "data", *quick, "--outDir", folder
    )
    assert "2 of 2 runs to do" in done.stdout
    assert contents(folder / "earlier" / "1") == before
    done = cli("compare", folder / "earlier" / "1", folder)
    assert "300.0" in done.stdout and not done.stderr


@pytest.mark.slow
def test_a_study_goes_on_with_its_own_trials(stored, quick):
    pytest.importorskip("optuna", reason="needs the 'tune' extra")
    folder = stored / "tuning"
    flags = ["--data", stored / "data", "--sequences", 2, "--jobs", 2, *quick, "--outDir", folder]
    assert "trial 2:" in cli("tune", "east", "--trials", 3, *flags).stderr
    now, before = (
        Parameters.load(next(folder.glob(f"trial-1/{where}*/seed-1/inputs/parameters.toml")))
        for where in ("", "earlier/1/")
    )
    assert now == before != Parameters(work_rate=0.01)


def test_the_second_releases_run_folder_and_results_table():
    assert "Total cost: 300" in cli("validate", SECOND / "run").stdout
    assert inrc2.compare(SECOND / "results.csv", SECOND / "results.csv").pairs == [
        (NAME, 300, 300, 0)
    ]


@pytest.mark.parametrize("name", ["planned", "repaired"])
def test_the_second_releases_workbooks_keep_their_verdicts(name):
    then = orjson.loads((SECOND / f"{name}.json").read_bytes())
    now = orjson.loads(cli("validate", SECOND / f"{name}.xlsx", "--json").stdout)
    assert (now["feasible"], now["roster"]) == (True, then["roster"])
    # Leave from Monday to Friday is worth more than it was, and so targets differ.
    for fields in (now, then):
        fields["costs"].pop("Hours per week", None)
    assert now["costs"] == then["costs"]


def test_the_second_releases_workbooks_go_on(tmp_path):
    path = tmp_path / "w.xlsx"
    absence = ["--absent", "Nurse 2", "--from", "2027-03-13"]
    done = cli("repair", SECOND / "repaired.xlsx", *absence, "--out", path)
    assert not done.stderr
    inrc2.write_next(path, path)
    for continued in (path, SECOND / "continued.xlsx"):
        result = inrc2.plan(inrc2.read_ward(continued), **QUICK)
        assert result.score.feasible and result.ward.first_day == date(2027, 3, 15)
        inrc2.write_plan(result, tmp_path / "next.xlsx", continued)
        assert inrc2.read_planned(tmp_path / "next.xlsx") == (result.ward, result.roster)


def test_a_ward_is_still_a_dataclass(tmp_path):
    ward, roster = inrc2.read_planned(SECOND / "planned.xlsx")
    renamed = replace(ward, name="West")
    result = inrc2.WardResult(renamed, roster, inrc2.validate(renamed, roster))
    inrc2.write_plan(result, tmp_path / "w.html")
    assert "<h1>West" in (tmp_path / "w.html").read_text()


def test_the_third_releases_experiment_and_its_run(tmp_path):
    (result,) = read_results(THIRD / "experiment")
    assert (result.cost, result.weeks_without_lookahead) == (300, None)
    assert "Total cost: 300" in cli("validate", THIRD / "experiment" / NAME / "seed-1").stdout
    for folder in (THIRD / "experiment", THIRD / "experiment" / NAME / "seed-1"):
        assert not cli("report", folder, "--out", tmp_path / "r.html").stderr


def test_the_third_releases_study_goes_on(tmp_path, quick):
    pytest.importorskip("optuna", reason="needs the 'tune' extra")
    folder = shutil.copytree(THIRD / "tuning", tmp_path / "tuning")
    flags = ["--data", FIXTURES / "release-1" / "data", "--sequences", 2, *quick]
    assert "trial 0:" in cli("tune", "east", "--trials", 1, *flags, "--outDir", folder).stderr
    assert (folder / "trial-0" / "earlier" / "1" / "results.csv").exists()


def test_the_third_releases_workbook_keeps_its_verdict():
    done = cli("validate", THIRD / "planned.xlsx", "--json")
    fields = orjson.loads(done.stdout)
    stored = orjson.loads((THIRD / "planned.json").read_bytes())
    assert {key: fields[key] for key in stored} == stored
    assert fields.keys() - stored.keys() == {"days_off", "skills", "idle_rules"}
    assert not done.stderr
