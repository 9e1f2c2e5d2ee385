"""Reads the word Day, and the sheet Holidays."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

from inrc2.errors import InputError, nearest, quoted
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.calendar import WeekShape
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_lists import EVERY_DAY, Cycle, DateRange, DayList
from inrc2.workbook.reading.period import DatedRow, Period
from inrc2.workbook.reading.tables import Line, Reader

HOLIDAY_COLUMNS = ("Date", "Name")
_EXAMPLES = (
    'write days like "Mon-Thu", "2027-03-08 to 2027-03-21", "every 2 days from 2027-03-01", '
    '"Weekend every 3 weeks from 2027-03-06" or "Weekdays except Holiday"'
)
_CYCLE = re.compile(r"(?is)(.*?)\s*\bevery\s+(\d{1,9}|other)?\s*(day|week)s?\s+from\s+(.+)")


def day_list(week: WeekShape, value: object) -> DayList:
    if not isinstance(value, str):
        return DayList(dates=(cells.day(value),))
    named, *excepted = re.split(r"(?i),?\s*\bexcept\b", value)
    if not excepted:
        return _listed(week, named)
    if len(excepted) > 1 or not cells.text(excepted[0]):
        raise InputError(f'"except" comes once, with days after it; {_EXAMPLES}')
    days = _listed(week, named) if cells.text(named) else EVERY_DAY
    return replace(days, exceptions=_listed(week, excepted[0]))


def _listed(week: WeekShape, text: str) -> DayList:
    with suppress(InputError):  # A date may have commas of its own.
        return DayList(dates=(cells.day(text),))
    weekdays: list[int] = []
    dates, ranges, cycles = [], [], []
    holidays = False
    for word in cells.names(text):
        if cells.key(word).removesuffix("s") in ("holiday", "public holiday", "bank holiday"):
            holidays = True
        elif match := _CYCLE.fullmatch(word):
            # In "Sat, Sun every 2 weeks from ...", the cycle is of both days.
            cycles.append(_cycle(week, match, weekdays if match[1] else []))
            weekdays = [] if match[1] else weekdays
        elif not re.search(r"\d", word):
            weekdays += _weekdays(week, word)
        elif re.search(r"(?i)\bevery\b", word):
            raise InputError(f"cannot read {quoted(word)}; {_EXAMPLES}")
        elif len(ends := re.split(r"(?i)\s+(?:to|-)\s+|\s*–\s*", word)) == 2:
            ranges.append(_date_range(*ends))
        else:
            dates.append(cells.day(word))
    distinct = tuple(dict.fromkeys(weekdays))
    return DayList(distinct, holidays, tuple(dates), tuple(ranges), tuple(cycles))


def _date_range(first: str, last: str) -> DateRange:
    ends = DateRange(cells.day(first), cells.day(last))
    if ends.last < ends.first:
        raise InputError(f"the range ends on {ends.last}, before it starts on {ends.first}")
    return ends


def _cycle(week: WeekShape, match: re.Match[str], earlier_weekdays: list[int]) -> Cycle:
    named, number, unit, start = match.groups()
    length = 2 if cells.key(number) == "other" else int(number or 1)
    in_weeks = unit.lower() == "week"
    if in_weeks:
        length *= 7
    if not 1 <= length <= limits.DAYS:
        raise InputError(f"a cycle lasts from 1 to {limits.DAYS} days")
    if in_weeks != bool(named):
        raise InputError(f"only a cycle of weeks names its days, and it must; {_EXAMPLES}")
    weekdays = [*earlier_weekdays, *_weekdays(week, named)] if named else []
    return Cycle(cells.day(start), length, tuple(sorted(set(weekdays))))


def _weekdays(week: WeekShape, word: str) -> list[int]:
    groups = {"weekday": week.weekdays, "weekend": week.weekend, "every day": range(7)}
    if group := groups.get(cells.key(word).removesuffix("s")):
        return list(group)
    if weekdays := cells.weekday_range(word):
        return weekdays
    near = nearest(word, ["Weekdays", "Weekend", "Holiday", *DAY_NAMES])
    hint = f"did you mean {near!r}?" if near else _EXAMPLES
    raise InputError(f"unknown day {quoted(word)}; {hint}")


def read_days(line: Line, title: str, period: Period, is_seen: bool = False) -> DayList | None:
    """None if the cell is empty or wrong. It notes the words that name no day of this period."""
    days = line.get(title, partial(day_list, period.week))
    if days:
        note_days(line, title, days, period, is_seen)
    return days


def note_days(line: Line, title: str, days: DayList, period: Period, is_seen: bool) -> None:
    """`is_seen`: rules look at such a row also where it lies after the period."""
    if days.holidays and not period.holidays:
        cause = "Holiday matches no day, as the sheet Holidays lists none"
        line.reader.warn(line.where(title), cause)
    if period.days and days.last_date:
        named = sorted((when - period.first).days for when in days.named_dates)
        later = [day for day in named if day >= period.days]
        nearest_day = min(days.days(period), default=later[0] if later else named[-1])
        is_wish = line.table == "Wishes"
        period.dated_rows[line.where(title)] = DatedRow(nearest_day, named[-1], is_seen, is_wish)


def why_no_day(days: DayList, period: Period) -> str:
    """Empty if it names a day of the period."""
    if not period.days or days.days(period):
        return ""
    if days.last_date and days.last_date < period.first:
        return "its dates have all passed"
    return "its Day names no day of this period"


def read_holidays(reader: Reader) -> dict[date, str]:
    table = reader.table("Holidays", HOLIDAY_COLUMNS[:1], HOLIDAY_COLUMNS)
    holidays = {}
    for line in table.lines if table else ():
        if when := line.need("Date", cells.day):
            holidays[when] = line.get("Name", cells.name) or "Holiday"
    return holidays
