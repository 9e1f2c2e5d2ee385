"""A ward's clock. Rules ask it when a shift really begins and ends.

A *clock time* is minutes after a day's midnight as the wall clock shows them, and may run into the
next day. A *real time* is minutes elapsed since the period's first midnight. They drift apart when
the clocks change.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

DAY = 24 * 60


class Span(NamedTuple):
    """Of clock times, or of real times."""

    start: int
    end: int

    @classmethod
    def running_on(cls, start: int, end: int) -> "Span":
        """An end that is not after the start lies on the next day."""
        return cls(start, start + ((end - start) % DAY or DAY))

    @property
    def length(self) -> int:
        return self.end - self.start

    def overlap(self, other: "Span") -> int:
        return max(min(self.end, other.end) - max(self.start, other.start), 0)

    def describe(self) -> str:
        return f"{clock_time(self.start, is_start=True)}–{clock_time(self.end)}"


def clock_time(minutes: int, is_start: bool = False) -> str:
    """A start at the midnight that ends its day is 24:00."""
    if is_start and minutes == DAY:
        return "24:00"
    return f"{minutes % DAY // 60:02}:{minutes % 60:02}"


@dataclass(frozen=True)
class WardClock:
    first_day: date | None
    time_zone: str  # Without one, the clocks never change.
    duty: Mapping[str, tuple[Span, ...]]  # By shift: its clock times. A split shift has two.
    _real_times: dict[int, int] = field(default_factory=dict, compare=False)

    def real(self, day: int, times: Span) -> Span:
        start = self._real_time(day * DAY + times.start)
        return Span(start, max(self._real_time(day * DAY + times.end), start))

    def day(self, day: int) -> Span:
        return self.real(day, Span(0, DAY))

    def shift(self, name: str, day: int) -> Span:
        """From its start to its end. A break is no rest, so it is part of this."""
        parts = self.duty[name]
        return self.real(day, Span(parts[0].start, parts[-1].end))

    def on_duty(self, name: str, day: int, during: Span) -> int:
        """That shift's minutes on duty within a span of real time."""
        return sum(self.real(day, part).overlap(during) for part in self.duty[name])

    def on_duty_daily(self, name: str, day: int, times: Span) -> int:
        """Its minutes on duty between clock times that come again on every day."""
        around = range(day - 2, day + 2)
        return sum(self.on_duty(name, day, self.real(other, times)) for other in around)

    def rest(self, before: str, day: int, after: str, later_day: int) -> int:
        """Negative if the two shifts overlap."""
        return self.shift(after, later_day).start - self.shift(before, day).end

    def _real_time(self, minutes: int) -> int:
        """Of a clock time that counts from the period's first midnight."""
        if not self.time_zone or not self.first_day:
            return minutes
        if minutes not in self._real_times:
            midnight = datetime.combine(self.first_day, time(), ZoneInfo(self.time_zone))
            moment = midnight + timedelta(minutes=minutes)
            elapsed = moment.astimezone(UTC) - midnight.astimezone(UTC)
            self._real_times[minutes] = elapsed // timedelta(minutes=1)
        return self._real_times[minutes]
