"""Rules on one person's day: wishes, leave, pins, shifts to avoid. Each is a table of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from inrc2._support.arrays import Bools
from inrc2.planner.compiling.tables import FIXED, ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import FREE, LEAVE, MUST, Person, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule, one_day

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

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        shift = days.shift_on(self.day)
        if self.day in days.person.leave or self.is_met(shift):
            return
        yield self.violation(days, 1, self.wording, one_day(self.day), shift)

    @property
    def wording(self) -> str:
        if self.shift is None:
            return "asked for the day off"
        return f"asked for {self.shift}" if self.wanted else f"asked not to work {self.shift}"

    def compile(self, tables: ScheduleTables) -> None:
        if self.day not in tables.person.leave:
            tables.cost[self.day] += violation_cost(self.weight) * self.refusing(tables)

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        refusing = [shift for shift in ward.shifts if not self.is_met(shift)]
        return [(self.day, shift) for shift in refusing] if self.weight == MUST else ()

    def refusing(self, tables: ScheduleTables) -> Bools:
        """[value]: whether it refuses this wish."""
        named = tables.among({self.shift})
        return ~named if self.wanted or self.shift is None else named


def open_wishes(ward: WardModel, person: Person) -> list[Wish]:
    """Those that a roster may grant or refuse: not hard, and not during leave."""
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
        wished_for = {(wish.day, wish.shift) for wish in wishes if wish.wanted}
        return wished_for.union(person.pins.items())

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        asked = self.asked(days.ward, days.person)
        for day, value in enumerate(days.values):
            applies = self.days is None or day in self.days
            is_excused = (day, value) in asked or day in days.person.sick
            if applies and value in self.values and not is_excused:
                has = "is off" if value in FREE else f"works {value}"
                yield self.violation(days, 1, has + self.why, one_day(day), days.schedule[day])

    def compile(self, tables: ScheduleTables) -> None:
        avoided = np.tile(tables.among(self.values), (tables.ward.days, 1))
        if self.days is not None:
            avoided[~np.isin(range(tables.ward.days), list(self.days))] = False
        avoided[list(tables.person.sick)] = False
        for day, shift in self.asked(tables.ward, tables.person):
            avoided[day, tables.values.index(shift)] = False
        tables.cost += violation_cost(self.weight) * avoided

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        if self.weight != MUST:
            return ()
        days = range(ward.days) if self.days is None else self.days
        return set(product(days, self.values)) - self.asked(ward, person)


@dataclass(frozen=True, kw_only=True)
class KeepLeave(PersonalRule):
    name: str = LEAVE_RULE
    weight: float = MUST

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        person = days.person
        for day in sorted({*person.leave, *person.sick}):
            if shift := days.schedule[day]:
                when = "outside their employment" if day in person.unemployed else "while on leave"
                yield self.violation(days, 1, f"works {shift} {when}", one_day(day), shift)

    def compile(self, tables: ScheduleTables) -> None:
        away = np.isin(range(tables.ward.days), list(tables.person.leave))
        # Days of leave have the value LEAVE, and no other days do.
        barred = away[:, None] != tables.among({LEAVE})
        for day, missed in tables.person.sick.items():
            barred[day] = ~tables.among({missed})
        tables.cost += FIXED * barred

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        return product(person.leave, ward.shifts)


@dataclass(frozen=True, kw_only=True)
class KeepPins(PersonalRule):
    """Where a pin meets leave, the leave wins."""

    name: str = PINS
    weight: float = MUST

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        for day, pin in sorted(days.person.pins.items()):
            shift = days.schedule[day]
            if shift == pin or day in days.person.sick:
                continue
            if shift:
                has = f"works {shift}"
            else:
                has = "is on leave" if day in days.person.leave else "is off"
            reason = f"{has}, but is pinned to {pin or 'Off'}"
            yield self.violation(days, 1, reason, one_day(day), shift)

    def compile(self, tables: ScheduleTables) -> None:
        for day, pin in tables.person.pins.items():
            if not tables.person.is_away(day):
                tables.cost[day] += FIXED * ~tables.among({pin})
