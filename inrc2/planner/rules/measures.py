"""What a rule on a total can count: days with some values, hours, or weekends."""

from dataclasses import dataclass
from math import gcd

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.model import FREE, OFF, Value, Values, WardModel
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
    days: frozenset[int] | None = None  # The only days that count, those of the past included.
    # If set, the weekdays of a weekend. It counts once, on the first of them that is worked.
    weekend: tuple[int, ...] = ()
    qualifier: str = ""  # Follows the noun, such as " on holidays".

    @property
    def unit(self) -> int:
        """What one of the noun is."""
        return 60 if self.in_minutes else 1

    def worth(self, ward: WardModel, value: Value) -> int:
        if value not in self.values:
            return 0
        return ward.shifts[str(value)].minutes if self.in_minutes else 1

    def counts_on(self, ward: WardModel, day: int) -> bool:
        if self.weekend:
            return ward.calendar.weekday(day) in self.weekend
        return self.days is None or day in self.days

    def total(self, days: PersonDays, window: range) -> int:
        ward = days.ward
        total = 0
        for day in window:
            if not self.counts_on(ward, day):
                continue
            days_into_weekend = (
                self.weekend.index(ward.calendar.weekday(day)) if self.weekend else 0
            )
            earlier_days = range(day - days_into_weekend, day)
            if not any(days.on(earlier) in self.values for earlier in earlier_days):
                total += self.worth(ward, days.on(day))
        return total

    def describe(self, total: float) -> str:
        verb = "has" if self.values & FREE else "works"
        amount = counted(round(total / self.unit, 2), self.noun, self.plural)
        return f"{verb} {amount}{self.qualifier}"

    def step(self, ward: WardModel) -> int:
        """Every total is a multiple of this."""
        return gcd(*(self.worth(ward, value) for value in self.values)) or 1

    def top(self, ward: WardModel) -> int:
        """The most that one day adds."""
        return max((self.worth(ward, value) for value in self.values), default=0)

    def possible_totals(self, ward: WardModel, days: int | None = None) -> Floats:
        """Of the period, or of so many days. A table of costs has one entry for each."""
        return np.arange(0.0, (days or ward.days) * self.top(ward) + 1, self.step(ward))

    def amounts(self, tables: ScheduleTables, days: range) -> Ints:
        """[day, value]: what it adds to the total, in multiples of `step`."""
        worths = np.array([self.worth(tables.ward, value) for value in tables.values])
        counts = tables.ward.derived(_days_counted, self)[days.start : days.stop]
        return np.outer(counts, worths // self.step(tables.ward))

    def add_cost(self, tables: ScheduleTables, cost: Floats, rank: tuple[object, ...]) -> None:
        """Charges `cost`, which has an entry for each of the `possible_totals`."""
        ward = tables.ward
        if self.weekend:
            tables.weekend_cost += cost
        elif self.days is not None:
            tables.add_side_constraint(self.amounts(tables, range(ward.days)), cost)
        else:
            if self.values == ward.work:
                rank = (HOURS_RANK if self.in_minutes else SHIFTS_RANK,)
            on_any_day = self.amounts(tables, range(1))[0]
            tables.add_counter(tuple(on_any_day.tolist()), cost, rank)


def _days_counted(ward: WardModel, measure: Measure) -> Bools:
    return np.array([measure.counts_on(ward, day) for day in range(ward.days)])


DAYS_OFF = Measure("day off", frozenset({OFF}), "days off")


def working_days(ward: WardModel) -> Measure:
    return Measure("working day", ward.work)


def hours_worked(ward: WardModel) -> Measure:
    return Measure("hour", ward.work, in_minutes=True)


def shifts_worked(ward: WardModel) -> Measure:
    return Measure("shift", ward.work)


def nights_worked(ward: WardModel) -> Measure:
    return Measure("night", ward.nights)


def weekends_worked(ward: WardModel) -> Measure:
    return Measure("weekend", ward.work, weekend=ward.week.weekend)


def shifts_called(shift: str) -> Measure:
    return Measure(f"{shift} shift", frozenset({shift}), shift=shift)
