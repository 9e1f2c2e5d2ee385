"""An absence, written into the planner's sheet Wishes."""

from collections.abc import Collection
from datetime import date
from itertools import groupby

from inrc2._support.xlsx import lists
from inrc2.errors import warn
from inrc2.planner.model import SICK, Value, value_name
from inrc2.workbook.reading.codes import sick_word
from inrc2.workbook.reading.tables import Reader
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.reading.wishes import WISH_COLUMNS
from inrc2.workbook.writing.columns import write_row


def record_absence(source: WardFile, name: str, first: date, last: date, kind: Value) -> None:
    """`kind` is SICK, or some leave. Leave also frees the pins that it covers."""
    reader = Reader(source.book)
    sheet = reader.sheet("Wishes") or source.book.add_sheet("Wishes")
    table = reader.table("Wishes", ("Name", "From", "Wish"), WISH_COLUMNS)
    assert table
    row = lists.new_row(source.book, sheet, table.header)
    wish = sick_word(source.ward.shifts) if kind == SICK else value_name(kind)
    values = {"Name": name, "From": first, "To": last, "Wish": wish}
    write_row(sheet, table.header, table.columns, row, values)
    lists.keep_together(source.book, sheet, table.header, row, table.columns.values())

    line = source.fixed and source.fixed.lines.get(name)
    for when, cell in line.filled.items() if line and kind != SICK else ():
        if isinstance(when, date) and first <= when <= last and not cell.is_empty:
            cause = f"{name}'s pin to {cell.value} gives way to the leave"
            warn(f"{cell.address}: {cause}", source.book.path)
            cell.sheet.put(cell.row, cell.column, None)


def record_days(source: WardFile, name: str, days: Collection[int], kind: Value) -> None:
    for _, stretch in groupby(enumerate(sorted(days)), lambda place: place[1] - place[0]):
        dates = [source.period.date_of(day) for _, day in stretch]
        record_absence(source, name, dates[0], dates[-1], kind)


def record_typed_absences(source: WardFile) -> None:
    """What was typed into the Roster would be lost with the next plan."""
    for (name, kind), typed in groupby(source.typed, lambda absence: (absence.name, absence.kind)):
        record_days(source, name, [absence.day for absence in typed], kind)
