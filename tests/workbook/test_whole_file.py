"""The planner's file comes back whole, and is never misread."""

import os
import re
import shutil
import subprocess
from datetime import datetime

import openpyxl
import orjson
import pytest
from lxml import etree
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.table import Table

import inrc2
from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.plain import workbook_of
from inrc2.cli.messages import command
from tests.helpers import FIXTURES, INRC2, cli
from tests.planner.common import LITTLE, case, editing, march, model, save, sheets
from tests.workbook.common import (
    check_package,
    move_on,
    needs_office,
    parts,
    plan,
    repair,
    through_office,
)

# The lists of sheets, styles and parts, which must name ours too.
SHARED = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def names_of_sheets(path):
    """Each defined name that holds on one sheet, with that sheet's title."""
    root = etree.fromstring(parts(path)["xl/workbook.xml"])
    titles = [sheet.get("name") for sheet in root.iter("{*}sheet")]
    names = [name for name in root.iter("{*}definedName") if name.get("localSheetId")]
    return {(name.get("name"), name.text, titles[int(name.get("localSheetId"))]) for name in names}


def is_only_unselected(before, now):
    """The file opens on the Roster, so the sheet that was selected no longer is."""
    if not now or b"tabSelected" not in before:
        return False
    expected = etree.fromstring(before)
    etree.strip_attributes(expected, "tabSelected")
    found = etree.fromstring(now)
    return etree.tostring(found, method="c14n") == etree.tostring(expected, method="c14n")


def hosted(host, path):
    with editing(host, path) as book:
        for title, rows in sheets().items():
            sheet = book.add_sheet(title)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row, 1):
                    sheet.put(number, column, value)
    return path


@pytest.mark.slow
def test_every_part_that_is_not_ours_comes_back_byte_for_byte(tmp_path, official):
    hosts = sorted(official("excel").glob("*.xlsx"))
    assert hosts
    for host in hosts:
        path = hosted(host, tmp_path / host.name)
        for step in (plan, repair, move_on, plan):
            step(path)
            now = parts(path)
            changed = {
                name
                for name, content in parts(host).items()
                if now.get(name) != content and not is_only_unselected(content, now.get(name))
            }
            # The order of calculation is a cache, and must go when one of its formulas does.
            assert changed - SHARED <= {"xl/calcChain.xml"}, host.name
            check_package(path)
        assert names_of_sheets(host) <= names_of_sheets(path)
    if shutil.which("soffice"):
        for saved in through_office([tmp_path / host.name for host in hosts], tmp_path):
            assert inrc2.read_planned(saved)[1] == inrc2.read_planned(tmp_path / saved.name)[1]


def test_macros_stay_in_an_xlsm_and_are_missed_aloud_in_an_xlsx(tmp_path):
    book = workbook_of(sheets())
    kind = "application/vnd.ms-office.vbaProject"
    book._package.add("xl/workbook.xml", "vbaProject", "xl/vbaProject{}.bin", kind, b"macros")
    (path := tmp_path / "w.xlsm").write_bytes(book.to_bytes(path))
    cli("plan", path, "--timeout", 1, "--out", path)
    cli("next", path, "--out", following := tmp_path / "n.xlsm")
    assert parts(following)["xl/vbaProject.bin"] == b"macros"
    assert b"macroEnabled" in parts(following)["[Content_Types].xml"]
    plain = tmp_path / "p.xlsx"
    assert "has macros" in cli("report", path, "--out", plain).stderr
    assert not re.search(b"macroEnabled|vba", parts(plain)["[Content_Types].xml"])
    check_package(plain)


@pytest.mark.slow
@needs_office
@pytest.mark.parametrize("released", [False, True])
def test_libreoffice_may_save_between_any_two_steps(tmp_path, released):
    path = save(tmp_path / "w.xlsx", sheets())
    if released:
        shutil.copy(FIXTURES / "release-2" / "planned.xlsx", path)
    highlights = []
    for step in (plan, repair, move_on, plan):
        shutil.copy(through_office([path], tmp_path)[0], path)
        step(path)
        check_package(path)
        roster = openpyxl.load_workbook(path)["Roster"]
        highlights.append(sum(len(highlight.rules) for highlight in roster.conditional_formatting))
    assert highlights == [highlights[0], highlights[0], 0, highlights[0]]
    assert "Roster before" not in roster.parent.sheetnames


def test_merged_leave(tmp_path):
    content = case("planner/merged-leave")
    (merged,) = content.pop("merge")["Fixed"]
    with editing(path := save(tmp_path / "w.xlsx", content)) as book:
        book.find("Fixed").merge(Area.named(merged))
    assert model(path).people["A"].leave == set(range(5))
    plan(path)
    assert inrc2.read_planned(path)[1]["A"][:5] == [None] * 5
    move_on(path)
    assert model(path).people["A"].leave == set()


