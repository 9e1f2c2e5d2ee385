"""Builds a schedule's weighted automaton from small machines, one for each rule on days in a row.

This is the automaton of a `regular` constraint with costs (Pesant 2004; Demassey, Pesant and
Rousseau 2006). `tabulate` builds one machine's reachable states, `product` runs two automata at
once, and `minimised` merges equivalent states.

If a machine's transitions depend on the weekday, each weekday is a *phase* with states of its own,
so that Tuesday does not carry what only Sunday must know.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints

_PAIR = 2**32  # A pair of states has the code first * _PAIR + second.


class Transition(NamedTuple):
    state: Hashable
    cost: float = 0
    weekends: int = 0  # What it adds to the schedule's count of weekends.


class Machine(Protocol):
    """A rule as it reads a schedule from left to right. Equal machines share their tables."""

    def __hash__(self) -> int: ...

    @property
    def kinds(self) -> Sequence[Hashable]:
        """[day]: all that the machine must know about that day."""

    @property
    def weekly(self) -> bool:
        """Whether the kind of day decides its next state too, and not only the cost."""

    def transition(self, state: Any, kind: Any, value: Any) -> Transition: ...


class TransitionTable(NamedTuple):
    """One type of day. Each is [state, value], and an infinite cost bars a step."""

    next: Ints
    cost: Floats
    weekends: Ints


@dataclass(frozen=True, eq=False)
class Automaton:
    day_type: Ints  # [day]
    tables: list[TransitionTable]  # [type of day]
    starts: Ints  # The first state of each of the schedules that share it.
    sizes: list[int]  # [phase]: its number of states.
    # By type of day, [state, value]: the part of its cost that only steers.
    advice: Mapping[int, Floats] = field(default_factory=dict)

    @property
    def mean_size(self) -> float:
        return sum(self.sizes) / len(self.sizes)

    def allows(self, start: int, possible: Bools) -> bool:
        """Whether some schedule that keeps to the possible [day, value] takes no barred step."""
        states = np.array([start])
        for day_type, values in zip(self.day_type.tolist(), possible, strict=False):
            table = self.tables[day_type]
            allowed = (table.cost[states] < np.inf) & values
            states = np.unique(table.next[states][allowed])
        return len(states) > 0


class TooManyStatesError(Exception):
    pass


def tabulate(
    machine: Machine,
    starts: Sequence[Hashable],
    values: Sequence[object],
    ceilings: Floats,
    most_states: int,
    days: int,
) -> tuple[Automaton, list[Any]]:
    """The machine's automaton, and its states in the order in which they were found.

    A step that costs its value's ceiling, or more, is barred. If the machine knows fewer days, each
    further one is like the day a week before it.
    """
    kinds = list(machine.kinds[:days])
    while len(kinds) < days:
        kinds.append(kinds[-7])
    states = list(dict.fromkeys(starts))
    code_of = {state: code for code, state in enumerate(states)}

    @cache
    def steps_from(code: int, kind: Hashable) -> list[tuple[int, float, int]]:
        steps = []
        for state, cost, weekends in _transitions(machine, states[code], kind, tuple(values)):
            if state not in code_of:
                code_of[state] = len(states)
                states.append(state)
            steps.append((code_of[state], cost, weekends))
        return steps

    def table_of(kind: Hashable, codes: Ints) -> TransitionTable:
        steps = np.array([steps_from(code, kind) for code in codes.tolist()], float)
        following, cost, weekends = steps.transpose(2, 0, 1)
        cost = np.where(cost >= ceilings, np.inf, cost)
        return TransitionTable(following.astype(np.int64), cost, weekends.astype(np.intc))

    start_codes = np.array([code_of[start] for start in starts])
    phases = 7 if machine.weekly else 1
    return _reachable_part(start_codes, kinds, phases, table_of, most_states), states


@lru_cache(maxsize=2**14)
def _transitions(
    machine: Machine, state: Hashable, kind: Hashable, values: tuple[object, ...]
) -> list[Transition]:
    """Cached, as each contract's automaton takes these same steps."""
    return [machine.transition(state, kind, value) for value in values]


