"""Rules on days in lieu: kinds of day off that a shift on certain days earns."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from inrc2.horizon.automata import DAILY, Transition
from inrc2.planner.compiling.tables import LOOK_AHEAD, PERSONAL, ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, DayOff, Person, Value, Values, WardModel
from inrc2.planner.rules.base import WHOLE_PERIOD, PersonalRule, one_day
from inrc2.planner.words import counted


def owed_after_each(
    ward: WardModel, kind: DayOff, values: Iterable[tuple[int, Value]], owed: int
) -> Iterator[int]:
    """`values` are by day. One that is taken before it is earned leaves no debt."""
    for day, value in values:
        if value in ward.shifts and day in (kind.earned_on or ()):
            owed += 1
        elif value == kind.name:
            owed = max(owed - 1, 0)
        yield owed


def owed_by_morning(days: PersonDays, kind: DayOff) -> list[int]:
    """On each day of the period, and on the one after it."""
    at_first = days.person.owed.get(kind.name, 0)
    return [at_first, *owed_after_each(days.ward, kind, enumerate(days.values), at_first)]


@dataclass(frozen=True, kw_only=True)
class EarnedFirst(PersonalRule):
    """None is taken before it is earned."""

    kind: DayOff
    weight: float = MUST

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        owed = owed_by_morning(days, self.kind)
        for day, value in enumerate(days.values):
            if value == self.kind.name and not owed[day]:
                yield self.violation(days, 1, f"has {value} before earning it", one_day(day))

    def compile(self, tables: ScheduleTables) -> None:
        ward, kind = tables.ward, self.kind
        earns = [day in (kind.earned_on or ()) for day in range(ward.days)]
        owed = tables.person.owed.get(kind.name, 0)
        if not owed and not any(earns):
            tables.cost += PERSONAL * tables.among({kind.name})
            return
        most = min(max(person.owed.get(kind.name, 0) for person in ward.people.values()), ward.days)
        kinds = (*earns, *[False] * LOOK_AHEAD)
        machine = _OwedMachine(kinds, ward.work, kind.name, most + sum(earns))
        tables.add_machine(self, machine, min(owed, most))


@dataclass(frozen=True)
class _OwedMachine:
    """The state is the days owed."""

    kinds: tuple[bool, ...]  # Whether a shift earns one.
    work: Values
    day_off: str
    most: int
    cycle = DAILY

    def transition(self, owed: int, earns: bool, value: Value) -> Transition:
        if value == self.day_off:
            return Transition(max(owed - 1, 0), 0 if owed else PERSONAL)
        return Transition(min(owed + (earns and value in self.work), self.most))


@dataclass(frozen=True, kw_only=True)
class GivenSoon(PersonalRule):
    """Each day that an earned one waits is a violation."""

    kind: DayOff

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        owed = owed_by_morning(days, self.kind)
        taken = [value == self.kind.name for value in days.values]
        waited = sum(max(due - is_taken, 0) for due, is_taken in zip(owed, taken, strict=False))
        if waited:
            reason = f"waits {counted(waited, 'day')} in all for {self.kind.name}"
            if owed[-1]:
                reason += f", and is still owed {owed[-1]}"
            yield self.violation(days, waited, reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        """Earning one adds the days after it to the wait, and taking one saves those from it on."""
        ward, kind = tables.ward, self.kind
        days_left = ward.days - np.arange(ward.days)
        earns = np.isin(range(ward.days), list(kind.earned_on or ()))
        owed = tables.person.owed.get(kind.name, 0)
        if not owed and not earns.any():
            return
        waits = np.outer(earns * (days_left - 1), tables.among(ward.work))
        waits -= np.outer(days_left, tables.among({kind.name}))
        tables.cost += violation_cost(self.weight) * (waits + owed)


def with_days_owed(ward: WardModel, person: Person) -> Person:
    """Where nothing says what they are owed, their past does."""
    past = list(enumerate(person.past.days, -len(person.past.days)))
    owed = {
        name: [0, *owed_after_each(ward, kind, past, 0)][-1]
        for name, kind in ward.days_off.items()
        if kind.earned_on is not None
    }
    return replace(person, owed=owed | dict(person.owed))
