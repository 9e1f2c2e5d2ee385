"""The rules on runs and successions of one contract, as an automaton."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError

# A maximum further off than this is not counted towards. That is exact for two weeks, and keeps
# maxima such as 56 from multiplying the states.
REACH = 14


class Run(NamedTuple):
    """The days that a run should last, and the cost of each one too few or too many."""

    minimum: int
    maximum: int
    weight: float

    def kept(self, count: int) -> int:
        """The smallest counter that has the same future as this one."""
        if count > self.minimum and self.maximum - count > REACH:
            return max(self.minimum, 1)
        return min(count, max(self.maximum, 1))

    def going_on_cost(self, count: int) -> float:
        return self.weight if count > self.maximum else 0

    def ending_cost(self, count: int) -> float:
        return self.weight * max(self.minimum - count, 0) if count else 0


class State(NamedTuple):
    value: int  # 0 for a day off, else 1 + the shift.
    run: int  # Days with this value.
    work_run: int


@dataclass(frozen=True)
class RunRules:
    runs: tuple[Run, ...]  # By value.
    work: Run
    barred: Bools  # [before, value]


class Automaton:
    """The states that some first states can reach. Tables are [state, value]."""

    def __init__(self, rules: RunRules, starts: Iterable[State], max_states: int) -> None:
        self._rules = rules
        self.states = states = sorted({self._capped(*state) for state in starts})
        self._index = {state: index for index, state in enumerate(states)}
        steps = []
        capped = cache(self._capped)  # Most steps lead to a state that others lead to as well.
        for state in states:  # The list grows while we walk it.
            for value in range(len(rules.runs)):
                run = state.run + 1 if value == state.value else 1
                work_run = state.work_run + 1 if value else 0
                after = capped(value, run, work_run)
                if after not in self._index:
                    self._index[after] = len(states)
                    states.append(after)
                cost = rules.runs[value].going_on_cost(run) + rules.work.going_on_cost(work_run)
                steps.append((self._index[after], cost))
            if len(states) > max_states:
                raise InputError(
                    "a contract has too many combinations of run lengths for this many people; "
                    "shorten the longest minimum runs"
                )

        following, cost = np.transpose(steps).reshape(2, len(states), -1)
        self.last_value: Ints = np.array([state.value for state in states], np.intc)
        self.next: Ints = following.astype(np.intc, "C")
        self.forbidden: Bools = rules.barred[self.last_value]
        self.cost: Floats = np.ascontiguousarray(cost + self._ending_costs())

    def __len__(self) -> int:
        return len(self.last_value)

    def _ending_costs(self) -> Floats:
        """[state, value]: what the runs that a step ends are too short by."""
        rules = self._rules
        values = np.arange(len(rules.runs))
        own = np.array([[rules.runs[state.value].ending_cost(state.run)] for state in self.states])
        work = np.array([[rules.work.ending_cost(state.work_run)] for state in self.states])
        return np.asarray(own * (values != self.last_value[:, None]) + work * (values == 0))

    def start(self, state: State) -> int:
        return self._index[self._capped(*state)]

    def reachable(self, start: int) -> Bools:
        """[day, state]: where a nurse can be on each morning from Monday to the next Monday."""
        live = np.zeros((8, len(self)), bool)
        live[0, start] = True
        for day in range(7):
            live[day + 1, self.next[live[day, :, None] & ~self.forbidden]] = True
        return live

    def _capped(self, value: int, run: int, work_run: int) -> State:
        return State(value, self._rules.runs[value].kept(run), self._rules.work.kept(work_run))
