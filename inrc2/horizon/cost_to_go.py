"""The cost-to-go: what the days after the horizon will cost, given how the schedules end.

An *ending* is a schedule's last state with its final counts. Tables by ending are [nurse, state,
counts], with 16 combinations of counts. The cost-to-go has three parts: a cost for each nurse's
ending, a quadratic term that couples the endings, and a penalty on the risk of infeasibility.
"""

from dataclasses import dataclass

from inrc2._support.arrays import Floats, Ints


@dataclass(frozen=True)
class Crowding:
    """Each ending has a vector, its *footprint*, and |their sum|² / 2 is due."""

    footprints: Floats  # [footprint, direction], float32. The directions are a multiple of 8.
    footprint_of: Ints  # By ending.


@dataclass(frozen=True)
class Guard:
    """Risks to the next day's minima, each charged by the nurses whom their last shift blocks."""

    blocks: Ints  # [kind + 1, last value, risk]; the last kind is nobody.
    cost: Floats  # [risk, nurses blocked], float32


@dataclass(frozen=True)
class CostToGoTables:
    by_ending: Floats
    crowding: Crowding
    guard: Guard
    kind: Ints  # [nurse]: their place in the guard's table.
