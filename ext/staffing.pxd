cimport cython
from libc.stdint cimport uint64_t

from inrc2._core.skills cimport Matching

cdef enum:
    REMEMBERED_BITS = 14

# Places for nurses in one cell, each of which takes `worth` off the cover's cost.
cdef struct Segment:
    int skill
    int count
    double worth

cdef struct Remembered:
    uint64_t key
    double cost


@cython.final
cdef class Staffing:
    # A slot is one (day, value). A kind is one set of skills.
    cdef int kinds, skills
    cdef const Segment[:, ::1] places  # [slot]: the most valuable first.
    cdef const double[::1] empty_cost  # [slot]
    cdef const uint64_t[::1] empty_key  # [slot]: random.
    cdef const uint64_t[::1] kind_key  # Random.

    cdef int[:, ::1] present  # [slot, kind]
    cdef uint64_t[::1] key  # [slot]: the empty key, plus the keys of those present.
    cdef Remembered[::1] now  # [slot]: out of date while its key differs.
    cdef Remembered[::1] memo  # Indexed by a key's top bits.
    cdef Matching matching
    cdef double skill_cost  # Of filling a skill that one lacks.
    cdef int[::1] unskilled  # [skill]: places that the matching under way fills in that way.

    cdef void clear(self) noexcept nogil
    cdef double cost(self) noexcept nogil
    cdef double match(self, int slot) noexcept nogil
    cdef double fill(self, int slot, int allowed) noexcept nogil


cdef inline void attend(Staffing staffing, int slot, int kind, int sign) noexcept nogil:
    staffing.present[slot, kind] += sign
    staffing.key[slot] += sign * staffing.kind_key[kind]
