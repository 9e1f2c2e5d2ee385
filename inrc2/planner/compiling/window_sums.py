"""The machine that keeps a total within one limit, in each of a rule's windows."""

from collections.abc import Hashable
from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

from inrc2.horizon.automata import Transition
from inrc2.planner.calendar import Per
from inrc2.planner.compiling.tables import LOOK_AHEAD, PERSONAL
from inrc2.planner.compiling.tallies import Tally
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

    kinds: list[_WindowDay]
    tally: Tally
    is_upper: bool
    unit: int
    weight: float
    cycle: int

    def start(self, sums: list[int], memory: Hashable) -> _State:
        """`sums` are those of the windows that began in the past."""
        windows = zip(sums, self.kinds[0].windows, strict=False)
        return tuple(min(total, window.highest) for total, window in windows), memory

    def transition(self, state: _State, day: _WindowDay, value: Value) -> Transition:
        before, memory = state
        following = self.tally.remembered(memory, day.facts, value)
        cost = 0.0
        sums = []
        for index, window in enumerate(day.windows):
            total = before[index] if index < len(before) else 0
            total += self.tally.amount(memory, day.facts, value, window.elapsed)
            if window.limit is not None:
                final = total + self._later_amount(following, window.later)
                beyond = final - window.limit if self.is_upper else window.limit - final
                if beyond > 0:
                    cost += self._cost(beyond / self.unit)
            if not window.closes:
                sums.append(min(max(total, window.lowest), window.highest))
        return Transition((tuple(sums), following), cost)

    def _later_amount(self, memory: Hashable, days: tuple[_LaterDay, ...]) -> int:
        total = 0
        for facts, value, elapsed in days:
            total += self.tally.amount(memory, facts, value, elapsed)
            memory = self.tally.remembered(memory, facts, value)
        return total

    def _cost(self, beyond: float) -> float:
        return PERSONAL * ceil(beyond) if self.weight == MUST else self.weight * beyond


@dataclass(frozen=True)
class WindowSums:
    """All that a machine is built from."""

    tally: Tally
    per: Per
    limit: int  # The rule's own.
    is_upper: bool
    bounds: dict[range, WindowBound]  # Of the windows that are charged in this period.
    most_on: dict[int, int]  # By day: the most that it can add.

    def kinds(self, ward: WardModel) -> list[_WindowDay]:
        days = ward.days + LOOK_AHEAD
        open_on: list[list[_OpenWindow]] = [[] for _ in range(days)]
        for window in ward.calendar.windows(self.per, LOOK_AHEAD):
            room = 0  # The most that later days can add.
            for day in reversed(range(max(window.start, 0), window.stop)):
                if day < days:
                    open_on[day].append(self._open_window(ward, window, day, room))
                room += self.most_on[day]
        return [_WindowDay(self.tally.facts(day), tuple(open_on[day])) for day in range(days)]

    def _open_window(self, ward: WardModel, window: range, day: int, room: int) -> _OpenWindow:
        """Past the period, the machine reads the days themselves, and assumes nothing of them."""
        bound = self.bounds.get(window) or WindowBound(window, self.limit)
        is_charged = window in self.bounds or day >= ward.days
        limit = max(bound.limit - bound.later, 0) if day < ward.days else bound.limit
        closes = day == window[-1]
        elapsed = self.tally.elapsed(window, day)
        if self.is_upper:
            lowest = max(limit - room, 0)
            return _OpenWindow(limit if is_charged else None, lowest, limit, closes, elapsed, ())
        later: tuple[_LaterDay, ...] = ()
        if day == ward.days - 1:
            later = tuple(
                _LaterDay(self.tally.facts(other), value, self.tally.elapsed(window, other))
                for other, value in enumerate(bound.later_values, ward.days)
            )
        is_due = is_charged and (closes or day == ward.days - 1)
        return _OpenWindow(limit if is_due else None, 0, self.limit, closes, elapsed, later)
