"""Builds a row's automaton from small machines, one for each rule on days in a row.

Only states that can be reached are built. If a machine's moves depend on the weekday, each weekday
is a *phase* with states of its own, so that Tuesday does not carry what only Sunday must know.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple, Protocol

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints

_PAIR = 2**32  # Two states are coded as first * _PAIR + second.


class Move(NamedTuple):
    state: Hashable
    cost: float = 0
    weekends: int = 0  # What it adds to the row's last counter.


class Machine(Protocol):
    """A rule as it reads a row from left to right. Equal machines share their tables."""

    def __hash__(self) -> int: ...

    @property
    def kinds(self) -> Sequence[Hashable]:
        """[day]: all that the machine must know about that day."""

    @property
    def weekly(self) -> bool:
        """Whether the kind of day decides its next state too, and not only the cost."""

    def move(self, state: Any, kind: Any, value: Any) -> Move: ...


class Table(NamedTuple):
    """One type of day. Each is [state, value]; infinity bars a step."""

    next: Ints
    cost: Floats
    weekends: Ints


@dataclass(frozen=True, eq=False)
class Automaton:
    day_type: Ints  # [day]
    tables: list[Table]  # [type of day]
    starts: Ints  # The state of each of the rows that share it.
    sizes: list[int]  # [phase]: its number of states.
    dead_end_cost: Floats | None = None  # [state, value]: the part of the last day's cost.

    @property
    def mean_size(self) -> float:
        return sum(self.sizes) / len(self.sizes)

    def allows(self, start: int, possible: Bools) -> bool:
        """Whether some row that keeps to the possible [day, value] takes no barred step."""
        states = np.array([start])
        for day_type, values in zip(self.day_type.tolist(), possible, strict=True):
            table = self.tables[day_type]
            states = np.unique(table.next[states][(table.cost[states] < np.inf) & values])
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
) -> Automaton:
    """A step that costs its value's ceiling, or more, is barred.

    If the machine knows fewer days, each further one is like the day a week before it.
    """
    kinds = list(machine.kinds[:days])
    while len(kinds) < days:
        kinds.append(kinds[-7])
    states = list(dict.fromkeys(starts))
    numbers = {state: number for number, state in enumerate(states)}

    @cache
    def moves_from(number: int, kind: Hashable) -> list[tuple[int, float, int]]:
        moves = []
        for state, cost, weekends in _moves(machine, states[number], kind, tuple(values)):
            if state not in numbers:
                numbers[state] = len(states)
                states.append(state)
            moves.append((numbers[state], cost, weekends))
        return moves

    def steps(kind: Hashable, codes: Ints) -> Table:
        moves = np.array([moves_from(number, kind) for number in codes.tolist()], float)
        following, cost, weekends = moves.transpose(2, 0, 1)
        cost = np.where(cost >= ceilings, np.inf, cost)
        return Table(following.astype(np.int64), cost, weekends.astype(np.intc))

    first = np.array([numbers[start] for start in starts])
    return _explore(first, kinds, 7 if machine.weekly else 1, steps, most_states)


@lru_cache(maxsize=2**14)
def _moves(
    machine: Machine, state: Hashable, kind: Hashable, values: tuple[object, ...]
) -> list[Move]:
    """Remembered, as each contract's automaton takes these same steps."""
    return [machine.move(state, kind, value) for value in values]


def joined(first: Automaton, second: Automaton, most_states: int) -> Automaton:
    """The automaton that runs both at once, and adds up their costs."""

    def steps(kind: tuple[int, int], codes: Ints) -> Table:
        one, other = first.tables[kind[0]], second.tables[kind[1]]
        own, others = np.divmod(codes, _PAIR)
        return Table(
            one.next[own] * _PAIR + other.next[others],
            one.cost[own] + other.cost[others],
            one.weekends[own] + other.weekends[others],
        )

    kinds = list(zip(first.day_type.tolist(), second.day_type.tolist(), strict=True))
    phases = max(len(first.sizes), len(second.sizes))
    return _explore(first.starts * _PAIR + second.starts, kinds, phases, steps, most_states)


def _explore(
    starts: Ints,
    kinds: Sequence[Hashable],
    phases: int,
    steps: Callable[[Any, Ints], Table],
    most_states: int,
) -> Automaton:
    """`steps` works on codes for states. The result numbers those reached, phase by phase."""
    days = [(day % phases, kind) for day, kind in enumerate(kinds)]
    types = {day: number for number, day in enumerate(dict.fromkeys(days))}
    reached: list[set[int]] = [set() for _ in range(phases)]
    phase = 0
    found = set(starts.tolist())
    while new := found - reached[phase]:
        reached[phase] |= new
        found = set()
        for own_phase, kind in types:
            if own_phase == phase:
                table = steps(kind, np.array(sorted(new)))
                found.update(table.next[table.cost < np.inf].tolist())
                if len(found | reached[(phase + 1) % phases]) > most_states:
                    raise TooManyStatesError
        phase = (phase + 1) % phases

    codes = [np.array(sorted(states), np.int64) for states in reached]
    tables = []
    for phase, kind in types:
        table = steps(kind, codes[phase])
        following = np.searchsorted(codes[(phase + 1) % phases], table.next)
        tables.append(table._replace(next=np.where(table.cost < np.inf, following, 0)))
    day_type = np.array([types[day] for day in days])
    return Automaton(day_type, tables, np.searchsorted(codes[0], starts), list(map(len, codes)))


