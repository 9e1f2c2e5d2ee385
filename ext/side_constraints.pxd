cimport cython

from inrc2._core.pricing cimport PathDay

# One (day, value) that adds to a side constraint.
cdef struct Item:
    int day, value
    float amount

# A step of a side constraint's counting automaton.
cdef struct CountingStep:
    int next, amount


@cython.final
cdef class SideConstraints:
    cdef int values
    cdef const int[::1] first_side  # [nurse + 1]: ranges of sides.
    cdef const int[::1] first_item  # [side + 1]: ranges in `items`.
    cdef const int[::1] first_cost, stop_cost  # [side]: its range in `costs`.
    cdef const double[::1] pace  # [side]: one over its largest amount.
    cdef const Item[::1] items
    cdef const double[::1] costs, slopes
    cdef const unsigned char[::1] convex  # [side]
    cdef double[::1] price  # [side]

    # Of the sides that count by an automaton. The others have no days here.
    cdef const unsigned char[::1] has_automata  # [nurse]
    cdef const int[::1] first_day, days, start  # [side]
    cdef const int[::1] first_table  # [side]: where its days begin in `table_at`.
    cdef const int[::1] table_at  # Where a day's table [state, value] begins in `steps`.
    cdef const CountingStep[::1] steps

    cdef int count(self, int side, const PathDay* path) noexcept nogil
    cdef int count_by_automaton(self, int side, const PathDay* path) noexcept nogil
    cdef double cost(self, int nurse, const PathDay* path) noexcept nogil
    cdef void add_prices(self, int nurse, double* cost) noexcept nogil
    cdef void learn(self, int nurse, const PathDay* path, double step) noexcept nogil
