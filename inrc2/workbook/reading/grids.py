"""The sheets of names by dates: Fixed and Roster."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import takewhile

from inrc2.planner.model import LEAVE, Past, Person, WardModel
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import SICK, Codes
from inrc2.workbook.reading.day_titles import DayTitles
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader, Table

TOTALS = ("Hours", "Target", "Shifts", "Nights", "Weekends", "Wishes granted")  # Beside the Roster.
COVER = "Cover (not printed)"  # The row that ends the people in the Roster.


@dataclass(frozen=True)
class GridSheet:
    """Fixed or Roster. A value is a shift, OFF, LEAVE or SICK; an empty cell has none."""

    table: Table
    dates: list[date]
    values: dict[str, dict[date, str | None]]
    lines: dict[str, Line]


def read_grid(
    reader: Reader, title: str, people: Collection[str], codes: Codes, days: DayTitles
) -> GridSheet | None:
    table = reader.table(title, ["Name"], TOTALS if title == "Roster" else (), days)
    if not table:
        return None
    dates = sorted(heading for heading in table.columns if isinstance(heading, date))
    grid = GridSheet(table, dates, {}, {})

    def is_person(line: Line) -> bool:
        return "Name" not in line.filled or line.filled["Name"].value != COVER

    unknown = defaultdict(list)  # By text: its cells.
    for line in takewhile(is_person, table.lines):
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        row = {}
        for when in dates:
            if text := line.get(when, cells.text):
                if len(meanings := codes.meanings(text)) == 1:
                    row[when] = meanings[0]
                else:
                    unknown[text].append(line.where(when))
        if name and grid.lines.setdefault(name, line) is not line:
            line.mistake("Name", f"{name!r} is already in row {grid.lines[name].number}")
        elif name:
            grid.values[name] = row
    for text, places in unknown.items():
        reader.mistake(places[0], codes.refusal(text, len(places)))
    return grid


def with_fixed(
    ward: WardModel, period: Period, people: dict[str, Person], fixed: GridSheet
) -> dict[str, Person]:
    """The past is the dates that lead up to the first day without a gap."""
    # Columns that are left empty, as the template's are for another period, tell nothing.
    filled = {when for row in fixed.values.values() for when in row if when < period.first}
    known = 0
    while filled and period.first - timedelta(known + 1) in fixed.dates:
        known += 1
    gap = period.first - timedelta(known + 1)
    if period.days and (cut_off := sum(when < gap for when in filled)):
        cause = f"it has no column for {gap}, so the {cut_off} days before that are not read"
        fixed.table.reader.warn(fixed.table.sheet.title, cause)
    result = dict(people)
    for name, row in fixed.values.items():
        person = people[name]
        before = [row.get(period.date_of(day)) for day in range(-known, 0)]
        inside = {
            day: row[when] for day in period.days_ahead if (when := period.date_of(day)) in row
        }
        result[name] = replace(
            person,
            past=Past.of(
                [LEAVE if value == SICK else value for value in before],
                ward.work,
                ward.leave_values,
            ),
            leave=person.leave.union(day for day in inside if inside[day] == LEAVE),
            sick={**person.sick, **{day: SICK for day in inside if inside[day] == SICK}},
            pins={day: value for day, value in inside.items() if value not in (LEAVE, SICK)},
        )
    return result
