"""The sheet Period."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from typing import Any

from inrc2._support.xlsx.sheet import Cell
from inrc2.errors import nearest, not_read
from inrc2.planner import limits
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Reader

PERIOD_LABELS: dict[str, Callable[[Any], Any]] = {
    "Ward": cells.name,
    "First day": cells.day,
    "Last day": cells.day,
    "Rest hours": partial(cells.minutes, high=24),
    "Time zone": cells.time_zone,
}


@dataclass
class Period:
    ward: str = ""
    first: date = date(2001, 1, 1)
    days: int = 0  # 0 if the dates are wrong. The other sheets are checked all the same.
    rest: int = 11 * 60
    time_zone: str = ""
    holidays: dict[date, str] = field(default_factory=dict)
    places: dict[str, Cell] = field(default_factory=dict)  # The cell of each label's value.
    outside: dict[str, list[str]] = field(default_factory=lambda: {"before": [], "after": []})

    def date_of(self, day: int) -> date:
        return self.first + timedelta(day)

    def between(self, first: date, last: date, where: str) -> range:
        start = (first - self.first).days
        stop = (last - self.first).days + 1
        if self.days and (stop <= 0 or start >= self.days):
            self.outside["before" if stop <= 0 else "after"].append(where)
        return range(max(start, 0), min(stop, self.days))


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
    period.ward = values.get("Ward") or ""
    period.rest = period.rest if values.get("Rest hours") is None else values["Rest hours"]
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
