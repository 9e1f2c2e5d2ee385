cimport cython

from inrc2._core.finder cimport Query, RowFinder, Stop
from inrc2._core.sides cimport Sides


@cython.final
cdef class Splicer:
    # A *count* is one of the finder's counters, or after those, one of the nurse's sides.
    cdef Sides sides
    cdef int stretches, counts
    cdef int[::1] stretch_of  # [day]: -1 where the rows agree.
    cdef double[::1] rise  # [stretch]: of the costs by day, if it is taken.
    cdef int[:, ::1] change  # [stretch, count]
    cdef int[::1] present, total  # [count]: of the present row, and of the mix being tried.
    cdef size_t[::1] cost_at  # [count]: the address of its costs.
    cdef unsigned char[:, ::1] taken  # [attempt, stretch]
    cdef readonly long long looks  # At one count under one stretch, so far.

    cdef bint splice(
        self, RowFinder finder, int nurse, const Query* query, const double* cost, Stop* found
    ) noexcept nogil
    cdef void compare(
        self, RowFinder finder, const Query* query, const double* cost, const Stop* found
    ) noexcept nogil
    cdef void compare_sides(self, int nurse, const Stop* row, const Stop* found) noexcept nogil
    cdef double descend(self, unsigned char* taken, bint from_found) noexcept nogil
    cdef double gain(self, int stretch, int sign) noexcept nogil
