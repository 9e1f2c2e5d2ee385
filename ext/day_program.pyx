"""Compiles one type of day of an automaton into a straight-line program for the pricing problem.

A state's cost-to-go is a minimum over its steps. Most states end a run in the same ways, so the
minimum is taken pair by pair, and each pair that differs only by a constant is computed once. This
is common subexpression elimination in the (min, +) algebra.

The program's registers are the leaves and then the merges, of which the last are the states. A
*leaf* is an input: the cost-to-go after a step, with the cost of its value. A *merge* is
min(register a + cost a, register b + cost b). Neighbouring merges never wait on each other.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from inrc2._core.numbering cimport Numbering, bits_of


@cython.final
cdef class DayProgram:
    cdef readonly object leaves  # [leaf]: its value, the name of its counts, and its next state.
    cdef readonly object merged_registers, merged_costs  # [merge, a or b]
    cdef readonly int states

    # [state, nth step]: each one's leaf and cost. Barred steps are left out.
    cdef int[:, ::1] step_leaf
    cdef double[:, ::1] step_cost
    cdef int[::1] steps  # [state]: how many it has.

    def __init__(self, following, cost, increment):
        """Tables are [state, value]. A state without steps only fills them up, and comes last."""
        self.states = np.count_nonzero(cost.min(axis=1) < np.inf)
        self.step_leaf = np.zeros((self.states, cost.shape[1]), np.intc)
        self.step_cost = np.zeros((self.states, cost.shape[1]))
        self.steps = np.zeros(self.states, np.intc)
        self._find_leaves(following, cost, increment)
        self._merge()

    cdef int _find_leaves(
        self, const int[:, :] following, const double[:, :] cost, const int[:, :] increment
    ) except -1:
        cdef Numbering leaves = Numbering()
        cdef int state, value, step
        for state in range(self.states):
            for value in range(cost.shape[1]):
                if cost[state, value] < INFINITY:
                    step = self.steps[state]
                    self.step_leaf[state, step] = leaves.number(
                        <uint64_t>value << 32 | increment[state, value], following[state, value]
                    )
                    self.step_cost[state, step] = cost[state, value]
                    self.steps[state] += 1

        # The kernels want the leaves of one value and increment side by side.
        keys = np.asarray(leaves.keys)[:leaves.size]
        order = np.lexsort((keys["second"], keys["first"]))
        kinds, targets = keys["first"][order], keys["second"][order]
        self.leaves = np.column_stack([kinds >> 32, kinds & 0xFFFFFFFF, targets]).astype(np.intc)
        self._sort_steps(np.argsort(order).astype(np.intc))
        return 0

    cdef int _sort_steps(self, const int[::1] new_number) except -1:
        """Popular leaves first, because only a common start can be shared."""
        cdef int[::1] uses = np.zeros(new_number.shape[0], np.intc)
        cdef int state, step, place, leaf
        cdef int* leaves
        cdef double* costs
        cdef double cost
        for state in range(self.states):
            for step in range(self.steps[state]):
                self.step_leaf[state, step] = new_number[self.step_leaf[state, step]]
                uses[self.step_leaf[state, step]] += 1
        for state in range(self.states):
            leaves, costs = &self.step_leaf[state, 0], &self.step_cost[state, 0]
            for step in range(1, self.steps[state]):  # An insertion sort, which is stable.
                leaf, cost, place = leaves[step], costs[step], step
                while place and uses[leaves[place - 1]] < uses[leaf]:
                    leaves[place], costs[place] = leaves[place - 1], costs[place - 1]
                    place -= 1
                leaves[place], costs[place] = leaf, cost
        return 0

    cdef int _merge(self) except -1:
        cdef int most_steps = self.step_leaf.shape[1], first_merge = len(self.leaves)
        cdef int[:, ::1] registers = np.zeros((self.states * most_steps, 2), np.intc)
        cdef double[:, ::1] costs = np.zeros((self.states * most_steps, 2))
        # Each state's minimum so far is a register, plus an offset.
        cdef int[::1] so_far = np.array(self.step_leaf[:, 0])
        cdef double[::1] offset = np.array(self.step_cost[:, 0])
        cdef Numbering merges = Numbering()
        cdef int state, step, leaf, merge
        cdef double cost, least
        for step in range(1, most_steps - 1):
            for state in range(self.states):
                if step >= self.steps[state] - 1:
                    continue
                leaf, cost = self.step_leaf[state, step], self.step_cost[state, step]
                least = min(offset[state], cost)
                merge = merges.number(
                    <uint64_t>so_far[state] << 32 | leaf, bits_of(cost - offset[state])
                )
                registers[merge, 0], costs[merge, 0] = so_far[state], offset[state] - least
                registers[merge, 1], costs[merge, 1] = leaf, cost - least
                so_far[state], offset[state] = first_merge + merge, least

        for state in range(self.states):
            merge, step = merges.size + state, self.steps[state] - 1
            registers[merge, 0], costs[merge, 0] = so_far[state], offset[state]
            registers[merge, 1] = self.step_leaf[state, step]
            costs[merge, 1] = self.step_cost[state, step]
        self.merged_registers = np.asarray(registers)[:merges.size + self.states]
        self.merged_costs = np.asarray(costs)[:merges.size + self.states]
        return 0
