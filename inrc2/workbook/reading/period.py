"""The sheet Period."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from typing import Any, NamedTuple

from inrc2._support.xlsx.sheet import Cell
from inrc2.errors import InputError, nearest, not_read, quoted
from inrc2.planner import limits
from inrc2.planner.calendar import WardCalendar, WeekShape
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Reader


def _week_start(value: object) -> int:
    if (weekday := cells.weekday(value)) is None:
        raise InputError(f"{quoted(cells.text(value))} is no weekday; write it like Sunday")
    return weekday


def _weekend(value: object) -> tuple[int, ...]:
    ranges = list(map(cells.weekday_range, cells.names(value)))
    days = {weekday for weekdays in ranges for weekday in weekdays}
    firsts = [weekday for weekday in days if (weekday - 1) % 7 not in days]
    if not all(ranges) or len(firsts) != 1:
        raise InputError('a weekend is up to six days in a row; write it like "Fri, Sat"')
    return tuple((firsts[0] + step) % 7 for step in range(len(days)))


PERIOD_LABELS: dict[str, Callable[[Any], Any]] = {
    "Ward": cells.name,
    "First day": cells.day,
    "Last day": cells.day,
    "Rest hours": partial(cells.minutes, high=24),
    "Time zone": cells.time_zone,
    "Week starts": _week_start,
    "Weekend": _weekend,
}


class DatedRow(NamedTuple):
    """A row that names dates alone, and so runs out."""

    nearest: int  # Of its days: one in the period, or else after it, or else before it.
    last: int
    is_seen: bool  # Rules look at it also where it lies after the period.
    is_wish: bool


@dataclass
class Period:
    ward: str = ""
    first: date = date(2001, 1, 1)
    days: int = 0  # 0 if the dates are wrong. The other sheets are checked all the same.
    rest: int | None = None
    time_zone: str = ""
    week: WeekShape = field(default_factory=WeekShape)
    holidays: dict[date, str] = field(default_factory=dict)
    places: dict[str, Cell] = field(default_factory=dict)  # The cell of each label's value.
    dated_rows: dict[str, DatedRow] = field(default_factory=dict)  # By cell.

    @property
    def calendar(self) -> WardCalendar:
        return WardCalendar(self.first, self.days, self.week)

    def date_of(self, day: int) -> date:
        return self.first + timedelta(day)

    @property
    def days_ahead(self) -> range:
        """The period, and the days after it that a rule can look at."""
        return range(self.days + limits.WINDOW_DAYS if self.days else 0)


def read_period(reader: Reader) -> Period:
    period = Period()
    values = dict[str, Any]()
    if not (sheet := reader.sheet("Period", required=True)):
        return period
    labels = {cells.key(label): label for label in PERIOD_LABELS}
    empty: dict[str, str] = {}  # By label: where its value belongs.
    for row in reader.filled_rows(sheet).values():
        # A label or its value may be merged over several cells.
        if not (unmerged := [cell for cell in row.values() if not cell.merged_from]):
            continue
        first, *rest = unmerged
        if label := labels.get(cells.key(first.value)):
            if label in period.places or label in empty:
                reader.mistake(first.address, f"{label} is given twice")
            covered = [
                cell.column
                for cell in row.values()
                if cell.merged_from == (first.row, first.column)
            ]
            beside = max([first.column, *covered]) + 1
            if beside in row:
                period.places[label] = row[beside]
                if (part := f"Period!{label}") not in reader.left_alone:
                    values[label] = reader.read(row[beside], PERIOD_LABELS[label], label, part)
            else:
                empty[label] = sheet.address(first.row, beside)
        elif rest and (period.places or nearest(cells.text(first.value), PERIOD_LABELS)):
            reader.warn(first.address, not_read("label", cells.text(first.value), PERIOD_LABELS))
    for label in ("First day", "Last day"):
        if label not in values:
            cause = f"{label} is missing; write the date to the right of that label"
            reader.mistake(empty.get(label, sheet.title), cause)
    period.time_zone = values.get("Time zone") or ""
    period.week = WeekShape(
        values.get("Week starts") or 0, values.get("Weekend") or period.week.weekend
    )
    period.ward = values.get("Ward") or ""
    period.rest = values.get("Rest hours")
    if values.get("First day") and values.get("Last day"):
        days = (values["Last day"] - values["First day"]).days + 1
        if 1 <= days <= limits.DAYS:
            period.first = values["First day"]
            period.days = days
        else:
            cause = (
                "is before First day"
                if days < 1
                else f"makes {days} days; the limit is {limits.DAYS}"
            )
            reader.mistake(period.places["Last day"].address, f"Last day {cause}")
    return period
