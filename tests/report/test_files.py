import csv
import re
import shutil
import subprocess
from datetime import date, datetime, timedelta

import openpyxl
import pytest
from icalendar import Calendar
from pypdf import PdfReader

import inrc2
from inrc2 import Assignment, Range, Request, Roster, write
from inrc2._support.tables import text_table
from inrc2.api.forms import write_view
from inrc2.official.generator import generate
from inrc2.official.model import DAYS
from inrc2.planner.days import PersonDays
from inrc2.planner.results import model_of
from inrc2.planner.totals import totals_of
from inrc2.report.runs import official_view
from inrc2.report.view import abbreviations
from tests.helpers import FIXTURES, cli, rosters_of, ward
from tests.report.common import thirty_for_a_month

NAMES = ["<b>Zoë</b>", "@SUM+1", "=1+1", "{=A1}", "https://example.invalid", "007"]


@pytest.fixture
def view():
    instance = ward(
        nurses=NAMES, total=Range(2, 3), requests=[Request(NAMES[0], 0), Request(NAMES[0], 1)]
    )
    rows = [Assignment(name, day, "EN"[day % 2], "K") for day, name in enumerate(NAMES)]
    return official_view("<i>title</i>", instance, [Roster("w", 0, rows)])


def test_the_workbook_reads_back_with_the_same_roster_as_text(tmp_path, view):
    write_view(view, tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["Roster", "Cover", "Violations", "Nurses"]
    assert book["Roster"].freeze_panes == "B5"
    rows = book["Roster"].iter_rows(min_row=5, max_row=10, max_col=8, values_only=True)
    assert {name: days for name, *days in rows} == view.roster
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert all(
        cell.data_type == "s" and not cell.hyperlink for cell in cells if cell.value in NAMES
    )
    assert "asked for the day off" in book["Roster"]["B5"].comment.text
    assert sum(row[-1] for row in list(book["Violations"].values)[1:]) == view.evaluation.total
    assert list(book["Nurses"].values)[1][-3:] == (2, 1, 30)


def test_csv_keeps_a_spreadsheet_from_running_names(tmp_path, view):
    write_view(view, tmp_path / "r.csv")
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert [row["nurse"] for row in rows] == ["<b>Zoë</b>", "'@SUM+1", "'=1+1", *NAMES[3:]]
    assert [row["day"] for row in rows] == list(DAYS[:6])
    assert list(rows[0]) == ["nurse", "week", "day", "shift", "skill"]


def test_start_gives_every_form_its_dates(tmp_path):
    outs = [word for form in ("csv", "html", "xlsx") for word in ("--out", tmp_path / f"r.{form}")]
    assert not cli("report", FIXTURES / "release-1" / "run", "--start", "2027-01-04", *outs).stderr
    assert ",2027-01-17\n" in (tmp_path / "r.csv").read_text()
    assert "Mon 4 Jan to Sun 17 Jan 2027" in (tmp_path / "r.html").read_text()
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["Roster"]["B4"].value == datetime(2027, 1, 4)


def test_the_page_and_markdown_escape_names(tmp_path, view):
    write_view(view, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    assert "<b>Zoë" not in page and "<i>title" not in page and "&lt;b&gt;Zoë" in page
    assert sum(map(int, re.findall(r'data-cost="(\d+)"', page))) == view.evaluation.total
    assert r"\<b\>a\|b" in text_table([["name"], ["<b>a|b"]], markdown=True)


def test_abbreviations_are_unique():
    assert list(abbreviations(["Day", "Dusk", "Night"]).values()) == ["Da", "Du", "N"]
    assert list(abbreviations(["Shift1", "Shift2"]).values()) == ["S1", "S2"]
    assert list(abbreviations(["D", "Day"]).values()) == ["D", "Da"]


def events(path):
    return {
        str(event["uid"]): event for event in Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    }


def test_a_calendar_from_any_solvers_files(tmp_path):
    instance, files = ward(), [tmp_path / f"{name}.txt" for name in "abcd"]
    parts = [instance.scenario, instance.history, *instance.weeks, *rosters_of("E-----N")]
    for part, file in zip(parts, files, strict=True):
        write(part, file)
    flags = [
        word
        for pair in zip(["--sce", "--his", "--weeks", "--sols"], files, strict=True)
        for word in pair
    ]
    command = ["report", *flags, "--out", tmp_path / "a.ics", "--nurse", "A", "--start"]
    cli(*command, "2027-01-04", "--hours", "N=22:00-06:00")
    first = events(tmp_path / "a.ics")
    assert [(e["summary"], e["dtstart"].dt, e["dtend"].dt) for e in first.values()] == [
        ("E (K)", date(2027, 1, 4), date(2027, 1, 5)),
        ("N (K)", datetime(2027, 1, 10, 22), datetime(2027, 1, 11, 6)),
    ]
    assert next(iter(first)) == "3fca74a8-f524-5a71-a33c-26f276c8d769"  # As the release wrote it.
    write(*rosters_of("------N"), files[-1])
    cli(*command, "2027-01-04", "--hours", "N=22:00-06:00")
    again = events(tmp_path / "a.ics")
    assert [(again[uid]["status"], again[uid]["sequence"]) for uid in first] == [
        ("CANCELLED", 1),
        ("CONFIRMED", 0),
    ]
    assert "give a Monday" in cli(*command, "2027-01-05", expect=2).stderr
    assert "unknown nurse" in cli(*command, "2027-01-04", "--nurse", "B", expect=2).stderr


@pytest.mark.slow
def test_importing_again_after_a_repair_leaves_the_new_roster(tmp_path, planned):
    path, result = planned
    name = next(name for name, row in result.roster.items() if row[15] == "Night")
    cli("report", path, "--out", tmp_path / "before")
    cli("repair", path, "--absent", name, "--from", "2027-07-16", "--out", tmp_path / "r.xlsx")
    cli("report", tmp_path / "r.xlsx", "--out", tmp_path / "after")
    ward, roster = inrc2.read_planned(tmp_path / "r.xlsx")
    for person, row in roster.items():
        phone = events(tmp_path / "before" / f"{person}.ics")
        for uid, event in events(tmp_path / "after" / f"{person}.ics").items():
            if uid not in phone or event["sequence"] > phone[uid]["sequence"]:
                phone[uid] = event
        shown = {
            (e["dtstart"].dt, e["dtend"].dt) for e in phone.values() if e["status"] == "CONFIRMED"
        }
        midnight = datetime(2027, 7, 1)
        assert shown == {
            tuple(
                midnight + timedelta(day, minutes=at)
                for at in (model_of(ward).shifts[s].start, model_of(ward).shifts[s].end)
            )
            for day, s in enumerate(row)
            if s
        }
    assert roster != result.roster


def test_everyone_gets_a_valid_calendar_under_a_safe_name(tmp_path):
    instance = ward(nurses=["../A", "a/b", "A/B", "nul"])
    write_view(
        official_view("w", instance, [Roster("w", 0, [])], date(2027, 1, 4)), tmp_path / "all"
    )
    files = sorted(tmp_path.rglob("*.ics"))
    assert [file.name for file in files] == ["A_B_.ics", "___A.ics", "a_b.ics", "nul_.ics"]
    assert all(
        Calendar.from_ical(file.read_bytes()).subcomponents and not events(file) for file in files
    )


@pytest.fixture
def convert(tmp_path):
    if not (office := shutil.which("soffice")):
        pytest.skip("needs LibreOffice")

    def run(path, form):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [
            office,
            profile,
            "--headless",
            "--convert-to",
            form,
            "--outdir",
            tmp_path / "office",
            path,
        ]
        subprocess.run(command, check=True, capture_output=True)
        return tmp_path / "office" / f"{path.stem}.{form}"

    return run


@pytest.mark.slow
def test_a_spreadsheet_recalculates_the_scorers_totals_after_an_edit(tmp_path, planned, convert):
    book = openpyxl.load_workbook(planned[0])  # Saving like this drops every stored result.
    book["Roster"]["D5"], book["Roster"]["R9"], book["Roster"]["S9"] = "Night", "Long", None
    book.save(tmp_path / "edited.xlsx")
    saved = convert(tmp_path / "edited.xlsx", "xlsx")
    (ward, roster), sheet = (
        inrc2.read_planned(saved),
        openpyxl.load_workbook(saved, data_only=True)["Roster"],
    )
    assert ward == planned[1].ward and roster != planned[1].roster
    for number, person in enumerate(model_of(ward).people.values(), 5):
        own, shown = (
            totals_of(PersonDays(model_of(ward), person, roster[person.name])),
            [cell.value for cell in sheet[number][32:38]],
        )
        granted = own.wishes - own.refused if own.wishes else None
        assert [shown[0], *shown[2:]] == [
            own.minutes / 60,
            own.shifts,
            own.nights,
            own.weekends,
            granted,
        ]
    for number, shift in enumerate(model_of(ward).shifts, 32):
        assert [cell.value for cell in sheet[number][1:32]] == [
            day.count(shift) for day in zip(*roster.values(), strict=True)
        ]
    cli("repair", saved, "--out", tmp_path / "again.xlsx")
    assert "Roster before" not in openpyxl.load_workbook(tmp_path / "again.xlsx").sheetnames


@pytest.mark.slow
def test_the_workbook_prints_for_the_wall(tmp_path, planned, convert):
    write_view(thirty_for_a_month(planned[1]), tmp_path / "month.xlsx")
    (page,) = PdfReader(convert(tmp_path / "month.xlsx", "pdf")).pages
    text = page.extract_text()
    assert (
        page.mediabox.width > page.mediabox.height
        and "E = Early 07:00" in text
        and "Extra 5" in text
    )
    assert not re.search("Leave|Cost|ideal", text)
    write_view(official_view("big", *generate(120, 8), date(2027, 1, 4)), tmp_path / "big.xlsx")
    pages = [page.extract_text() for page in PdfReader(convert(tmp_path / "big.xlsx", "pdf")).pages]
    assert len(pages) <= 10 and all("Name" in page and "E = Early" in page for page in pages)
