"""Finds a sheet's table, and writes into it. A missing sheet or column is added."""

from collections.abc import Mapping
from datetime import date

from inrc2._support.xlsx import lists
from inrc2._support.xlsx.book import Workbook
from inrc2.errors import InputError
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_titles import DayTitles
from inrc2.workbook.reading.period import read_period
from inrc2.workbook.reading.tables import Reader, Table
from inrc2.workbook.writing.columns import column_of, date_header, write
from inrc2.workbook.writing.template import TEMPLATE_COLUMNS

_GRIDS = "Fixed", "Roster"
# The columns by which a sheet is known to be ours.
_KEYS = {
    "Shifts": ["Shift"],
    "Staff": ["Name"],
    "Contracts": ["Contract"],
    "Demand": ["Minimum"],
    "Wishes": ["Name", "From", "Wish"],
    "Holidays": ["Date"],
    "Days off": ["Day off"],
    "Limits": ["Count"],
    "Together": ["Who"],
    "Rules": ["Rule", "Weight"],
    "Codes": ["Code", "Means"],
    **{title: ["Name"] for title in _GRIDS},
}

RowValues = Mapping[str | date, object]  # By column.


def find_table(book: Workbook, title: str) -> Table | None:
    """Its columns are all that have a title, the planner's own included."""
    reader = Reader(book)
    days = DayTitles(read_period(reader).first) if title in _GRIDS else None
    table = reader.table(title, _KEYS.get(title, []), TEMPLATE_COLUMNS.get(title, ()), days)
    if not table:
        return None
    ours = set(table.columns.values())
    for cell in table.sheet.shown():
        if cell.row == table.header and cell.column not in ours and not cell.merged_from:
            table.columns.setdefault(cells.text(cell.value), cell.column)
    return table


def table_to_edit(book: Workbook, title: str) -> Table:
    if not Reader(book).sheet(title):
        book.add_sheet(title)
    if not (table := find_table(book, title)):
        raise InputError(f"the sheet {title} lacks our columns, so change it in your spreadsheet")
    if not table.columns:
        for column in TEMPLATE_COLUMNS[title]:
            column_of(table.sheet, table.header, table.columns, column)
    return table


def put_values(book: Workbook, table: Table, row: int, values: RowValues) -> None:
    sheet = table.sheet
    for title, value in values.items():
        if title in table.columns:
            write(sheet, row, table.columns[title], value)
        elif value is not None:
            write(sheet, row, add_column(table, title), value)
    lists.keep_together(book, sheet, table.header, row, table.columns.values())


def add_column(table: Table, title: str | date) -> int:
    if isinstance(title, str):
        return column_of(table.sheet, table.header, table.columns, title)
    if title not in table.columns:
        used = (cell.column for cell in table.sheet.shown() if cell.row >= table.header)
        table.columns[title] = max(used, default=0) + 1
        date_header(table.sheet, table.header, table.columns[title], title)
    return table.columns[title]


def add_row(book: Workbook, title: str, values: RowValues) -> int:
    return append_to(book, table_to_edit(book, title), values)


def append_to(book: Workbook, table: Table, values: RowValues) -> int:
    row = lists.new_row(book, table.sheet, table.header)
    put_values(book, table, row, values)
    return row


def values_in(table: Table, row: int) -> dict[str | date, object]:
    return {title: table.sheet.value(row, column) for title, column in table.columns.items()}


def clear_row(table: Table, row: int) -> None:
    """Other rows keep their numbers, by which formulas and the names of rules know them."""
    for column in table.columns.values():
        if (cell := table.sheet.get(row, column)) and not cell.is_empty:
            table.sheet.put(row, column, None)
