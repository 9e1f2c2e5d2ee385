"""The sheets that speak of days: Period, Demand, Wishes, Fixed and Roster."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import partial
from itertools import groupby, takewhile
from typing import Any

from inrc2.errors import InputError, nearest, not_read, quoted, suggestion
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.model import ANYONE, LEAVE, OFF, Need, Past, Person, Wish
from inrc2.planner.rules import Rule
from inrc2.planner.workbook import cells
from inrc2.planner.workbook.tables import Line, Reader, Table, address

PERIOD_LABELS: dict[str, Callable[[Any], Any]] = {
    "Ward": cells.name,
    "First day": cells.day,
    "Last day": cells.day,
    "Rest hours": partial(cells.minutes, high=24),
}
DEMAND_COLUMNS = ("Shift", "Skill", "Day", "Minimum", "Ideal", "Maximum")
WISH_COLUMNS = ("Name", "From", "To", "Wish", "Weight")
TOTALS = ("Hours", "Target", "Shifts", "Nights", "Weekends", "Wishes granted")  # Beside the Roster.
COVER = "Cover (not printed)"  # The row that ends the people in the Roster.
_FREE = "\tOff"  # A cell that says Off, as against an empty one.
_GROUPS = {
    "weekdays": range(5),
    "weekday": range(5),
    "weekend": range(5, 7),
    "weekends": range(5, 7),
}


@dataclass
class Period:
    ward: str = ""
    first: date = date(2001, 1, 1)
    days: int = 0  # 0 if the dates are wrong. The other sheets are checked all the same.
    rest: int = 11 * 60
    places: dict[str, Any] = field(default_factory=dict)  # The cell of each label's value.
    outside: dict[str, list[str]] = field(default_factory=lambda: {"before": [], "after": []})

    def between(self, first: date, last: date, where: str) -> range:
        start, stop = (first - self.first).days, (last - self.first).days + 1
        if self.days and (stop <= 0 or start >= self.days):
            self.outside["before" if stop <= 0 else "after"].append(where)
        return range(max(start, 0), min(stop, self.days))

    def on(self, weekdays: Collection[int]) -> list[int]:
        return [day for day in range(self.days) if (self.first.weekday() + day) % 7 in weekdays]


def read_period(reader: Reader) -> Period:
    period, found = Period(), dict[str, Any]()
    if not (sheet := reader.sheet("Period", required=True)):
        return period
    labels = {cells.key(label): label for label in PERIOD_LABELS}
    for row in reader.filled_rows(sheet).values():
        first, *rest = row.values()
        if label := labels.get(cells.key(reader.book.value(first))):
            if label in period.places:
                reader.mistake(address(first), f"{label} is given twice")
            beside = sheet.cell(first.row, first.column + 1)
            # A label may be merged over several columns.
            period.places[label] = place = (
                rest[0] if rest and type(beside) is not type(first) else beside
            )
            if place in rest:
                found[label] = reader.read(place, PERIOD_LABELS[label], label)
        elif rest and (period.places or nearest(cells.text(first.value), PERIOD_LABELS)):
            reader.warn(address(first), not_read("label", cells.text(first.value), PERIOD_LABELS))
    for label in ("First day", "Last day"):
        if label not in found:
            where = address(period.places[label]) if label in period.places else sheet.title
            reader.mistake(where, f"{label} is missing; write the date to the right of that label")
    period.ward = found.get("Ward") or ""
    period.rest = period.rest if found.get("Rest hours") is None else found["Rest hours"]
    if found.get("First day") and found.get("Last day"):
        days = (found["Last day"] - found["First day"]).days + 1
        if 1 <= days <= limits.DAYS:
            period.first, period.days = found["First day"], days
        else:
            cause = (
                "is before First day"
                if days < 1
                else f"makes {days} days; the limit is {limits.DAYS}"
            )
            reader.mistake(address(period.places["Last day"]), f"Last day {cause}")
    return period


def read_demand(
    reader: Reader,
    period: Period,
    shifts: Collection[str],
    skills: Collection[str],
    weights: dict[Rule, float],
) -> dict[tuple[int, str, str], Need]:
    table = reader.table("Demand", ("Shift", "Minimum"), DEMAND_COLUMNS)
    if table and not table.lines:
        reader.mistake(
            f"{table.sheet.title}!A{table.header + 1}", "this sheet needs at least one row"
        )
    seen: dict[object, int] = {}
    found = []
    for line in table.lines if table else ():
        shift = line.need("Shift", partial(cells.one_of, known=shifts, what="shift"))
        skill = line.get("Skill", partial(_skill, skills=skills, line=line)) or ANYONE
        when = line.get("Day", _demand_day) if "Day" in line.filled else range(7)
        count = partial(cells.count, high=limits.STAFF)
        minimum = (
            line.need("Minimum", count)
            if "Ideal" not in line.filled
            else line.get("Minimum", count)
        )
        minimum, ideal, maximum = minimum or 0, line.get("Ideal", count), line.get("Maximum", count)
        if (ideal := minimum if ideal is None else ideal) < minimum:
            line.mistake("Ideal", f"the Ideal, {ideal}, is below the Minimum, {minimum}")
        if maximum is not None and maximum < ideal:
            line.mistake("Maximum", f"the Maximum, {maximum}, is below the {ideal} wanted")
        if not shift or not when or ("Skill" in line.filled and not skill):
            continue
        if seen.setdefault((shift, skill, when), line.number) != line.number:
            line.mistake(
                "Shift", f"row {seen[shift, skill, when]} has the same shift, skill and day"
            )
        days = (
            period.between(when, when, line.where("Day"))
            if isinstance(when, date)
            else period.on(when)
        )
        need = Need(minimum, ideal, maximum, weights[Rule.IDEAL_COVER], weights[Rule.EXTRA_STAFF])
        found.append((0 if isinstance(when, date) else len(when), days, shift, skill, need))
    found.sort(key=lambda row: -row[0])  # The narrowest row comes last, and wins.
    needs = {(day, shift, skill): need for _, days, shift, skill, need in found for day in days}
    if len({skill for _, _, skill in needs}.union(skills)) > limits.SKILLS:
        reader.mistake("Demand", f"its skills are beyond the limit of {limits.SKILLS}")
    return needs


def _skill(value: object, skills: Collection[str], line: Line) -> str:
    if nearest(name := cells.name(value), skills, likeness=0.75):
        return cells.one_of(value, skills, "skill")
    line.reader.warn(
        line.where("Skill"), f"nobody in Staff has the skill {name!r}{suggestion(name, skills)}"
    )
    return name


def _demand_day(value: object) -> range | date:
    if group := _GROUPS.get(cells.key(value)):
        return group
    if (weekday := cells.weekday(value)) is not None:
        return range(weekday, weekday + 1)
    if isinstance(value, str) and not any(map(str.isdigit, value)):
        hint = suggestion(value, ["Weekdays", "Weekend", *DAY_NAMES])
        raise InputError(f"unknown day {quoted(value)}{hint}")
    return cells.day(value)


def with_wishes(
    reader: Reader, period: Period, people: dict[str, Person], shifts: Collection[str], usual: float
) -> dict[str, Person]:
    table = reader.table("Wishes", ("Name", "From", "Wish"), WISH_COLUMNS)
    leave, wishes = defaultdict[str, set[int]](set), defaultdict[str, dict[Wish, None]](dict)
    kinds: dict[str, tuple[str | None, bool]] = {"Leave": (LEAVE, True), "Off": (None, True)}
    kinds |= {shift: (shift, True) for shift in shifts} | {f"Not {s}": (s, False) for s in shifts}
    for line in table.lines if table else ():
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        kind = line.need("Wish", partial(cells.one_of, known=kinds, what="wish"))
        weight, days = line.get("Weight", cells.weight), _wish_days(line, period)
        if name and kind == "Leave":
            leave[name].update(days)
            if weight not in (None, float("inf")):
                reader.warn(line.where("Weight"), "leave always binds, so its weight is not read")
        elif name and kind and (weight := usual if weight is None else weight):
            wishes[name] |= {Wish(day, *kinds[kind], weight): None for day in days}
    return {
        name: replace(person, leave=frozenset(leave[name]), wishes=tuple(wishes[name]))
        for name, person in people.items()
    }


def _wish_days(line: Line, period: Period) -> Collection[int]:
    first, last = line.need("From", _demand_day), line.get("To", _demand_day)
    if isinstance(first, date) and not isinstance(last, range):
        if (last := last or first) >= first:
            return period.between(first, last, line.where("From"))
        line.mistake("To", f"To, {last}, is before From, {first}")
    elif isinstance(first, range) and not isinstance(last, date):
        length = ((last or first)[-1] - first[0]) % 7 + 1
        return period.on([(first[0] + step) % 7 for step in range(length)])
    elif isinstance(first, range) and isinstance(last, date):  # Every week, until that date.
        return [day for day in period.on(first) if period.first + timedelta(day) <= last]
    elif first:
        line.mistake("To", "after a date in From, To must be a date too")
    return ()


@dataclass(frozen=True)
class GridSheet:
    """Fixed or Roster. A value is a shift, OFF or LEAVE; an empty cell has none."""

    table: Table
    dates: list[date]
    values: dict[str, dict[date, str | None]]
    lines: dict[str, Line]


def read_grid(
    reader: Reader, title: str, people: Collection[str], shifts: Collection[str]
) -> GridSheet | None:
    if not (
        table := reader.table(title, ["Name"], TOTALS if title == "Roster" else (), dated=True)
    ):
        return None
    known = {"Off": _FREE, "-": _FREE, "Leave": LEAVE} | {shift: shift for shift in shifts}
    dates = sorted(heading for heading in table.columns if isinstance(heading, date))

    def is_person(line: Line) -> bool:
        return "Name" not in line.filled or line.filled["Name"].value != COVER

    values, lines = {}, dict[str, Line]()
    for line in takewhile(is_person, table.lines):
        name = line.need("Name", partial(cells.one_of, known=people, what="name"))
        row = {
            when: line.get(when, partial(cells.one_of, known=known, what="shift")) for when in dates
        }
        if name and lines.setdefault(name, line) is not line:
            line.mistake("Name", f"{name!r} is already in row {lines[name].number}")
        elif name:
            values[name] = {
                when: OFF if known[v] == _FREE else known[v] for when, v in row.items() if v
            }
    return GridSheet(table, dates, values, lines)


def with_fixed(period: Period, people: dict[str, Person], fixed: GridSheet) -> dict[str, Person]:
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
        before = [row.get(period.first - timedelta(back)) for back in range(1, known + 1)]
        run = next((len(list(days)) for _, days in groupby(before)), 0)
        work_run = len(list(takewhile(lambda value: value not in (OFF, LEAVE), before)))
        inside = {
            day: value
            for when, value in row.items()
            if 0 <= (day := (when - period.first).days) < period.days
        }
        result[name] = replace(
            people[name],
            past=Past(before[0], run, work_run, known) if known else Past(),
            leave=people[name].leave.union(day for day in inside if inside[day] == LEAVE),
            pins={day: value for day, value in inside.items() if value != LEAVE},
        )
    return result
