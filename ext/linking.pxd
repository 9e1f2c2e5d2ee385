cimport cython

from inrc2._core.pricing cimport PathDay
from inrc2._core.multipliers cimport Multipliers

# What one nurse's value on one day adds to a linking constraint.
cdef struct Share:
    int slot, cell, amount


@cython.final
cdef class LinkingConstraints:
    # Each is a cell of `multipliers`, from `first_cell` on. Its count is that cell's cover.
    cdef Multipliers multipliers
    cdef int first_cell, count, days, values
    cdef const Share[::1] shares  # By nurse, and then by slot.
    cdef const int[::1] first_share  # [nurse * slots + slot]: ranges in `shares`.
    cdef const double[::1] low, high, weight  # [linking constraint]

    cdef void clear(self) noexcept nogil
    cdef void add_path(self, int nurse, const PathDay* path, int sign) noexcept nogil
    cdef void add_prices(self, int nurse, double* cost) noexcept nogil
    cdef double cost(self) noexcept nogil
