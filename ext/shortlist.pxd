cimport cython
from libc.stdint cimport int32_t, uint16_t

from inrc2._core.pricing cimport Arc, Query, PricingProblem, PathDay


@cython.final
cdef class Workspace:
    # The tables of the query under way. All shortlists of one thread share them.
    cdef uint16_t[::1] narrow_prices, narrow_nodes
    cdef double[::1] wide_prices, wide_nodes
    cdef double[::1] wide_costs  # [arc]. They are seldom needed, so no shortlist keeps its own.
    cdef int narrow_start, wide_start  # Of node 0, after a margin and on a cache line.
    cdef int32_t[::1] followed  # [day]
    cdef int[::1] rebased  # [day]: what was taken off the next morning's narrow lanes.
    cdef Arc[::1] merged
    cdef int[:, ::1] arc_of  # [day % 2, state]: its first arc, or else anything.
    cdef readonly long long narrow_blocks, wide_blocks  # Of lanes, walked so far.
    cdef public int longest_pause  # In turns, between two whole searches.


@cython.final
cdef class Shortlist:
    cdef PricingProblem pricing
    cdef Workspace space
    cdef readonly int size
    cdef Arc[::1] arcs  # From the last day to the first, and by state and value. No dead ends.
    cdef uint16_t[::1] narrow_costs  # [arc]
    cdef int[::1] stop  # [day + 1]: where its arcs end. They start where the next day's end.
    cdef uint16_t searches  # Of the whole automaton, so far.
    cdef int pause, waited  # Turns between two such searches, and since the last.

    cdef int find(self, const Query* query, PathDay* found) except -1 nogil
    cdef bint learn(self, int start, const PathDay* path) noexcept nogil
    cdef void forget_oldest(self) noexcept nogil
    cdef void link(self, int size) noexcept nogil
