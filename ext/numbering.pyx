"""Numbers distinct keys from 0, in the order in which they come."""

import numpy as np

cimport cython

cdef enum:
    FIRST_ROOM = 64

_KEY = np.dtype([("first", np.uint64), ("second", np.uint64)])


@cython.final
cdef class Numbering:
    def __init__(self):
        self.keys = np.zeros(FIRST_ROOM, _KEY)
        self.slots = np.full(2 * FIRST_ROOM, -1, np.intc)

    cdef void clear(self) noexcept:
        self.size = 0
        self.slots[:] = -1

    cdef int number(self, uint64_t first, uint64_t second) except -1:
        cdef Key key = Key(first, second)
        if self.size == self.keys.shape[0]:
            self._grow()
        cdef int slot = self._slot_of(key)
        if self.slots[slot] < 0:
            self.slots[slot] = self.size
            self.keys[self.size] = key
            self.size += 1
        return self.slots[slot]

    cdef int _slot_of(self, Key key) noexcept:
        """The one that holds its number, or else the empty one where that belongs."""
        cdef int mask = self.slots.shape[0] - 1
        cdef int slot = mixed(key.first + mixed(key.second)) & mask
        cdef const Key* known
        while self.slots[slot] >= 0:
            known = &self.keys[self.slots[slot]]
            if known.first == key.first and known.second == key.second:
                break
            slot = (slot + 1) & mask
        return slot

    cdef int _grow(self) except -1:
        cdef int number
        cdef Key[::1] keys = np.zeros(4 * self.size, _KEY)
        keys[:self.size] = self.keys
        self.keys = keys
        self.slots = np.full(8 * self.size, -1, np.intc)
        for number in range(self.size):
            self.slots[self._slot_of(keys[number])] = number
        return 0
