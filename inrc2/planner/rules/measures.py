"""What a rule on a total can count: days with some values, hours, or weekends."""

from dataclasses import dataclass
from math import gcd

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.planner.days import Days
from inrc2.planner.lowering.row import RowTables
from inrc2.planner.model import FREE, OFF, WEEKEND, Value, Values, WardModel
from inrc2.planner.words import counted


@dataclass(frozen=True)
class Measure:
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
            return ward.weekday(day) in self.weekend
        return self.days is None or day in self.days

    def total(self, days: Days, window: range) -> int:
        ward = days.ward
        total = 0
        for day in window:
            if not self.counts_on(ward, day):
                continue
            earlier = self.weekend.index(ward.weekday(day)) if self.weekend else 0
            if not any(days.on(day - back) in self.values for back in range(1, earlier + 1)):
                total += self.worth(ward, days.on(day))
        return total

    def told(self, total: float) -> str:
        verb = "has" if self.values & FREE else "works"
        return (
            f"{verb} {counted(round(total / self.unit, 2), self.noun, self.plural)}{self.qualifier}"
        )

    def step(self, ward: WardModel) -> int:
        """Every total is a multiple of this."""
        return gcd(*(self.worth(ward, value) for value in self.values)) or 1

    def top(self, ward: WardModel) -> int:
        """The most that one day adds."""
        return max((self.worth(ward, value) for value in self.values), default=0)

    def possible_totals(self, ward: WardModel, days: int | None = None) -> Floats:
        """Of the period, or of so many days. A table of costs has one entry for each."""
        return np.arange(0.0, (days or ward.days) * self.top(ward) + 1, self.step(ward))

    def amounts(self, row: RowTables, days: range) -> Ints:
        """[day, value], in steps."""
        worths = np.array([self.worth(row.ward, value) for value in row.values])
        counts = row.ward.derived(_days_counted, self)[days.start : days.stop]
        return np.outer(counts, worths // self.step(row.ward))

    def charge(self, row: RowTables, cost: Floats, rank: tuple[object, ...]) -> None:
        """`cost` is by possible total. Totals of lower rank get the engine's lanes first."""
        ward = row.ward
        if self.weekend:
            row.weekend_cost += cost
        elif self.days is not None:
            row.count_by_day(self.amounts(row, range(ward.days)), cost)
        else:
            if self.values == ward.work:
                rank = (0,) if self.in_minutes else (1,)
            row.count(tuple(self.amounts(row, range(1))[0].tolist()), cost, rank)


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
    return Measure("weekend", ward.work, weekend=WEEKEND)


def shifts_called(shift: str) -> Measure:
    return Measure(f"{shift} shift", frozenset({shift}), shift=shift)
