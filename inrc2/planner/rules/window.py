"""Rules that keep one person's total within limits in every window, such as any seven days."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import groupby
from math import ceil
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.horizon.automata import Transition
from inrc2.planner.calendar import Per
from inrc2.planner.compiling.tables import LOOK_AHEAD, PERSONAL, ScheduleTables, violation_costs
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, Person, Value, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.count import lowered_minimum
from inrc2.planner.rules.measures import Measure


def _known_parts(ward: WardModel, per: Per, past_days: int) -> dict[range, range]:
    """By window: its days that are known. One whose known days all lie in another is left out."""
    cut = {
        window: range(max(window.start, -past_days), min(window.stop, ward.days))
        for window in ward.calendar.windows(per)
    }
    longest_from = {days.start: days.stop for days in cut.values()}
    by_stop: dict[int, range] = {}  # By the day before which it stops.
    for window, days in cut.items():
        if days.stop == longest_from[days.start]:
            by_stop.setdefault(days.stop, window)
    return {window: cut[window] for window in by_stop.values()}


@dataclass(frozen=True, kw_only=True)
class WindowLimit(PersonalRule):
    """The upper limit holds in every window. The lower holds in those that are wholly known."""

    measure: Measure
    per: Per
    low: int | None = None
    high: int | None = None

    @property
    def looks_back(self) -> int:
        return self.per.days

    def windows(self, ward: WardModel, person: Person) -> dict[range, range]:
        return ward.derived(_known_parts, self.per, len(person.past.days))

    def minimum_in(self, ward: WardModel, person: Person, window: range) -> int:
        if not self.low or self.windows(ward, person).get(window) != window:
            return 0
        return lowered_minimum(ward, person, self.measure, self.low, window)

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        ward, measure = days.ward, self.measure
        for window, known in self.windows(ward, days.person).items():
            total = measure.total(days, known)
            days_in_period = range(max(known.start, 0), known.stop)
            has = f"{measure.describe(total)} in {self.per.describe()}"
            if known.start < 0:
                has += f" from {ward.calendar.day_name(known.start)}"
            if total < (low := self.minimum_in(ward, days.person, window)):
                reason = f"{has}; at least {round(low / measure.unit, 2):g} wanted"
                yield self.violation(days, (low - total) / measure.unit, reason, days_in_period)
            if self.high is not None and total > self.high:
                # The past has paid for its own days.
                excess = min(total - self.high, measure.total(days, days_in_period))
                if excess:
                    reason = f"{has}; at most {round(self.high / measure.unit, 2):g} wanted"
                    yield self.violation(days, excess / measure.unit, reason, days_in_period)

    def compile(self, tables: ScheduleTables) -> None:
        """Into the automaton while that stays small. Else each window is a side constraint."""
        for is_upper, limit in ((False, self.low or None), (True, self.high)):
            if limit is None:
                continue
            machine = self._machine(tables, limit, is_upper)
            windows = tables.ward.calendar.windows(self.per)
            open_windows = [window for window in windows if window.start < 0]
            sums = [self._in_past(tables, window) for window in open_windows]
            rooms = [self._room(tables.ward, range(window.stop)) for window in open_windows]
            start = machine.capped(sums, rooms), self._weekend_begun(tables)
            # Weekends are no sum of single days, and so cannot be dualised.
            fallback = None if self.measure.weekend else partial(self._dualise, tables, is_upper)
            tables.add_machine(self, machine, start, bars=True, fallback=fallback)

    def ceiling(self, ward: WardModel, person: Person) -> tuple[Measure, float] | None:
        """Over many periods, on average."""
        if self.high is None:
            return None
        return self.measure, self.high * ward.days / self.per.days

    def _in_past(self, tables: ScheduleTables, window: range) -> int:
        """What the window holds when the period starts. A weekend may have begun before it."""
        ward, past, measure = tables.ward, tables.person.past, self.measure
        worked = [day for day in range(window.start - 6, 0) if measure.counts_on(ward, day)]
        worked = [day for day in worked if past.on(day) in measure.values]
        if measure.weekend:
            weekends = groupby(
                worked, lambda day: day - measure.weekend.index(ward.calendar.weekday(day))
            )
            worked = [next(days) for _, days in weekends]
        return sum(measure.worth(ward, past.on(day)) for day in worked if day in window)

    def _weekend_begun(self, tables: ScheduleTables) -> bool:
        weekend, weekday = self.measure.weekend, tables.ward.calendar.weekday(0)
        earlier = range(-weekend.index(weekday), 0) if weekday in weekend else ()
        return any(tables.person.past.on(day) in self.measure.values for day in earlier)

    def _room(self, ward: WardModel, days: range) -> int:
        """No more than this can be added on these days."""
        return self.measure.top(ward) * sum(self.measure.counts_on(ward, day) for day in days)

    def _machine(self, tables: ScheduleTables, limit: int, is_upper: bool) -> "_WindowSumMachine":
        ward, person = tables.ward, tables.person
        charged = tuple(
            (window, limit if is_upper else self.minimum_in(ward, person, window))
            for window in self.windows(ward, person)
        )
        return ward.derived(
            _window_sum_machine, replace(self, who=frozenset()), limit, is_upper, charged
        )

    def _dualise(self, tables: ScheduleTables, is_upper: bool) -> None:
        ward, measure = tables.ward, self.measure
        totals = measure.possible_totals(ward, self.per.days)

        @cache
        def cost(left: int) -> Floats:
            beyond = totals - left if is_upper else left - totals
            return violation_costs(self.weight, np.maximum(beyond, 0) / measure.unit)

        for window, known in self.windows(ward, tables.person).items():
            limit = (self.high or 0) if is_upper else self.minimum_in(ward, tables.person, window)
            days = range(max(known.start, 0), known.stop)
            left = max(limit - self._in_past(tables, window), 0)
            tables.add_side_constraint(measure.amounts(tables, days), cost(left), days.start)
        if not is_upper and self.weight == MUST and tables.dead_end_cost:
            self._keep_pace(tables)

    def _keep_pace(self, tables: ScheduleTables) -> None:
        """A window that the period's end cuts should leave no more than twice its pace to do."""
        ward, measure = tables.ward, self.measure
        totals = measure.possible_totals(ward, self.per.days)
        for window in ward.calendar.windows(self.per):
            if window.start < 0 or window.stop <= ward.days:
                continue
            days = range(window.start, ward.days)
            low = lowered_minimum(ward, tables.person, measure, self.low or 0, window)
            days_left = window.stop - ward.days
            due = low - 2 * low * days_left // len(window)
            cost = tables.dead_end_cost * np.maximum(due - totals, 0) / max(measure.top(ward), 1)
            tables.add_side_constraint(
                measure.amounts(tables, days), cost, days.start, is_advice=True
            )


