"""No work is lost to a crash, another program or another tab."""

import http.client
import random
import shutil
import signal
import threading
from contextlib import suppress
from itertools import count

import pytest

import inrc2
from inrc2.workbench.draft import draft_path
from inrc2.workbench.requests import Fields
from inrc2.workbench.session import OutOfDateError, Session
from tests.helpers import FIXTURES
from tests.planner.common import editing


def test_unsaved_work_is_offered_and_stays_until_the_planner_has_chosen(week, planner_of):
    saved = week.read_bytes()
    planner = planner_of(week)
    planner.type("C", [4], "Off", "wishes")
    planner.type("B", range(7), "Night")
    unsaved = planner.grid

    planner = planner_of(week)
    assert planner.status["draftFrom"] and week.read_bytes() == saved
    with pytest.raises(inrc2.InputError, match="unsaved work"):
        planner.type("B", [0], "Early")
    planner.do("restore-draft")
    assert planner.grid == unsaved
    planner.do("save")
    assert not draft_path(week).exists()


def test_a_draft_of_version_1_is_restored(tmp_path, planner_of):
    path = shutil.copy(FIXTURES / "draft-1" / "week.xlsx", tmp_path / "week.xlsx")
    shutil.copy(FIXTURES / "draft-1" / "draft.json", draft_path(path))
    planner = planner_of(path)
    planner.do("restore-draft")
    assert planner.words("B") == ["Night"] * 7 and not planner.status["hasChangedOnDisk"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"version": 99}', "upgrade inrc2"),
        (b'{"vers', "damaged"),
        (b"[]", "damaged"),
        (
            (FIXTURES / "draft-1" / "draft.json").read_bytes().replace(b'"Night"', b'"Dusk"'),
            "damaged",
        ),
    ],
    ids=["newer", "cut", "no object", "unknown shift"],
)
def test_a_draft_that_cannot_be_read_is_named_and_kept(week, content, cause):
    draft_path(week).write_bytes(content)
    with pytest.raises(inrc2.InputError, match=f"inrc2-draft.*{cause}"):
        Session(week)
    assert draft_path(week).read_bytes() == content


@pytest.mark.parametrize("after_a_crash", [False, True])
@pytest.mark.parametrize("choice", ["take-file", "keep-mine"])
def test_both_versions_survive_a_change_on_disk(week, planner_of, choice, after_a_crash):
    planner = planner_of(week)
    planner.type("B", range(7), "Night")
    with editing(week) as book:
        book.find("Period").put(1, 2, "West")
    if after_a_crash:
        planner = planner_of(week)
        planner.do("restore-draft")
    assert planner.session.status()["hasChangedOnDisk"]
    with pytest.raises(inrc2.InputError, match="changed by another program"):
        planner.do("save")

    (note,) = planner.do(choice)["notes"]
    copy = week.with_name(note.partition(" kept as ")[2])
    theirs, mine = (week, copy) if choice == "take-file" else (copy, week)
    assert inrc2.read_ward(theirs).name == "West"
    assert inrc2.read_planned(mine)[1]["B"] == ["Night"] * 7
    assert planner.status["isSaved"] and not planner.status["hasChangedOnDisk"]


def test_a_tab_that_has_missed_a_change_is_told(week, planner_of):
    planner = planner_of(week)
    other_tab = Fields({"version": planner.status["version"]})
    planner.type("B", [0], "Night")
    with pytest.raises(OutOfDateError):
        planner.session.change("undo", other_tab)


def test_a_workbook_is_opened_only_once(week, planner_of):
    planner_of(week)
    with pytest.raises(inrc2.InputError, match="already open"):
        Session(week)


def test_the_next_period_replaces_no_file(week, planner_of):
    (taken := week.with_name("week 2027-03-08.xlsx")).write_bytes(b"another file")
    planner = planner_of(week)
    planner.type("B", [6], "Night")
    planner.do("next-period")
    assert taken.read_bytes() == b"another file"
    assert inrc2.read_planned(week)[1]["B"][6] == "Night"
    assert planner.status["file"] == "week 2027-03-08 2.xlsx"
    assert planner.table("Fixed")[1]["Sun 7/3"] == "Night"


def in_binary(number):
    """A row of shifts that tells which edit made it."""
    return ["Night" if number >> day & 1 else "Early" for day in range(7)]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_a_kill_loses_no_saved_file_and_at_most_the_last_edit(week, serve, planner_of, seed):
    server, rng = serve(week), random.Random(seed)
    version = edited = saved = 0
    with suppress(OSError, http.client.HTTPException):
        for number in count(1):
            row = enumerate(in_binary(number))
            cells = [{"name": "B", "day": day, "text": text} for day, text in row]
            reply = server.call("cells", version=version, layer="shifts", cells=cells)
            version, edited = reply["status"]["version"], number
            if number % 8 == 1:
                version, saved = server.call("save", version=version)["status"]["version"], number
            if number == 1:
                threading.Timer(rng.uniform(0, 0.4), server.process.kill).start()

    assert server.process.wait() == -signal.SIGKILL
    assert inrc2.read_planned(week)[1]["B"] in (in_binary(saved), in_binary(edited))
    planner = planner_of(week)
    planner.do("restore-draft")
    assert planner.words("B") in (in_binary(edited), in_binary(edited + 1))
