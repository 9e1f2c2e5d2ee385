"""The true cost of a horizon's cover, under the best choice of skills.

A slot's places are filled in order of worth, moving nurses between skills where that makes room.
This greedy order is optimal, as the sets of places that can be filled together form a matroid.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY

from inrc2._core.skills cimport begin, place

_SEGMENT = np.dtype([("skill", np.intc), ("count", np.intc), ("worth", float)])
_REMEMBERED = np.dtype([("key", np.uint64), ("cost", float)])


@cython.final
cdef class Staffing:
    def __init__(self, demand, kind_skills, int nurses, double skill_cost):
        self.skill_cost = skill_cost
        self.unskilled = np.zeros(kind_skills.shape[1], np.intc)
        self.kinds, self.skills = kind_skills.shape
        slots = demand.target[0, ..., 0].size
        count, worth = demand.segments(nurses)
        places = np.zeros(count.shape, _SEGMENT)
        places["skill"] = np.arange(self.skills)
        places["count"] = count
        places["worth"] = worth
        places = np.moveaxis(places, 0, 2).reshape(slots, -1)
        order = np.argsort(np.where(places["count"], -places["worth"], np.inf), kind="stable")
        self.places = np.ascontiguousarray(np.take_along_axis(places, order, axis=1))
        self.empty_cost = demand.cost(0).sum(axis=2).ravel()
        self.matching = Matching(kind_skills)

        keys = np.random.default_rng(0).integers(1, 2**64, slots + self.kinds, np.uint64)
        self.empty_key = keys[:slots]
        self.kind_key = keys[slots:]
        self.key = keys[:slots].copy()
        self.present = np.zeros((slots, self.kinds), np.intc)
        self.now = np.zeros(slots, _REMEMBERED)
        self.memo = np.zeros(1 << REMEMBERED_BITS, _REMEMBERED)

    cdef void clear(self) noexcept nogil:
        cdef int slot
        self.present[:, :] = 0
        for slot in range(self.key.shape[0]):
            self.key[slot] = self.empty_key[slot]

    cdef double cost(self) noexcept nogil:
        cdef int slot
        cdef double total = 0
        cdef Remembered* memo
        for slot in range(self.now.shape[0]):
            if self.now[slot].key != self.key[slot]:
                memo = &self.memo[self.key[slot] >> (64 - REMEMBERED_BITS)]
                if memo.key != self.key[slot]:
                    memo[0] = Remembered(self.key[slot], self.match(slot))
                self.now[slot] = memo[0]
            total += self.now[slot].cost
        return total

    cdef double match(self, int slot) noexcept nogil:
        """Leaves everyone's skill in `matching.placed`."""
        cdef int kind, skill, moved, allowed = 0
        cdef double cost = self.fill(slot, 0), cheaper
        if self.skill_cost == INFINITY:
            return cost
        # The cost is convex in the number who may fill a skill that they lack.
        cheaper = self.fill(slot, 1)
        while cheaper < cost:
            cost = cheaper
            allowed = allowed + 1
            cheaper = self.fill(slot, allowed + 1)
        self.fill(slot, allowed)
        for kind in range(self.kinds):
            for skill in range(self.skills):
                moved = min(self.matching.spare[kind], self.unskilled[skill])
                self.matching.placed[kind, skill] += moved
                self.matching.spare[kind] -= moved
                self.unskilled[skill] -= moved
        return cost

    cdef double fill(self, int slot, int allowed) noexcept nogil:
        cdef int i, kind, wanted, found, left = 0
        cdef double cost = self.empty_cost[slot]
        cdef const Segment* places = &self.places[slot, 0]
        for kind in range(self.kinds):
            begin(self.matching, kind, self.present[slot, kind])
            left += self.present[slot, kind]
        for i in range(self.skills):
            self.unskilled[i] = 0
        for i in range(self.places.shape[1]):
            wanted = min(places[i].count, left)
            found = place(self.matching, places[i].skill, wanted)
            while allowed and found < wanted:
                allowed, found, cost = allowed - 1, found + 1, cost + self.skill_cost
                self.unskilled[places[i].skill] += 1
            left, cost = left - found, cost - found * places[i].worth
        return cost
