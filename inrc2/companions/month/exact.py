"""The proven optimum: from the pooled relaxation if that is tight, else from the full program."""

import time

import numpy as np

from inrc2._support import late
from inrc2._support.arrays import Ints
from inrc2.companions.month.model import MOST_NIGHTS, NIGHT, Month, cost_of
from inrc2.companions.month.pooled import pooled_roster


def best_roster(
    month: Month, weights: dict[str, float], seconds: float
) -> tuple[Ints, float, bool]:
    """The best roster found, a lower bound on any roster's cost, and whether the two meet."""
    deadline = time.monotonic() + seconds
    pooled = pooled_roster(month, weights, seconds / 2)
    if pooled and cost_of(month, weights, pooled[0]) <= pooled[1] + 1e-3:
        return *pooled, True
    works, bound, proven = nurse_by_nurse(month, weights, max(deadline - time.monotonic(), 0.01))
    if pooled and not proven:
        works = min(works, pooled[0], key=lambda roster: cost_of(month, weights, roster))
        bound = max(bound, pooled[1])
    return works, bound, proven


def nurse_by_nurse(
    month: Month, weights: dict[str, float], seconds: float
) -> tuple[Ints, float, bool]:
    """The paper's integer program, with a paid slack on every rule."""
    shape = len(month.names), len(month.days), len(month.shifts)
    x = np.arange(np.prod(shape)).reshape(shape)
    costs = [1.0] * x.size
    limits: list[float] = []
    entries: list[tuple[float, int, int]] = []

    def at_most(rule: str, terms: list[tuple[int, float]], limit: float, unit: float = 1) -> None:
        entries.extend((factor, len(limits), column) for column, factor in terms)
        entries.append((-unit, len(limits), len(costs)))
        limits.append(limit)
        costs.append(weights[rule])

    def sum_of(columns: Ints, factor: float = 1) -> list[tuple[int, float]]:
        return [(column, factor) for column in columns.ravel().tolist()]

    for day, index in np.ndindex(shape[1:]):
        at_most("R1", sum_of(x[:, day, index], -1), -month.shifts[index].minimum)
        at_most("R2", sum_of(x[:, day, index]), month.shifts[index].maximum)
    for row, hours in zip(x, month.usable_hours, strict=True):
        worked = [t for i, shift in enumerate(month.shifts) for t in sum_of(row[:, i], shift.hours)]
        at_most("R4", worked, hours, month.longest_shift)
        for day in range(shape[1]):
            at_most("R6", sum_of(row[day]), 1)
            if day:
                # Working both day shifts after a night is two violations. This row counts one, or
                # lets the day's R6 slack stand in; it tightens the relaxation a great deal.
                entries.extend([(-1, len(limits), len(costs) - 1 + k) for k in range(3)])
                entries.extend(
                    (1, len(limits), c) for c in [row[day - 1, NIGHT], *row[day, :NIGHT]]
                )
                limits.append(1)
                for early in row[day, :NIGHT]:
                    at_most("R3", [(row[day - 1, NIGHT], 1), (early, 1)], 1)
            if day >= MOST_NIGHTS:
                at_most("R5", sum_of(row[day - MOST_NIGHTS : day + 1, NIGHT]), MOST_NIGHTS)

    factors, rows, columns = zip(*entries, strict=True)
    result = late.scipy.optimize.milp(
        costs,
        constraints=late.scipy.optimize.LinearConstraint(
            late.scipy.sparse.coo_matrix((factors, (rows, columns))), ub=limits
        ),
        integrality=np.ones(len(costs)),
        bounds=late.scipy.optimize.Bounds(0, np.where(np.arange(len(costs)) < x.size, 1, np.inf)),
        options={"time_limit": seconds, "mip_rel_gap": 0},
    )
    works = np.zeros(shape, int) if result.x is None else np.rint(result.x[x]).astype(int)
    proven = result.status == 0
    return works, round(result.fun, 4) if proven else max(result.mip_dual_bound or 0, 0), proven
