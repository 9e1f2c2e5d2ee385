"""The work model: what each step of the engine takes, in the reference machine's nanoseconds.

benchmarks/engine_speed.py fits the weights. Work ends a search, so that a seed repeats.
"""

from collections.abc import Sequence
from typing import NamedTuple

from inrc2._core.pricing import PricingProblem
from inrc2._support.highs import LinearProgram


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


# Wide lanes are too rare to fit: their weights follow from having four times the bytes.
WEIGHTS = SweepCounts(2.1, 8.4, 3.2, 12.8, 50, 17, 1.5, 8.5, 22, 2, 3e4)
NEW_ROW = 2e5  # Of the master.
BARRING = 2e3  # For each schedule of the master.


def of_sweeps(counts: SweepCounts, weights: SweepCounts) -> float:
    return sum(count * weight for count, weight in zip(counts, weights, strict=True))


def of_exact_row(operations: float) -> float:
    return 2e5 + 1.3 * WEIGHTS.wide_operations * operations


def of_prover(pricing_problems: Sequence[PricingProblem]) -> float:
    """Setting it up, beside an engine with these pricing problems."""
    return (
        3e7
        + 5e5 * len(pricing_problems)
        + 2000 * sum(pricing.steps_count for pricing in set(pricing_problems))
    )


def of_first_bound(pricing_problems: Sequence[PricingProblem], lanes: Sequence[int]) -> float:
    """`lanes` are each nurse's, for an exact schedule."""
    rows = zip(pricing_problems, lanes, strict=True)
    exact = sum(of_exact_row(one.operations * wanted / one.width) for one, wanted in rows)
    return of_prover(pricing_problems) + 2 * exact


def of_master(program: LinearProgram) -> float:
    """Setting it up."""
    return 1.5e4 * (program.constraints + program.variables)


def of_pivots(program: LinearProgram) -> float:
    """Its last call."""
    return 2e6 + (4 * program.entries + 70 * program.constraints) * program.pivots
