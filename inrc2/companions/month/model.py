"""A month's data, and the reference count of its violations."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from inrc2._support.arrays import Ints

RULES = {
    "R1": "minimum cover",
    "R2": "maximum cover",
    "R3": "rest after a night",
    "R4": "hours",
    "R5": "nights in a row",
    "R6": "one shift a day",
}
NIGHT, MOST_NIGHTS = 2, 3


@dataclass(frozen=True)
class ShiftDemand:
    label: str
    hours: float
    minimum: int
    maximum: int


@dataclass(frozen=True)
class Month:
    """A roster is 0 or 1 for each [nurse, day, shift]. Shifts are morning, afternoon and night."""

    days: Sequence[int | str]  # Numbers or dates.
    names: list[str]
    hours: list[float]  # Each nurse's most.
    shifts: list[ShiftDemand]

    @property
    def longest_shift(self) -> float:
        return max(shift.hours for shift in self.shifts)

    @property
    def usable_hours(self) -> list[float]:
        """If all shifts are equally long, a part of one is of no use."""
        equal = all(shift.hours == self.longest_shift for shift in self.shifts)
        unit = self.longest_shift
        return [unit * floor(round(hours / unit, 6)) if equal else hours for hours in self.hours]

    def overtime(self, nurse: int, hours: float) -> int:
        """R4 counts the shifts' worth of hours too many, so that it weighs like the other rules."""
        return ceil(round(max(hours - self.hours[nurse], 0) / self.longest_shift, 6))

    def shortage(self) -> str | None:
        daily = sum(shift.minimum for shift in self.shifts)
        hours = len(self.days) * sum(shift.minimum * shift.hours for shift in self.shifts)
        if daily > len(self.names):
            return f"each day needs {daily} nurses, and there are {len(self.names)}"
        if round(hours - (available := sum(self.hours)), 6) > 0:
            return (
                f"the minimum cover takes {hours:.10g} hours, and the nurses have {available:.10g}"
            )
        return None


@dataclass(frozen=True)
class MonthViolation:
    rule: str
    amount: int
    reason: str


def violations(month: Month, works: Ints) -> list[MonthViolation]:
    violated = []
    for (day, index), present in np.ndenumerate(works.sum(axis=0)):
        shift = month.shifts[index]
        wanted = f"{shift.minimum} to {shift.maximum}"
        cover = f"day {month.days[day]} {shift.label} has {present} of {wanted}"
        violated += [("R1", shift.minimum - present, cover), ("R2", present - shift.maximum, cover)]
    for nurse, (name, row) in enumerate(zip(month.names, works.tolist(), strict=True)):
        hours = sum(
            on * shift.hours for day in row for on, shift in zip(day, month.shifts, strict=True)
        )
        violated.append(
            (
                "R4",
                month.overtime(nurse, hours),
                f"{name} works {hours:g} of {month.hours[nurse]} hours",
            )
        )
        nights = 0
        for day, shifts in zip(month.days, row, strict=True):
            early = sum(shifts[:NIGHT]) if nights else 0
            nights = nights + 1 if shifts[NIGHT] else 0
            violated += [
                ("R3", early, f"{name} works by day on day {day}, after a night"),
                (
                    "R5",
                    int(nights > MOST_NIGHTS),
                    f"{name} works night {nights} in a row on day {day}",
                ),
                ("R6", sum(shifts) - 1, f"{name} works {sum(shifts)} shifts on day {day}"),
            ]
    kept = [
        MonthViolation(rule, int(amount), reason) for rule, amount, reason in violated if amount > 0
    ]
    return sorted(kept, key=lambda violation: violation.rule)


def cost_of(month: Month, weights: dict[str, float], works: Ints) -> float:
    return float(works.sum() + sum(weights[v.rule] * v.amount for v in violations(month, works)))
