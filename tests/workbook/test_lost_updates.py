"""No command undoes what another did, or what a person saved meanwhile."""

import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import orjson
import pytest

import inrc2
from inrc2._support import snapshots
from inrc2._support.snapshots import Snapshot
from inrc2.cli import options, plan_ward, planner
from tests.helpers import INRC2, cli, contents, warnings_of
from tests.planner.common import LITTLE, editing, march, model, save, sheets


@pytest.fixture
def path(tmp_path):
    """A small ward with a roster that keeps the hard rules."""
    path = save(tmp_path / "w.xlsx", sheets())
    result = inrc2.plan(inrc2.read_ward(path), **LITTLE)
    assert result.score.feasible
    inrc2.write_plan(result, path, path)
    return path


def meanwhile(monkeypatch, function, happening):
    """Something else happens once, after the command has read its file."""
    module = plan_ward if function == "plan_ward" else planner
    original = getattr(module, function)

    def late(*arguments):
        monkeypatch.setattr(module, function, original)
        happening()
        return original(*arguments)

    monkeypatch.setattr(module, function, late)


def rename_ward(path):
    with editing(path) as book:
        book.find("Period").put(1, 2, "West")


def sick_call(path, name, expect=0):
    return cli("repair", path, "--absent", name, "--from", march(3), "--out", path, expect=expect)


def test_the_later_of_two_repairs_is_refused_and_succeeds_when_run_again(path, monkeypatch):
    meanwhile(monkeypatch, "mend", lambda: sick_call(path, "B"))
    assert "run the command again" in sick_call(path, "C", expect=2).stderr
    assert [name for name, person in model(path).people.items() if person.sick] == ["B"]
    cli("repair", path, "--absent", "C", "--from", march(6), "--out", path)
    assert [name for name, person in model(path).people.items() if person.sick] == ["B", "C"]


@pytest.mark.slow
def test_each_repair_that_reports_success_is_in_the_workbook(planned, tmp_path):
    path = shutil.copy(planned[0], tmp_path / "w.xlsx")
    names = ["Senior 1", "Senior 2", "Nurse 3"]
    running = [
        subprocess.Popen(
            [*INRC2, "repair", path, "--absent", name, "--from", "2027-07-06", "--out", path],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        for name in names
    ]
    saved = {name for name, repair in zip(names, running, strict=True) if repair.wait() != 2}
    assert saved
    assert {name for name, person in model(path).people.items() if person.sick} == saved


@pytest.mark.parametrize(
    ("command", "function"),
    [("plan", "plan_ward"), ("repair", "mend"), ("next", "move_on")],
)
@pytest.mark.parametrize("target", ["w.xlsx", "other.xlsx"])
def test_what_a_person_saves_meanwhile_stays(path, monkeypatch, command, function, target):
    target = path.with_name(target)
    source = path.read_bytes()

    def person_saves():
        target.write_bytes(source)
        rename_ward(target)

    meanwhile(monkeypatch, function, person_saves)
    limit = [] if command == "next" else ["--timeout", 0.5]
    refused = cli(command, path, "--out", target, *limit, expect=2)
    assert "was saved by someone else" in refused.stderr
    assert (model(target).name, model(target).first_day) == ("West", march(1))
    rescued = list(path.parent.glob(f"{target.stem}-*.xlsx"))
    assert len(rescued) == (command != "next")
    assert not list(path.parent.glob(".inrc2-*"))


def test_a_copy_of_a_workbook_that_was_saved_meanwhile_comes_with_a_warning(path, monkeypatch):
    meanwhile(monkeypatch, "mend", lambda: rename_ward(path))
    (warning,) = warnings_of(cli("repair", path, "--out", path.with_name("copy.xlsx")))
    assert "what is written lacks those changes" in warning


def test_of_writers_with_one_snapshot_exactly_one_wins(tmp_path):
    snapshot = Snapshot.of(tmp_path / "file")
    together = Barrier(8)

    def write(number):
        together.wait()
        try:
            snapshot.replace(b"%d" % number)
        except inrc2.InputError:
            return None
        return b"%d" % number

    with ThreadPoolExecutor(8) as pool:
        (winner,) = filter(None, pool.map(write, range(8)))
    assert contents(tmp_path) == {"file": winner}


def test_the_lock_of_a_killed_command_is_taken_over(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshots, "_LONGEST_LOCK_SECONDS", 0.05)
    with snapshots._lock(tmp_path / "file"):
        Snapshot.of(tmp_path / "file").replace(b"new")
        assert contents(tmp_path) == {"file": b"new"}


def test_the_library_refuses_a_result_that_a_later_sick_call_has_outdated(path):
    ward, roster = inrc2.read_planned(path)
    first, second = (name for name, row in roster.items() if row[2])
    result = inrc2.repair(ward, roster, first, march(3), timeout=0.2)
    sick_call(path, second)
    before = path.read_bytes()
    with pytest.raises(inrc2.InputError, match=f"has changed since .* Wed 3 Mar {second}"):
        inrc2.write_plan(result, path, path)
    assert path.read_bytes() == before


def test_the_library_names_an_edit_by_hand_that_a_repair_overwrites(path):
    ward, roster = inrc2.read_planned(path)
    absent = next(name for name, row in roster.items() if row[6])
    result = inrc2.repair(ward, roster, absent, march(7), timeout=0.2)
    with editing(path) as book:
        book.find("Roster").put(6, 2, None if roster["B"][0] else "Early")
    with pytest.warns(inrc2.InputWarning, match="edit by hand for B on Mon 1 Mar is overwritten"):
        inrc2.write_plan(result, path, path)


@pytest.fixture
def interrupted(monkeypatch):
    monkeypatch.setattr(options, "stop_on_signals", lambda: lambda: True)


def test_an_early_interrupt_leaves_the_good_roster(planned, tmp_path, interrupted):
    path = shutil.copy(planned[0], tmp_path / "w.xlsx")
    before = contents(tmp_path)
    done = cli("plan", path, "--out", path, "--out", tmp_path / "w.html", expect=1)
    assert contents(tmp_path) == before
    assert "The search was interrupted before it found" in done.stdout
    assert "timeout" not in done.stdout and "Wrote" not in done.stdout
    done = cli("plan", path, "--out", path, "--json", expect=1)
    assert orjson.loads(done.stdout)["interrupted"] and "nothing is written" in done.stderr
    assert contents(tmp_path) == before


def test_an_early_interrupt_replaces_no_page_either(planned, tmp_path, interrupted):
    (page := tmp_path / "w.html").write_text("a good roster")
    done = cli("plan", planned[0].with_name("ward.xlsx"), "--out", page, expect=1)
    (aside,) = tmp_path.glob("w-*.html")
    assert page.read_text() == "a good roster" and str(aside) in done.stdout


def test_a_plan_that_fails_leaves_the_good_roster(planned, tmp_path):
    path = shutil.copy(planned[0], tmp_path / "w.xlsx")
    done = cli("plan", path, "--out", path, "--timeout", 0.001, expect=1)
    assert "The search ended before it found" in done.stdout
    assert path.read_bytes() == planned[0].read_bytes()


def test_a_roster_that_the_ward_has_outgrown_is_replaced_by_the_least_bad_one(path):
    demand = [["Shift", "Minimum"], ["Early", 5]]
    ward = save(path.with_name("more.xlsx"), sheets(Demand=demand))
    assert f"Wrote {path}" in cli("plan", ward, "--out", path, "--timeout", 0.5, expect=1).stdout
    assert not inrc2.validate(*inrc2.read_planned(path)).feasible
