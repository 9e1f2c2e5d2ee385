"""Rules on one person's day: wishes, leave, pins, shifts to avoid. Each is a table of costs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from inrc2._support.arrays import Bools
from inrc2.planner.clock import Span
from inrc2.planner.compiling.tables import FIXED, ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, Person, Value, Values, WardModel
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.ward_roster import Entry

WISHES, LEAVE_RULE, PINS = "Wishes", "Leave", "Pins"


@dataclass(frozen=True, kw_only=True)
class Wish(PersonalRule):
    """To have a shift or a kind of day off, or not to. Without one, to be free."""

    name: str = WISHES
    day: int
    shift: str | None
    wanted: bool
    skill: str = ""  # To fill on the shift that is wanted.

    def refusing(self, ward: WardModel) -> dict[int, Values]:
        """By day: the values that refuse it."""
        if self.shift is None:
            return {self.day: ward.work}
        named: Values = frozenset({self.shift})
        return {self.day: ward.values - named if self.wanted else named}

    def refused_on(self, days: PersonDays) -> list[int]:
        return [
            day
            for day, refusing in self._open_days(days.ward, days.person).items()
            if days.on(day) in refusing
            or (self.skill and days.fills_another_skill(day, self.skill))
        ]

    def _open_days(self, ward: WardModel, person: Person) -> dict[int, Values]:
        by_day = self.refusing(ward).items()
        return {
            day: values
            for day, values in by_day
            if 0 <= day < ward.days and day not in person.leave
        }

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        for day in self.refused_on(days):
            yield self.violation(days, 1, self.wording(days.ward), one_day(day), days.shift_on(day))

    def wording(self, ward: WardModel) -> str:
        if self.shift is None:
            return "asked for the day off"
        if self.wanted:
            return f"asked for {Entry(self.shift, self.skill).describe()}"
        return f"asked not to {'work' if self.shift in ward.shifts else 'have'} {self.shift}"

    def compile(self, tables: ScheduleTables) -> None:
        for day, refuses in self.refusals(tables).items():
            tables.cost[day] += self._cost * refuses

    @property
    def _cost(self) -> float:
        return violation_cost(self.weight)

    def refusals(self, tables: ScheduleTables) -> dict[int, Bools]:
        """By day, for each value: whether it refuses this wish."""
        by_day = self._open_days(tables.ward, tables.person)
        if self.skill:
            return {day: ~tables.in_role(day, self.shift, self.skill) for day in by_day}
        return {day: tables.among(values) for day, values in by_day.items()}

    def rules_out(self, ward: WardModel, person: Person) -> Iterator[tuple[int, Value]]:
        if self.weight == MUST:
            for day, values in self.refusing(ward).items():
                yield from product([day], values)


@dataclass(frozen=True, kw_only=True)
class TimeOff(Wish):
    """To be free for part of a day. Each shift that overlaps it is a violation."""

    times: Span
    shift: None = None
    wanted: bool = True

    def refusing(self, ward: WardModel) -> dict[int, Values]:
        span = ward.clock.real(self.day, self.times)
        overlapping: dict[int, Values] = {
            day: frozenset(shift for shift in ward.shifts if ward.clock.on_duty(shift, day, span))
            for day in range(self.day - 1, self.day + 2)
        }
        return {day: shifts for day, shifts in overlapping.items() if shifts}

    def wording(self, ward: WardModel) -> str:
        when = f"{self.times.describe()} on {ward.calendar.day_name(self.day)}"
        return f"has leave {when}" if self.name == LEAVE_RULE else f"asked to be off {when}"

    @property
    def _cost(self) -> float:
        """Where a pin meets leave, the leave wins."""
        return 2 * FIXED if self.name == LEAVE_RULE else violation_cost(self.weight)


def refusals_among(wishes: Iterable[Wish], days: PersonDays) -> int:
    return sum(len(wish.refused_on(days)) for wish in wishes)


def asked_for(ward: WardModel, person: Person) -> set[tuple[int, Value]]:
    """The days and values of their pins and wishes."""
    wishes = ward.rules_of(person.name, Wish)
    return {(wish.day, wish.shift) for wish in wishes if wish.wanted}.union(person.pins.items())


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

    def holds_on(self, day: int) -> bool:
        return self.applies_on(day) and (self.days is None or day in self.days)

    def asked(self, ward: WardModel, person: Person) -> set[tuple[int, Value]]:
        return asked_for(ward, person) if self.unless_asked else set()

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        asked = self.asked(days.ward, days.person)
        for day, value in enumerate(days.values):
            is_excused = (day, value) in asked or day in days.person.sick
            if self.holds_on(day) and value in self.values and not is_excused:
                has = "is off" if value in days.ward.free else f"works {value}"
                yield self.violation(days, 1, has + self.why, one_day(day), days.schedule[day])

    def compile(self, tables: ScheduleTables) -> None:
        avoided = np.tile(tables.among(self.values), (tables.ward.days, 1))
        avoided[[day for day in range(tables.ward.days) if not self.holds_on(day)]] = False
        avoided[list(tables.person.sick)] = False
        for day, shift in self.asked(tables.ward, tables.person):
            avoided[day, tables.among({shift})] = False
        tables.cost += violation_cost(self.weight) * avoided
        if self.weight == MUST and tables.extra_days:
            for day in filter(self.holds_on, tables.days_ahead):
                tables.bar_ahead(day, tables.among(self.values))

    def rules_out(self, ward: WardModel, person: Person) -> Iterable[tuple[int, Value]]:
        if self.weight != MUST:
            return ()
        days = filter(self.holds_on, range(ward.days))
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
        ward, person = tables.ward, tables.person
        barred = np.tile(tables.among(ward.leave_values), (ward.days, 1))
        for day, missed in person.sick.items():
            barred[day] = ~tables.among({missed})
        for day in person.leave:
            barred[day] = ~tables.among({person.leave_value(day)})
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
            is_kept = days.on(day) == pin if pin else not shift
            skill = days.person.pinned_skills.get(day, "")
            is_moved = bool(skill) and days.fills_another_skill(day, skill)
            if (is_kept and not is_moved) or day in days.person.sick:
                continue
            if is_kept:
                has = f"works {Entry(shift, days.skills[day] or '').describe()}"
            elif shift:
                has = f"works {shift}"
            elif day in days.person.leave:
                has = "is on leave"
            else:
                has = f"has {days.on(day)}" if days.on(day) else "is off"
            reason = f"{has}, but is pinned to {Entry(pin, skill).describe()}"
            yield self.violation(days, 1, reason, one_day(day), shift)

    def compile(self, tables: ScheduleTables) -> None:
        for day, pin in tables.person.pins.items():
            if not tables.person.is_away(day):
                skill = tables.person.pinned_skills.get(day, "")
                kept = (
                    tables.in_role(day, pin, skill) if pin else tables.among(tables.ward.off_values)
                )
                tables.cost[day] += FIXED * ~kept
