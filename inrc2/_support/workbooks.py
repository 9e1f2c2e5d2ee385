"""Writing workbooks in which users' text stays text."""

import io
from collections.abc import Sequence
from typing import Any

from xlsxwriter import Workbook


def add_sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    # Left alone, the library turns text like "=1+1" or "{=A1}" into a formula.
    sheet.add_write_handler(str, lambda sheet, *arguments: sheet.write_string(*arguments))
    sheet.set_landscape()
    return sheet


def add_table(book: Any, name: str, rows: Sequence[Sequence[object]]) -> None:
    sheet = add_sheet(book, name)
    sheet.write_row(0, 0, rows[0], book.add_format({"bold": True, "bottom": 1}))
    for number, row in enumerate(rows[1:], 1):
        sheet.write_row(number, 0, row)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    sheet.autofit()


def table_workbook(name: str, rows: Sequence[Sequence[object]]) -> bytes:
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        add_table(book, name, rows)
    return buffer.getvalue()
