"""One contract's rules on runs (S2, S3) and successions (H3), as a weighted automaton."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError
from inrc2.horizon.automata import DAILY, TooManyStatesError, Transition, tabulate

# A maximum further off than this is not counted towards. That is exact for two weeks, and keeps
# maxima such as 56 from multiplying the states.
_REACH = 14


class RunLimits(NamedTuple):
    """The days that a run should last, and the cost of each one too few or too many."""

    minimum: int
    maximum: int
    weight: float
    counted: int | None = None  # Every length up to this is told apart, whatever its future.

    def capped(self, length: int) -> int:
        """The shortest run that has the same future as this one."""
        if self.counted is not None:
            return min(length, self.counted)
        if length > self.minimum and self.maximum - length > _REACH:
            return max(self.minimum, 1)
        return min(length, max(self.maximum, 1))

    def cost_of_reaching(self, length: int) -> float:
        return self.weight if length > self.maximum else 0

    def cost_of_ending(self, length: int) -> float:
        return self.weight * max(self.minimum - length, 0) if length else 0


class RunState(NamedTuple):
    """The runs that are open after some day."""

    value: int  # 0 for a day off, else 1 + the shift.
    run: int  # Days in a row with this value.
    work_run: int  # Working days in a row.


@dataclass(frozen=True)
class RunMachine:
    """A `Machine` of inrc2.horizon.automata, to which all days are alike."""

    by_value: tuple[RunLimits, ...]
    work: RunLimits
    kinds = (None,)
    cycle = DAILY

    def capped(self, value: int, run: int, work_run: int) -> RunState:
        return RunState(value, self.by_value[value].capped(run), self.work.capped(work_run))

    def transition(self, state: RunState, _: None, value: int) -> Transition:
        run = state.run + 1 if value == state.value else 1
        work_run = state.work_run + 1 if value else 0
        cost = self.by_value[value].cost_of_reaching(run) + self.work.cost_of_reaching(work_run)
        if value != state.value:
            cost += self.by_value[state.value].cost_of_ending(state.run)
        if not value:
            cost += self.work.cost_of_ending(state.work_run)
        return Transition(self.capped(value, run, work_run), cost)


class ContractAutomaton:
    """The states that some first states can reach. Tables are [state, value].

    A step that H3 forbids keeps its target and its cost, as the thesis's search may take it.
    """

    def __init__(
        self, machine: RunMachine, barred: Bools, starts: Iterable[RunState], most_states: int
    ) -> None:
        """`barred` is H3, [value the day before, value]."""
        self._machine = machine
        first_states = sorted({machine.capped(*state) for state in starts})
        values = range(len(barred))
        no_ceilings = np.full(len(values), np.inf)
        try:
            automaton, states = tabulate(
                machine, first_states, values, no_ceilings, most_states, days=1
            )
        except TooManyStatesError:
            raise InputError(
                "a contract has too many combinations of run lengths for this many people; "
                "shorten the longest minimum runs"
            ) from None
        (table,) = automaton.tables
        self.states: list[RunState] = states
        self.last_value: Ints = np.array([state.value for state in states], np.intc)
        self.next: Ints = table.next.astype(np.intc, "C")
        self.cost: Floats = np.ascontiguousarray(table.cost)
        self.forbidden: Bools = barred[self.last_value]

    def __len__(self) -> int:
        return len(self.states)

    def start(self, state: RunState) -> int:
        return self.states.index(self._machine.capped(*state))

    def reachable(self, start: int) -> Bools:
        """[day, state]: where a nurse can be on each morning from Monday to the next Monday."""
        live = np.zeros((8, len(self)), bool)
        live[0, start] = True
        for day in range(7):
            possible_steps = live[day, :, None] & ~self.forbidden
            live[day + 1, self.next[possible_steps]] = True
        return live

    def endings(self, start: int) -> Bools:
        """[state, weekend worked, days worked]: how a week can end, even if it violates H3."""
        live = np.zeros((len(self), 2, 8), bool)
        live[start, 0, 0] = True
        for day in range(7):
            states, weekends, days = np.nonzero(live)
            live = np.zeros_like(live)
            for value in range(self.next.shape[1]):
                works = value > 0
                live[self.next[states, value], weekends | (works and day >= 5), days + works] = True
        return live
