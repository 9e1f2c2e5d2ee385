"""Rules on one person's day: wishes, leave, pins, shifts to avoid. Each is a table of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from inrc2.planner.days import Days
from inrc2.planner.lowering.row import FIXED, RowTables, personal
from inrc2.planner.model import FREE, LEAVE, MUST, Person, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.verdict import Breach

WISHES, LEAVE_RULE, PINS = "Wishes", "Leave", "Pins"


@dataclass(frozen=True, kw_only=True)
class Wish(PersonalRule):
    """To work a shift, or not to. Without a shift, to have the day off."""

    name: str = WISHES
    day: int
    shift: str | None
    wanted: bool

    def is_met(self, shift: str | None) -> bool:
        if self.shift is None:
            return shift is None
        return (shift == self.shift) == self.wanted

    def judge(self, days: Days) -> Iterator[Breach]:
        shift = days.shift_on(self.day)
        if self.day in days.person.leave or self.is_met(shift):
            return
        if self.shift is None:
            reason = "asked for the day off"
        elif self.wanted:
            reason = f"asked for {self.shift}"
        else:
            reason = f"asked not to work {self.shift}"
        yield self.breach(days, 1, reason, one_day(self.day), shift)

    def lower(self, row: RowTables) -> None:
        if self.day not in row.person.leave:
            row.cost[self.day] += personal(self.weight) * self.refusing(row)

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        refusing = [shift for shift in ward.shifts if not self.is_met(shift)]
        return [(self.day, shift) for shift in refusing] if self.weight == MUST else ()

    def refusing(self, row: RowTables) -> np.ndarray:
        """[value]"""
        named = row.among({self.shift})
        return ~named if self.wanted or self.shift is None else named


def open_wishes(ward: WardModel, person: Person) -> list[Wish]:
    """Those that a roster may grant or refuse: not binding, and not during leave."""
    wishes = ward.rules_of(person.name, Wish)
    return [wish for wish in wishes if wish.weight != MUST and wish.day not in person.leave]


@dataclass(frozen=True, kw_only=True)
class Avoid(PersonalRule):
    """Each day with one of these values costs the weight."""

    values: Values
    why: str  # Follows "works Night".
    days: frozenset[int] | None = None  # None is every day.
    unless_asked: bool = False  # A wish or a pin for that shift lifts it.

    def asked(self, ward: WardModel, person: Person) -> set[tuple[int, Value]]:
        if not self.unless_asked:
            return set()
        wishes = ward.rules_of(person.name, Wish)
        return {*person.pins.items(), *((wish.day, wish.shift) for wish in wishes if wish.wanted)}

    def judge(self, days: Days) -> Iterator[Breach]:
        asked = self.asked(days.ward, days.person)
        for day, value in enumerate(days.values):
            applies = self.days is None or day in self.days
            if (
                applies
                and value in self.values
                and (day, value) not in asked
                and day not in days.person.sick
            ):
                has = "is off" if value in FREE else f"works {value}"
                yield self.breach(days, 1, has + self.why, one_day(day), days.row[day])

    def lower(self, row: RowTables) -> None:
        avoided = np.tile(row.among(self.values), (row.ward.days, 1))
        if self.days is not None:
            avoided[~np.isin(range(row.ward.days), list(self.days))] = False
        avoided[list(row.person.sick)] = False
        for day, shift in self.asked(row.ward, row.person):
            avoided[day, row.values.index(shift)] = False
        row.cost += personal(self.weight) * avoided

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        if self.weight != MUST:
            return ()
        days = range(ward.days) if self.days is None else self.days
        return set(product(days, self.values)) - self.asked(ward, person)


@dataclass(frozen=True, kw_only=True)
class KeepLeave(PersonalRule):
    name: str = LEAVE_RULE
    weight: float = MUST

    def judge(self, days: Days) -> Iterator[Breach]:
        person = days.person
        for day in sorted({*person.leave, *person.sick}):
            if shift := days.row[day]:
                when = "outside their employment" if day in person.unemployed else "while on leave"
                yield self.breach(days, 1, f"works {shift} {when}", one_day(day), shift)

    def lower(self, row: RowTables) -> None:
        away = np.isin(range(row.ward.days), list(row.person.leave))
        barred = away[:, None] != row.among({LEAVE})
        for day, missed in row.person.sick.items():
            barred[day] = ~row.among({missed})
        row.cost += FIXED * barred

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        return product(person.leave, ward.shifts)


@dataclass(frozen=True, kw_only=True)
class KeepPins(PersonalRule):
    """Where a pin meets leave, the leave wins."""

    name: str = PINS
    weight: float = MUST

    def judge(self, days: Days) -> Iterator[Breach]:
        for day, pin in sorted(days.person.pins.items()):
            shift = days.row[day]
            if shift == pin or day in days.person.sick:
                continue
            if shift:
                has = f"works {shift}"
            else:
                has = "is on leave" if day in days.person.leave else "is off"
            reason = f"{has}, but is pinned to {pin or 'Off'}"
            yield self.breach(days, 1, reason, one_day(day), shift)

    def lower(self, row: RowTables) -> None:
        for day, pin in row.person.pins.items():
            if not row.person.is_away(day):
                row.cost[day] += FIXED * ~row.among({pin})
