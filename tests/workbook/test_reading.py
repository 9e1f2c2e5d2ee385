import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

from inrc2 import InputError, InputWarning, read_ward
from inrc2.planner.model import LEAVE, MUST, Past
from inrc2.planner.rules.cell import Wish
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.cover import cover_of
from inrc2.workbook.reading import cells
from tests.planner.common import march, model, save, sheets


def test_a_workbook_as_people_save_it(tmp_path):
    untidy = {
        "notes": [["Mine"]],
        "DEMAND ": [
            ["March's needs"],
            [],
            ["minimum", "SHIFT", "skill"],
            ["1", " early", "NURSE"],
            [],
            [1.0, "Night", "Nurse"],
        ],
        "staff": [
            [None, "Hours per week", "Name ", "Skills"],
            *([None, "30,0", n, "Nurse;"] for n in ("Zoe\u0308\xa0A", "B", "C", "D")),
        ],
        "Shifts": [["End", "Start", "Shift"], ["2:30 pm", 7, "Early"], [7 / 24, "22.00", "Night"]],
        "period": [
            ["Roster"],
            [],
            ["last day:", "7 March 2027"],
            ["First day", "01.03.2027"],
            ["Ward", "East"],
        ],
    }
    assert read_ward(save(tmp_path / "a.xlsx", untidy)) == read_ward(
        save(tmp_path / "b.xlsx", sheets())
    )


@pytest.mark.parametrize(
    "value",
    [
        datetime(2027, 3, 24),
        46470,
        "2027-03-24",
        "24/3/2027",
        "3/24/2027",
        "24.03.2027",
        "Wed 24 Mar 2027",
        "March 24th, 2027",
    ],
)
def test_dates(value):
    assert cells.day(value) == date(2027, 3, 24)


@pytest.mark.parametrize(
    "value", [time(19, 30), 0.8125, "19:30", "19.30", "19h30", 1930, "7:30 PM"]
)
def test_times(value):
    assert cells.clock(value) == 19 * 60 + 30


@pytest.mark.parametrize(
    ("parse", "value", "message"),
    [
        (cells.day, "03/04/2027", "ambiguous, as it may be 3 Apr or 4 Mar"),
        (cells.day, "31.02.2027", "cannot read"),
        (cells.day, "1/3/27", "cannot read"),
        (cells.clock, 7.3, "cannot read"),
        (cells.clock, "25:00", "cannot read"),
        (cells.minutes, "1,500", "decimal or a thousands mark"),
        (cells.minutes, datetime(2027, 5, 7), "holds the date"),
    ],
)
def test_what_is_not_guessed(parse, value, message):
    with pytest.raises(InputError, match=message):
        parse(value)


def test_all_mistakes_come_at_once(tmp_path):
    content = sheets(
        Wishes=[
            ["Name", "From", "Wish"],
            ["Zoe A", "03/04/2027", "Leave"],
            ["B", march(2), "Not Nigth"],
        ],
        Rules=[["Rule", "Weight"], ["Wishs", "high"]],
    )
    content["Demand"] += [["Erly", "Nurs", "Mondy", "=1+1"], ["Early", "Nurse", None, 2]]
    content["Staff"].append(["B", None, "#REF!"])
    with pytest.raises(InputError) as caught:
        read_ward(save(tmp_path / "w.xlsx", content))
    found = dict(line.strip().split(" ", 1) for line in str(caught.value).splitlines()[1:])
    assert {cell.rstrip(":"): cause.rpartition("; ")[2] for cell, cause in found.items()} == {
        "Rules!A2": "did you mean 'Wishes'?",
        "Rules!B2": "(Weight): a weight is a number or Must, not 'high'",
        "Staff!A6": "two rows' From and Until must not overlap",
        "Staff!C6": "(Hours per week): it shows the error #REF!",
        "Demand!A4": "did you mean 'Early'?",
        "Demand!B4": "did you mean 'Nurse'?",
        "Demand!C4": "did you mean 'Monday'?",
        "Demand!D4": "open the workbook and save it. "
        "In LibreOffice, press Ctrl+Shift+F9 before you save",
        "Demand!A5": "row 2 has the same shift, skill and day",
        "Wishes!A2": "did you mean 'Zoë A'?",
        "Wishes!B2": "write it like 2027-03-24",
        "Wishes!C3": "did you mean 'Not Night'?",
    }


def test_the_narrowest_demand_wins(tmp_path):
    rows = [
        ["Early", march(6), 4],
        ["Early", "sun", 3],
        ["Early", "Weekend", 2],
        ["Early", None, 1],
    ]
    ward = model(save(tmp_path / "w.xlsx", sheets(Demand=[["Shift", "Day", "Minimum"], *rows])))
    assert [cover_of(ward).need(day, "Early", "").minimum for day in range(7)] == [
        1,
        1,
        1,
        1,
        1,
        4,
        3,
    ]


