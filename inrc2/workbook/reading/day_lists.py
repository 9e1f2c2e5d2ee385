"""What a cell under Day means: a list of words that each name days, less some exceptions."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

from inrc2.official.model import DAYS
from inrc2.planner.words import MONTHS
from inrc2.workbook.reading.period import Period

_YEAR = 364  # Whole weeks, so that each weekday comes equally often.


class DateRange(NamedTuple):
    first: date
    last: date


@dataclass(frozen=True)
class Cycle:
    """Comes again every `length` days, before and after its `start`."""

    start: date
    length: int
    weekdays: tuple[int, ...] = ()  # Those of the seven days from `start`. If empty, `start` alone.

    def holds(self, when: date) -> bool:
        days_in = (when - self.start).days % self.length
        if self.weekdays:
            return days_in < 7 and when.weekday() in self.weekdays
        return days_in == 0

    def describe(self) -> str:
        if not self.weekdays:
            return f"every {self.length} days from {self.start}"
        names = ", ".join(DAYS[weekday] for weekday in self.weekdays)
        return f"{names} every {self.length // 7} weeks from {self.start}"


@dataclass(frozen=True)
class DayList:
    weekdays: tuple[int, ...] = ()  # In the order written.
    holidays: bool = False
    dates: tuple[date, ...] = ()
    ranges: tuple[DateRange, ...] = ()
    cycles: tuple[Cycle, ...] = ()
    exceptions: "DayList | None" = None

    def holds(self, period: Period, when: date) -> bool:
        is_named = (
            when.weekday() in self.weekdays
            or when in self.dates
            or (self.holidays and when in period.holidays)
            or any(first <= when <= last for first, last in self.ranges)
            or any(cycle.holds(when) for cycle in self.cycles)
        )
        return is_named and not (self.exceptions and self.exceptions.holds(period, when))

    def days(self, period: Period) -> frozenset[int]:
        return self._among(period, range(period.days))

    def days_ahead(self, period: Period) -> frozenset[int]:
        """With those after the period that a rule can look at."""
        return self._among(period, period.days_ahead)

    def days_in_reach(self, period: Period) -> frozenset[int]:
        """With those before and after the period that a rule can look at."""
        return self._among(period, period.calendar.in_reach)

    def _among(self, period: Period, days: range) -> frozenset[int]:
        return frozenset(day for day in days if self.holds(period, period.date_of(day)))

    @property
    def named_dates(self) -> list[date]:
        """The single ones, and the ends of the ranges."""
        return [*self.dates, *(end for ends in self.ranges for end in ends)]

    @property
    def last_date(self) -> date | None:
        """None if its days go on for ever."""
        if self.weekdays or self.holidays or self.cycles:
            return None
        return max(self.named_dates, default=None)

    def width_on(self, period: Period, day: int) -> tuple[float, ...]:
        """On one of its days. A date is the narrowest, then Holiday, then the fewest days."""
        when = period.date_of(day)
        if when in self.dates:
            return (0,)
        if self.holidays and when in period.holidays:
            return (1,)
        return 2, self.days_in_a_year(), self.exceptions is None

    def days_in_a_year(self) -> float:
        """The same in every period, so single dates and holidays do not count."""
        exceptions = self.exceptions or DayList()
        weekdays = set(self.weekdays) - set(exceptions.weekdays)
        days = len(weekdays) * _YEAR / 7
        kept_share = 1 - len(exceptions.weekdays) / 7
        for first, last in self.ranges:
            days += kept_share * min((last - first + timedelta(1)).days, _YEAR)
        for cycle in self.cycles:
            per_turn = len(set(cycle.weekdays) - set(exceptions.weekdays)) or kept_share
            days += per_turn * _YEAR / cycle.length
        if exceptions.ranges or exceptions.cycles:
            others = DayList(ranges=exceptions.ranges, cycles=exceptions.cycles)
            days *= 1 - others.days_in_a_year() / _YEAR
        return days

    def describe(self) -> str:
        """The same for every spelling."""
        words = [DAYS[weekday] for weekday in sorted(self.weekdays)]
        if self.holidays:
            words.append("holidays")
        words += map(_day_and_month, sorted(self.dates))
        for first, last in sorted(self.ranges):
            words.append(f"{_day_and_month(first)} to {_day_and_month(last)}")
        words += [cycle.describe() for cycle in self.cycles]
        exceptions = f" except {self.exceptions.describe()}" if self.exceptions else ""
        return ", ".join(words) + exceptions


EVERY_DAY = DayList(tuple(range(7)))


def _day_and_month(when: date) -> str:
    return f"{when.day} {MONTHS[when.month - 1]}"
