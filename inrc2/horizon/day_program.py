"""Compiles one type of day of an automaton into a straight-line program for the pricing problem.

A state's cost-to-go is a minimum over its steps. Most states end a run in the same ways, so the
minimum is taken pair by pair, and each pair that differs only by a constant is computed once. This
is common subexpression elimination in the (min, +) algebra.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from inrc2._support.arrays import Floats, Ints


@dataclass(frozen=True)
class DayProgram:
    """Its registers are the leaves and then the merges, of which the last are the states.

    A *leaf* is an input: the cost-to-go after a step, with the cost of its value. A *merge* is
    min(register a + cost a, register b + cost b). Neighbouring merges never wait on each other.
    """

    leaves: Ints  # [leaf]: its value, the name of the counts that it adds, and its next state.
    merged_registers: Ints  # [merge, a or b]
    merged_costs: Floats  # [merge, a or b]
    states: int


def compile_day(following: Ints, cost: Floats, increment: Ints) -> DayProgram:
    """Tables are [state, value]."""
    table = np.array([following, increment, cost], float)
    return _compiled(table.tobytes(), cost.shape)


@lru_cache(maxsize=256)
def _compiled(content: bytes, shape: tuple[int, ...]) -> DayProgram:
    """Cached, as each job and the bound compile the same days."""
    table = np.frombuffer(content).reshape(3, *shape)
    table = table[:, (table[2] < np.inf).any(axis=1)]  # A state without steps only fills it up.
    leaves, registers, costs = _sorted_steps(*table)
    states = np.arange(len(costs))
    last = (costs < np.inf).sum(axis=1) - 1

    # Each state's minimum so far is a register, plus an offset.
    so_far, offset = registers[:, 0].copy(), costs[:, 0].copy()
    used = len(leaves)
    pairs, pair_costs = [], []
    for step in range(1, last.max()):
        going_on = states[step < last]
        pair = np.column_stack([so_far[going_on], registers[going_on, step]])
        both = np.column_stack([offset[going_on], costs[going_on, step]])
        least = both.min(axis=1)
        _, gaps = np.unique(both[:, 1] - both[:, 0], return_inverse=True)
        codes = (pair[:, 0] * len(leaves) + pair[:, 1]) * len(states) + gaps
        _, firsts, shared = np.unique(codes, return_index=True, return_inverse=True)
        pairs.append(pair[firsts])
        pair_costs.append((both - least[:, None])[firsts])
        so_far[going_on] = used + shared
        offset[going_on] = least
        used += len(firsts)
    pairs.append(np.column_stack([so_far, registers[states, last]]))
    pair_costs.append(np.column_stack([offset, costs[states, last]]))
    return DayProgram(leaves, np.vstack(pairs), np.vstack(pair_costs), len(states))


def _sorted_steps(following: Floats, increment: Floats, cost: Floats) -> tuple[Ints, Ints, Floats]:
    """The leaves; and [state, nth step], each one's leaf and cost. Barred steps come last."""
    allowed = cost < np.inf
    parts = np.array([np.indices(cost.shape)[1], increment, following], np.int64)[:, allowed]
    sizes = parts.max(axis=1) + 1
    codes, leaf_of, uses = np.unique(
        np.ravel_multi_index(tuple(parts), sizes), return_inverse=True, return_counts=True
    )
    registers, popularity = np.zeros((2, *cost.shape), np.int64)
    registers[allowed], popularity[allowed] = leaf_of, uses[leaf_of]
    # Popular targets first, because only a common start can be shared.
    order = np.lexsort((registers, -popularity))
    leaves = np.column_stack(np.unravel_index(codes, sizes))
    return leaves, np.take_along_axis(registers, order, 1), np.take_along_axis(cost, order, 1)