def test_wishes_pins_the_past_and_contracts(tmp_path):
    content = sheets(
        Wishes=[
            ["Name", "From", "To", "Wish", "Weight"],
            ["B", march(0), march(2), "leave"],
            ["B", "Friday", "Sat", "Not Night", "must"],
        ],
        Fixed=[
            ["Name", *map(march, range(-2, 6))],
            ["B", "Off", "Early", "Night", None, None, "Off", "Early", "Leave"],
            ["C", None, None, "Leave"],
        ],
        Contracts=[["Contract", "Max Night", "Max hours"], ["Full", 3, "37:30"]],
        Staff=[["Name", "Skills", "Contract", "Max Night"], ["B", "Nurse", "full", 0], ["C"]],
    )
    ward = model(save(tmp_path / "w.xlsx", content))
    b, c = ward.people.values()
    assert (b.leave, b.pins) == ({0, 1, 4}, {2: None, 3: "Early"})
    assert b.past == Past((None, "Early", "Night"), known=3, run=1, work_run=2)
    assert [(w.day, w.shift, w.wanted, w.weight) for w in ward.rules_of("B", Wish)] == [
        (4, "Night", False, MUST),
        (5, "Night", False, MUST),
    ]
    limits = {rule.measure.noun: rule.high for rule in ward.rules_of("B", Limit)}
    assert (limits, c.past.on(-1)) == ({"Night shift": 0, "hour": 2250}, LEAVE)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Staff": [["Name", "Skills"], ["A", "Nurse"], ["Total", 1]]}, "Staff!A3: .* a sum"),
        ({"Staff": [["Name", "Skills"], ["A", "Nurse"], ["B", "Nurse."]]}, "B3: .* mean 'Nurse'"),
        ({"Wish": [["Name"]]}, "call it 'Wishes'"),
        ({"Contracts": [["Contract", "Max nights"]]}, "Contracts!B1: .* 'Max Night'"),
        (
            {"Wishes": [["Name", "From", "Wish"], ["B", date(2026, 3, 2), "Off"]]},
            "B2: dated before",
        ),
        (
            {"Wishes": [["Name", "From", "Wish"], ["B", march(2), "Off", "why"]]},
            "D2: this column has no title",
        ),
        ({"Fixed": [["Name", march(-3)], ["B", "Early"]]}, "no column for 2027-02-28"),
    ],
)
def test_what_is_not_read_is_named(tmp_path, changes, message):
    with pytest.warns(InputWarning, match=message):
        read_ward(save(tmp_path / "w.xlsx", sheets(**changes)))


def test_full_width_letters_and_digits():
    wide = "".join(chr(ord(character) + 0xFEE0) for character in "Leave7.5")
    wishes = [["Name", "From", "Wish", "Hours"], ["B", march(2), wide[:5], wide[5:]]]
    plain = [wishes[0], ["B", march(2), "Leave", 7.5]]
    assert model(sheets(Wishes=wishes)).people == model(sheets(Wishes=plain)).people


def test_limits_are_checked_before_opening(tmp_path):
    path = save(tmp_path / "w.xlsx", sheets())
    book = openpyxl.load_workbook(path)
    book["Staff"].merged_cells.add("E1:Z900000")
    book.save(tmp_path / "merged.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 257 * 2**20, compresslevel=1)
    (tmp_path / "text.xlsx").write_text("Name,Skills")
    for name, message in (
        ("w", "unpacks to more"),
        ("merged", "spans more than the limit"),
        ("text", "no .xlsx"),
    ):
        with pytest.raises(InputError, match=message):
            read_ward(tmp_path / f"{name}.xlsx")


def test_empty_columns_of_an_earlier_period_are_no_past(tmp_path):
    fixed = [["Name", march(-5), march(0), march(2)], ["B", None, None, "Early"]]
    person = model(save(tmp_path / "w.xlsx", sheets(Fixed=fixed))).people["B"]
    assert (person.past.known, person.pins) == (0, {1: "Early"})


def test_a_program_gives_the_sheets_without_a_file(tmp_path):
    assert read_ward(sheets()) == read_ward(save(tmp_path / "w.xlsx", sheets()))
    assert read_ward(sheets(Staff=[["Name", "Skills"], ("=1+1", "Nurse")])).staff == ("=1+1",)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Demand": [["Shift", "Minimum"], ["Erly", 1]]}, "Demand!A2 .* did you mean 'Early'"),
        ({"Staff": "A, B"}, "Staff: a sheet must be a list of rows"),
        ({"Staff": [["Name"], "A"]}, "Staff!A2: a row must be a list of values"),
        ({"Staff": [["Name", "Skills"], ["A", ["Nurse"]]]}, "Staff!B2: no cell can hold"),
        ({"a/b": []}, "cannot be a sheet's name"),
    ],
)
def test_a_mistake_in_a_programs_sheets_is_located(changes, message):
    with pytest.raises(InputError, match=message):
        read_ward(sheets(**changes))
