"""A machine that counts, as a side constraint. It is the fallback for a count that is no sum."""

from collections.abc import Callable, Hashable

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.errors import InputError
from inrc2.horizon.automata import Machine, TooManyStatesError
from inrc2.horizon.counting import Counting, counting_by
from inrc2.horizon.problem import SideConstraint
from inrc2.planner import limits
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.model import Rule, Value, WardModel


def add_counted(
    tables: ScheduleTables,
    rule: Rule,
    machine: Machine,
    start: Hashable,
    first_day: int,
    cost_of: Callable[[Ints], Floats],
) -> None:
    """The machine's kinds are those of the days from the first on. `cost_of` takes counts."""
    try:
        counting = tables.ward.derived(_counting, machine, start, tuple(tables.values))
    except TooManyStatesError:
        cause = f"the rule {rule.name!r} needs more than the limit of {limits.STATES:,} states"
        raise InputError(f"{cause}; shorten it") from None
    if (cost := cost_of(np.arange(counting.highest + 1))).any():
        tables.side_constraints.append(
            SideConstraint(
                counting.estimates, cost, first_day=first_day, automaton=counting.automaton
            )
        )


def _counting(
    _: WardModel, machine: Machine, start: Hashable, values: tuple[Value, ...]
) -> Counting:
    return counting_by(machine, start, values, limits.STATES)
