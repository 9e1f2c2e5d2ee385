"""Compiles one type of day of an automaton into a straight-line program for the pricing problem.

A state's cost-to-go is a minimum over its steps. Most states end a run in the same ways, so the
minimum is taken pair by pair, and each pair that differs only by a constant is computed once. This
is common subexpression elimination in the (min, +) algebra.
"""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from inrc2._support.arrays import Floats, Ints

_HashableTable = tuple[tuple[Any, ...], ...]


class Leaf(NamedTuple):
    """An input of the program: the cost-to-go after a step, with the cost of its value."""

    value: int
    increment: int  # Names the counts that the step adds.
    target: int


class Minimum(NamedTuple):
    """min(register a + cost a, register b + cost b)"""

    a: int
    b: int
    cost_a: float
    cost_b: float


@dataclass(frozen=True)
class DayProgram:
    """Its registers are the leaves and then the merges, of which the last are the states."""

    leaves: list[Leaf]
    merges: list[Minimum]
    states: int


def compile_day(following: Ints, cost: Floats, increment: Ints) -> DayProgram:
    """Tables are [state, value]."""
    return _compiled(_hashable(following), _hashable(cost), _hashable(increment))


def _hashable(table: Ints | Floats) -> _HashableTable:
    return tuple(map(tuple, table.tolist()))


@lru_cache(maxsize=256)
def _compiled(
    following: _HashableTable, cost: _HashableTable, increment: _HashableTable
) -> DayProgram:
    """Cached, as each job and the bound compile the same days."""
    steps_by_state = []
    for targets, costs, increments in zip(following, cost, increment, strict=True):
        allowed = [value for value, step_cost in enumerate(costs) if step_cost < np.inf]
        if allowed:  # A state without steps only fills up the table.
            steps = [(Leaf(v, increments[v], targets[v]), costs[v]) for v in allowed]
            steps_by_state.append(steps)
    uses = Counter(leaf for steps in steps_by_state for leaf, _ in steps)
    leaves = sorted(uses)
    register = {leaf: index for index, leaf in enumerate(leaves)}

    shared: dict[Minimum, int] = {}  # The register of each.
    depth = [0] * len(leaves)  # By register: how many merges lie below it.
    final_merges = []
    for steps in steps_by_state:
        # Popular targets first, because only a common start can be shared.
        steps.sort(key=lambda step: (-uses[step[0]], step[0]))
        first_leaf, offset = steps[0]
        so_far = register[first_leaf]
        for leaf, step_cost in steps[1:-1]:
            least = min(offset, step_cost)
            merge = Minimum(so_far, register[leaf], offset - least, step_cost - least)
            if merge not in shared:
                shared[merge] = len(depth)
                depth.append(depth[so_far] + 1)
            so_far = shared[merge]
            offset = least
        last_leaf, last_cost = steps[-1]
        final_merges.append(Minimum(so_far, register[last_leaf], offset, last_cost))

    # In order of depth, neighbours in the program never wait on each other.
    renumbered = np.argsort(np.argsort(depth, kind="stable")).tolist()
    by_depth = sorted(shared, key=lambda merge: renumbered[shared[merge]])
    merges = [
        Minimum(renumbered[a], renumbered[b], cost_a, cost_b)
        for a, b, cost_a, cost_b in (*by_depth, *final_merges)
    ]
    return DayProgram(leaves, merges, len(steps_by_state))
