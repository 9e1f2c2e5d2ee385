"""The cost of each shift's cover, under the best choice of skills.

The search moves shifts only. Who fills which skill is a small matching that depends on nothing but
how many nurses of each kind are present, so its result is remembered under a hash of those counts.
"""

import numpy as np

cimport cython

from inrc2._core.basics cimport lowest_bit

from inrc2.official.scoring.rules import COVER_WEIGHT

_MEMO = np.dtype([("key", np.uint64), ("cost", np.float32), ("shortfall", np.intc)])


@cython.final
cdef class Cover:
    def __init__(self, team):
        kinds, skills = team.kind_skills.shape
        self.nobody, self.skills, self.cover_weight = kinds, skills, COVER_WEIGHT
        demand = np.zeros((7, team.values, 2, skills), np.intc)
        demand[:, 1:] = np.stack([team.minimum, team.optimal - team.minimum], axis=2)
        self.demand = demand.reshape(-1, 2, skills)

        # Specialists first: then the greedy choice is mostly right, and few paths are needed.
        order = np.argsort(team.kind_skills.sum(axis=1), kind="stable")
        holders = np.full((skills, kinds + 1), -1, np.intc)
        for skill in range(skills):
            held = order[team.kind_skills[order, skill]]
            holders[skill, :len(held)] = held
        self.holders = holders
        self.skill_bits = team.kind_skills @ (np.uint64(1) << np.arange(skills, dtype=np.uint64))

        slots = 7 * team.values
        keys = np.random.default_rng(0).integers(1, 2**64, slots + kinds + 1, np.uint64)
        keys[slots + kinds] = 0
        self.empty_key, self.kind_key = keys[:slots], keys[slots:]
        self.present = np.zeros((slots, kinds + 1), np.intc)
        self.now = np.zeros(slots, _MEMO)
        self.spare = np.zeros(kinds + 1, np.intc)
        self.placed = np.zeros((kinds, skills), np.intc)

    def reweigh(self, float hard_weight):
        self.hard_weight = hard_weight
        self.memo = np.zeros(1 << MEMO_BITS, _MEMO)

    def placement(self, int slot):
        """[kind, skill]: the nurses that the slot's demand takes. The rest are spare."""
        cdef Memo unused
        self.match(slot, self.nobody, self.nobody, &unused)
        return np.array(self.placed)

    cdef void clear(self) noexcept nogil:
        cdef int slot
        self.present[:, :] = 0
        for slot in range(self.now.shape[0]):
            self.now[slot].key = self.empty_key[slot]
            exchange(self, slot, self.nobody, self.nobody)

    cdef void match(self, int slot, int leaving, int joining, Memo* result) noexcept nogil:
        """Fills the minima, then the rest. A path never empties a place, so both are maximal."""
        cdef int kind, skill, level, wanted, found
        cdef int short[2]
        cdef uint64_t visited
        self.matchings += 1
        for kind in range(self.nobody):
            self.spare[kind] = self.present[slot, kind] - (kind == leaving) + (kind == joining)
            for skill in range(self.skills):
                self.placed[kind, skill] = 0
        for level in range(2):
            short[level] = 0
            for skill in range(self.skills):
                wanted = found = self.demand[slot, level, skill]
                while wanted and found:
                    visited = 0
                    found = self.fill(skill, wanted, &visited)
                    wanted -= found
                short[level] += wanted
        result.shortfall = short[0]
        result.cost = self.hard_weight * short[0] + self.cover_weight * (short[0] + short[1])

    cdef int fill(self, int skill, int wanted, uint64_t* visited) noexcept nogil:
        """Places up to `wanted` nurses: spare ones, or ones whose own place can be refilled."""
        cdef int i, kind, other, moved, found = 0
        cdef uint64_t others
        visited[0] |= <uint64_t>1 << skill
        for i in range(self.nobody):
            kind = self.holders[skill, i]
            if kind < 0 or found == wanted:
                break
            moved = min(wanted - found, self.spare[kind])
            self.spare[kind] -= moved
            self.placed[kind, skill] += moved
            found += moved
        for i in range(self.nobody):
            kind = self.holders[skill, i]
            if kind < 0 or found == wanted:
                break
            others = self.skill_bits[kind] & ~visited[0]
            while others and found < wanted:
                other = lowest_bit(others)
                if self.placed[kind, other]:
                    moved = min(wanted - found, self.placed[kind, other])
                    self.placed[kind, other] -= moved
                    self.placed[kind, skill] += moved
                    found += moved
                    # Whatever cannot be refilled goes back.
                    moved -= self.fill(other, moved, visited)
                    self.placed[kind, other] += moved
                    self.placed[kind, skill] -= moved
                    found -= moved
                others &= (others - 1) & ~visited[0]
        return found
