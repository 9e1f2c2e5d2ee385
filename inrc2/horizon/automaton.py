"""The rules on runs and successions as an automaton, which both solvers step through."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError

# A maximum further off than this is not counted towards. That is exact for two weeks, and keeps
# maxima such as 56 from multiplying the states.
REACH = 14
NO_MAXIMUM = 10**6


class Run(NamedTuple):
    """The days that a run should last, and the cost of each one too few or too many."""

    minimum: int = 0
    maximum: int = NO_MAXIMUM
    short_cost: float = 0
    long_cost: float = 0

    def kept(self, count: int, reach: int) -> int:
        """The smallest counter that has the same future as this one."""
        if count > self.minimum and self.maximum - count > reach:
            return max(self.minimum, 1)
        return min(count, max(self.maximum, 1))

    def ending_cost(self, count: int) -> float:
        return self.short_cost * max(self.minimum - count, 0) if count else 0


class State(NamedTuple):
    value: int  # 0 for a day off, else 1 + the shift; after the shifts may come leave.
    run: int  # Days with this value.
    work_run: int


@dataclass(frozen=True)
class RunRules:
    runs: tuple[Run, ...]  # By value.
    work: Run
    shifts: int  # Values from 1 to this are work.
    succession: tuple[tuple[float, ...], ...]  # [before][value]: a cost. Infinity forbids it.


class Automaton:
    """The states that some first states can reach. Tables are [state, value]."""

    def __init__(
        self, rules: RunRules, starts: Iterable[State], max_states: int, reach: int = REACH
    ) -> None:
        self._rules, self._reach = rules, reach
        self.states = states = sorted({self._capped(*state) for state in starts})
        self._index = {state: index for index, state in enumerate(states)}
        steps = []
        for state in states:  # The list grows while we walk it.
            for value in range(len(rules.runs)):
                run = state.run + 1 if value == state.value else 1
                work_run = state.work_run + 1 if 0 < value <= rules.shifts else 0
                after = self._capped(value, run, work_run)
                if after not in self._index:
                    self._index[after] = len(states)
                    states.append(after)
                cost = rules.runs[value].long_cost * (run > rules.runs[value].maximum)
                cost += rules.work.long_cost * (work_run > rules.work.maximum)
                steps.append((self._index[after], cost))
            if len(states) > max_states:
                raise InputError(
                    "a contract has too many combinations of run lengths for this many people; "
                    "shorten the longest minimum runs"
                )

        following, cost = np.transpose(steps).reshape(2, len(states), -1)
        self.last_value: Ints = np.array([state.value for state in states], np.intc)
        self.next: Ints = following.astype(np.intc, "C")
        succession = np.array(rules.succession, float)[self.last_value]
        self.forbidden: Bools = succession == np.inf
        self._going_on = cost + np.where(self.forbidden, 0, succession)
        self.cost = self.cost_excusing(-1)

    def __len__(self) -> int:
        return len(self.last_value)

    def cost_excusing(self, length: int) -> Floats:
        """Each step's cost, if a run of this length is not too short: its start is unknown."""
        rules, values = self._rules, np.arange(self.next.shape[1])
        own, work = np.transpose(
            [
                (
                    rules.runs[state.value].ending_cost(state.run) * (state.run != length),
                    rules.work.ending_cost(state.work_run) * (state.work_run != length),
                )
                for state in self.states
            ]
        )[..., None]
        rests = (values == 0) | (values > rules.shifts)
        return np.ascontiguousarray(
            self._going_on + own * (values != self.last_value[:, None]) + work * rests
        )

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
        own, work = self._rules.runs[value], self._rules.work
        # Nobody works two weeks past their maximum to reach a shift's, so that one stays cheap.
        reach = REACH if value and own.maximum > work.maximum + REACH else self._reach
        return State(value, own.kept(run, reach), work.kept(work_run, self._reach))
