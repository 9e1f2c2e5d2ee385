"""Follows a person, shift or contract through the other sheets, when it is renamed or removed."""

import re
from collections.abc import Iterator
from datetime import date

from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Cell
from inrc2.errors import warn
from inrc2.workbook.editing import tables
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Table

_EACH_DATE = "each date"
_WHO = {"Limits": ["Who"], "Sequences": ["Who"], "Together": ["Who", "With"]}
# By the sheet and column that define a name: the sheets and columns that use it.
_USES: dict[tuple[str, str], dict[str, list[str]]] = {
    ("Staff", "Name"): {"Wishes": ["Name"], "Fixed": ["Name"], "Roster": ["Name"], **_WHO},
    ("Contracts", "Contract"): {"Staff": ["Contract"], **_WHO},
    ("Shifts", "Shift"): {
        "Shifts": ["Not followed by", "Counts as"],
        "Staff": ["Shifts"],
        "Contracts": ["Shifts"],
        "Demand": ["Shift"],
        "Wishes": ["Wish"],
        "Limits": ["Count"],
        "Sequences": ["After", "Then", "Never"],
        "Together": ["Shift"],
        "Codes": ["Means"],
        "Fixed": [_EACH_DATE],
        "Roster": [_EACH_DATE],
    },
}


def names_in(table: Table, column: str) -> list[str]:
    return [cells.text(line.filled[column].value) for line in table.lines if column in line.filled]


def rename(book: Workbook, title: str, column: str, old: str, new: str) -> None:
    """Wherever the old name stands alone, or as one word of a list."""
    before = r"(^|[,;]\s*|\b(?i:not|or|each|\d+)\s+)"
    name = re.compile(rf"{before}{re.escape(old)}(?=$|\s*[,;:]|\s+or\b)")
    for cell in _cells_that_use(book, title, column):
        text = cells.text(cell.value)
        is_one_name = title == "Staff" and cell.sheet.title not in _WHO
        if cell.formula is None and (text == old or not is_one_name):
            renamed = name.sub(lambda match: match[1] + new, text)
            if renamed != text:
                cell.sheet.put(cell.row, cell.column, renamed)
    for sheet in ("Contracts", "Staff") if title == "Shifts" else ():
        if (table := tables.find_table(book, sheet)) and f"Max {old}" in table.columns:
            table.sheet.put(table.header, table.columns[f"Max {old}"], f"Max {new}")


def _cells_that_use(book: Workbook, title: str, column: str) -> Iterator[Cell]:
    for sheet, columns in _USES.get((title, column), {}).items():
        table = tables.find_table(book, sheet)
        for line in table.lines if table else ():
            for heading, cell in line.filled.items():
                if (_EACH_DATE if isinstance(heading, date) else heading) in columns:
                    yield cell


def forget_person(book: Workbook, name: str) -> None:
    """Their rows in the other sheets go too. House rules that name them are left to the planner."""
    for title in ("Wishes", "Fixed", "Roster"):
        table = tables.find_table(book, title)
        for line in table.lines if table else ():
            if table and "Name" in line.filled and cells.text(line.filled["Name"].value) == name:
                tables.clear_row(table, line.number)
    warn(f"{name}'s shifts, wishes and pins are removed too")
