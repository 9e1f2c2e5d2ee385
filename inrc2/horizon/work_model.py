"""The work model: what each step of the engine takes, in the reference machine's nanoseconds.

benchmarks/engine_speed.py fits the weights.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

from inrc2._core.pricing import PricingProblem
from inrc2._support.highs import LinearProgram
from inrc2.horizon.problem import HorizonProblem


class SweepCounts(NamedTuple):
    """Of sweeps: counts of each kind of step, or the work of one such step."""

    operations: float = 0  # On a block of narrow lanes, in a whole automaton,
    wide_operations: float = 0
    arcs: float = 0  # or on a shortlist.
    wide_arcs: float = 0
    turn_days: float = 0  # A day of one nurse's turn,
    slots: float = 0  # and a value on it.
    cell_terms: float = 0
    side_items: float = 0  # A day and value that adds to a side constraint,
    linking_entries: float = 0  # or to a linking constraint.
    splice_looks: float = 0
    calls: float = 0  # From Python.


# They hold while the machine is at its slowest, so that the clock seldom ends a search.
WEIGHTS = SweepCounts(2.1, 10.5, 3.2, 20, 50, 17, 1.5, 7, 12, 6, 3e4)
_CACHED_BYTES = 6e6  # A pricing problem's table that is larger takes longer for each operation,
_MOST_SLOWDOWN = 2.5  # up to so many times.
DUALISED_TABLE = 1e4  # Setting up what one nurse adds to a dualised constraint,
DUALISED_ENTRY = 60  # and paying them for one day and value of it.
NEW_COLUMN = 2e5
RESTRICTING = 2e3  # For each column of the master problem.


def counts_of_sweep(
    problem: HorizonProblem, pricing_problems: Sequence[PricingProblem]
) -> SweepCounts:
    """Of one sweep without shortlists."""
    nurses = len(problem.members)
    days, values = problem.members[0].cost.shape
    sides = [side for member in problem.members for side in member.side_constraints]
    amounts = [table for each in problem.linking_constraints for table in each.amounts.values()]
    return SweepCounts(
        operations=sum(map(operations_of, pricing_problems)),
        turn_days=nurses * days,
        slots=nurses * days * values,
        cell_terms=problem.demand.target.size,
        side_items=sum(int(np.count_nonzero(side.counts)) for side in sides),
        linking_entries=sum(int(np.count_nonzero(table)) for table in amounts),
    )


def operations_of(pricing: PricingProblem) -> float:
    """Of one query. They count for more where its table outgrows the processor's caches."""
    table_bytes = 2 * pricing.days * pricing.states * pricing.width
    return pricing.operations * min(max(table_bytes / _CACHED_BYTES, 1), _MOST_SLOWDOWN)


def of_sweeps(counts: SweepCounts, weights: SweepCounts) -> float:
    return sum(count * weight for count, weight in zip(counts, weights, strict=True))


def of_transitions(state: Hashable, values: int) -> float:
    """A machine's steps from one state, in Python. Each part of a nested state takes a while."""
    parts = len(state[0]) if isinstance(state, tuple) and isinstance(state[0], tuple) else 0
    return 5e3 + values * (2e3 + 1.2e3 * parts)


def of_machine_table(steps: int) -> float:
    return 2e4 + 400 * steps


def of_product(tables: int, steps: int) -> float:
    return 3e4 + 2.5e4 * tables + 40 * steps


def of_minimising(tables: int, steps: int, passes: int) -> float:
    return 5e4 + (2e4 + 4e3 * passes) * tables + (10 + 10 * passes) * steps


def of_sweeper(problem: HorizonProblem) -> float:
    """Setting one up, with its pricing problems."""
    distinct = {member.rules for member in problem.members}
    steps = sum(rules.cost.size for rules in distinct)
    day_types = sum(len(rules.cost) for rules in distinct)
    counts = counts_of_sweep(problem, ())
    entries = counts.side_items + counts.linking_entries + counts.slots
    return 3e6 + 5e5 * len(distinct) + 1.5e5 * day_types + 200 * steps + 200 * entries


def of_exact_pricing(operations: float) -> float:
    return 2e5 + WEIGHTS.wide_operations * operations


def of_branch_and_price(pricing_problems: Sequence[PricingProblem]) -> float:
    """Setting it up, beside an engine with these pricing problems."""
    steps = sum(pricing.steps_count for pricing in set(pricing_problems))
    return 3e7 + 5e5 * len(pricing_problems) + 2000 * steps


def of_first_bound(pricing_problems: Sequence[PricingProblem], lanes: Sequence[int]) -> float:
    """`lanes` are those of each nurse's exact corridor."""
    exact = sum(
        of_exact_pricing(pricing.operations * exact_lanes / pricing.width)
        for pricing, exact_lanes in zip(pricing_problems, lanes, strict=True)
    )
    return of_branch_and_price(pricing_problems) + 2 * exact


def of_master(program: LinearProgram) -> float:
    """Setting it up."""
    return 1.5e4 * (program.constraints + program.variables)


def of_pivots(program: LinearProgram) -> float:
    """Its last call."""
    return 2e6 + (4 * program.entries + 70 * program.constraints) * program.pivots
