cimport cython

from inrc2._core.basics cimport FORBIDDEN, Schedule, days_worked, value_on

cdef struct WeekStep:
    int to  # The next state times the number of values: where its own steps start.
    float cost

cdef struct Scored:
    Schedule schedule
    float cost  # All that depends on this nurse alone: S2 to S5, H3, and the cost-to-go.
    int ending  # state * 16 + weekend worked * 8 + days worked

# The parts of `Scored.cost`, which single precision cannot hold together exactly.
cdef struct ScheduleCosts:
    int violations  # Of H3, and of fixed cells.
    int soft  # S2 to S5.
    double cost_to_go


@cython.final
cdef class ScheduleScorer:
    cdef readonly int nurses, values
    cdef const WeekStep[:, ::1] steps  # [contract, state * values + value]
    cdef const int[::1] state_at  # [state * values]: the state, without a division.
    cdef const int[::1] contract  # [nurse]
    cdef const int[::1] start  # [nurse]: the history's state.
    cdef const float[:, ::1] day_cost  # [nurse, day * values + value]: S4, and fixed cells.
    cdef const float[::1] split_cost  # [nurse]: S5, or 0.
    cdef const float[:, ::1] cost_to_go  # [nurse, ending]


cdef inline int ending_of(int state, bint weekend, int days) noexcept nogil:
    return state * 16 + weekend * 8 + days


cdef inline Scored score_schedule(
    ScheduleScorer scorer, int nurse, Schedule schedule
) noexcept nogil:
    cdef int day, value
    cdef int at = scorer.start[nurse] * scorer.values
    cdef const WeekStep* steps = &scorer.steps[scorer.contract[nurse], 0]
    cdef const float* day_cost = &scorer.day_cost[nurse, 0]
    cdef bint saturday = value_on(schedule, 5) != 0, sunday = value_on(schedule, 6) != 0
    cdef float cost = scorer.split_cost[nurse] if saturday != sunday else 0
    cdef Scored scored
    for day in range(7):
        value = value_on(schedule, day)
        cost += steps[at + value].cost + day_cost[value]
        at = steps[at + value].to
        day_cost += scorer.values
    scored.schedule = schedule
    scored.ending = ending_of(scorer.state_at[at], saturday | sunday, days_worked(schedule))
    scored.cost = cost + scorer.cost_to_go[nurse, scored.ending]
    return scored


cdef inline ScheduleCosts costs_of(
    ScheduleScorer scorer, int nurse, const Scored* scored
) noexcept nogil:
    cdef int day, value, total = 0
    cdef int at = scorer.start[nurse] * scorer.values
    cdef const WeekStep* steps = &scorer.steps[scorer.contract[nurse], 0]
    for day in range(7):
        value = value_on(scored.schedule, day)
        total += <int>steps[at + value].cost
        total += <int>scorer.day_cost[nurse, day * scorer.values + value]
        at = steps[at + value].to
    if (value_on(scored.schedule, 5) != 0) != (value_on(scored.schedule, 6) != 0):
        total += <int>scorer.split_cost[nurse]
    return ScheduleCosts(
        total // FORBIDDEN, total % FORBIDDEN, scorer.cost_to_go[nurse, scored.ending]
    )
