import csv
import re
from datetime import date, datetime

import openpyxl
import pytest
from icalendar import Calendar

from inrc2 import Assignment, Range, Request, Roster, write
from inrc2._support.tables import text_table
from inrc2.official.model import DAYS
from inrc2.report import report_run
from inrc2.report.view import RunView, abbreviations
from tests.helpers import cli, rosters_of, ward

NAMES = ["<b>Zoë</b>", "@SUM+1", "=1+1", "{=A1}", "https://example.invalid", "007"]


@pytest.fixture
def view():
    instance = ward(
        nurses=NAMES, total=Range(2, 3), requests=[Request(NAMES[0], 0), Request(NAMES[0], 1)]
    )
    rows = [Assignment(name, day, "EN"[day % 2], "K") for day, name in enumerate(NAMES)]
    return RunView("<i>title</i>", instance, [Roster("w", 0, rows)])


def test_the_workbook_reads_back_with_the_same_roster_as_text(tmp_path, view):
    report_run(view, tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book.sheetnames == ["Roster", "Cover", "Violations", "Nurses"]
    assert book["Roster"].freeze_panes == "B3"
    rows = [
        Assignment(name, day, *cell.split("\n"))
        for name, *cells in book["Roster"].iter_rows(min_row=3, values_only=True)
        for day, cell in enumerate(cells)
        if cell
    ]
    assert tuple(rows) == view.rosters[0].assignments
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert all(cell.data_type != "f" and not cell.hyperlink for cell in cells)
    assert sum(row[-1] for row in list(book["Violations"].values)[1:]) == view.score.total
    assert list(book["Nurses"].values)[1][-3:] == (2, 1, 30)


def test_csv_keeps_a_spreadsheet_from_running_names(tmp_path, view):
    report_run(view, tmp_path / "r.csv")
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert [row["nurse"] for row in rows] == ["<b>Zoë</b>", "'@SUM+1", "'=1+1", *NAMES[3:]]
    assert [row["day"] for row in rows] == list(DAYS[:6])


def test_the_page_and_markdown_escape_names(tmp_path, view):
    report_run(view, tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text()
    assert "<b>Zoë" not in page and "<i>title" not in page and "&lt;b&gt;Zoë" in page
    assert sum(map(int, re.findall(r'data-cost="(\d+)"', page))) == view.score.total
    assert r"\<b\>a\|b" in text_table([["name"], ["<b>a|b"]], markdown=True)


def test_abbreviations_are_unique():
    assert list(abbreviations(["Day", "Dusk"], 1).values()) == ["Da", "Du"]
    assert list(abbreviations(["Shift1", "Shift2"], 1).values()) == ["S1", "S2"]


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
    events = Calendar.from_ical((tmp_path / "a.ics").read_bytes()).walk("VEVENT")
    assert [(e["summary"], e["dtstart"].dt, e["dtend"].dt) for e in events] == [
        ("E (K)", date(2027, 1, 4), date(2027, 1, 5)),
        ("N (K)", datetime(2027, 1, 10, 22), datetime(2027, 1, 11, 6)),
    ]
    assert "give a Monday" in cli(*command, "2027-01-05", expect=2).stderr
    assert "unknown nurse" in cli(*command, "2027-01-04", "--nurse", "B", expect=2).stderr
