"""Each person's automaton, as the product of their rules' machines.

People share an automaton for as long as their rules give the same machines, so the commonest are
joined first. A rule with a *fallback* joins only while the automaton stays small, and is otherwise
compiled in that other way. The work of trying such rules has a limit, so that no rule can stall a
plan. Those that look at the fewest days are tried first.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from inrc2._support.work import OutOfWorkError, WorkMeter
from inrc2.errors import InputError
from inrc2.horizon.automata import (
    Automaton,
    Machine,
    TooManyStatesError,
    cut_short,
    minimised,
    product,
    tabulate,
)
from inrc2.planner import limits
from inrc2.planner.compiling.tables import FIXED, LOOK_AHEAD, PERSONAL, RuleMachine, ScheduleTables
from inrc2.planner.compiling.weekends import weekend_counter
from inrc2.planner.model import MUST, Rule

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


_Automata = dict[ScheduleTables, PersonalAutomaton]
_Users = dict[ScheduleTables, RuleMachine]  # Of one machine.


def automata_of(
    everyone: list[ScheduleTables], meter: WorkMeter, optional_work: float
) -> dict[str, PersonalAutomaton]:
    """By name. The rules that are left out of them are compiled in their other way.

    If the `meter` is stopped, even rules without a fallback are left out.
    """
    if not everyone:
        return {}
    optional_meter = meter.part(optional_work)
    builder = _Builder(everyone, meter, optional_meter, bar_hard_steps=True)
    automata, left_out = builder.automata, builder.left_out
    # Fixed cells may force a step that is barred. Then it must have a cost, like any other.
    if forced := [tables for tables in everyone if not _has_a_path(tables, automata[tables])]:
        builder = _Builder(forced, meter, optional_meter, bar_hard_steps=False)
        automata |= builder.automata
        left_out |= builder.left_out
    with_new_machines = [
        tables
        for tables in everyone
        if not meter.is_exhausted() and _fall_back(tables, left_out[tables])
    ]
    return _cut_to_period(automata) | automata_of(with_new_machines, meter, optional_meter.left)


def _fall_back(tables: ScheduleTables, left_out: list[RuleMachine]) -> bool:
    """Whether some fallback is a smaller machine."""
    places = set(map(id, left_out))
    tables.machines = [entry for entry in tables.machines if id(entry) not in places]
    kept = len(tables.machines)
    for entry in left_out:
        assert entry.fallback
        entry.fallback()
    return len(tables.machines) > kept


def _cut_to_period(automata: _Automata) -> dict[str, PersonalAutomaton]:
    cut: dict[tuple[Automaton, bytes], Automaton] = {}
    by_name = {}
    for tables, (whole, start) in automata.items():
        if (key := (whole, tables.ahead.tobytes())) not in cut:
            days, extra_days = tables.ward.days, tables.extra_days
            # Or breaking one's own rules would be as good as leaving a shift uncovered.
            cost = tables.dead_end_cost * (2 if extra_days else 1)
            cut[key] = cut_short(whole, days, tables.ahead, PERSONAL, cost, extra_days)
        by_name[tables.person.name] = PersonalAutomaton(cut[key], start)
    return by_name


def _has_a_path(tables: ScheduleTables, personal: PersonalAutomaton) -> bool:
    """No day off is ever barred, so only fixed shifts can stand in the way."""
    fixed_values = [*tables.person.pins.values(), *tables.person.sick.values()]
    if not any(fixed_values):
        return True
    return personal.automaton.allows(personal.start, tables.cost < FIXED / 2)


class _Builder:
    """Its automata go on past the period."""

    def __init__(
        self,
        everyone: list[ScheduleTables],
        meter: WorkMeter,
        optional_meter: WorkMeter,
        bar_hard_steps: bool,
    ) -> None:
        first = everyone[0]
        ward = first.ward
        self._values = first.values
        self._days = ward.days + LOOK_AHEAD if first.dead_end_cost else ward.days
        self._no_ceilings = self._ceilings = np.full(len(first.values), np.inf)
        if bar_hard_steps:
            self._ceilings = np.where(first.among(ward.work), PERSONAL, np.inf)
        # Finding out that a rule does not fit takes long, so one person's result stands for all.
        self._smallest_overgrown: dict[Hashable, float] = {}
        self.left_out: dict[ScheduleTables, list[RuleMachine]] = {tables: [] for tables in everyone}
        self.automata: _Automata = {}

        counter = weekend_counter(ward)
        starts = [counter.start(tables.person) for tables in everyone]
        weekends = tabulate(counter, starts, self._values, self._no_ceilings, 7, self._days)[0]
        self._give(everyone, weekends)
        # Hard rules first, as they bar steps and so keep the others' states few.
        machines = sorted(
            _users_by_machine(everyone), key=lambda users: (_is_soft(users), -len(users))
        )
        optional = [users for users in machines if _entry_of(users).fallback]
        with suppress(OutOfWorkError):
            for users in machines:
                if not _entry_of(users).fallback:
                    self._join_required(users, meter)
        factors = self._optional_factors(optional, optional_meter.part(optional_meter.left / 2))
        factors.sort(key=lambda pair: (_is_soft(pair[0]), pair[1].mean_size))
        for users, factor in factors:
            self._join_optional(users, factor, optional_meter)
        for people, automaton in self._sharing(everyone):
            self._give(people, minimised(automaton, meter))

    def _factor(self, users: _Users, most_states: int, meter: WorkMeter) -> Automaton:
        meter.check()
        entry = _entry_of(users)
        ceilings = self._ceilings if entry.bars else self._no_ceilings
        starts = [user.start for user in users.values()]
        values, days = self._values, self._days
        return tabulate(entry.machine, starts, values, ceilings, most_states, days, meter)[0]

    def _optional_factors(
        self, machines: list[_Users], meter: WorkMeter
    ) -> list[tuple[_Users, Automaton]]:
        """Of those that are small enough, in their order. The others are left out."""
        factors = {}
        too_large: set[Hashable] = set()
        by_reach = sorted(enumerate(machines), key=lambda pair: _entry_of(pair[1]).rule.looks_back)
        for place, users in by_reach:
            if meter.is_exhausted() or _purpose(users) in too_large:
                self._leave_out(users, users)
                continue
            try:
                factors[place] = self._factor(users, _room(_entry_of(users).rule), meter)
            except (TooManyStatesError, OutOfWorkError):
                too_large.add(_purpose(users))
                self._leave_out(users, users)
        return [(machines[place], factors[place]) for place in sorted(factors)]

    def _join_required(self, users: _Users, meter: WorkMeter) -> None:
        first = next(iter(users))
        try:
            factor = self._factor(users, limits.STATES, meter)
            for people, automaton in self._sharing(users):
                first = people[0]
                own = _of(factor, users, people)
                self._give(people, _joined(automaton, own, limits.STATES, meter))
        except TooManyStatesError:
            raise _too_many_states(first, users[first].rule) from None

    def _join_optional(self, users: _Users, factor: Automaton, meter: WorkMeter) -> None:
        purpose = _purpose(users)
        for people, automaton in self._sharing(users):
            size = automaton.mean_size
            room = max(_room(_entry_of(users).rule), _SLIGHT_GROWTH * size)
            if size * _SLIGHT_GROWTH < self._smallest_overgrown.get(purpose, np.inf):
                with suppress(TooManyStatesError, OutOfWorkError):
                    own = _of(factor, users, people)
                    larger = _joined(automaton, own, round(_BEFORE_MINIMISING * room), meter)
                    if larger.mean_size <= room:
                        self._give(people, larger)
                        continue
                self._smallest_overgrown[purpose] = size
            self._leave_out(users, people)

    def _leave_out(self, users: _Users, people: Iterable[ScheduleTables]) -> None:
        for tables in people:
            self.left_out[tables].append(users[tables])

    def _sharing(
        self, people: Iterable[ScheduleTables]
    ) -> list[tuple[list[ScheduleTables], Automaton]]:
        """Those who share an automaton, which then has just their starts."""
        groups = defaultdict(list)
        for tables in people:
            groups[self.automata[tables].automaton].append(tables)
        return [
            (group, replace(shared, starts=np.array([self.automata[one].start for one in group])))
            for shared, group in groups.items()
        ]

    def _give(self, people: list[ScheduleTables], automaton: Automaton) -> None:
        for tables, start in zip(people, automaton.starts.tolist(), strict=True):
            self.automata[tables] = PersonalAutomaton(automaton, start)


def _users_by_machine(everyone: list[ScheduleTables]) -> list[_Users]:
    """A machine comes twice if someone has two rules that are alike."""
    users: dict[Hashable, _Users] = defaultdict(dict)
    for tables in everyone:
        seen: Counter[Machine] = Counter()
        for entry in tables.machines:
            seen[entry.machine] += 1
            users[entry.machine, seen[entry.machine], bool(entry.fallback)][tables] = entry
    return list(users.values())


def _entry_of(users: _Users) -> RuleMachine:
    return next(iter(users.values()))


def _is_soft(users: _Users) -> bool:
    return _entry_of(users).rule.weight != MUST


def _purpose(users: _Users) -> Hashable:
    """The same for the machines of one rule that differ only by each person's leave and borders."""
    tables, entry = next(iter(users.items()))
    machines = [other.machine for other in tables.machines if other.rule is entry.rule]
    return replace(entry.rule, who=frozenset(), during=None), machines[::-1].index(entry.machine)


def _of(factor: Automaton, users: _Users, people: list[ScheduleTables]) -> Automaton:
    """With the starts of just these people."""
    starts = dict(zip(users, factor.starts.tolist(), strict=True))
    return replace(factor, starts=np.array([starts[tables] for tables in people]))


def _joined(first: Automaton, second: Automaton, most_states: int, meter: WorkMeter) -> Automaton:
    meter.check()
    both = product(first, second, most_states, meter)
    return minimised(both, meter) if both.mean_size > _WORTH_MINIMISING else both


def _room(rule: Rule) -> int:
    return _ROOM_IF_HARD if rule.weight == MUST else _ROOM


def _too_many_states(tables: ScheduleTables, rule: Rule) -> InputError:
    return InputError(
        f"with the rule {rule.name!r}, the rules on {tables.person.name}'s days in a row need more "
        f"than the limit of {limits.STATES:,} states; shorten that rule, or another"
    )
