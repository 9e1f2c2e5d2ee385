"""Each person's automaton, as the product of their rules' machines.

People whose rules give the same machines share one automaton. A rule with a *fallback* joins only
while the automaton stays small, and is otherwise compiled in that other way.
"""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2.errors import InputError
from inrc2.horizon.automata import (
    Automaton,
    Machine,
    TooManyStatesError,
    Transition,
    cut_short,
    minimised,
    product,
    tabulate,
)
from inrc2.planner import limits
from inrc2.planner.compiling.tables import FIXED, LOOK_AHEAD, PERSONAL, ScheduleTables
from inrc2.planner.model import MUST, Person, Rule, Value, Values, WardModel

# Up to this mean number of states, an automaton takes in rules that could also be dualised.
# Both were chosen on the wards of benchmarks/house_rules.py.
_ROOM = 150
_ROOM_IF_HARD = 400
_SLIGHT_GROWTH = 1.25  # By this factor, any automaton may grow for such a rule.
_BEFORE_MINIMISING = 5  # How many times larger it may be on the way.
_WORTH_MINIMISING = 60  # States, from which that pays between two rules.


class PersonalAutomaton(NamedTuple):
    automaton: Automaton
    start: int


class _SharedAutomaton(NamedTuple):
    automaton: Automaton  # It goes on past the period.
    starts: dict[ScheduleTables, int]  # Of the people who share it.
    left_out: list[int]  # Places in their lists of machines.


def automata_of(everyone: list[ScheduleTables]) -> dict[str, PersonalAutomaton]:
    """By name."""
    groups = defaultdict(list)
    for tables in everyone:
        machines = tuple(entry.machine for entry in tables.machines)
        groups[machines].append(tables)
    automata: dict[str, PersonalAutomaton] = {}
    for group in groups.values():
        strict = _build(group, bar_hard_steps=True)
        # Fixed cells may force a step that is barred. Then it must have a cost, like any other.
        forced = [tables for tables in group if not _has_a_path(tables, strict)]
        automata |= _assign(strict, [tables for tables in group if tables not in forced])
        if forced:
            automata |= _assign(_build(forced, bar_hard_steps=False), forced)
    return automata


def _assign(shared: _SharedAutomaton, group: list[ScheduleTables]) -> dict[str, PersonalAutomaton]:
    """Gives these people the automaton, and compiles the rules that it left out."""
    automata = {}
    with_new_machines = []
    by_days_ahead: dict[bytes, Automaton] = {}
    for tables in group:
        if (ahead := tables.ahead.tobytes()) not in by_days_ahead:
            by_days_ahead[ahead] = cut_short(
                shared.automaton, tables.ward.days, tables.ahead, PERSONAL, tables.dead_end_cost
            )
        automata[tables.person.name] = PersonalAutomaton(
            by_days_ahead[ahead], shared.starts[tables]
        )
        left_out = [tables.machines[index] for index in shared.left_out]
        tables.machines = [entry for entry in tables.machines if entry not in left_out]
        kept = len(tables.machines)
        for entry in left_out:
            assert entry.fallback
            entry.fallback()
        if len(tables.machines) > kept:  # The fallback is a smaller machine.
            with_new_machines.append(tables)
    return automata | automata_of(with_new_machines)


def _has_a_path(tables: ScheduleTables, shared: _SharedAutomaton) -> bool:
    """No day off is ever barred, so only fixed shifts can stand in the way."""
    fixed_values = [*tables.person.pins.values(), *tables.person.sick.values()]
    if not any(fixed_values):
        return True
    return shared.automaton.allows(shared.starts[tables], tables.cost < FIXED / 2)