def test_merged_titles_labels_and_values(tmp_path):
    staff = [["Name", None, "Skills"], [], ["A", None, "Nurse"], ["B"], ["C"]]
    period = [["First day", None, march(1)], ["Last day", march(7), None]]
    with editing(path := save(tmp_path / "w.xlsx", sheets(Staff=staff, Period=period))) as book:
        for name in ("A1:B2", "C1:C2", "A3:B3", "C3:C5"):
            book.find("Staff").merge(Area.named(name))
        for name in ("A1:B1", "B2:C2"):
            book.find("Period").merge(Area.named(name))
    assert [person.skills for person in model(path).people.values()] == [("Nurse",)] * 3
    plan(path)
    move_on(path)
    assert model(path).first_day == march(8)


@pytest.mark.slow
def test_formula_of_period(tmp_path):
    content = case("planner/formula-of-period")
    wish, own = content["Wishes"][1][1], content["Mine"][0][1]
    content["Wishes"][1][1] = content["Mine"][0][1] = None
    with editing(path := save(tmp_path / "w.xlsx", content)) as book:
        book.find("Wishes").put_formula(2, 2, wish["formula"], wish["result"])
        book.find("Mine").put_formula(1, 2, own["formula"], own["result"])
    plan(path)
    assert Workbook(path).find("Mine").value(1, 2) == 1
    shutil.copy(path, sick := tmp_path / "sick.xlsx")
    repair(sick)
    assert Workbook(sick).find("Mine").value(1, 2) is None
    move_on(path)
    with pytest.raises(inrc2.InputError, match=r"Wishes!B2.*open the workbook and save it"):
        inrc2.read_ward(path)
    if shutil.which("soffice"):
        saved = model(through_office([path], tmp_path)[0])
        assert (saved.first_day, saved.people["A"].leave) == (march(8), {0})


@pytest.mark.parametrize(
    ("formula", "stale"),
    [
        ("'Our data'!B2", True),
        ("'Our data'!B3+'OUR DATA'!$A$2", False),
        ("SUM('Our data'!B:B)", True),
        ("SUM('Our data'!3:9)", False),
        ("Changed*2", True),
        ("Other*2", False),
        ("A3+1", True),
        ('"B2"&B2', False),
        ("OFFSET('Our data'!A1,1,1)", True),
        ('INDIRECT("x")', True),
        ("SUM('Our data'!A1:INDEX('Our data'!C:C,3))", True),
    ],
)
def test_a_result_goes_if_and_only_if_it_may_be_outdated(tmp_path, formula, stale):
    book = workbook_of({"Our data": [[1, 2], [3, 4]], "Mine": []})
    book.define("Changed", "'Our data'!$B$2")
    book.define("Other", "'Our data'!$A$1")
    for row, text in ((1, formula), (3, "A4"), (4, "'Our data'!B2")):
        book.find("Mine").put_formula(row, 1, text, 7)
    (path := tmp_path / "w.xlsx").write_bytes(book.to_bytes())
    with editing(path) as book:
        book.find("Our data").put(2, 2, 5)
    assert Workbook(path).find("Mine").value(1, 1) == (None if stale else 7)


def test_long_period(tmp_path):
    plan(path := save(tmp_path / "w.xlsx", case("planner/long-period")))
    repair(path, 2)
    repair(path, 40)
    assert "Roster before" not in openpyxl.load_workbook(path).sheetnames


def test_the_roster_keeps_what_the_planner_did_to_it(tmp_path):
    period = [["First day", datetime(2027, 2, 1)], ["Last day", datetime(2027, 2, 28)]]
    plan(path := save(tmp_path / "w.xlsx", sheets(Period=period, Mine=[["=Roster!AG5"]])))
    book = openpyxl.load_workbook(path)
    roster = book["Roster"]
    roster["C5"].font = Font(color="FFFF0000")
    roster["D5"].fill = PatternFill("solid", fgColor="FF00FF00")
    roster["E5"].comment = Comment("Swapped", "me")
    roster["AP4"], roster["AP6"] = "Note", "=B6"
    roster.oddFooter.center.text = "Signed"
    roster.page_setup.paperSize = 8
    roster.protection.sheet = True
    book.save(path)
    with pytest.warns(inrc2.InputWarning, match="Roster!E5: notes on days stay behind"):
        for step in (repair, plan, move_on, plan):
            step(path)
            roster = openpyxl.load_workbook(path)["Roster"]
            assert (roster["C5"].font.color.rgb, roster["AP6"].value) == ("FFFF0000", "=B6")
            assert (roster.oddFooter.center.text, roster.page_setup.paperSize) == ("Signed", 8)
            assert roster.protection.sheet and roster["AG4"].value == "Hours"
            if step is repair:
                assert roster["D5"].fill.fgColor.rgb == "FF00FF00"
                assert roster["E5"].comment.text == "Swapped"
    assert roster["AF4"].value == datetime(2027, 3, 31)


