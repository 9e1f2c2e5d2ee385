"""How a machine counts each kind of measure, reading one day after another.

A tally knows some *facts* about each day, and has a *memory* of the days before it.
"""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from inrc2.planner.clock import WardClock
from inrc2.planner.model import Value, Values

LONGEST_MEMORY = 7  # In days. Earlier ones change nothing that a window counts.


class Tally:
    start: Hashable = None  # The memory where nothing is known.

    def facts(self, day: int) -> Hashable:
        raise NotImplementedError

    def elapsed(self, window: range, day: int) -> int:
        """The window's minutes before that day, as far as they matter."""
        return 0

    def amount(self, memory: Any, facts: Any, value: Value, elapsed: int) -> int:
        raise NotImplementedError

    def remembered(self, memory: Any, facts: Any, value: Value) -> Hashable:
        """The next morning's memory."""
        return None


@dataclass(frozen=True, eq=False)
class SumTally(Tally):
    """A day's facts are what each value is worth on it."""

    places: Mapping[Value, int]  # In the facts.
    worths_on: Callable[[int], tuple[int, ...]]

    def facts(self, day: int) -> tuple[int, ...]:
        return self.worths_on(day)

    def amount(self, memory: None, facts: tuple[int, ...], value: Value, elapsed: int) -> int:
        return facts[self.places[value]] if value in self.places else 0


@dataclass(frozen=True, eq=False)
class WeekendTally(Tally):
    """It remembers whether this weekend has counted."""

    work: Values
    counts_and_ends_weekend: Callable[[int], tuple[bool, bool]]
    start = False

    def facts(self, day: int) -> tuple[bool, bool]:
        return self.counts_and_ends_weekend(day)

    def amount(self, memory: bool, facts: tuple[bool, bool], value: Value, elapsed: int) -> int:
        counts, _ = facts
        return int(counts and value in self.work and not memory)

    def remembered(self, memory: bool, facts: tuple[bool, bool], value: Value) -> bool:
        counts, ends_weekend = facts
        return not ends_weekend and (memory or (counts and value in self.work))


@dataclass(frozen=True, eq=False)
class ClearDayTally(Tally):
    """It remembers whether yesterday's shift runs into today."""

    before_midnight: Values  # The shifts that are under way on their own day,
    after_midnight: Values  # and on the next.
    counts_on: Callable[[int], bool]
    start = False

    def facts(self, day: int) -> bool:
        return self.counts_on(day)

    def amount(self, memory: bool, facts: bool, value: Value, elapsed: int) -> int:
        return int(facts and not memory and value not in self.before_midnight)

    def remembered(self, memory: bool, facts: bool, value: Value) -> bool:
        return value in self.after_midnight


# A day's length, and each shift's start and end, in real minutes after its midnight.
_DayTimes = tuple[int, tuple[tuple[int, int], ...]]


class RestTally(Tally):
    """Counts a rest at the moment when it becomes long enough.

    It remembers the minutes of rest up to midnight, which are negative while a shift is under way.
    """

    def __init__(self, clock: WardClock, length: int) -> None:
        self.start = self._length = length
        self._clock = clock
        self._places: dict[Value, int] = {shift: place for place, shift in enumerate(clock.duty)}

    def facts(self, day: int) -> _DayTimes:
        whole = self._clock.day(day)
        shifts = (self._clock.shift(name, day) for name in self._clock.duty)
        return whole.length, tuple(
            (start - whole.start, end - whole.start) for start, end in shifts
        )

    def elapsed(self, window: range, day: int) -> int:
        return min(self._clock.day(day).start - self._clock.day(window.start).start, self._length)

    def amount(self, memory: int, facts: _DayTimes, value: Value, elapsed: int) -> int:
        day_length, shifts = facts
        so_far = min(memory, elapsed)
        if value not in self._places:
            return int(so_far < self._length <= so_far + day_length)
        start, end = shifts[self._places[value]]
        before_shift = so_far < self._length <= so_far + start
        after_shift = self._length <= min(day_length - end, so_far + day_length)
        return before_shift + after_shift

    def remembered(self, memory: int, facts: _DayTimes, value: Value) -> int:
        day_length, shifts = facts
        rest = memory + day_length
        if value in self._places:
            rest = min(rest, day_length - shifts[self._places[value]][1])
        return min(rest, self._length)