def minimised(automaton: Automaton) -> Automaton:
    """Merges the states of a phase from which every row costs the same (Moore's algorithm)."""
    phases, tables = len(automaton.sizes), automaton.tables
    phase_of = {int(kind): day % phases for day, kind in enumerate(automaton.day_type)}
    own_tables = [[tables[kind] for kind in phase_of if phase_of[kind] == p] for p in range(phases)]
    classes = [
        _alike(
            [np.zeros((size, 1)), *(part for table in own for part in (table.cost, table.weekends))]
        )
        for size, own in zip(automaton.sizes, own_tables, strict=True)
    ]

    def following(table: Table, phase: int) -> Ints:
        return np.where(table.cost < np.inf, classes[(phase + 1) % phases][table.next], 0)

    def count() -> int:
        return sum(int(own.max(initial=-1)) + 1 for own in classes)

    before = 0
    while count() > before:
        before = count()
        for phase in reversed(range(phases)):
            targets = [following(table, phase) for table in own_tables[phase]]
            classes[phase] = _alike([classes[phase][:, None], *targets])

    kept = [np.unique(own, return_index=True)[1] for own in classes]  # One state of each class.
    merged = []
    for kind, table in enumerate(tables):
        states = kept[phase_of[kind]]
        targets_kept = following(table, phase_of[kind])[states]
        merged.append(Table(targets_kept, table.cost[states], table.weekends[states]))
    return Automaton(automaton.day_type, merged, classes[0][automaton.starts], list(map(len, kept)))


def _alike(columns: list[Any]) -> Ints:
    """A number for each row of these tables, the same where they all agree."""
    numbers: dict[bytes, int] = {}
    rows = np.hstack(columns)
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows], np.int64)


def cut_short(
    automaton: Automaton, days: int, usable: Bools, fatal: float, cost: float
) -> Automaton:
    """The first so many days. Their last step pays `cost` if it leads into a dead end.

    That is a state from which each row has a fatal cost on the days left out. Rows keep to the
    usable [day left out, value].
    """
    phases = len(automaton.sizes)
    alive = np.ones(automaton.sizes[len(automaton.day_type) % phases], bool)
    for ahead, day_type in reversed(list(enumerate(automaton.day_type[days:].tolist()))):
        table = automaton.tables[day_type]
        alive = ((table.cost < fatal) & usable[ahead] & alive[table.next]).any(axis=1)
    last = automaton.tables[automaton.day_type[days - 1]]
    dead_end_cost = np.where(alive[last.next], 0, cost)
    tables = [*automaton.tables, last._replace(cost=last.cost + dead_end_cost)]
    day_type = np.append(automaton.day_type[: days - 1], len(automaton.tables))
    return Automaton(day_type, tables, automaton.starts, automaton.sizes, dead_end_cost)


def stacked(automaton: Automaton) -> tuple[Ints, Table, Floats]:
    """Each day's type, and the distinct tables as one, and the cost of dead ends in them.

    Both are [type of day, state, value]. A phase with fewer states than another is filled up with
    states that have no step.
    """
    most = max(automaton.sizes)
    numbers: dict[bytes, int] = {}
    distinct: list[Table] = []
    number_of_type = np.zeros(len(automaton.tables), int)
    for day_type in np.unique(automaton.day_type).tolist():
        table = automaton.tables[day_type]
        content = b"".join(part.tobytes() for part in table)
        if day_type == automaton.day_type[-1] and np.any(automaton.dead_end_cost):
            content += b"last"  # No other day may share its type.
        if content not in numbers:
            numbers[content] = len(distinct)
            rows = ((0, most - len(table.next)), (0, 0))
            cost = np.pad(table.cost, rows, constant_values=np.inf)
            distinct.append(Table(np.pad(table.next, rows), cost, np.pad(table.weekends, rows)))
        number_of_type[day_type] = numbers[content]
    tables = Table(*map(np.array, zip(*distinct, strict=True)))
    day_types = number_of_type[automaton.day_type]
    dead_ends = np.zeros(tables.cost.shape)
    if automaton.dead_end_cost is not None:
        dead_ends[day_types[-1], : len(automaton.dead_end_cost)] = automaton.dead_end_cost
    return day_types, tables, dead_ends
