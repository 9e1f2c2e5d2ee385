"""The measures of rest by the clock: clear days, and unbroken rests of some length."""

from collections.abc import Sequence
from dataclasses import dataclass

from inrc2.planner.clock import DAY, Span
from inrc2.planner.compiling.tallies import ClearDayTally, RestTally, Tally
from inrc2.planner.days import PersonDays
from inrc2.planner.model import Value, Values, WardModel, value_name
from inrc2.planner.rules.measures import Measure
from inrc2.planner.words import hours


@dataclass(frozen=True)
class TimeOffDuty(Measure):
    """Its `values` are the free ones. Leave is among them, and so never lowers a minimum."""

    verb: str = "has"

    @property
    def is_additive(self) -> bool:
        return False

    def only_during(self, days: frozenset[int] | None) -> Measure:
        """A window needs its rest even if the rule applies to only some of its days."""
        return self

    def extreme(self, ward: WardModel, possible: Values, day: int, most: bool) -> Value:
        """Free wherever that is possible. Upper limits do not look at unknown days."""
        return min(possible & ward.free or possible, key=value_name)


@dataclass(frozen=True)
class ClearDays(TimeOffDuty):
    """Those that no shift touches, from midnight to midnight."""

    def amount_on(self, days: PersonDays, day: int) -> int:
        whole = days.ward.clock.day(day)
        is_touched = any(span.overlap(whole) for span in _shift_spans(days, range(day, day + 1)))
        return int(self.counts_on(days.ward, day) and not is_touched)

    def tally(self, ward: WardModel) -> Tally:
        duty = ward.clock.duty
        return ClearDayTally(
            frozenset(shift for shift in duty if duty[shift][0].start < DAY),
            frozenset(shift for shift in duty if duty[shift][-1].end > DAY),
            lambda day: self.counts_on(ward, day),
        )


@dataclass(frozen=True)
class Rests(TimeOffDuty):
    """Only the part of a rest that lies inside the window counts towards its length."""

    length: int = 0

    def totals(self, days: PersonDays, windows: Sequence[range]) -> list[int]:
        return [sum(rest >= self.length for rest in rests_in(days, window)) for window in windows]

    def top(self, ward: WardModel) -> int:
        return 2 if self.length < DAY else 1

    def tally(self, ward: WardModel) -> Tally:
        return RestTally(ward.clock, self.length)


def rests_in(days: PersonDays, window: range) -> list[int]:
    """The minutes of each unbroken rest."""
    clock = days.ward.clock
    free_since, end = clock.day(window.start).start, clock.day(window.stop).start
    rests = []
    for span in _shift_spans(days, window):
        rests.append(min(span.start, end) - free_since)
        free_since = max(free_since, span.end)
    return [*rests, end - free_since]


def _shift_spans(days: PersonDays, window: range) -> list[Span]:
    """Of the shifts that may touch those days."""
    shifts = {day: days.shift_on(day) for day in range(window.start - 1, window.stop)}
    return [days.ward.clock.shift(shift, day) for day, shift in shifts.items() if shift]


def clear_days(ward: WardModel) -> ClearDays:
    return ClearDays("clear day", ward.free)


def rests_of(ward: WardModel, length: int) -> Rests:
    long = f"of {hours(length)} hours"
    return Rests(f"rest {long}", ward.free, f"rests {long}", length=length)
