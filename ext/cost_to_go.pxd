cimport cython
from libc.stdint cimport uint16_t

cdef enum:
    ENDING_LANES = 16  # Weekend worked * 8 + days worked.
    WATCHED = 16  # The endings of each nurse whose crowding is kept up to date.


@cython.final
cdef class CostToGoTracker:
    # An ending is state * ENDING_LANES + lane.
    cdef public float softness  # 0: a nurse sees the true crowding. 1: only its recent mean.
    cdef float scale  # Of the narrow lanes.
    cdef int directions, values
    cdef const int[::1] kind  # [nurse]
    cdef const float[:, ::1] by_ending  # [nurse, ending]
    cdef float[:, ::1] wide  # [nurse, ending]: with crowding, as the pricing problem is to see it.
    cdef uint16_t[:, ::1] narrow  # The same in narrow lanes.
    cdef int[::1] now, sunday  # [nurse]: the present ending, and its value.

    cdef const float[:, ::1] footprints
    cdef const int[:, ::1] footprint_of  # [nurse, ending]
    cdef const float[::1] half_square  # [footprint]
    cdef float[::1] excess, mean_excess
    cdef int[:, ::1] watched  # [nurse]: endings that it had lately.
    cdef float[:, :, ::1] watched_footprints  # [nurse, direction, place in `watched`]
    cdef int[::1] oldest  # [nurse]: the place to reuse next.

    cdef const int[:, :, ::1] blocks  # [kind, Sunday's value, risk]
    cdef const float[:, ::1] risk_cost  # [risk, nurses blocked]
    cdef int[::1] blocked  # [risk]

    cdef void take(self, int nurse, int ending, int sunday) noexcept nogil
    cdef void price(self, int nurse, double* sunday_cost) noexcept nogil
    cdef double cost(self) noexcept nogil
    cdef void settle(self, double step) noexcept nogil
    cdef void show(self, int nurse, int ending, float crowding) noexcept nogil