class _OpenWindow(NamedTuple):
    """A window that holds the day."""

    limit: int | None  # None if it is not charged today.
    room: int  # The most that later days can add, as far as that matters.
    closes: bool


class _WindowDay(NamedTuple):
    counts: bool
    ends_weekend: bool
    windows: tuple[_OpenWindow, ...]  # The earliest first.


@dataclass(frozen=True, eq=False)
class _WindowSumMachine:
    """The state is the sum so far of each open window, and whether this weekend has counted."""

    kinds: list[_WindowDay]
    worths: dict[Value, int]
    limit: int
    is_upper: bool
    by_weekend: bool
    unit: int
    weight: float
    weekly: bool

    def capped(self, sums: list[int], rooms: list[int]) -> tuple[int, ...]:
        """Sums that no later day can tell apart become one."""
        floors = [self.limit - room if self.is_upper else 0 for room in rooms]
        raised = map(max, sums, floors)
        return tuple(min(total, self.limit) for total in raised)

    def transition(
        self, state: tuple[tuple[int, ...], bool], day: _WindowDay, value: Value
    ) -> Transition:
        before, begun = state
        amount = self.worths.get(value, 0) if day.counts and not begun else 0
        begun = self.by_weekend and (begun or amount > 0) and not day.ends_weekend
        cost = 0.0
        sums, rooms = [], []
        for index, window in enumerate(day.windows):
            total = amount + (before[index] if index < len(before) else 0)
            if window.limit is not None:
                beyond = total - window.limit if self.is_upper else window.limit - total
                if beyond > 0:
                    cost += self._cost(beyond / self.unit)
            if not window.closes:
                sums.append(total)
                rooms.append(window.room)
        return Transition((self.capped(sums, rooms), begun), cost)

    def _cost(self, beyond: float) -> float:
        return PERSONAL * ceil(beyond) if self.weight == MUST else self.weight * beyond


def _window_sum_machine(
    ward: WardModel,
    rule: WindowLimit,
    limit: int,
    is_upper: bool,
    charged: tuple[tuple[range, int], ...],
) -> _WindowSumMachine:
    """An excess is charged on the day that it arises, and a shortfall when its window closes."""
    measure, limits = rule.measure, dict(charged)
    top = measure.top(ward)
    days = ward.days + LOOK_AHEAD
    open_on: list[list[_OpenWindow]] = [[] for _ in range(days)]
    for window in ward.calendar.windows(rule.per, LOOK_AHEAD):
        room = 0
        for day in reversed(range(max(window.start, 0), window.stop)):
            closes = day == window[-1]
            if day < days:
                due = limits.get(window) if day < ward.days else limit
                if not (is_upper or closes):
                    due = None
                open_on[day].append(_OpenWindow(due, min(room, limit) if is_upper else 0, closes))
            if measure.counts_on(ward, day):
                room += top
    kinds = []
    for day, windows in enumerate(open_on):
        ends_weekend = ward.calendar.weekday(day) in measure.weekend[-1:]
        kinds.append(_WindowDay(measure.counts_on(ward, day), ends_weekend, tuple(windows)))
    worths = {value: measure.worth(ward, value) for value in measure.values}
    weekly = rule.per.unit != "day" or measure.days is not None or bool(measure.weekend)
    by_weekend = bool(measure.weekend)
    return _WindowSumMachine(
        kinds, worths, limit, is_upper, by_weekend, measure.unit, rule.weight, weekly
    )
