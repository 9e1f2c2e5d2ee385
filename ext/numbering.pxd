cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

cdef struct Key:
    uint64_t first, second


@cython.final
cdef class Numbering:
    cdef int size  # The keys numbered so far.
    cdef Key[::1] keys  # [number]
    cdef int[::1] slots  # An open-addressing hash table of numbers, at most half full. -1 is empty.

    cdef void clear(self) noexcept
    cdef int number(self, uint64_t first, uint64_t second) except -1
    cdef int _slot_of(self, Key key) noexcept
    cdef int _grow(self) except -1


cdef inline uint64_t mixed(uint64_t bits) noexcept nogil:
    """SplitMix64's finaliser: a bijection in which each bit changes about half of the others."""
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint64_t bits_of(double number) noexcept nogil:
    cdef uint64_t bits
    number += 0.0  # So that -0.0 has the bits of 0.0.
    memcpy(&bits, &number, sizeof(bits))
    return bits
