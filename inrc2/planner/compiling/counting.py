"""A machine that counts, as a side constraint. It is the fallback for a count that is no sum."""

from collections.abc import Callable, Hashable

import numpy as np

from inrc2._core.side_constraints import expected_counts
from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.automata import Machine, stacked, tabulate
from inrc2.horizon.problem import CountingAutomaton, SideConstraint
from inrc2.planner import limits
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.model import Value, WardModel

_DAYS_OFF = 0.4  # Their share in the schedules for which a day's part in the count is estimated.
_NEGLIGIBLE = 0.02


def add_counted(
    tables: ScheduleTables,
    machine: Machine,
    start: Hashable,
    first_day: int,
    cost_of: Callable[[Ints], Floats],
) -> None:
    """The machine's kinds are those of the days from the first on. `cost_of` takes counts."""
    automaton, estimates, most = tables.ward.derived(
        _counting, machine, start, tuple(tables.values)
    )
    if (cost := cost_of(np.arange(most + 1))).any():
        side = SideConstraint(estimates, cost, first_day=first_day, automaton=automaton)
        tables.side_constraints.append(side)


def _counting(
    _: WardModel, machine: Machine, start: Hashable, values: tuple[Value, ...]
) -> tuple[CountingAutomaton, Floats, int]:
    """Also what each [day, value] can be expected to add, and the most that all can."""
    no_ceilings = np.full(len(values), np.inf)
    whole = tabulate(machine, [start], values, no_ceilings, limits.STATES, len(machine.kinds))[0]
    day_type, table, _advice = stacked(whole)
    automaton = CountingAutomaton(
        day_type.astype(np.intc), table.next, table.counted, int(whole.starts[0])
    )
    chances = np.full(len(values), (1 - _DAYS_OFF) / (len(values) - 1))
    chances[0] = _DAYS_OFF
    estimates = expected_counts(automaton, chances)
    estimates[estimates < _NEGLIGIBLE] = 0
    return automaton, estimates, int(table.counted.max(axis=(1, 2))[day_type].sum())