def product(first: Automaton, second: Automaton, most_states: int) -> Automaton:
    """The automaton that runs both at once, and adds up their costs."""

    def table_of(day_types: tuple[int, int], codes: Ints) -> TransitionTable:
        first_table, second_table = first.tables[day_types[0]], second.tables[day_types[1]]
        first_states, second_states = np.divmod(codes, _PAIR)
        return TransitionTable(
            first_table.next[first_states] * _PAIR + second_table.next[second_states],
            first_table.cost[first_states] + second_table.cost[second_states],
            first_table.weekends[first_states] + second_table.weekends[second_states],
        )

    kinds = list(zip(first.day_type.tolist(), second.day_type.tolist(), strict=True))
    phases = max(len(first.sizes), len(second.sizes))
    start_codes = first.starts * _PAIR + second.starts
    return _reachable_part(start_codes, kinds, phases, table_of, most_states)


def _reachable_part(
    starts: Ints,
    kinds: Sequence[Hashable],
    phases: int,
    table_of: Callable[[Any, Ints], TransitionTable],
    most_states: int,
) -> Automaton:
    """A breadth-first search. `table_of` works on codes for states, which the result renumbers."""
    days = [(day % phases, kind) for day, kind in enumerate(kinds)]
    day_types = {day: number for number, day in enumerate(dict.fromkeys(days))}

    reached: list[set[int]] = [set() for _ in range(phases)]
    phase = 0
    frontier = set(starts.tolist())
    while frontier:
        reached[phase] |= frontier
        next_phase = (phase + 1) % phases
        successors: set[int] = set()
        for kind in (kind for phase_of_type, kind in day_types if phase_of_type == phase):
            table = table_of(kind, np.array(sorted(frontier)))
            successors.update(table.next[table.cost < np.inf].tolist())
            if len(successors | reached[next_phase]) > most_states:
                raise TooManyStatesError
        frontier = successors - reached[next_phase]
        phase = next_phase

    codes = [np.array(sorted(states), np.int64) for states in reached]
    tables = []
    for phase, kind in day_types:
        table = table_of(kind, codes[phase])
        following = np.searchsorted(codes[(phase + 1) % phases], table.next)
        tables.append(table._replace(next=np.where(table.cost < np.inf, following, 0)))
    day_type = np.array([day_types[day] for day in days])
    sizes = list(map(len, codes))
    return Automaton(day_type, tables, np.searchsorted(codes[0], starts), sizes)


def minimised(automaton: Automaton) -> Automaton:
    """Merges the states of a phase from which every schedule costs the same (Moore's algorithm)."""
    phases = len(automaton.sizes)
    phase_of = {int(day_type): day % phases for day, day_type in enumerate(automaton.day_type)}
    tables_in: list[list[TransitionTable]] = [[] for _ in range(phases)]
    for day_type, phase in phase_of.items():
        tables_in[phase].append(automaton.tables[day_type])

    # At first, states are equivalent if their steps have the same outputs.
    classes = []  # [phase][state]
    for size, tables in zip(automaton.sizes, tables_in, strict=True):
        outputs = [part for table in tables for part in (table.cost, table.weekends)]
        classes.append(_numbered([np.zeros((size, 1)), *outputs]))

    def next_classes(table: TransitionTable, phase: int) -> Ints:
        following = classes[(phase + 1) % phases][table.next]
        return np.where(table.cost < np.inf, following, 0)

    def class_count() -> int:
        return sum(int(numbers.max(initial=-1)) + 1 for numbers in classes)

    # Then classes are split by where their steps lead, until none splits any more.
    count_before = 0
    while class_count() > count_before:
        count_before = class_count()
        for phase in reversed(range(phases)):
            targets = [next_classes(table, phase) for table in tables_in[phase]]
            classes[phase] = _numbered([classes[phase][:, None], *targets])

    representatives = [np.unique(numbers, return_index=True)[1] for numbers in classes]
    merged = []
    for day_type, table in enumerate(automaton.tables):
        phase = phase_of[day_type]
        kept = representatives[phase]
        following = next_classes(table, phase)[kept]
        merged.append(TransitionTable(following, table.cost[kept], table.weekends[kept]))
    sizes = list(map(len, representatives))
    return Automaton(automaton.day_type, merged, classes[0][automaton.starts], sizes)


