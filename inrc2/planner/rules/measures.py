"""What a rule on a total can count: days with some values, hours, or weekends."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from math import gcd

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.planner.clock import Span
from inrc2.planner.compiling.tables import LOOK_AHEAD, ScheduleTables
from inrc2.planner.compiling.tallies import SumTally, Tally, WeekendTally
from inrc2.planner.days import PersonDays
from inrc2.planner.model import Value, Values, WardModel, value_name
from inrc2.planner.words import counted

# The order in which totals get the pricing problem's lanes.
HOURS_RANK, SHIFTS_RANK, FAIR_SHARE_RANK, LIMIT_RANK = range(4)


@dataclass(frozen=True)
class Measure:
    """Something to count in a schedule, and the words for it."""

    noun: str
    values: Values  # Those that count.
    plural: str = ""
    shift: str | None = None  # If it counts one shift, by name.
    in_minutes: bool = False  # Each counts its paid minutes, and not 1.
    days: frozenset[int] | None = None  # The only days that count, also outside the period.
    # If set, the weekdays of a weekend. It counts once, on the first of them that is worked.
    weekend: tuple[int, ...] = ()
    qualifier: str = ""  # Follows the noun, such as " on holidays".
    between: Span | None = None  # If set, the minutes are those on duty between these clock times.
    verb: str = "works"
    units: tuple[tuple[Value, int], ...] = ()  # If set, what each value counts in place of 1.

    @property
    def unit(self) -> int:
        """What one of the noun is."""
        return 60 if self.in_minutes else 1

    @property
    def is_additive(self) -> bool:
        """Each day adds to the total whatever the other days are."""
        return not self.weekend

    def only_during(self, days: frozenset[int] | None) -> "Measure":
        if days is None:
            return self
        return replace(self, days=days if self.days is None else days & self.days)

    def counts_on(self, ward: WardModel, day: int) -> bool:
        if self.weekend and ward.calendar.weekday(day) not in self.weekend:
            return False
        return self.days is None or day in self.days

    def worth(self, ward: WardModel, value: Value, day: int = 0) -> int:
        """The day matters only where the clocks change."""
        if value not in self.values:
            return 0
        if self.between:
            return ward.derived(_minutes_between, str(value), day, self.between)
        if self.units:
            return dict(self.units)[value]
        if not self.in_minutes:
            return 1
        return (ward.shifts.get(str(value)) or ward.days_off[str(value)]).minutes or 0

    def extreme(self, ward: WardModel, possible: Values, day: int, most: bool) -> Value:
        """Of the values that a day may have, one that adds the most, or else the least."""
        choose = max if most else min
        return choose(
            sorted(possible, key=value_name), key=lambda value: self.worth(ward, value, day)
        )

    def amount_on(self, days: PersonDays, day: int) -> int:
        ward = days.ward
        if not self.counts_on(ward, day):
            return 0
        if self.weekend:
            earlier = range(day - self.weekend.index(ward.calendar.weekday(day)), day)
            if any(self.counts_on(ward, one) and days.on(one) in self.values for one in earlier):
                return 0
        return self.worth(ward, days.on(day), day)

    def totals(self, days: PersonDays, windows: Sequence[range]) -> list[int]:
        first = min(window.start for window in windows)
        all_days = range(first, max(window.stop for window in windows))
        before = [0, *accumulate(self.amount_on(days, day) for day in all_days)]
        return [before[window.stop - first] - before[window.start - first] for window in windows]

    def total(self, days: PersonDays, window: range) -> int:
        is_same_on_all_days = self.is_additive and self.days is None and not self.between
        if is_same_on_all_days and window == range(len(days.values)):
            tally = Counter(days.values)
            return sum(self.worth(days.ward, value) * times for value, times in tally.items())
        return self.totals(days, [window])[0]

    def amount_in_words(self, total: float) -> str:
        return counted(round(total / self.unit, 2), self.noun, self.plural) + self.qualifier

    def describe(self, total: float) -> str:
        return f"{self.verb} {self.amount_in_words(total)}"

    def step(self, ward: WardModel) -> int:
        """Every total is a multiple of this."""
        return gcd(*ward.derived(_worths, self)) or 1

    def top(self, ward: WardModel) -> int:
        """The most that one day adds."""
        return max(ward.derived(_worths, self), default=0)

    def possible_totals(self, ward: WardModel, days: int | None = None) -> Floats:
        """Of the period, or of so many days. A table of costs has one entry for each."""
        return np.arange(0.0, (days or ward.days) * self.top(ward) + 1, self.step(ward))

    def amounts(self, tables: ScheduleTables, days: range) -> Ints:
        """[day, value]: what it adds to the total, in multiples of `step`."""
        return tables.ward.derived(_amounts, self, tuple(tables.values))[days.start : days.stop]

    def add_cost(self, tables: ScheduleTables, cost: Floats, rank: tuple[object, ...]) -> None:
        """Charges `cost`, which has an entry for each of the `possible_totals`."""
        ward = tables.ward
        amounts = self.amounts(tables, range(ward.days))
        if self.weekend:
            tables.weekend_cost += cost
        elif self.days is not None or (amounts != amounts[0]).any():
            tables.add_side_constraint(amounts, cost)
        else:
            self.add_counter(tables, cost, rank)

    def add_counter(self, tables: ScheduleTables, cost: Floats, rank: tuple[object, ...]) -> None:
        """The same where each value adds the same on every day that counts."""
        ward = tables.ward
        days = ward.derived(_days_counted, self)
        amounts = self.amounts(tables, range(ward.days))[min(days, default=0)]
        if self.values >= ward.work and not self.between:
            rank = (HOURS_RANK if self.in_minutes or self.units else SHIFTS_RANK,)
        elif self.values == ward.free and not self.in_minutes:
            # The free days are the days less the shifts, so both can share their lanes.
            cost = cost[np.maximum(len(days) - np.arange(len(cost)), 0)]
            amounts, rank = tables.among(ward.work).astype(int), (SHIFTS_RANK,)
        tables.add_counter(tuple(amounts.tolist()), cost, rank, days)

    def tally(self, ward: WardModel) -> Tally:
        """How a machine counts this."""
        if self.weekend:
            last = self.weekend[-1]
            return WeekendTally(
                self.values,
                lambda day: (self.counts_on(ward, day), ward.calendar.weekday(day) == last),
            )
        values = sorted(self.values, key=value_name)
        return SumTally(
            {value: index for index, value in enumerate(values)},
            lambda day: tuple(
                self.worth(ward, value, day) * self.counts_on(ward, day) for value in values
            ),
        )


def _minutes_between(ward: WardModel, shift: str, day: int, times: Span) -> int:
    return ward.clock.on_duty_daily(shift, day, times)


def _days_counted(ward: WardModel, measure: Measure) -> frozenset[int]:
    return frozenset(day for day in range(ward.days) if measure.counts_on(ward, day))


def _worths(ward: WardModel, measure: Measure) -> set[int]:
    days = ward.calendar.in_reach if measure.between else range(1)
    return {measure.worth(ward, value, day) for value in measure.values for day in days}


def _amounts(ward: WardModel, measure: Measure, values: tuple[Value, ...]) -> Ints:
    worths = [
        [measure.worth(ward, value, day) * measure.counts_on(ward, day) for value in values]
        for day in range(ward.days + LOOK_AHEAD)
    ]
    return np.asarray(np.array(worths) // measure.step(ward))


def days_off(ward: WardModel) -> Measure:
    """Of any kind but leave."""
    return Measure("day off", ward.off_values, "days off", verb="has")


def working_days(ward: WardModel) -> Measure:
    return Measure("working day", ward.work)


def hours_worked(ward: WardModel) -> Measure:
    return Measure("hour", ward.work, in_minutes=True)


def hours_paid(ward: WardModel) -> Measure:
    """Those worked, and those of days off. Leave lowers what is due instead."""
    paid = {name for name, kind in ward.days_off.items() if kind.minutes and not kind.is_leave}
    return Measure("hour", ward.work | paid, in_minutes=True)


def hours_between(ward: WardModel, times: Span) -> Measure:
    return replace(hours_worked(ward), between=times, qualifier=f" at {times.describe()}")


def shifts_worked(ward: WardModel) -> Measure:
    return Measure("shift", ward.work)


def nights_worked(ward: WardModel) -> Measure:
    return Measure("night", ward.nights)


def weekends_worked(ward: WardModel) -> Measure:
    return Measure("weekend", ward.work, weekend=ward.week.weekend)


def shifts_called(shift: str) -> Measure:
    return Measure(f"{shift} shift", frozenset({shift}), shift=shift)