def test_staff_come_and_go_and_the_others_keep_their_rows(tmp_path):
    plan(path := save(tmp_path / "w.xlsx", sheets()))
    with editing(path) as book:
        for row, name in ((3, "E"), (6, "F")):
            book.find("Staff").put(row, 1, name)
            book.find("Staff").put(row, 2, "Nurse")
    plan(path)
    roster = Workbook(path).find("Roster")
    assert [roster.value(row, 1) for row in range(5, 11)] == ["Zoë A", "E", "C", "D", "F", None]
    assert inrc2.validate(*inrc2.read_planned(path)).feasible


def test_a_roster_that_cannot_take_ours_is_set_aside(tmp_path):
    path = save(tmp_path / "w.xlsx", sheets(Roster=[["My drawing of the ward"]]))
    with pytest.warns(inrc2.InputWarning, match="kept as 'Roster before'"):
        plan(path)
    assert Workbook(path).find("Roster before").value(1, 1) == "My drawing of the ward"


def test_tables_agree_with_their_cells(tmp_path):
    fixed = [["Name", "2027-03-01", "2027-03-02"], ["B", "Off", None]]
    wishes = [["Name", "From", "Wish"], ["C", march(3), "Off"]]
    content = sheets(Fixed=fixed, Wishes=wishes, Mine=[["=COUNTA(Fixed[2027-03-01])"]])
    book = openpyxl.load_workbook(path := save(tmp_path / "w.xlsx", content))
    for title in ("Fixed", "Wishes", "Staff"):
        book[title].add_table(Table(displayName=title, ref=book[title].dimensions))
    book.save(path)
    for step in (plan, repair, move_on, plan, move_on):
        step(path)
        book = openpyxl.load_workbook(path)
        for title in ("Fixed", "Wishes", "Staff"):
            table = book[title].tables[title]
            assert table.ref == book[title].dimensions
            assert table.column_names == [cell.value for cell in book[title][1]]
        assert book["Mine"]["A1"].value == f"=COUNTA(Fixed[{book['Fixed']['B1'].value}])"


@pytest.mark.parametrize("lock", ["~$p.xlsx", ".~lock.p.xlsx#"])
def test_an_open_target_is_refused_first_and_a_roster_is_never_lost(tmp_path, lock):
    path = save(tmp_path / "w.xlsx", sheets())
    (target := tmp_path / "p.xlsx").write_bytes(b"theirs")
    (tmp_path / lock).touch()
    assert "is open in a spreadsheet" in cli("plan", path, "--out", target, expect=2).stderr
    assert not list(tmp_path.glob("p-*"))
    result = inrc2.plan(inrc2.read_ward(path), **LITTLE)
    with pytest.raises(inrc2.InputError, match="The roster is saved as"):
        inrc2.write_plan(result, target, path)
    (rescued,) = tmp_path.glob("p-*.xlsx")
    assert (inrc2.read_planned(rescued)[1], target.read_bytes()) == (result.roster, b"theirs")


def test_a_rare_character_may_be_stored_as_two_escapes(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/surrogate-name"))
    assert b"A_xD83D__xDE00_" in b"".join(parts(path).values())
    plan(path)
    assert list(inrc2.read_planned(path)[1]) == ["A\U0001f600", "B\U00020bb7", "C"]
    path = save(
        tmp_path / "half.xlsx",
        sheets(Staff=[["Name", "Skills"], ["A_xD83D_", "Nurse"], ["B", "Nurse"]]),
    )
    with pytest.raises(inrc2.InputError, match="Staff!A2"):
        inrc2.read_ward(path)


@pytest.mark.slow
def test_output_in_a_windows_pipe(tmp_path):
    plan(path := save(tmp_path / "w.xlsx", sheets()))
    name = next(name for name, row in inrc2.read_planned(path)[1].items() if row[2])

    def output(*words):
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        return subprocess.run([*INRC2, *words], env=environment, capture_output=True).stdout

    assert "Zoë A" in orjson.loads(output("validate", path, "--json"))["roster"]
    assert b" -> sick" in output("repair", path, "--absent", name, "--from", "2027-03-03")
    assert command("plan", "my ward.xlsx", "a.xlsx") == 'inrc2 plan "my ward.xlsx" a.xlsx'
    assert command("$x y") == "inrc2 '$x y'"
