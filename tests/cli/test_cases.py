"""The files under fixtures/cases, each of which was once dropped or misread."""

import shlex
import sys

import openpyxl
import orjson
import pytest

from inrc2.experiments.runs import RunFolder
from tests.helpers import FIXTURES, cli, contents, warnings_of

EAST, COMPANIONS = FIXTURES / "cases" / "ward-east", FIXTURES / "cases" / "companions"
WARD = ["--sce", EAST / "Sc.txt", "--his", EAST / "H0.txt"]
ONE_WEEK = [*WARD, "--weeks", EAST / "WD.txt"]
TWO_WEEKS = [*ONE_WEEK, EAST / "WD.txt"]
STAFF = ["--staff", COMPANIONS / "staff-holiday-column.csv", "--posts", COMPANIONS / "posts.csv"]
STAFF += ["--preferences", COMPANIONS / "preferences.csv"]


@pytest.fixture
def solve(tmp_path, quick):
    def run(sce="Sc.txt", week="WD.txt", expect=0):
        files = ["--sce", EAST / sce, "--his", EAST / "H0.txt", "--week", EAST / week]
        return cli(*files, "--sol", tmp_path / "sol.txt", *quick, expect=expect)

    return run


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"week": "WD-extra-key.json"}, ":1: the key 'vacations' is not read"),
        (
            {"sce": "Sc-extra-key.json"},
            "'maximumNumberOfConsecutiveWorkingDaysHard' is not read; "
            "the nearest known one is 'maximumNumberOfConsecutiveWorkingDays'",
        ),
        ({"week": "WD-extra-section.txt"}, ":11: the section 'VACATIONS' is not read"),
    ],
)
def test_what_is_not_read_gets_one_warning(solve, files, message):
    (warning,) = warnings_of(solve(**files))
    assert message in warning


@pytest.mark.parametrize(
    ("sce", "message"),
    [
        (
            "Sc-name-with-space.txt",
            "a name in the text format cannot hold a space; JSON and XML can",
        ),
        ("first-competition.xml", "(INRC 2010), which we do not read"),
    ],
)
def test_a_refusal_names_the_real_cause(solve, sce, message):
    assert message in solve(sce, expect=2).stderr


def test_an_illegal_succession_names_its_pair():
    done = cli(
        "validate", *ONE_WEEK, "--sols", EAST / "sol-night-then-early.txt", "--verbose", expect=1
    )
    assert "(Night,Early), nurse A1" in done.stdout


@pytest.mark.slow
def test_a_folder_holds_one_run_whole(tmp_path, quick):
    used, fresh = tmp_path / "used", tmp_path / "fresh"
    cli("simulate", *TWO_WEEKS, *quick, "--outDir", used)
    mine = {"notes.txt": b"mine", "inputs/more.txt": b"mine too"}
    for name, content in mine.items():
        (used / name).write_bytes(content)
    (used / "sol-week0.txt").chmod(0o600)
    before = contents(used)

    crash = shlex.join([sys.executable, "-c", "1/0"])
    done = cli("simulate", *ONE_WEEK, "--solver", crash, "--outDir", used, expect=1)
    assert f"The earlier run stays in {used}" in done.stdout
    assert b"ZeroDivisionError" in contents(used)["failed/result-week0.txt"]
    assert before.items() <= contents(used).items()

    for folder in (used, fresh):
        cli("simulate", *ONE_WEEK, *quick, "--outDir", folder)
    now = {name for name in contents(used) if not name.startswith("failed/")}
    assert now == {*contents(fresh), *mine}
    assert mine.items() <= contents(used).items()
    assert (used / "sol-week0.txt").stat().st_mode & 0o777 == 0o600


def test_another_programs_solutions_stay_with_a_warning(tmp_path, quick):
    (out := tmp_path / "out").mkdir()
    (out / "sol-week1.txt").write_text("theirs")
    done = cli("simulate", *ONE_WEEK, *quick, "--outDir", out)
    assert "also holds sol-week1.txt, which this run did not write" in done.stderr
    assert (out / "sol-week1.txt").read_text() == "theirs"


