cimport cython

from inrc2._core.pricing cimport Query, PricingProblem, PathDay
from inrc2._core.side_constraints cimport SideConstraints


@cython.final
cdef class Splicer:
    # A *count* is one of the pricing problem's counters, or after those, one of the nurse's sides.
    cdef SideConstraints sides
    cdef int stretches, counts
    cdef int[::1] stretch_of  # [day]: -1 where the schedules agree.
    cdef double[::1] rise  # [stretch]: of the costs by day, if it is taken.
    cdef int[:, ::1] change  # [stretch, count]
    cdef int[::1] present, total  # [count]: of the present schedule, and of the mix being tried.
    cdef size_t[::1] cost_at  # [count]: the address of its costs.
    cdef unsigned char[:, ::1] taken  # [attempt, stretch]
    cdef readonly long long looks  # At one count under one stretch, so far.

    cdef bint splice(
        self, PricingProblem pricing, int nurse, const Query* query, const double* cost,
        PathDay* found
    ) noexcept nogil
    cdef void compare(
        self, PricingProblem pricing, const Query* query, const double* cost, const PathDay* found
    ) noexcept nogil
    cdef void compare_sides(
        self, int nurse, const PathDay* path, const PathDay* found
    ) noexcept nogil
    cdef double descend(self, unsigned char* taken, bint from_found) noexcept nogil
    cdef double gain(self, int stretch, int sign) noexcept nogil
