"""The requests that change the ward: cells of the grid, and cells of the sheets that set it up."""

from datetime import date

from inrc2._support.xlsx.areas import LAST_ROW
from inrc2._support.xlsx.book import Workbook
from inrc2.planner.named_rules import NAMED_RULES
from inrc2.workbench import setup_tables, typing_in
from inrc2.workbench.document import OpenWorkbook
from inrc2.workbench.grid import Json
from inrc2.workbench.requests import Fields
from inrc2.workbench.revision import Revision
from inrc2.workbook.editing import settings
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.period import PERIOD_LABELS

_ROWS = range(2, LAST_ROW)


def type_cells(document: OpenWorkbook, fields: Fields) -> None:
    revision = document.current
    ward = revision.require_ward()[0].ward
    typed = {part.cell(ward): part.text("text") for part in fields.parts("cells")}
    layer = fields.choice("layer", ("shifts", "wishes", "pins"))
    if layer == "wishes":
        revision = typing_in.with_wishes(revision, typed, fields.flag("must"))
    elif layer == "pins":
        revision = typing_in.with_pins(revision, typed)
    else:
        revision = typing_in.with_shifts(revision, typed)
    document.advance(revision, f"the change of {layer}")


def change_setting(document: OpenWorkbook, fields: Fields) -> Json:
    revision, row = with_setting(document.current, fields)
    document.advance(revision, f"the change in {fields.text('sheet')}")
    return {"row": row}


def with_setting(revision: Revision, fields: Fields) -> tuple[Revision, int | None]:
    """Also the row that was written."""
    title = fields.choice("sheet", setup_tables.SHEETS)
    row = fields.number("row", _ROWS) if fields.has("row") else None

    def change(book: Workbook) -> None:
        nonlocal row
        if title == "Period":
            settings.put_period(book, fields.choice("column", PERIOD_LABELS), fields.text("text"))
        elif title == "Rules":
            settings.put_weight(book, fields.choice("column", NAMED_RULES), fields.text("text"))
        elif row and fields.flag("remove"):
            settings.remove_row(book, title, row)
        elif fields.has("pasted"):
            for line in fields.parts("pasted"):
                row = line.number("row", _ROWS) if line.has("row") else None
                for part in line.parts("cells"):
                    row = _put_cell(book, title, row, part)
        else:
            row = _put_cell(book, title, row, fields)

    return revision.with_sheets_changed(change), row


def _put_cell(book: Workbook, title: str, row: int | None, fields: Fields) -> int:
    column: str | date = fields.text("column")
    if title == "Fixed" and column != "Name":
        column = cells.day(column)
    return settings.put_cell(book, title, row, column, fields.text("text"))