def test_an_unfinished_horizon_is_noted(tmp_path, quick):
    for done in (
        cli("simulate", *ONE_WEEK, *quick, "--outDir", tmp_path),
        cli("validate", *ONE_WEEK, "--sols", tmp_path / "sol-week0.txt"),
        cli("report", tmp_path, "--out", tmp_path / "roster.csv"),
    ):
        (note,) = warnings_of(done)
        assert "unfinished after 1 of its 2 weeks" in note and "S6" in note and "S7" in note
    assert not warnings_of(cli("simulate", *TWO_WEEKS, *quick, "--outDir", tmp_path))


def test_a_huge_seed_runs_as_in_solve(tmp_path, quick):
    seed, run = 99999999999999999999999, tmp_path / "run"
    cli("simulate", *ONE_WEEK, *quick, "--rand", seed, "--outDir", run)
    cli(*WARD, "--week", EAST / "WD.txt", "--sol", tmp_path / "s.txt", *quick, "--rand", seed)
    assert (run / "sol-week0.txt").read_text() == (tmp_path / "s.txt").read_text()
    assert RunFolder.open(run)[1].settings.seeds == [seed]


def test_one_day_in_three_spellings():
    files = ["--classes", COMPANIONS / "classes-day-spellings.csv"]
    files += ["--rooms", COMPANIONS / "rooms.csv", "--distances", COMPANIONS / "distances.csv"]
    done = cli("models", "rooms", *files, "--json")
    assert orjson.loads(done.stdout)["distance"] == 6000 and not done.stderr


def test_holiday_is_leave_and_xlsx_is_a_workbook(tmp_path):
    assert not cli("models", "allocation", *STAFF, "--out", tmp_path / "w.xlsx").stderr
    rows = openpyxl.load_workbook(tmp_path / "w.xlsx").active.values
    assert [row[0] for row in rows] == ["name", "S2", "S3"]


def test_any_other_column_gets_a_warning(tmp_path):
    (staff := tmp_path / "staff.csv").write_text("name,Grade,,holidays\nS1,5,x,25\nS2,6,,0\n")
    found = warnings_of(cli("models", "allocation", "--staff", staff, *STAFF[2:]))
    causes = [
        "column 'Grade' is not read",
        "column 3 has no title",
        "column 'holidays' is not read",
    ]
    assert all(cause in warning for cause, warning in zip(causes, found, strict=True))


@pytest.mark.parametrize(
    ("file", "day"), [("month-half-hours.json", 7), ("month-dates.json", "2027-01-10")]
)
def test_months_as_people_write_them(file, day):
    done = cli("models", "month", COMPANIONS / file, "--json")
    result = orjson.loads(done.stdout)
    assert (result["cost"], max(row["day"] for row in result["plan"])) == (21, day)
    assert not done.stderr


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("2027-01-04", "4/1/2027", "StartDay"),
        ('"DMax": 4', '"DMax": 4.5', "DMax"),
        ("48", "[]", "Hours"),
    ],
)
def test_a_months_refusal_names_the_key(tmp_path, old, new, key):
    text = (COMPANIONS / "month-dates.json").read_text()
    (tmp_path / "m.json").write_text(text.replace(old, new))
    assert key in cli("models", "month", tmp_path / "m.json", expect=2).stderr


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [
        (["report", FIXTURES / "release-1" / "run", "--out", "r.csv", "--nurse", "A1"], "--nurse"),
        (
            [
                "report",
                FIXTURES / "release-1" / "experiment",
                "--out",
                "r.html",
                "--start",
                "2027-01-04",
            ],
            "--start",
        ),
        (["bound", *TWO_WEEKS, "--data", "."], "--data"),
        (["bound", *TWO_WEEKS, "--timeout", 5, "--timeout", 6], "--timeout"),
        (["ward", *STAFF, "--scenario", 2], "--scenario"),
        (["ward", *STAFF, "--rand", 2], "--rand"),
        (["month", COMPANIONS / "month-dates.json", "--nurses", 3], "--nurses"),
        (["month", "--generate", "m.json", "--weight", "R1=2"], "--weight"),
    ],
)
def test_a_flag_without_effect_gets_a_warning(tmp_path, arguments, flag):
    (warning,) = warnings_of(cli(*arguments, cwd=tmp_path))
    assert warning.startswith(flag)
