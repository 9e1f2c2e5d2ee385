"""Filters, hidden rows, sorting and tables change nothing that is read, and hide nothing new."""

import random
import re
import shutil
from datetime import timedelta

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange

import inrc2
from tests.helpers import cli, warnings_of
from tests.planner.common import case, march, model, save, sheets
from tests.workbook import habits
from tests.workbook.common import (
    move_on,
    needs_office,
    parts,
    plan,
    repair,
    rewrite,
    through_office,
)
from tests.workbook.excel_rules import check_excel_rules
from tests.workbook.habits import opened

FINDINGS = "inrc2 findings"
LISTS = ["Roster", "Staff", "Fixed", "Wishes", "Demand", FINDINGS]

pytestmark = pytest.mark.filterwarnings("ignore:.*as we wrote there")


@pytest.fixture
def path(tmp_path):
    """Planned. The people's rows of Roster are A5:M7."""
    plan(path := save(tmp_path / "w.xlsx", case("planner/excel-steps")))
    return path


def command(name, path, *more, expect=0):
    timeout = () if name == "next" else ("--timeout", 1)
    done = cli(name, path, *more, *timeout, "--out", path, expect=expect)
    check_excel_rules(path)
    return warnings_of(done)


def sheet_of(path, title):
    return openpyxl.load_workbook(path)[title]


def names_in_sight(sheet):
    return [cell.value for cell in sheet["A"] if not sheet.row_dimensions[cell.row].hidden]


def test_a_newcomer_in_a_leavers_hidden_row_is_shown(path):
    with opened(path) as book:
        book["Roster"].row_dimensions[7].hidden = True
        book["Staff"]["A4"] = "D"
    assert any("Roster: hidden rows shown again" in text for text in command("plan", path))
    assert "D" in names_in_sight(sheet_of(path, "Roster"))


def test_a_newcomer_below_the_others_is_shown(path):
    with opened(path) as book:
        for row in range(8, 16):
            book["Roster"].row_dimensions[row].hidden = True
        book["Staff"].append(["D", 8])
    command("plan", path)
    assert "D" in names_in_sight(sheet_of(path, "Roster"))


def test_what_we_do_not_write_stays_hidden(path):
    with opened(path) as book:
        habits.filter_to_first(book["Staff"])
        habits.hide_sheet(book["Demand"])
    assert not command("plan", path)
    assert names_in_sight(sheet_of(path, "Staff")) == ["Name", "A"]
    assert sheet_of(path, "Demand").sheet_state == "hidden"


def test_a_filter_grows_over_a_newcomer(path):
    with opened(path) as book:
        habits.filter_to_first(book["Roster"])
        book["Staff"].append(["D", 8])
    command("plan", path)
    roster = sheet_of(path, "Roster")
    assert roster.auto_filter.ref == "A4:M8"
    assert {"A", "B", "C", "D"} <= set(names_in_sight(roster))


def test_a_filter_grows_over_the_balances(path):
    with opened(path) as book:
        habits.add_filter(book["Staff"])
    command("next", path)
    assert sheet_of(path, "Staff").auto_filter.ref == "A1:F4"