def _build(group: list[ScheduleTables], bar_hard_steps: bool) -> _SharedAutomaton:
    first = group[0]
    ward, machines = first.ward, first.machines
    days = ward.days + LOOK_AHEAD if first.dead_end_cost else ward.days
    too_large = ward.derived(_too_large_machines)
    no_ceilings = np.full(len(first.values), np.inf)
    hard_ceilings = np.where(first.among(ward.work), PERSONAL, np.inf)

    def automaton_of(index: int, most_states: int) -> Automaton:
        entry = machines[index]
        starts = [tables.machines[index].start for tables in group]
        ceilings = hard_ceilings if bar_hard_steps and entry.bars else no_ceilings
        return tabulate(entry.machine, starts, first.values, ceilings, most_states, days)[0]

    def is_soft(index: int) -> bool:
        return machines[index].rule.weight != MUST

    counter = _weekend_counter(ward)
    free_days = [counter.start(tables.person) for tables in group]
    automaton, _ = tabulate(counter, free_days, first.values, no_ceilings, limits.STATES, days)

    # Hard rules first, as they bar steps and so keep the others' states few.
    optional: dict[int, Automaton] = {}
    for index in sorted(range(len(machines)), key=is_soft):
        entry = machines[index]
        try:
            if not entry.fallback:
                automaton = _joined(automaton, automaton_of(index, limits.STATES), limits.STATES)
            elif (entry.machine, bar_hard_steps) not in too_large:
                optional[index] = automaton_of(index, _room(entry.rule))
        except TooManyStatesError:
            too_large.add((entry.machine, bar_hard_steps))
            if not entry.fallback:
                raise _too_many_states(first, entry.rule) from None

    left_out = [index for index, entry in enumerate(machines) if entry.fallback]
    for index in sorted(optional, key=lambda index: (is_soft(index), optional[index].mean_size)):
        room = max(_room(machines[index].rule), _SLIGHT_GROWTH * automaton.mean_size)
        with suppress(TooManyStatesError):
            larger = _joined(automaton, optional[index], round(_BEFORE_MINIMISING * room))
            if larger.mean_size <= room:
                automaton = larger
                left_out.remove(index)

    automaton = minimised(automaton)
    starts = dict(zip(group, automaton.starts.tolist(), strict=True))
    return _SharedAutomaton(automaton, starts, left_out)


def _joined(first: Automaton, second: Automaton, most_states: int) -> Automaton:
    both = product(first, second, most_states)
    return minimised(both) if both.mean_size > _WORTH_MINIMISING else both


def _room(rule: Rule) -> int:
    return _ROOM_IF_HARD if rule.weight == MUST else _ROOM


def _too_large_machines(ward: WardModel) -> set[tuple[Machine, bool]]:
    """Finding that out takes long, so it is remembered, beside whether steps were barred."""
    return set()


def _too_many_states(tables: ScheduleTables, rule: Rule) -> InputError:
    return InputError(
        f"with the rule {rule.name!r}, the rules on {tables.person.name}'s days in a row need more "
        f"than the limit of {limits.STATES:,} states; shorten that rule, or another"
    )


class _CountingDay(NamedTuple):
    """A day on which a weekend may be counted."""

    days_before: int  # Of that weekend.
    # The past may have counted it. So it counts today only if this is its first day worked.
    is_begun: bool


@dataclass(frozen=True)
class _WeekendCounter:
    """Counts each weekend on its last day. The state is the free days since the last shift."""

    kinds: tuple[_CountingDay | None, ...]
    work: Values
    most: int  # No more free days than these are told apart.
    weekly = False

    def start(self, person: Person) -> int:
        worked = (free for free in range(self.most) if person.past.on(-1 - free) in self.work)
        return next(worked, self.most)

    def transition(self, free_days: int, day: _CountingDay | None, value: Value) -> Transition:
        works = value in self.work
        following = 0 if works else min(free_days + 1, self.most)
        if day is None:
            return Transition(following)
        has_worked = free_days < day.days_before
        counts = works and not has_worked if day.is_begun else works or has_worked
        return Transition(following, 0, int(counts))


def _weekend_counter(ward: WardModel) -> _WeekendCounter:
    calendar = ward.calendar
    weekend = ward.week.weekend
    kinds: list[_CountingDay | None] = [None] * ward.days
    for days in calendar.weekends:
        is_begun = days.start not in calendar.weekend_starts
        for day in days if is_begun else days[-1:]:
            kinds[day] = _CountingDay(weekend.index(calendar.weekday(day)), is_begun)
    return _WeekendCounter(tuple(kinds), ward.work, len(weekend) - 1)
