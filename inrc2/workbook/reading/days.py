"""The word Day: weekdays, ranges of them, holidays and dates, alone or in a list."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from math import inf

from inrc2.errors import InputError, quoted, suggestion
from inrc2.official.model import DAY_NAMES, DAYS
from inrc2.planner import limits
from inrc2.planner.words import MONTHS
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

HOLIDAY_COLUMNS = ("Date", "Name")
_GROUPS = {"weekday": range(5), "weekend": range(5, 7)}
_HOLIDAY_WIDTH = 0.5  # Wider than a date, and narrower than a weekday.


@dataclass(frozen=True)
class DayList:
    weekdays: tuple[int, ...] = ()  # In the order written.
    holidays: bool = False
    dates: tuple[date, ...] = ()

    def width_on(self, period: Period, day: int) -> float:
        """The weekdays in the narrowest word that names this day. Infinity if none does."""
        when = period.date_of(day)
        if when in self.dates:
            return 0
        if self.holidays and when in period.holidays:
            return _HOLIDAY_WIDTH
        return len(self.weekdays) if when.weekday() in self.weekdays else inf

    def days(self, period: Period, since: int = 0) -> frozenset[int]:
        days = range(since, period.days)
        return frozenset(day for day in days if self.width_on(period, day) < inf)

    def with_past(self, period: Period) -> frozenset[int]:
        return self.days(period, since=-limits.WINDOW_DAYS)

    def describe(self) -> str:
        """The same for every spelling."""
        words = [DAYS[weekday] for weekday in sorted(self.weekdays)]
        if self.holidays:
            words.append("holidays")
        words += [f"{when.day} {MONTHS[when.month - 1]}" for when in sorted(self.dates)]
        return ", ".join(words)


EVERY_DAY = DayList(tuple(range(7)))


def day_list(value: object) -> DayList:
    if not isinstance(value, str):
        return DayList(dates=(cells.day(value),))
    with suppress(InputError):  # A date may have commas of its own.
        return DayList(dates=(cells.day(value),))
    if re.search(r"\d", value) and not re.search(r"[,;\n]", value):
        cells.day(value)
    weekdays: list[int] = []
    dates = []
    holidays = False
    for word in cells.names(value):
        if cells.key(word).removesuffix("s") in ("holiday", "public holiday", "bank holiday"):
            holidays = True
        elif re.search(r"\d", word):
            dates.append(cells.day(word))
        else:
            weekdays += _weekdays(word)
    return DayList(tuple(dict.fromkeys(weekdays)), holidays, tuple(dates))


def weekdays_from(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _weekdays(word: str) -> list[int]:
    if group := _GROUPS.get(cells.key(word).removesuffix("s")):
        return list(group)
    ends = [cells.weekday(end) for end in re.split(r"\s*[-–]\s*|\s+to\s+", word, maxsplit=1)]
    if ends[0] is None or ends[-1] is None:
        hint = suggestion(word, ["Weekdays", "Weekend", "Holiday", *DAY_NAMES])
        raise InputError(f"unknown day {quoted(word)}{hint}")
    return weekdays_from(ends[0], ends[-1])


def read_days(line: Line, title: str, period: Period) -> DayList | None:
    """None if the cell is empty or wrong. It notes the words that name no day of this period."""
    days = line.get(title, day_list)
    if days and days.holidays and not period.holidays:
        line.reader.warn(
            line.where(title), "Holiday matches no day, as the sheet Holidays lists none"
        )
    if days and days.dates and not (days.weekdays or days.holidays or days.days(period)):
        period.between(days.dates[-1], days.dates[-1], line.where(title))
    return days


def read_holidays(reader: Reader) -> dict[date, str]:
    table = reader.table("Holidays", HOLIDAY_COLUMNS[:1], HOLIDAY_COLUMNS)
    holidays = {}
    for line in table.lines if table else ():
        if when := line.need("Date", cells.day):
            holidays[when] = line.get("Name", cells.name) or "Holiday"
    return holidays
