"""A ward's calendar. Rules ask it for weekdays, weeks, weekends and months.

Days count from 0, the period's first, and the past's are negative. Weekdays count from Monday, 0.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from inrc2.official.model import DAYS
from inrc2.planner import limits
from inrc2.planner.words import MONTHS

_LONGEST_MONTH = 31


@dataclass(frozen=True)
class WeekShape:
    start: int = 0
    weekend: tuple[int, ...] = (5, 6)  # Days in a row.

    @property
    def weekdays(self) -> tuple[int, ...]:
        """Those outside the weekend."""
        return tuple(weekday for weekday in range(7) if weekday not in self.weekend)


class Per(NamedTuple):
    """A kind of window: any so many days, weeks or calendar months in a row; or the period."""

    unit: Literal["day", "week", "month", "period"]
    length: int = 1

    @property
    def days(self) -> int:
        """Of its longest window that may reach beyond the period."""
        return self.length * {"day": 1, "week": 7, "month": _LONGEST_MONTH, "period": 0}[self.unit]

    def describe(self) -> str:
        if self.unit == "period":
            return "the period"
        return f"a {self.unit}" if self.length == 1 else f"{self.length} {self.unit}s"


@dataclass(frozen=True)
class WardCalendar:
    first_day: date | None  # Without one, the period starts on a Monday.
    days: int
    week: WeekShape = WeekShape()
    first_week: int = 0  # For naming days that have no dates.

    @property
    def in_reach(self) -> range:
        """The period, with all the days before and after it that a rule can look at."""
        return range(-limits.WINDOW_DAYS, self.days + limits.WINDOW_DAYS)

    def weekday(self, day: int) -> int:
        first = self.first_day.weekday() if self.first_day else 0
        return (first + day) % 7

    def days_on(self, weekdays: Collection[int], since: int = 0) -> frozenset[int]:
        return frozenset(day for day in range(since, self.days) if self.weekday(day) in weekdays)

    def place_in_week(self, day: int) -> int:
        """0 on the day that a week starts."""
        return (self.weekday(day) - self.week.start) % 7

    def is_weekend(self, day: int) -> bool:
        return self.weekday(day) in self.week.weekend

    @cached_property
    def weekend_starts(self) -> frozenset[int]:
        first = self.week.weekend[0]
        return frozenset(day for day in self.in_reach if self.weekday(day) == first)

    @cached_property
    def weekends(self) -> list[range]:
        """The days of each weekend that lie in the period."""
        length = len(self.week.weekend)
        starts = sorted(day for day in self.weekend_starts if -length < day < self.days)
        return [range(max(day, 0), min(day + length, self.days)) for day in starts]

    def windows(self, per: Per, beyond: int = 0) -> list[range]:
        """In date order: each that overlaps the period, or so many days beyond it."""
        stop = self.days + beyond
        if per.unit == "period":
            return [range(self.days)]
        if per.unit == "month":
            windows = self._months_in_a_row(per, stop)
            return [window for window in windows if window.stop > 0 and window.start < stop]
        first_days = list(range(1 - per.days, stop))
        if per.unit == "week":
            first_days = [day for day in first_days if self.place_in_week(day) == 0]
        return [range(first, first + per.days) for first in first_days]

    def _months_in_a_row(self, per: Per, stop: int) -> list[range]:
        margin = per.days + _LONGEST_MONTH
        by_month = groupby(range(-margin, stop + margin), lambda day: f"{self.date_of(day):%Y-%m}")
        firsts = [next(days) for _, days in by_month][1:]  # The earliest month may be cut.
        return list(map(range, firsts, firsts[per.length :]))

    def date_of(self, day: int) -> date | None:
        return self.first_day + timedelta(day) if self.first_day else None

    def day_name(self, day: int) -> str:
        weekday = DAYS[self.weekday(day)]
        if when := self.date_of(day):
            return f"{weekday} {when.day} {MONTHS[when.month - 1]}"
        return f"Week {self.first_week + day // 7 + 1} {weekday}"

    def span(self, days: range) -> str:
        if len(days) > 1:
            return f"{self.day_name(days[0])} to {self.day_name(days[-1])}"
        return self.day_name(days.start)


def stretches(days: Iterable[int]) -> list[range]:
    """The runs of consecutive days among these, in order."""
    runs: list[range] = []
    for day in sorted(set(days)):
        if runs and runs[-1].stop == day:
            runs[-1] = range(runs[-1].start, day + 1)
        else:
            runs.append(range(day, day + 1))
    return runs
