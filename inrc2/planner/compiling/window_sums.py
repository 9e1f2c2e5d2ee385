"""The machines that keep a total within one limit, in each of a rule's windows."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from math import ceil
from typing import NamedTuple

from inrc2.horizon.automata import DAILY, WEEKLY, Transition
from inrc2.planner.calendar import Per
from inrc2.planner.compiling.tables import LOOK_AHEAD, PERSONAL
from inrc2.planner.compiling.tallies import LONGEST_MEMORY, Tally
from inrc2.planner.model import MUST, Value, WardModel

_State = tuple[tuple[int, ...], Hashable]  # The sum so far of each open window, and the memory.


class WindowBound(NamedTuple):
    """What one person's total must keep to in one window."""

    window: range
    limit: int
    later: int = 0  # What the days after the period are taken to add,
    later_values: tuple[Value, ...] = ()  # or else their values, where the measure is no sum.


class _LaterDay(NamedTuple):
    facts: Hashable
    value: Value
    elapsed: int


class _OpenWindow(NamedTuple):
    """A window that holds the day."""

    limit: int | None  # None if it is not charged today.
    # Sums outside these two have the same future as the nearer one.
    lowest: int
    highest: int
    closes: bool
    elapsed: int
    later: tuple[_LaterDay, ...]  # On the period's last day: the days that are still to count.


class _WindowDay(NamedTuple):
    facts: Hashable
    windows: tuple[_OpenWindow, ...]  # The earliest first.


@dataclass(frozen=True, eq=False)
class WindowSumMachine:
    """An excess is charged on the day that it arises.

    A shortfall is charged when its window closes, or else on the period's last day.
    """

    ward: WardModel
    tally: Tally
    per: Per
    limit: int  # The rule's own.
    is_upper: bool
    bounds: dict[range, WindowBound]  # Of the windows that are charged in this period.
    most_on: Callable[[int], int]  # The most that a day can add.
    unit: int
    weight: float

    @cached_property
    def kinds(self) -> list[_WindowDay]:
        days = self.ward.days + LOOK_AHEAD
        most_on = cache(self.most_on)
        open_on: list[list[_OpenWindow]] = [[] for _ in range(days)]
        for window in self.ward.calendar.windows(self.per, LOOK_AHEAD):
            room = 0  # The most that later days can add.
            for day in reversed(range(max(window.start, 0), window.stop)):
                if day < days:
                    open_on[day].append(self._open_window(window, day, room))
                room += most_on(day)
        return [_WindowDay(self.tally.facts(day), tuple(open_on[day])) for day in range(days)]

    @property
    def cycle(self) -> int:
        has_several_kinds = len({kind.facts for kind in self.kinds}) > 1
        return WEEKLY if self.per.unit in ("week", "month") or has_several_kinds else DAILY

    def start(self, sums: Mapping[range, int], memory: Hashable) -> _State:
        """`sums` are those of the windows that began in the past."""
        highest = (self._open_window(window, 0, 0).highest for window in sums)
        return tuple(map(min, sums.values(), highest)), memory

    def transition(self, state: _State, day: _WindowDay, value: Value) -> Transition:
        before, memory = state
        following = self.tally.remembered(memory, day.facts, value)
        cost = 0.0
        sums = []
        for index, window in enumerate(day.windows):
            total = before[index] if index < len(before) else 0
            total += self.tally.amount(memory, day.facts, value, window.elapsed)
            if window.limit is not None:
                final = total + _later_amount(self.tally, following, window.later)
                beyond = final - window.limit if self.is_upper else window.limit - final
                if beyond > 0:
                    cost += self._cost(beyond / self.unit)
            if not window.closes:
                sums.append(min(max(total, window.lowest), window.highest))
        return Transition((tuple(sums), following), cost)

    def _cost(self, beyond: float) -> float:
        return PERSONAL * ceil(beyond) if self.weight == MUST else self.weight * beyond

    def _open_window(self, window: range, day: int, room: int) -> _OpenWindow:
        """Past the period, the machine reads the days themselves, and assumes nothing of them."""
        days = self.ward.days
        bound = self.bounds.get(window) or WindowBound(window, self.limit)
        is_charged = window in self.bounds or day >= days
        limit = max(bound.limit - bound.later, 0) if day < days else bound.limit
        closes = day == window[-1]
        elapsed = self.tally.elapsed(window, day)
        if self.is_upper:
            lowest = max(limit - room, 0)
            return _OpenWindow(limit if is_charged else None, lowest, limit, closes, elapsed, ())
        later = _later_days(self.tally, bound, days) if day == days - 1 else ()
        is_due = is_charged and (closes or day == days - 1)
        return _OpenWindow(limit if is_due else None, 0, self.limit, closes, elapsed, later)


class _CountedDay(NamedTuple):
    facts: Hashable
    elapsed: int | None  # None before the window.
    later: tuple[_LaterDay, ...]


@dataclass(frozen=True, eq=False)
class WindowCounter:
    """The machine that only counts, in one window. Its state is the tally's memory."""

    kinds: list[_CountedDay]
    tally: Tally
    first_day: int  # Early enough that the memory on it no longer matters in the window.
    cycle = DAILY

    def transition(self, memory: Hashable, day: _CountedDay, value: Value) -> Transition:
        following = self.tally.remembered(memory, day.facts, value)
        if day.elapsed is None:
            return Transition(following)
        amount = self.tally.amount(memory, day.facts, value, day.elapsed)
        return Transition(following, 0, amount + _later_amount(self.tally, following, day.later))


def window_counter(ward: WardModel, tally: Tally, bound: WindowBound) -> WindowCounter:
    window = bound.window
    first_day = max(window.start - LONGEST_MEMORY, 0)
    kinds = [
        _CountedDay(
            tally.facts(day),
            tally.elapsed(window, day) if day in window else None,
            _later_days(tally, bound, ward.days) if day == ward.days - 1 else (),
        )
        for day in range(first_day, min(window.stop, ward.days))
    ]
    return WindowCounter(kinds, tally, first_day)


def _later_days(tally: Tally, bound: WindowBound, first: int) -> tuple[_LaterDay, ...]:
    return tuple(
        _LaterDay(tally.facts(day), value, tally.elapsed(bound.window, day))
        for day, value in enumerate(bound.later_values, first)
    )


def _later_amount(tally: Tally, memory: Hashable, days: tuple[_LaterDay, ...]) -> int:
    total = 0
    for facts, value, elapsed in days:
        total += tally.amount(memory, facts, value, elapsed)
        memory = tally.remembered(memory, facts, value)
    return total
