"""The rules that Excel enforces beyond the schemas. It offers to repair a file that breaks one."""

import re
from itertools import combinations

import openpyxl
from lxml import etree
from openpyxl.utils import quote_sheetname
from openpyxl.worksheet.cell_range import CellRange

from tests.workbook.common import check_package, parts


def check_excel_rules(path):
    check_package(path)
    book = openpyxl.load_workbook(path)
    selected = [sheet for sheet in book if sheet.sheet_view.tabSelected]
    assert selected in ([], [book.active])
    assert book.active.sheet_state == "visible"
    tables = {name: table for sheet in book for name, table in dict.items(sheet.tables)}
    for sheet in book:
        _check_ranges(sheet)
        for table in sheet.tables.values():
            _check_table(sheet, table)
    for content in parts(path).values():
        for name, column in re.findall(r"(Table\d+)\[([^]#]+)\]", content.decode()):
            assert column in tables[name].column_names
    _check_filter_names(path, book)


def _check_ranges(sheet):
    tables = [CellRange(table.ref) for table in sheet.tables.values()]
    filters = [CellRange(sheet.auto_filter.ref)] if sheet.auto_filter.ref else []
    validated = [area for rule in sheet.data_validations.dataValidation for area in rule.ranges]
    for areas in ([*tables, *filters], [*tables, *sheet.merged_cells.ranges], validated):
        assert all(one.isdisjoint(other) for one, other in combinations(areas, 2)), sheet.title


def _check_table(sheet, table):
    area = CellRange(table.ref)
    assert area.size["rows"] > 1
    assert [cell.value for cell in sheet[table.ref][0]] == table.column_names, sheet.title
    assert len({name.lower() for name in table.column_names}) == area.size["columns"]
    assert len({column.id for column in table.tableColumns}) == area.size["columns"]
    if table.autoFilter:
        area.shrink(bottom=table.totalsRowCount or 0)
        assert table.autoFilter.ref == area.coord


def _check_filter_names(path, book):
    root = etree.fromstring(parts(path)["xl/workbook.xml"])
    for name in root.iterfind("{*}definedNames/*[@name='_xlnm._FilterDatabase']"):
        sheet = book.worksheets[int(name.get("localSheetId"))]
        if sheet.auto_filter.ref:
            expected = f"{quote_sheetname(sheet.title)}!{sheet.auto_filter.ref}"
            assert name.text.replace("$", "") == expected
