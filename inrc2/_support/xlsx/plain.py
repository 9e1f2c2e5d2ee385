"""Workbooks and sheets that are plain rows."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from inrc2._support.xlsx import layout, lists, visibility
from inrc2._support.xlsx.areas import WHOLE_SHEET, Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.styles import Border, BorderLine, Look
from inrc2.errors import InputError, quoted

Sheets = Mapping[str, Iterable[Iterable[object]]]  # By name: the rows.

_HEADER = Look(bold=True, border=Border(bottom=BorderLine("thin")))
_WIDEST = 90


def workbook_of(sheets: Sheets) -> Workbook:
    """One that never was a file."""
    book = Workbook()
    for title, rows in sheets.items():
        if not isinstance(title, str) or not re.fullmatch(r"[^\\/*?:\[\]]{1,31}", title):
            raise InputError(f"{quoted(title)} cannot be a sheet's name")
        sheet = book.add_sheet(title)
        for number, row in enumerate(_listed(rows, f"{title}: a sheet", "rows"), 1):
            for column, value in enumerate(_listed(row, f"{title}!A{number}: a row", "values"), 1):
                try:
                    sheet.put(number, column, value)
                except ValueError:
                    where = sheet.address(number, column)
                    raise InputError(f"{where}: no cell can hold {quoted(value)}") from None
    return book


def _listed(items: object, what: str, of: str) -> Iterable[Any]:
    if not isinstance(items, Iterable) or isinstance(items, str | bytes | Mapping):
        raise InputError(f"{what} must be a list of {of}, not {quoted(items)}")
    return items


def fill_table(book: Workbook, sheet: Sheet, rows: Sequence[Sequence[object]]) -> None:
    """In place of what those columns held. The first row is the header."""
    width = len(rows[0])
    for cell in sheet.stored():
        if cell.column <= width and cell.row > len(rows):
            sheet.erase(cell.row, cell.column)
    for number, row in enumerate(rows, 1):
        for column, value in enumerate(row, 1):
            sheet.put(number, column, value, _HEADER if number == 1 else Look())
    for column, values in enumerate(zip(*rows, strict=True), 1):
        longest = max(len(str(value)) for value in values if value is not None)
        layout.set_widths(sheet, {column: min(longest + 4, _WIDEST)})
    layout.freeze(sheet, rows=1, columns=0)
    old = lists.filter_area(sheet)
    visibility.clear_filters(book, sheet, WHOLE_SHEET)
    # The user's own columns beside ours stay in the filter.
    lists.set_filter(book, sheet, Area(1, 1, len(rows), max(width, old.right if old else 0)))
    lists.keep_together(book, sheet, 1, len(rows), range(1, width + 1))
    layout.fit_to_width(sheet)


def table_workbook(name: str, rows: Sequence[Sequence[object]]) -> bytes:
    book = Workbook()
    fill_table(book, book.add_sheet(name), rows)
    return book.to_bytes()
