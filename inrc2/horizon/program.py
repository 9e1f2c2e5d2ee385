"""Compiles one type of day of an automaton into the row finder's straight-line program.

A state's cost to go is a minimum over its steps. Most states end a run in the same ways, so the
minimum is taken pair by pair, and each pair that differs only by a constant is computed once.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from inrc2._support.arrays import Floats, Ints

Leaf = tuple[int, int, int]  # A step's value, tally and target state.
Merge = tuple[int, int, float, float]  # Two places, and the cost added to each.
_Table = tuple[tuple[Any, ...], ...]


@dataclass(frozen=True)
class DayProgram:
    """Places are the leaves, and then the merges. The last merges are the states, in order."""

    leaves: list[Leaf]
    merges: list[Merge]
    states: int


def compile_day(following: Ints, cost: Floats, tally: Ints) -> DayProgram:
    """Tables are [state, value]. A *tally* names the counts that a step adds."""
    tables = (tuple(map(tuple, table.tolist())) for table in (following, cost, tally))
    return _compiled(*tables)


@lru_cache(maxsize=256)
def _compiled(following: _Table, cost: _Table, tally: _Table) -> DayProgram:
    """Remembered, as each job and the bound compile the same days."""
    steps = [
        [
            ((value, tallies[value], targets[value]), price)
            for value, price in enumerate(prices)
            if price < np.inf
        ]
        for targets, prices, tallies in zip(following, cost, tally, strict=True)
    ]
    steps = [own for own in steps if own]  # The others only fill up the table.
    uses = Counter(leaf for own in steps for leaf, _ in own)
    leaves = sorted(uses)
    place = {leaf: index for index, leaf in enumerate(leaves)}
    # By how many merges deep they lie, so that neighbours in the program never wait on each other.
    shared: dict[Merge, int] = {}
    depth = [0] * len(leaves)
    last: list[Merge] = []
    for own in steps:
        # Popular targets first, because only a common start can be shared.
        own.sort(key=lambda step: (-uses[step[0]], step[0]))
        so_far, paid = place[own[0][0]], own[0][1]
        for leaf, price in own[1:-1]:
            least = min(paid, price)
            merge = so_far, place[leaf], paid - least, price - least
            if merge not in shared:
                shared[merge] = len(depth)
                depth.append(depth[so_far] + 1)
            so_far = shared[merge]
            paid = least
        last.append((so_far, place[own[-1][0]], paid, own[-1][1]))
    moved = np.argsort(np.argsort(depth, kind="stable")).tolist()
    merges = [*sorted(shared, key=lambda merge: moved[shared[merge]]), *last]
    return DayProgram(leaves, [(moved[a], moved[b], x, y) for a, b, x, y in merges], len(steps))
