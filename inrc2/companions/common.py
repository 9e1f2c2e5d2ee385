"""What the three models share: their outcome, their annealer, and exact matching."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from inrc2._support import late
from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.errors import InputError

_MOST_PAIRS = 10**8


class ImpossibleError(Exception):
    """Valid data for which no plan exists. The text names the cause."""


@dataclass(frozen=True)
class ModelResult:
    figures: dict[str, Any]
    header: list[str]
    plan: list[list[object]]
    notes: list[str] = field(default_factory=list)
    feasible: bool = True
    grid: list[str] = field(default_factory=list)  # The plan as lines of people by days.


def gap(value: float, optimum: float) -> float | None:
    """In percent. There is none to an optimum of 0."""
    if not optimum:
        return None if value else 0.0
    return round(100 * abs(value - optimum) / abs(optimum), 2)


def plain(number: float) -> float:
    return int(number) if number == int(number) else round(float(number), 6)


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:10]) + (f" and {len(names) - 10} more" if len(names) > 10 else "")


class Landscape(Protocol):
    def propose(self, rng: random.Random) -> float:
        """Draws a move, and returns its change in cost."""

    def accept(self) -> None:
        """Makes the move last proposed."""

    def snapshot(self) -> Ints: ...


def anneal(landscape: Landscape, hottest: float, coldest: float, trials: int, seed: int) -> Ints:
    """Cools by 1% after each round of trials, and returns the best state seen."""
    rng = random.Random(seed)
    temperature = hottest
    best = landscape.snapshot()
    above_best = 0.0
    while temperature > coldest:
        for _ in range(trials):
            change = landscape.propose(rng)
            if change <= 0 or rng.random() < math.exp(-change / temperature):
                landscape.accept()
                above_best += change
                if above_best < -1e-9:
                    best = landscape.snapshot()
                    above_best = 0.0
        temperature *= 0.99
    return best


def check_size(rows: int, columns: int) -> None:
    if rows * columns > _MOST_PAIRS:
        raise InputError(
            f"{rows} × {columns} possible pairs are above the limit of {_MOST_PAIRS:,}"
        )


def cheapest_matching(cost: Floats) -> Ints:
    """Each row's column. Infinity forbids a pair."""
    return np.asarray(late.scipy.optimize.linear_sum_assignment(cost)[1])


def crowded_rows(allowed: Bools) -> tuple[Ints, Ints] | None:
    """Rows with too few columns between them, and those columns. None if all can be matched."""
    column_of = late.scipy.sparse.csgraph.maximum_bipartite_matching(
        late.scipy.sparse.csr_matrix(allowed), perm_type="column"
    )
    if (column_of >= 0).all():
        return None
    rows = np.arange(len(allowed)) == np.argmin(column_of)
    while True:
        columns = np.flatnonzero(allowed[rows].any(axis=0))
        if ((grown := rows | np.isin(column_of, columns)) == rows).all():
            return np.flatnonzero(rows), columns
        rows = grown
