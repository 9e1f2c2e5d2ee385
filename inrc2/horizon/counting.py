"""Turns a machine that counts into what a side constraint needs."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from inrc2._core.side_constraints import expected_counts
from inrc2._support.arrays import Floats
from inrc2.horizon.automata import Machine, stacked, tabulate
from inrc2.horizon.problem import CountingAutomaton

_DAYS_OFF = 0.4  # Their share in the schedules for which a day's part in the count is estimated.
_NEGLIGIBLE = 0.02


class Counting(NamedTuple):
    automaton: CountingAutomaton
    estimates: Floats  # [day, value]: what it can be expected to add.
    highest: int  # No count is higher.


def counting_by(
    machine: Machine, start: Hashable, values: Sequence[object], most_states: int
) -> Counting:
    """Over the days of the machine's kinds."""
    no_ceilings = np.full(len(values), np.inf)
    whole, _ = tabulate(machine, [start], values, no_ceilings, most_states, len(machine.kinds))
    day_type, table, _advice = stacked(whole)
    automaton = CountingAutomaton(
        day_type.astype(np.intc), table.next, table.counted, int(whole.starts[0])
    )
    chances = np.full(len(values), (1 - _DAYS_OFF) / (len(values) - 1))
    chances[0] = _DAYS_OFF
    estimates = expected_counts(automaton, chances)
    estimates[estimates < _NEGLIGIBLE] = 0
    return Counting(automaton, estimates, int(table.counted.max(axis=(1, 2))[day_type].sum()))
