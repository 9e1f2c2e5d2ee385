"""Builds a schedule's weighted automaton from small machines, one for each rule on days in a row.

This is the automaton of a `regular` constraint with costs (Pesant 2004; Demassey, Pesant and
Rousseau 2006). `tabulate` builds one machine's reachable states, `product` runs two automata at
once, and `minimised` merges equivalent states.

If a machine's transitions depend on the weekday, each weekday is a *phase* with states of its own,
so that Tuesday does not carry what only Sunday must know. If they depend on the date, each day is a
phase, and the automaton is a layered graph.
"""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from inrc2._core.automata import minimal_tables, product_tables
from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model

# A machine's cycle: the days after which the same states come round again.
DAILY, WEEKLY, NO_CYCLE = 1, 7, 0
_BARRED = -1

Kind = TypeVar("Kind", bound=Hashable)


class Transition(NamedTuple):
    state: Hashable
    cost: float = 0
    counted: int = 0  # What it adds to the schedule's count, which is mostly that of weekends.


class Machine(Protocol):
    """A rule as it reads a schedule from left to right. Equal machines share their tables."""

    def __hash__(self) -> int: ...

    @property
    def kinds(self) -> Sequence[Hashable]:
        """[day]: all that the machine must know about that day."""

    @property
    def cycle(self) -> int:
        """Any cycle gives the right costs. The fitting one gives the fewest states and tables."""

    def transition(self, state: Any, kind: Any, value: Any) -> Transition: ...


class TransitionTable(NamedTuple):
    """One type of day. Each is [state, value], and an infinite cost bars a step."""

    next: Ints
    cost: Floats
    counted: Ints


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

    @property
    def steps(self) -> int:
        return sum(table.cost.size for table in self.tables)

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
    meter: WorkMeter | None = None,
) -> tuple[Automaton, list[Any]]:
    """The machine's automaton, and its states in the order in which they were found.

    A step that costs its value's ceiling, or more, is barred. If the machine knows fewer days, each
    further one is like the day a week before it. It stops once the `meter` is exhausted.
    """
    kinds = list(machine.kinds[:days])
    while len(kinds) < days:
        kinds.append(kinds[-7])
    phases = machine.cycle or days + 1
    kind_numbers = _numbered(kinds)
    day_type, types = _day_types(kind_numbers.tolist(), phases)
    kind_of = dict(zip(kind_numbers.tolist(), kinds, strict=True))
    explorer = _Explorer(machine, kind_of, tuple(values), ceilings.tolist(), meter or WorkMeter())

    start_codes = list(map(explorer.code_of, starts))
    reached = explorer.reachable(start_codes, types, phases, most_states)
    numbers = [{code: number for number, code in enumerate(sorted(codes))} for codes in reached]
    tables = [
        explorer.table(kind, numbers[phase], numbers[(phase + 1) % phases]) for phase, kind in types
    ]
    start_numbers = np.array([numbers[0][code] for code in start_codes])
    return Automaton(day_type, tables, start_numbers, list(map(len, numbers))), explorer.states


class _Steps(NamedTuple):
    """From one state, on one kind of day. Each is [value]."""

    codes: list[int]  # Of the next states. A barred step has _BARRED.
    costs: list[float]
    counted: list[int]


