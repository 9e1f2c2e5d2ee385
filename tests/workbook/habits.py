"""What planners do to a sheet, with the effects that Excel gives it."""

from contextlib import contextmanager
from copy import copy
from datetime import date
from itertools import count

import openpyxl
from openpyxl.formula.translate import Translator
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table, TableColumn


@contextmanager
def opened(path):
    yield (book := openpyxl.load_workbook(path))
    book.save(path)


def list_range(sheet):
    """The header and the rows below it, as far as the first empty one."""
    top = next(
        row[0].row for row in sheet.rows if sheet.title != "Roster" or row[0].value == "Name"
    )
    bottom = top + 1
    while any(cell.value is not None for cell in sheet[bottom + 1]):
        bottom += 1
    right = max(cell.column for cell in sheet[top] if cell.value is not None)
    return f"A{top}:{get_column_letter(right)}{bottom}"


def filter_of(sheet):
    """A table's, or else the sheet's own. None without any."""
    for table in sheet.tables.values():
        return table.autoFilter
    return sheet.auto_filter if sheet.auto_filter.ref else None


def _shown(cell):
    if not isinstance(cell.value, date):
        return str(cell.value or f"Column{cell.column}")
    if cell.number_format.startswith("ddd"):
        return f"{cell.value:%a} {cell.value.day} {cell.value:%b}"
    return str(cell.value.day) if cell.number_format == "d" else f"{cell.value:%Y-%m-%d}"


def make_table(sheet, ref=None):
    """Ctrl+T. Each title becomes the text that it showed, with a number if it comes again."""
    if sheet.tables:
        return
    ref = ref or list_range(sheet)
    _take_filter_off(sheet)
    titles = []
    for cell in sheet[ref][0]:
        shown = _shown(cell)
        candidates = (shown if number == 1 else f"{shown}{number}" for number in count(1))
        cell.value = next(title for title in candidates if title not in titles)
        titles.append(cell.value)
    taken = {name for other in sheet.parent for name in other.tables}
    name = next(f"Table{number}" for number in count(1) if f"Table{number}" not in taken)
    columns = [TableColumn(id=number, name=title) for number, title in enumerate(titles, 1)]
    table = Table(displayName=name, ref=ref, autoFilter=AutoFilter(ref), tableColumns=columns)
    sheet.add_table(table)


def _take_filter_off(sheet):
    if sheet.auto_filter.ref:
        for row in sheet[sheet.auto_filter.ref]:
            sheet.row_dimensions[row[0].row].hidden = False
    sheet.auto_filter = AutoFilter()


def add_filter(sheet):
    if not filter_of(sheet):
        sheet.auto_filter.ref = list_range(sheet)


def filter_to_first(sheet):
    """Only the rows that start like the first one stay in sight."""
    add_filter(sheet)
    chosen = filter_of(sheet)
    rows = sheet[chosen.ref][1:]
    if rows:
        chosen.filterColumn = []
        chosen.add_filter_column(0, [str(rows[0][0].value)])
        for row in rows:
            sheet.row_dimensions[row[0].row].hidden = row[0].value != rows[0][0].value


def sort_backwards(sheet):
    """By the filter's button, which moves the cells in the filter's range and no others."""
    add_filter(sheet)
    rows = sheet[filter_of(sheet).ref][1:]
    rows = [row for row in rows if not sheet.row_dimensions[row[0].row].hidden]
    ordered = sorted(rows, key=lambda row: str(row[0].value or ""), reverse=True)
    held = [[(cell.coordinate, cell.value, copy(cell.comment)) for cell in row] for row in ordered]
    for row, contents in zip(rows, held, strict=True):
        for cell, (origin, value, note) in zip(row, contents, strict=True):
            is_formula = isinstance(value, str) and value.startswith("=")
            moved = Translator(value, origin).translate_formula if is_formula else None
            cell.value = moved(cell.coordinate) if moved else value
            cell.comment = note


def hide_rows(sheet):
    """The list's last, and the empty ones below it."""
    bottom = range_boundaries(list_range(sheet))[3]
    for row in range(bottom, bottom + 8):
        sheet.row_dimensions[row].hidden = True


def hide_columns(sheet):
    right = range_boundaries(list_range(sheet))[2]
    for column in (2, right + 1, right + 2):
        sheet.column_dimensions[get_column_letter(column)].hidden = True


def select(sheet):
    sheet.sheet_state = "visible"
    for other in sheet.parent:
        other.sheet_view.tabSelected = other is sheet
    sheet.parent.active = sheet


def hide_sheet(sheet):
    select(sheet.parent["Period"])
    sheet.sheet_state = "hidden"


HABITS = [
    make_table,
    add_filter,
    filter_to_first,
    sort_backwards,
    hide_rows,
    hide_columns,
    select,
    hide_sheet,
]
