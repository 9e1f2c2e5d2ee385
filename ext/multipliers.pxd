cimport cython


@cython.final
cdef class Multipliers:
    # A cell is skill * slots + slot, and after those come the linking constraints. Each term of a
    # cell's cost has a multiplier of its own.
    cdef int terms, cells, demand_cells
    cdef double rho
    cdef const double[:, ::1] target  # [term, cell]
    cdef double[:, ::1] low, high  # [term, cell]: a term pays between these.
    cdef double[:, ::1] multiplier  # [term, cell]
    cdef double[::1] cover  # [cell]
    # [cell]: what it pays a nurse who would join, and one who is already there.
    cdef double[::1] joining, staying
    cdef double[::1] summed  # [cell]: the multipliers' worth, summed over `updates` updates.
    cdef int updates
    cdef object under, over

    cdef void update(self, double step) noexcept nogil


cdef inline double clamp(double value, double low, double high) noexcept nogil:
    return min(max(value, low), high)


cdef inline void add_cover(Multipliers multipliers, int cell, int nurses) noexcept nogil:
    cdef int term
    cdef double joining = 0, staying = 0, pay, low, high
    multipliers.cover[cell] += nurses
    for term in range(multipliers.terms):
        pay = multipliers.multiplier[term, cell]
        pay += multipliers.rho * (multipliers.target[term, cell] - multipliers.cover[cell])
        low, high = multipliers.low[term, cell], multipliers.high[term, cell]
        joining += clamp(pay - multipliers.rho / 2, low, high)
        staying += clamp(pay + multipliers.rho / 2, low, high)
    multipliers.joining[cell], multipliers.staying[cell] = joining, staying
