"""The rule that enough people are on duty at each moment, on whatever shift."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Ints
from inrc2.horizon.problem import HARD_COST, LinkingConstraint
from inrc2.planner.clock import DAY, Span
from inrc2.planner.clock_demand import Stretch
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, Person, WardModel
from inrc2.planner.rules.base import new_violation, one_day
from inrc2.planner.rules.cover import ANYONE, IDEAL, MINIMUM, cover_of
from inrc2.planner.rules.presence import GroupRule

_WEIGHED_MINUTES = 8 * 60  # One person missing for this long costs a rule's weight.


@dataclass(frozen=True, kw_only=True)
class ClockCover(GroupRule):
    """Its weights are the cover's. Unknown days after the period count at their most favourable."""

    stretches: tuple[Stretch, ...]
    later: tuple[Stretch, ...] = ()  # For the days that the engine plans after the period.

    def evaluate(
        self, everyone: Mapping[str, PersonDays], days: Collection[int] | None = None
    ) -> Iterator[Breach]:
        for stretch in self.stretches:
            if days is None or any(day in days for day, _ in stretch.shifts):
                yield from self.evaluate_stretch(stretch, everyone)

    def evaluate_stretch(
        self, stretch: Stretch, everyone: Mapping[str, PersonDays]
    ) -> Iterator[Breach]:
        ward = next(iter(everyone.values())).ward
        if _lies_in_unknown_past(ward, stretch):
            return
        cover = cover_of(ward)
        surely, at_most = on_duty_during(stretch, everyone)
        too_few = [
            miss for miss in cover.misses(stretch.need, at_most) if miss.rule in (MINIMUM, IDEAL)
        ]
        too_many = [
            miss for miss in cover.misses(stretch.need, surely) if miss.rule not in (MINIMUM, IDEAL)
        ]
        day, times = _as_shown(ward, stretch)
        for present, misses in ((at_most, too_few), (surely, too_many)):
            for rule, weight, people, wanted in misses:
                reason = f"{times} has {present} {stretch.skill or 'staff'} on duty; {wanted}"
                weight = _for_its_length(ward, stretch, weight)
                yield new_violation(rule, weight, people, reason, one_day(day))

    def compile(self, staff_tables: list[ScheduleTables]) -> Iterator[LinkingConstraint]:
        for stretch in self.stretches:
            if not _lies_in_unknown_past(staff_tables[0].ward, stretch):
                yield from _constraints(stretch, staff_tables)
        first = staff_tables[0]
        for stretch in self.later:
            days = range(min(stretch.shifts)[0], max(stretch.shifts)[0] + 1)
            if days.stop <= first.ward.days + first.extra_days:
                amounts, _ = _amounts(stretch, staff_tables, days, surely=True)
                low, cost = stretch.need.minimum, first.dead_end_cost
                yield LinkingConstraint(days.start, amounts, low, None, cost, is_advice=True)


def on_duty_during(stretch: Stretch, everyone: Mapping[str, PersonDays]) -> tuple[int, int]:
    """How many surely are, and how many may be."""
    ward = next(iter(everyone.values())).ward
    span = ward.clock.real(stretch.day, stretch.times)
    covering: dict[int, set[str]] = {}
    for day in range(stretch.day - 1, stretch.day + 2):
        for name, shift in ward.shifts.items():
            counts = (day, name) in stretch.shifts if stretch.row is None else not shift.on_request
            if counts and ward.clock.on_duty(name, day, span) == span.length:
                covering.setdefault(day, set()).add(name)
    surely = at_most = 0
    for days in everyone.values():
        is_sure = is_possible = False
        for day, shifts in covering.items():
            if counts_for(days.person, day, stretch.skill):
                possible = days.possible_on(day) if day >= ward.days else {days.seen_on(day)}
                is_sure |= possible <= shifts
                is_possible |= not possible.isdisjoint(shifts)
        surely += is_sure
        at_most += is_possible
    return surely, at_most


def counts_for(person: Person, day: int, skill: str) -> bool:
    post = person.post_on(day)
    return not post.supernumerary and (skill == ANYONE or skill in post.skills)


def _lies_in_unknown_past(ward: WardModel, stretch: Stretch) -> bool:
    """The last morning of a row from the eve, where nobody is known to have worked that night."""
    return stretch.day < 0 and not any(person.past.days for person in ward.people.values())


def _as_shown(ward: WardModel, stretch: Stretch) -> tuple[int, str]:
    """A day of the period, and the times."""
    start, end = stretch.times
    day = stretch.day + start // DAY
    times = Span(start % DAY, end).describe()
    if 0 <= day < ward.days:
        return day, times
    return min(max(day, 0), ward.days - 1), f"{times} on {ward.calendar.day_name(day)}"


def _for_its_length(ward: WardModel, stretch: Stretch, weight: float) -> float:
    if weight == MUST:
        return MUST
    minutes = ward.clock.real(stretch.day, stretch.times).length
    return round(weight * minutes / _WEIGHED_MINUTES, 2)


def _constraints(
    stretch: Stretch, staff_tables: list[ScheduleTables]
) -> Iterator[LinkingConstraint]:
    """As in the cover, an outer limit adds only what it costs beyond the ideal."""
    ward = staff_tables[0].ward
    cover, need = cover_of(ward), stretch.need
    weights = (
        need.under,
        max(cover.weight, need.under),
        need.over,
        max(cover.maximum_weight, need.over),
    )
    short, below, extra, above = (
        min(_for_its_length(ward, stretch, weight), HARD_COST) for weight in weights
    )
    inside = [day for day, _ in stretch.shifts if 0 <= day < ward.days] or [0]
    days = range(min(inside), max(inside) + 1)

    amounts, settled = _amounts(stretch, staff_tables, days, surely=False)
    for low, weight in ((need.ideal, short), (need.minimum, below - short)):
        if low > settled and weight:
            yield LinkingConstraint(days.start, amounts, low - settled, None, weight)
    for high, weight in ((need.ideal, extra), (need.maximum, above - extra)):
        if high is not None and weight:
            amounts, settled = _amounts(stretch, staff_tables, days, surely=True)
            yield LinkingConstraint(days.start, amounts, None, high - settled, weight)


def _amounts(
    stretch: Stretch, staff_tables: list[ScheduleTables], days: range, surely: bool
) -> tuple[dict[int, Ints], int]:
    """By nurse: what their values add. And how many count through a day outside the period."""
    ward = staff_tables[0].ward
    amounts = {}
    settled = 0
    for nurse, tables in enumerate(staff_tables):
        person = tables.person
        shifts: dict[int, set[str]] = {day: set() for day in days}
        for day, shift in stretch.shifts:
            if counts_for(person, day, stretch.skill):
                shifts.setdefault(day, set()).add(shift)
        outside = (day for day in shifts if day not in days)
        if any(_is_on(ward, person, day, shifts[day], surely) for day in outside):
            settled += 1
        elif any(shifts.values()):
            amounts[nurse] = np.array([tables.presence(day, shifts[day]) for day in days])
    return amounts, settled


def _is_on(ward: WardModel, person: Person, day: int, shifts: set[str], surely: bool) -> bool:
    if day < 0:
        return person.past.on(day) in shifts
    possible = ward.possible_after(person, day)
    return possible <= shifts if surely else not possible.isdisjoint(shifts)
