"""An absence, written into the planner's sheet Wishes."""

from collections.abc import Collection
from datetime import date
from itertools import groupby

from inrc2.errors import warn
from inrc2.planner.calendar import stretches
from inrc2.planner.model import SICK, Value, value_name
from inrc2.workbook.editing.tables import add_row
from inrc2.workbook.reading.codes import sick_word
from inrc2.workbook.reading.ward_file import WardFile


def record_absence(source: WardFile, name: str, first: date, last: date, kind: Value) -> None:
    """`kind` is SICK, or some leave. Leave also frees the pins that it covers."""
    wish = sick_word(source.ward.shifts) if kind == SICK else value_name(kind)
    add_row(source.book, "Wishes", {"Name": name, "From": first, "To": last, "Wish": wish})

    line = source.fixed and source.fixed.lines.get(name)
    for when, cell in line.filled.items() if line and kind != SICK else ():
        if isinstance(when, date) and first <= when <= last and not cell.is_empty:
            cause = f"{name}'s pin to {cell.value} gives way to the leave"
            warn(f"{cell.address}: {cause}", source.book.path)
            cell.sheet.put(cell.row, cell.column, None)


def record_days(source: WardFile, name: str, days: Collection[int], kind: Value) -> None:
    for stretch in stretches(days):
        first, last = map(source.period.date_of, (stretch[0], stretch[-1]))
        record_absence(source, name, first, last, kind)


def record_typed_absences(source: WardFile) -> None:
    """What was typed into the Roster would be lost with the next plan."""
    for (name, kind), typed in groupby(source.typed, lambda absence: (absence.name, absence.kind)):
        record_days(source, name, [absence.day for absence in typed], kind)
