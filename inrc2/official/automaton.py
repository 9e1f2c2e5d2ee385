"""One automaton for each contract, whose steps carry S2 and S3 or are forbidden by H3."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError
from inrc2.official.model import Contract, NurseHistory, Range, ShiftType
from inrc2.official.scoring.rules import REST_RUN_WEIGHT, SHIFT_RUN_WEIGHT, WORK_RUN_WEIGHT

# A maximum further off than this is not counted towards. That is exact for two weeks, and keeps
# maxima such as 56 from multiplying the states.
REACH = 14


class State(NamedTuple):
    value: int  # 0 for a day off, else 1 + the shift.
    run: int  # Days with this value.
    work_run: int


def _kept(count: int, limits: Range, reach: int) -> int:
    """The smallest counter that has the same future as this one."""
    if count > limits.minimum and limits.maximum - count > reach:
        return max(limits.minimum, 1)
    return min(count, max(limits.maximum, 1))


def _too_short(count: int, limits: Range) -> int:
    return max(limits.minimum - count, 0) if count else 0


class Automaton:
    """The states that the nurses' histories can reach. Tables are [state, value]."""

    def __init__(
        self,
        contract: Contract,
        shifts: Sequence[ShiftType],
        barred: Bools,
        pasts: Sequence[NurseHistory],
        max_states: int,
        reach: int = REACH,
    ) -> None:
        self.contract, self._reach = contract, reach
        self._limits = [contract.rest_run, *(shift.run for shift in shifts)]
        self._value = {None: 0} | {shift.name: value for value, shift in enumerate(shifts, 1)}
        values = range(len(self._limits))

        states = sorted({self._state_of(past) for past in pasts})
        self._index = {state: index for index, state in enumerate(states)}
        steps = []
        for state in states:  # The list grows while we walk it.
            steps.append([self._step(state, value) for value in values])
            for after, _ in steps[-1]:
                if after not in self._index:
                    self._index[after] = len(states)
                    states.append(after)
            if len(states) > max_states:
                raise InputError(
                    f"contract {contract.name!r} has too many combinations of run lengths for "
                    "this many nurses; shorten the longest minimum runs"
                )

        self.last_value: Ints = np.array([state.value for state in states], np.intc)
        self.next: Ints = np.array([[self._index[to] for to, _ in row] for row in steps], np.intc)
        self.cost: Floats = np.array([[cost for _, cost in row] for row in steps], float)
        self.forbidden: Bools = barred[self.last_value]

    def __len__(self) -> int:
        return len(self.last_value)

    def start(self, past: NurseHistory) -> int:
        return self._index[self._state_of(past)]

    def reachable(self, start: int) -> Bools:
        """[day, state]: where a nurse can be on each morning from Monday to the next Monday."""
        live = np.zeros((8, len(self)), bool)
        live[0, start] = True
        for day in range(7):
            live[day + 1, self.next[live[day, :, None] & ~self.forbidden]] = True
        return live

    def _state_of(self, past: NurseHistory) -> State:
        value = self._value[past.last_shift]
        return self._capped(value, past.shift_run if value else past.rest_run, past.work_run)

    def _capped(self, value: int, run: int, work_run: int) -> State:
        limits, work = self._limits[value], self.contract.work_run
        # Nobody works two weeks past their maximum to reach a shift's, so that one stays cheap.
        reach = REACH if value and limits.maximum > work.maximum + REACH else self._reach
        return State(value, _kept(run, limits, reach), _kept(work_run, work, self._reach))

    def _step(self, state: State, value: int) -> tuple[State, int]:
        def weight(of: int) -> int:
            return SHIFT_RUN_WEIGHT if of else REST_RUN_WEIGHT

        run = state.run + 1 if value == state.value else 1
        work_run = state.work_run + 1 if value else 0
        cost = weight(value) * (run > self._limits[value].maximum)
        cost += WORK_RUN_WEIGHT * (work_run > self.contract.work_run.maximum)
        if value != state.value:
            cost += weight(state.value) * _too_short(state.run, self._limits[state.value])
        if not value:
            cost += WORK_RUN_WEIGHT * _too_short(state.work_run, self.contract.work_run)
        return self._capped(value, run, work_run), cost