class _Explorer:
    """Finds a machine's states. Each gets a *code*, in the order in which they are found."""

    def __init__(
        self,
        machine: Machine,
        kinds: Mapping[int, Hashable],
        values: tuple[object, ...],
        ceilings: Sequence[float],
        meter: WorkMeter,
    ) -> None:
        self.states: list[Hashable] = []
        self._machine = machine
        self._kinds = kinds
        self._values = values
        self._ceilings = ceilings
        self._meter = meter
        self._codes: dict[Hashable, int] = {}
        self._steps: dict[tuple[int, int], _Steps] = {}

    def code_of(self, state: Hashable) -> int:
        code = self._codes.setdefault(state, len(self.states))
        if code == len(self.states):
            self.states.append(state)
        return code

    def reachable(
        self, starts: list[int], types: list[tuple[int, int]], phases: int, most_states: int
    ) -> list[set[int]]:
        """[phase]: the codes that a breadth-first search reaches."""
        kinds_in: list[list[int]] = [[] for _ in range(phases)]
        for phase, kind in types:
            kinds_in[phase].append(kind)
        reached: list[set[int]] = [set() for _ in range(phases)]
        reached[0].update(starts)
        phase, frontier = 0, set(starts)
        while frontier:
            following = (phase + 1) % phases
            known = reached[following]
            found: set[int] = set()
            for kind in kinds_in[phase]:
                for code in sorted(frontier):
                    found |= set(self._steps_from(code, kind).codes) - known - {_BARRED}
                    if len(found) + len(known) > most_states:
                        raise TooManyStatesError
            known |= found
            phase, frontier = following, found
        return reached

    def table(
        self, kind: int, numbers: Mapping[int, int], next_numbers: Mapping[int, int]
    ) -> TransitionTable:
        """Both give the number of each code in its phase."""
        lines = [self._steps_from(code, kind) for code in numbers]
        following = [[next_numbers.get(code, 0) for code in line.codes] for line in lines]
        self._meter.charge(work_model.of_machine_table(len(lines) * len(self._values)))
        return TransitionTable(
            np.array(following, np.intc),
            np.array([line.costs for line in lines], float),
            np.array([line.counted for line in lines], np.intc),
        )

    def _steps_from(self, code: int, kind: int) -> _Steps:
        if steps := self._steps.get((code, kind)):
            return steps
        state = self.states[code]
        self._meter.charge(work_model.of_transitions(state, len(self._values)))
        self._meter.check()
        steps = self._steps[code, kind] = _Steps([], [], [])
        transitions = _transitions(self._machine, state, self._kinds[kind], self._values)
        for transition, ceiling in zip(transitions, self._ceilings, strict=True):
            following = self.code_of(transition.state)
            is_barred = transition.cost >= ceiling
            steps.codes.append(_BARRED if is_barred else following)
            steps.costs.append(np.inf if is_barred else transition.cost)
            steps.counted.append(transition.counted)
        return steps


@lru_cache(maxsize=2**14)
def _transitions(
    machine: Machine, state: Hashable, kind: Hashable, values: tuple[object, ...]
) -> list[Transition]:
    """Cached, as each contract's automaton takes these same steps."""
    return [machine.transition(state, kind, value) for value in values]


def _numbered(items: Sequence[Hashable]) -> Ints:
    """A number for each item, the same for equal ones, in the order in which they come."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(item, len(numbers)) for item in items])


def _day_types(kinds: Sequence[Kind], phases: int) -> tuple[Ints, list[tuple[int, Kind]]]:
    """Each day's type, and each type's phase and kind."""
    days = [(day % phases, kind) for day, kind in enumerate(kinds)]
    return _numbered(days), list(dict.fromkeys(days))


def product(first: Automaton, second: Automaton, most_states: int, meter: WorkMeter) -> Automaton:
    """The automaton that runs both at once, and adds up their costs."""
    phases = max(len(first.sizes), len(second.sizes))
    pairs = list(zip(first.day_type.tolist(), second.day_type.tolist(), strict=True))
    day_type, types = _day_types(pairs, phases)
    joined = product_tables(
        [(first.tables[own], second.tables[other]) for _, (own, other) in types],
        [phase for phase, _ in types],
        phases,
        list(zip(first.starts.tolist(), second.starts.tolist(), strict=True)),
        most_states,
    )
    if joined is None:
        most_steps = len(types) * most_states * first.tables[0].cost.shape[1]
        meter.charge(work_model.of_product(len(types), most_steps) / 4)  # It gave up on the way.
        raise TooManyStatesError
    tables, starts, sizes = joined
    both = Automaton(day_type, list(map(TransitionTable._make, tables)), np.array(starts), sizes)
    meter.charge(work_model.of_product(len(types), both.steps))
    return both


def minimised(automaton: Automaton, meter: WorkMeter) -> Automaton:
    """Merges the states of a phase from which every schedule costs the same."""
    first_days = np.unique(automaton.day_type, return_index=True)[1]  # [type of day]
    phase_of = (first_days % len(automaton.sizes)).tolist()
    tables, classes, passes = minimal_tables(automaton.tables, phase_of, automaton.sizes)
    meter.charge(work_model.of_minimising(len(tables), automaton.steps, passes))
    sizes = [int(numbers.max(initial=-1)) + 1 for numbers in classes]
    merged = list(map(TransitionTable._make, tables))
    return Automaton(automaton.day_type, merged, classes[0][automaton.starts], sizes)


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
            table = TransitionTable(table.next, barred, np.zeros_like(table.counted))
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
            distinct.append(table)
        new_type[day_type] = numbers[content]

    shape = len(distinct), most_states, distinct[0].cost.shape[1]
    tables = TransitionTable(
        np.zeros(shape, np.intc), np.full(shape, np.inf), np.zeros(shape, np.intc)
    )
    for number, table in enumerate(distinct):
        for whole, part in zip(tables, table, strict=True):
            whole[number, : len(part)] = part
    advice = np.zeros(tables.cost.shape)
    for day_type, steering in automaton.advice.items():
        advice[new_type[day_type], : len(steering)] = steering
    return new_type[automaton.day_type], tables, advice