def test_new_findings_are_all_shown(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/revoked-wish"))
    command("repair", path, "--absent", "A", "--from", "2027-03-02")
    with opened(path) as book:
        habits.filter_to_first(book[FINDINGS])
        assert len(names_in_sight(book[FINDINGS])) < book[FINDINGS].max_row
    command("repair", path, "--absent", "B", "--from", "2027-03-02", expect=1)
    findings = sheet_of(path, FINDINGS)
    assert len(names_in_sight(findings)) == findings.max_row


@pytest.mark.parametrize("ref", ["A4:M7", "A3:M7", "A4:H6"])
@pytest.mark.parametrize("first", ["plan", "next"])
def test_a_roster_may_be_a_table(path, ref, first):
    roster = inrc2.read_planned(path)[1]
    with opened(path) as book:
        habits.make_table(book["Roster"], ref)
    assert inrc2.read_planned(path)[1] == roster
    for name in (first, "plan", "next", "plan"):
        assert not command(name, path)
    cli("validate", path)
    book = openpyxl.load_workbook(path)
    assert "Roster before" not in book
    assert book["Roster"].max_column == 13
    assert book["Roster"].tables["Table1"].ref.endswith(":M7")


def test_a_table_whose_days_have_the_same_number_twice(tmp_path):
    period = [["First day", march(20)], ["Last day", march(20) + timedelta(41)]]
    plan(
        path := save(
            tmp_path / "w.xlsx", case("planner/excel-steps") | {"Period": period, "Fixed": []}
        )
    )
    roster = inrc2.read_planned(path)[1]
    with opened(path) as book:
        habits.make_table(book["Roster"])
        assert "202" in book["Roster"].tables["Table1"].column_names
    assert inrc2.read_planned(path)[1] == roster


def test_fixed_may_be_a_table(path):
    move_on(path)
    people = model(path).people
    with opened(path) as book:
        habits.make_table(book["Fixed"])
        assert "Mon 8 Mar" in book["Fixed"].tables["Table1"].column_names
    assert model(path).people == people
    for name in ("plan", "next", "plan"):
        assert not command(name, path)


def test_a_table_on_the_findings_takes_the_place_of_their_filter(path):
    with opened(path) as book:
        habits.make_table(book[FINDINGS], "A1:E2")
    command("plan", path)
    assert not sheet_of(path, FINDINGS).auto_filter.ref


def test_a_filter_has_its_hidden_name(path):
    name = re.search(rb"<definedName [^>]*_FilterDatabase[^<]*", parts(path)["xl/workbook.xml"])[0]
    assert b'hidden="1"' in name
    assert b"'inrc2 findings'!$A$1:$E$" in name


def test_the_planners_drop_down_from_another_sheet_stays_alone(path):
    extension = (
        '<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" '
        'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main" '
        'xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main">'
        '<x14:dataValidations count="1"><x14:dataValidation type="list">'
        "<x14:formula1><xm:f>Shifts!$A$2:$A$9</xm:f></x14:formula1><xm:sqref>B5:H7</xm:sqref>"
        "</x14:dataValidation></x14:dataValidations></ext></extLst></worksheet>"
    )
    (part,) = (name for name, content in parts(path).items() if b"<dataValidation " in content)
    rewrite(path, part, lambda xml: re.sub("<dataValidations.*</dataValidations>", "", xml))
    rewrite(path, part, lambda xml: xml.replace("</worksheet>", extension))
    plan(path)
    assert b"<x14:dataValidation " in parts(path)[part]
    assert b"<dataValidation " not in parts(path)[part]


def test_the_file_opens_on_the_new_roster(path):
    with opened(path) as book:
        book["Period"]["B2"], book["Period"]["B3"] = march(8), march(14)
        habits.select(book["Roster"])
    command("plan", path)
    book = openpyxl.load_workbook(path)
    assert "Roster before" in book
    assert book.active.title == "Roster"


def test_a_name_follows_its_tables_column(path):
    move_on(path)
    with opened(path) as book:
        habits.make_table(book["Fixed"])
        title = book["Fixed"]["B1"].value
        book.defined_names["Oldest"] = DefinedName("Oldest", attr_text=f"Table1[{title}]")
    for name in ("plan", "next"):
        command(name, path)
    book = openpyxl.load_workbook(path)
    assert book["Fixed"]["B1"].value != title
    assert book.defined_names["Oldest"].attr_text == f"Table1[{book['Fixed']['B1'].value}]"


def test_a_row_of_totals_moves_down_for_a_sick_call(tmp_path):
    wishes = [["Name", "From", "To", "Wish"], ["C", march(3), None, "Off"]]
    with opened(path := save(tmp_path / "w.xlsx", sheets(Wishes=wishes))) as book:
        habits.make_table(book["Wishes"])
        book["Wishes"]["A3"], book["Wishes"]["D3"] = "Summe", "=SUBTOTAL(103,Table1[Wish])"
        table = book["Wishes"].tables["Table1"]
        table.ref, table.totalsRowCount = "A1:D3", 1
    for step in (plan, repair):
        step(path)
        check_excel_rules(path)
    wishes = sheet_of(path, "Wishes")
    assert [cell.value for cell in wishes["D"][1:]] == [
        "Off",
        "Sick",
        "=SUBTOTAL(103,Table1[Wish])",
    ]
    assert wishes.tables["Table1"].ref == "A1:D4"


def test_a_table_that_cannot_grow_gets_a_warning(path):
    with opened(path) as book:
        habits.make_table(book["Staff"])
        book["Staff"]["C1"] = "Note"
        book["Staff"].merge_cells("C2:C3")
    assert any("Extend it before you sort" in text for text in command("next", path))


def meaning(path):
    """The people with their leave, pins, past and balances, and their roster if there is one."""
    try:
        roster = dict(inrc2.read_planned(path)[1])
    except inrc2.InputError as error:
        roster = str(error)
    return dict(model(path).people), roster


def filled_cells(book):
    return {
        (sheet.title, cell.coordinate): cell
        for sheet in book
        if sheet.title in LISTS
        for row in sheet.rows
        for cell in row
        if cell.value is not None
    }


def is_hidden(cell):
    sheet = cell.parent
    spans = [span for span in sheet.column_dimensions.values() if span.hidden]
    return (
        sheet.sheet_state != "visible"
        or sheet.row_dimensions[cell.row].hidden
        or any(span.min <= cell.column <= span.max for span in spans)
    )


def check_step(step, path):
    before = filled_cells(openpyxl.load_workbook(path))
    step(path)
    check_excel_rules(path)
    book = openpyxl.load_workbook(path)
    for place, cell in filled_cells(book).items():
        if place not in before or before[place].value != cell.value:
            assert not is_hidden(cell), place
    for sheet in book:
        if chosen := habits.filter_of(sheet):
            assert CellRange(habits.list_range(sheet)) <= CellRange(chosen.ref) or (
                sheet.title == FINDINGS and sheet["A2"].value is None
            ), sheet.title
    assert "Roster before" not in book
    assert step is move_on or book.active.title == "Roster"


def run_with_habits(path, seed):
    generator = random.Random(seed)
    wishes = [["Name", "From", "Wish"], ["C", march(3), "Off"], ["B", march(10), "Leave"]]
    fixed = [["Name", march(1), march(9)], ["B", "Off", None], ["D", None, "Early"]]
    save(path, sheets(Wishes=wishes, Fixed=fixed))
    for step in (plan, repair, move_on, plan, repair, move_on):
        before = meaning(path)
        with opened(path) as book:
            titles = [title for title in LISTS if title in book]
            for _ in range(5):
                generator.choice(habits.HABITS)(book[generator.choice(titles)])
        assert meaning(path) == before
        check_step(step, path)
    check_step(plan, path)


@pytest.mark.filterwarnings("ignore:.*not used in this one")
@pytest.mark.parametrize("seed", range(4))
def test_random_habits_between_the_steps(tmp_path, seed):
    run_with_habits(tmp_path / "w.xlsx", seed)


@pytest.mark.slow
@needs_office
def test_libreoffice_keeps_a_roster_that_is_a_table(path, tmp_path):
    with opened(path) as book:
        habits.make_table(book["Roster"])
        habits.make_table(book["Fixed"])
    for step in (plan, move_on, plan):
        step(path)
        before = meaning(path)
        shutil.copy(through_office([path], tmp_path)[0], path)
        assert meaning(path) == before
