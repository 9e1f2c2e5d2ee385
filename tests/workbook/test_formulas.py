"""A formula is read by its result, unless that is only a placeholder."""

import re
import shutil

import pytest

import inrc2
from inrc2._support.xlsx.plain import workbook_of
from inrc2.planner.rules.cover import cover_of
from tests.helpers import cli
from tests.planner.common import case, editing, model, sheets
from tests.workbook.common import move_on, needs_office, plan, rewrite, through_office

XLSXWRITER = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'
XLSXWRITER_MANUAL = '<calcPr calcId="124519" calcMode="manual" calcOnSave="0"/>'
UNFINISHED = '<calcPr calcId="191029" calcMode="manual" calcCompleted="0"/>'
EXCEL = '<calcPr calcId="191029"/>'
NO_RESULT = r"Demand!D3 \(Minimum\): this formula has no result yet; open the workbook and save it"


def with_formula(path, settings, result, place=("Demand", 3, 4), formula="1+1"):
    """By default, the formula is the nights' Minimum."""
    book = workbook_of(sheets(Mine=[]))
    book.find(place[0]).put_formula(*place[1:], formula, result)
    path.write_bytes(book.to_bytes())
    rewrite(path, "xl/workbook.xml", lambda xml: re.sub("<calcPr[^>]*>", settings, xml))
    return path


def nights_needed(path):
    return cover_of(model(path)).need(0, "Night", "Nurse").minimum


@pytest.mark.parametrize("settings", [XLSXWRITER, XLSXWRITER_MANUAL, UNFINISHED])
@pytest.mark.parametrize("placeholder", [0, "", "0"])
def test_a_placeholder_is_refused(tmp_path, settings, placeholder):
    path = with_formula(tmp_path / "w.xlsx", settings, placeholder)
    assert re.search(NO_RESULT, cli("plan", path, expect=2).stderr)


def test_the_placeholder_in_a_file_of_xlsxwriter(tmp_path, official):
    content = case("planner/placeholder-zero")
    formula = content["Demand"][1].pop()
    with editing(official("excel") / "embed_image01.xlsx", path := tmp_path / "w.xlsx") as book:
        for title, rows in content.items():
            sheet = book.add_sheet(title)
            for number, row in enumerate(rows, 1):
                for column, value in enumerate(row, 1):
                    sheet.put(number, column, value)
        book.find("Demand").put_formula(2, 2, formula["formula"], formula["result"])
    assert "Demand!B2 (Minimum): this formula has no result" in cli("plan", path, expect=2).stderr


def test_a_result_that_the_writer_supplied_is_read(tmp_path):
    assert nights_needed(with_formula(tmp_path / "w.xlsx", XLSXWRITER, 2)) == 2


def test_a_calculated_zero_is_read_also_after_we_have_saved_it(tmp_path):
    path = with_formula(tmp_path / "w.xlsx", EXCEL, 0, formula="1-1")
    for step in (plan, move_on, plan):
        step(path)
        assert nights_needed(path) == 0


def test_our_saving_does_not_turn_a_placeholder_into_a_result(tmp_path):
    path = with_formula(tmp_path / "w.xlsx", XLSXWRITER, 0, ("Mine", 1, 1))
    plan(path)
    with editing(path) as book:
        book.find("Demand").put_formula(3, 4, "Mine!A1", book.find("Mine").value(1, 1))
    with pytest.raises(inrc2.InputError, match=NO_RESULT):
        inrc2.read_ward(path)


@pytest.mark.slow
@needs_office
def test_a_file_with_placeholders_is_read_once_a_spreadsheet_has_saved_it(tmp_path):
    path = with_formula(tmp_path / "w.xlsx", XLSXWRITER, 0, formula="1-1")
    shutil.copy(through_office([path], tmp_path)[0], path)
    assert nights_needed(path) == 0


def test_a_demand_of_nobody_gets_a_warning():
    with pytest.warns(inrc2.InputWarning, match="Demand: it asks for nobody on any day"):
        inrc2.read_ward(sheets(Demand=[["Shift", "Minimum"], ["Early", 0]]))
