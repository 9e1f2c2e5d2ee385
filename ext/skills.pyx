"""Who fills which skill on one shift: a small matching, by augmenting paths."""

import numpy as np

cimport cython

from inrc2._core.basics cimport lowest_bit


@cython.final
cdef class Matching:
    def __init__(self, kind_skills):
        self.kinds, self.skills = kind_skills.shape
        # Specialists first: then the greedy choice is mostly right, and few paths are needed.
        order = np.argsort(kind_skills.sum(axis=1), kind="stable")
        holders = np.full((self.skills, self.kinds + 1), -1, np.intc)
        for skill in range(self.skills):
            held = order[kind_skills[order, skill]]
            holders[skill, :len(held)] = held
        self.holders = holders
        self.skill_bits = kind_skills @ (np.uint64(1) << np.arange(self.skills, dtype=np.uint64))
        self.spare = np.zeros(self.kinds, np.intc)
        self.placed = np.zeros((self.kinds, self.skills), np.intc)

    cdef int fill(self, int skill, int wanted, uint64_t* visited) noexcept nogil:
        """Places up to `wanted` nurses: spare ones, or ones whose own place can be refilled."""
        cdef int i, kind, other, moved, found = 0
        cdef uint64_t others
        visited[0] |= <uint64_t>1 << skill
        for i in range(self.kinds):
            kind = self.holders[skill, i]
            if kind < 0 or found == wanted:
                break
            moved = min(wanted - found, self.spare[kind])
            self.spare[kind] -= moved
            self.placed[kind, skill] += moved
            found += moved
        for i in range(self.kinds):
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
