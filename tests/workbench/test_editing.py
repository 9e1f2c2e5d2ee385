"""What is typed into the page's grid and tables reaches the workbook, and nothing else changes."""

import openpyxl
import pytest

import inrc2
from inrc2.workbench.requests import Fields
from tests.planner.common import march, model, save, sheets


def test_a_shift_is_saved_beside_the_planners_own_sheet(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0, 1], "night")
    planner.type("B", [2], "")
    assert not planner.status["isSaved"]
    planner.do("save")
    assert planner.status["isSaved"]
    assert inrc2.read_planned(week)[1]["B"][:3] == ["Night", "Night", None]
    assert openpyxl.load_workbook(week)["Budget"]["B2"].value == "=2*B1"


def test_an_unknown_word_changes_nothing_and_says_what_would_do(week, planner_of):
    planner = planner_of(week)
    with pytest.raises(inrc2.InputError, match="type one of Early, Night, Off or Leave"):
        planner.type("B", [0], "Lunch")
    assert planner.session.status()["isSaved"]


def test_leave_takes_the_shifts_and_can_be_cut_in_two(week, planner_of):
    planner = planner_of(week)
    planner.type("B", range(1, 6), "Leave", "wishes")
    assert planner.words("B")[1:6] == ["Leave"] * 5
    planner.type("B", [3], "", "wishes")
    assert planner.table("Wishes") == [
        {"Name": "B", "From": "2027-03-02", "To": "2027-03-03", "Wish": "Leave"},
        {"Name": "B", "From": "2027-03-05", "To": "2027-03-06", "Wish": "Leave"},
    ]
    planner.do("save")
    assert set(model(week).people["B"].leave) == {1, 2, 4, 5}
    assert inrc2.read_planned(week)[1]["B"][1:6] == [None] * 5


def test_a_wish_for_every_week_loses_only_the_cleared_day(tmp_path, planner_of):
    period = [["First day", march(1)], ["Last day", march(14)]]
    wishes = [["Name", "From", "Wish"], ["B", "Monday", "Off"]]
    planner = planner_of(save(tmp_path / "w.xlsx", sheets(Period=period, Wishes=wishes)))
    planner.type("B", [7], "", "wishes")
    assert [day for day, cell in enumerate(planner.cells("B")) if "wishes" in cell] == [0]


def test_each_wish_shows_whether_it_is_granted(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0], "Early")
    planner.type("B", [0], "Off", "wishes")
    planner.type("B", [0], "not night", "wishes")
    wishes = planner.cells("B")[0]["wishes"]
    assert [(wish["word"], wish["isGranted"]) for wish in wishes] == [
        ("Off", False),
        ("Not Night", True),
    ]


def test_a_pin_survives_a_new_plan_until_it_is_taken_away(week, planner_of):
    planner = planner_of(week)
    planner.type("C", [3, 4], "Night", "pins")
    planner.do("accept", offer=planner.ask("plan")["offers"][0]["number"])
    assert planner.words("C")[3:5] == ["Night", "Night"]
    planner.type("C", [3], "", "pins")
    planner.do("save")
    assert model(week).people["C"].pins == {4: "Night"}


def test_a_new_name_is_followed_through_the_other_sheets(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0], "Not Night", "wishes")
    before = [word.replace("Night", "Dark") for word in planner.words("B")]
    planner.set("Staff", 3, "Name", "Bea")
    planner.set("Shifts", 3, "Shift", "Dark")
    assert planner.words("Bea") == before
    assert planner.table("Wishes") == [{"Name": "Bea", "From": "2027-03-01", "Wish": "Not Dark"}]
    assert not planner.status["remarks"]


def test_removing_a_person_says_what_goes_with_them_and_is_undone(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0], "Off", "wishes")
    before = planner.words("B")
    reply = planner.do("setting", sheet="Staff", row=3, remove=True)
    assert reply["notes"] == ["B's shifts, wishes and pins are removed too"]
    assert "B" not in planner.names and not planner.table("Wishes")
    planner.do("undo")
    assert planner.words("B") == before


def test_a_mistake_is_kept_at_its_cell_and_the_roster_waits_for_it(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0, 1], "Night")
    before = planner.words("B")
    planner.set("Staff", 2, "Hours per week", "plenty")
    assert planner.grid is None and planner.status["mistakes"]["Staff"] == 1
    cells = planner.session.sheet(Fields({"sheet": "Staff"}))["rows"][0]["cells"]
    assert [cell["text"] for cell in cells if "mistake" in cell] == ["plenty"]
    planner.set("Staff", 2, "Hours per week", "20")
    assert planner.words("B") == before


def test_a_cell_is_checked_without_being_entered(week, planner_of):
    planner = planner_of(week)
    fields = planner.fields(sheet="Shifts", row=2, column="Start", text="early")
    cells = planner.session.check_setting(fields)["sheet"]["rows"][0]["cells"]
    assert [cell["text"] for cell in cells if "mistake" in cell] == ["early"]
    assert planner.session.status()["isSaved"]


def test_a_weight_changes_the_points_at_once(week, planner_of):
    planner = planner_of(week)
    planner.type("B", [0], "Early")
    planner.type("B", [0], "Off", "wishes")
    planner.set("Rules", None, "Wishes", "7")
    assert [found["points"] for found in planner.grid["findings"] if found["rule"] == "Wishes"] == [
        7
    ]
    planner.set("Rules", None, "Wishes", "Must")
    assert any(
        found["isBinding"] for found in planner.grid["findings"] if found["rule"] == "Wishes"
    )


def test_a_name_that_looks_like_a_formula_is_saved_as_text(week, planner_of):
    planner = planner_of(week)
    planner.set("Staff", 3, "Name", "=1+1")
    planner.type("=1+1", [0], "Off", "wishes")
    planner.type("=1+1", [1], "Early", "pins")
    planner.do("save")
    kinds = {
        (sheet.title, cell.data_type)
        for sheet in openpyxl.load_workbook(week)
        for row in sheet.iter_rows()
        for cell in row
        if cell.value == "=1+1"
    }
    assert {(title, "s") for title in ("Staff", "Wishes", "Fixed", "Roster")} <= kinds
    assert {kind for _, kind in kinds} == {"s"}
