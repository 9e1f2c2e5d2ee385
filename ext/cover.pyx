"""The cost of each shift's cover, under the best choice of skills.

The search moves shifts only. Who fills which skill is a small matching that depends on nothing but
how many nurses of each kind are present, so its result is remembered under a hash of those counts.
"""

import numpy as np

cimport cython

from inrc2._core.skills cimport begin, place

from inrc2.official.scoring.rules import COVER_WEIGHT

_MEMO = np.dtype([("key", np.uint64), ("shortfall", np.intc), ("below_optimal", np.intc)])


@cython.final
cdef class WeekCover:
    def __init__(self, team, float hard_weight):
        """`hard_weight` is due for each nurse missing from a minimum, on top of S1's."""
        kinds, skills = team.kind_skills.shape
        self.nobody = kinds
        self.skills = skills
        self.hard_weight = hard_weight
        self.cover_weight = COVER_WEIGHT
        demand = np.zeros((7, team.values, 2, skills), np.intc)
        demand[:, 1:] = np.stack([team.minimum, team.optimal - team.minimum], axis=2)
        self.demand = demand.reshape(-1, 2, skills)
        self.matching = Matching(team.kind_skills)

        slots = 7 * team.values
        keys = np.random.default_rng(0).integers(1, 2**64, slots + kinds + 1, np.uint64)
        keys[slots + kinds] = 0
        self.empty_key = keys[:slots]
        self.kind_key = keys[slots:]
        self.present = np.zeros((slots, kinds + 1), np.intc)
        self.now = np.zeros(slots, _MEMO)
        self.memo = np.zeros(1 << MEMO_BITS, _MEMO)

    def placement(self, int slot):
        """[kind, skill]: the nurses that the slot's demand takes. The rest are spare."""
        cdef Memo unused
        self.match(slot, self.nobody, self.nobody, &unused)
        return np.array(self.matching.placed)

    cdef void clear(self) noexcept nogil:
        cdef int slot
        self.present[:, :] = 0
        for slot in range(self.now.shape[0]):
            self.now[slot].key = self.empty_key[slot]
            exchange(self, slot, self.nobody, self.nobody)

    cdef void match(self, int slot, int leaving, int joining, Memo* result) noexcept nogil:
        """Fills the minima, then the rest. A path never empties a place, so both are maximal."""
        cdef int kind, skill, level, wanted, present
        cdef int short[2]
        self.matchings += 1
        for kind in range(self.nobody):
            present = self.present[slot, kind] - (kind == leaving) + (kind == joining)
            begin(self.matching, kind, present)
        for level in range(2):
            short[level] = 0
            for skill in range(self.skills):
                wanted = self.demand[slot, level, skill]
                short[level] += wanted - place(self.matching, skill, wanted)
        result.shortfall = short[0]
        result.below_optimal = short[1]