def _numbered(tables: list[Any]) -> Ints:
    """A number for each state of these tables [state, ...], the same where they all agree."""
    numbers: dict[bytes, int] = {}
    signatures = (line.tobytes() for line in np.hstack(tables))
    return np.array([numbers.setdefault(key, len(numbers)) for key in signatures], np.int64)


def cut_short(
    automaton: Automaton, days: int, usable: Bools, fatal: float, cost: float, extra_days: int = 0
) -> Automaton:
    """The first so many days, and the extra ones. The last step pays `cost` into a dead end.

    That is a state from which each schedule has a fatal cost on the days left out. Schedules keep
    to the usable [day after the first so many, value]. On an extra day, a step that is fatal or not
    usable pays `cost` too, and any other is free.
    """
    last_phase = len(automaton.day_type) % len(automaton.sizes)
    alive = np.ones(automaton.sizes[last_phase], bool)  # [state]: it is no dead end.
    for day in reversed(range(days + extra_days, len(automaton.day_type))):
        table = automaton.tables[automaton.day_type[day]]
        survivable = (table.cost < fatal) & usable[day - days] & alive[table.next]
        alive = survivable.any(axis=1)

    tables = list(automaton.tables)
    day_type = automaton.day_type[: days + extra_days].copy()
    advice = {}
    for day in range(days if extra_days else days - 1, len(day_type)):
        table = automaton.tables[day_type[day]]
        steering = np.zeros(table.cost.shape)
        if day >= days:
            steering += cost * ((table.cost >= fatal) | ~usable[day - days])
            barred = np.where(table.cost < np.inf, 0, np.inf)
            table = TransitionTable(table.next, barred, np.zeros_like(table.weekends))
        if day == len(day_type) - 1:
            steering += cost * ~alive[table.next]
        if day >= days or steering.any():
            day_type[day] = len(tables)
            advice[len(tables)] = steering
            tables.append(table._replace(cost=table.cost + steering))
    return Automaton(day_type, tables, automaton.starts, automaton.sizes, advice)


def stacked(automaton: Automaton) -> tuple[Ints, TransitionTable, Floats]:
    """Each day's type, the distinct tables as one, and the advice in them.

    The last two are [type of day, state, value]. A phase with fewer states than another is filled
    up with states that have no step.
    """
    most_states = max(automaton.sizes)
    numbers: dict[Hashable, int] = {}
    distinct: list[TransitionTable] = []
    new_type = np.zeros(len(automaton.tables), int)
    for day_type in np.unique(automaton.day_type).tolist():
        table = automaton.tables[day_type]
        # No other day may share the type of one that has advice.
        content = (
            day_type if day_type in automaton.advice else tuple(map(np.ndarray.tobytes, table))
        )
        if content not in numbers:
            numbers[content] = len(distinct)
            distinct.append(_padded(table, most_states))
        new_type[day_type] = numbers[content]

    tables = TransitionTable(*map(np.array, zip(*distinct, strict=True)))
    advice = np.zeros(tables.cost.shape)
    for day_type, steering in automaton.advice.items():
        advice[new_type[day_type], : len(steering)] = steering
    return new_type[automaton.day_type], tables, advice


def _padded(table: TransitionTable, states: int) -> TransitionTable:
    padding = ((0, states - len(table.next)), (0, 0))
    cost = np.pad(table.cost, padding, constant_values=np.inf)
    return TransitionTable(np.pad(table.next, padding), cost, np.pad(table.weekends, padding))
