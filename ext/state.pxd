cimport cython
from libc.stdint cimport int64_t, uint64_t

from inrc2._core.basics cimport Schedule
from inrc2._core.cover cimport WeekCover
from inrc2._core.schedules cimport ScheduleScorer, Scored

# A new schedule for one nurse, and perhaps for a partner. On each day, the partner either keeps
# their own value or trades it for the nurse's.
cdef struct Move:
    int nurse
    int partner  # -1 if there is none.
    Scored mine
    Scored theirs

# What has been done so far. `RosterState.work` weighs these.
cdef struct OperationCounts:
    int64_t schedules  # Schedules run through an automaton.
    int64_t deltas  # Moves evaluated by `delta`,
    int64_t covers  # those that got as far as the cover,
    int64_t lookaheads  # and as far as crowding.
    int64_t moves  # Moves made.
    int64_t steps  # Steps of dynamic programs.
    int64_t choices  # Values that the decoder weighed.


@cython.final
cdef class RosterState:
    cdef ScheduleScorer scorer
    cdef WeekCover cover
    cdef OperationCounts counted
    cdef public uint64_t seed  # Of RVND's random numbers.
    cdef readonly int shortfall  # Nurses missing from the minima.

    cdef const int[::1] kind  # [nurse]
    cdef Scored[::1] now  # [nurse]

    # Crowding costs half the squared length of `excess`: the sum of the endings' footprints.
    cdef const float[:, ::1] footprints
    cdef const int[:, ::1] footprint_of  # [nurse, ending]
    cdef float[::1] excess

    # The Monday guard charges each of its risks by the number of nurses whom Sunday blocks.
    cdef const int[:, :, ::1] blocks  # [kind, Sunday's value, risk]: 0 or 1.
    cdef const float[:, ::1] risk_cost  # [risk, nurses blocked]
    cdef int[::1] blocked  # [risk]

    cdef Move move_to(self, int nurse, Schedule mine, int partner, Schedule theirs) noexcept nogil
    cdef double exact_growth(self, int nurse, const Scored* new) noexcept nogil
    cdef void place(self, int nurse, Scored new, int sign) noexcept nogil
    cdef void apply(self, const Move* move) noexcept nogil
    cdef double spent(self) noexcept nogil
