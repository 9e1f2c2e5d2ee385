"""The sheets of names by dates: Fixed and Roster."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import takewhile

from inrc2.errors import InputError
from inrc2.planner.model import LEAVE, OFF, SICK, Past, Person, WardModel
from inrc2.planner.ward_roster import Entry
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.codes import Codes
from inrc2.workbook.reading.day_titles import DayTitles
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader, Table
from inrc2.workbook.reading.wishes import check_skill, with_absence

TOTALS = ("Hours", "Target", "Shifts", "Nights", "Weekends", "Wishes granted")  # Beside the Roster.
COVER = "Cover (not printed)"  # The row that ends the people in the Roster.


@dataclass(frozen=True)
class GridSheet:
    """Fixed or Roster. A value may be SICK, and an empty cell has no entry."""

    table: Table
    dates: list[date]
    values: dict[str, dict[date, Entry]]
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

    refused = defaultdict(list)  # By cause: the cells.
    for line in takewhile(is_person, table.lines):
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        row = {}
        for when in dates:
            if text := line.get(when, cells.text):
                try:
                    row[when] = codes.entry(text)
                except InputError as error:
                    refused[error.cause].append(line.where(when))
        if name and grid.lines.setdefault(name, line) is not line:
            line.mistake("Name", f"{name!r} is already in row {grid.lines[name].number}")
        elif name:
            grid.values[name] = row
    for cause, places in refused.items():
        where = f", here and in {len(places) - 1} more of this sheet's cells" if places[1:] else ""
        fault, semicolon, advice = cause.rpartition("; ") if "; " in cause else (cause, "", "")
        reader.mistake(places[0], f"{fault}{where}{semicolon}{advice}")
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
        before = [row.get(period.date_of(day), Entry(OFF)).value for day in range(-known, 0)]
        values = [LEAVE if value == SICK else value for value in before]
        person = replace(people[name], past=Past.of(values, ward.work, ward.leave_values))
        pins, skills = {}, {}
        for when, (value, skill) in row.items():
            if (day := (when - period.first).days) not in period.days_ahead:
                continue
            if value == SICK or value in ward.leave_values:
                person = with_absence(ward, person, [day], value)
                continue
            pins[day] = value
            if skill and check_skill(fixed.lines[name], when, person, day, skill):
                skills[day] = skill
        result[name] = replace(person, pins=pins, pinned_skills=skills)
    return result
