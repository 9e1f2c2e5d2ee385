# Evaluating a move. These are inline, because they are the search's innermost loop.

from libc.math cimport INFINITY

from inrc2._core.basics cimport (
    FORBIDDEN, Schedule, blend, lowest_bit, marks, square_growth, value_on
)
from inrc2._core.cover cimport growth
from inrc2._core.schedules cimport score_schedule
from inrc2._core.state cimport Move, RosterState


cdef inline bint change(RosterState state, Move* move, int nurse, Schedule schedule) noexcept nogil:
    """Fills in the move that gives a nurse this schedule. False if it is idle or breaks H3."""
    if schedule == state.now[nurse].schedule:
        return False
    state.counted.schedules += 1
    move.nurse = nurse
    move.partner = -1
    move.mine = score_schedule(state.scorer, nurse, schedule)
    return move.mine.cost < FORBIDDEN // 2


cdef inline bint add_partner(
    RosterState state, Move* move, int partner, Schedule days
) noexcept nogil:
    """Lets a partner take over the nurse's old values on these days. False if it breaks H3."""
    cdef Schedule theirs = state.now[partner].schedule
    cdef Schedule schedule = blend(theirs, state.now[move.nurse].schedule, days)
    state.counted.schedules += 1
    move.partner = partner
    move.theirs = score_schedule(state.scorer, partner, schedule)
    return move.theirs.cost < FORBIDDEN // 2


cdef inline bint swap(
    RosterState state, Move* move, int nurse, int partner, Schedule days
) noexcept nogil:
    cdef Schedule schedule = blend(state.now[nurse].schedule, state.now[partner].schedule, days)
    return change(state, move, nurse, schedule) and add_partner(state, move, partner, days)


cdef inline float delta(
    RosterState state, const Move* move, float limit, float slack
) noexcept nogil:
    """The move's change in cost, or infinity once it is unlikely to stay under `limit`.

    `slack` is the most that crowding and the guard are expected to give back.
    """
    cdef float total = move.mine.cost - state.now[move.nurse].cost
    cdef Schedule changed = state.now[move.nurse].schedule ^ move.mine.schedule, traded = 0
    state.counted.deltas += 1
    if move.partner >= 0:
        total += move.theirs.cost - state.now[move.partner].cost
        traded = state.now[move.partner].schedule ^ move.theirs.schedule
        if state.kind[move.nurse] == state.kind[move.partner]:
            changed ^= traded
        elif changed == traded and not state.shortfall:
            # Skills alone seldom win back more than one nurse's cover.
            if total > limit + slack + state.cover.cover_weight:
                return INFINITY
    if changed:
        total += cover_delta(state, move, marks(changed), traded)
    if total > limit + slack:
        return INFINITY
    return total + lookahead_delta(state, move)


cdef inline float cover_delta(
    RosterState state, const Move* move, Schedule days, Schedule traded
) noexcept nogil:
    cdef int day, other, first, kind = state.kind[move.nurse]
    cdef Schedule old = state.now[move.nurse].schedule
    cdef float total = 0
    state.counted.covers += 1
    while days:
        day = lowest_bit(days) >> 3
        days &= days - 1
        other = state.kind[move.partner] if value_on(traded, day) else state.cover.nobody
        first = day * state.scorer.values
        if value_on(old, day):
            total += growth(state.cover, first + value_on(old, day), kind, other)
        if value_on(move.mine.schedule, day):
            total += growth(state.cover, first + value_on(move.mine.schedule, day), other, kind)
    return total


cdef inline float lookahead_delta(RosterState state, const Move* move) noexcept nogil:
    """Crowding, and the Monday guard."""
    cdef int nurse = move.nurse, partner = move.partner, risk, count
    cdef int old = state.footprint_of[nurse, state.now[nurse].ending]
    cdef int new = state.footprint_of[nurse, move.mine.ending]
    cdef int their_old = 0, their_new = 0
    cdef int sunday = value_on(state.now[nurse].schedule, 6)
    cdef int new_sunday = value_on(move.mine.schedule, 6)
    cdef int kind = state.kind[nurse], other = state.cover.nobody
    cdef float total = 0
    if partner >= 0:
        their_old = state.footprint_of[partner, state.now[partner].ending]
        their_new = state.footprint_of[partner, move.theirs.ending]
        if value_on(move.theirs.schedule, 6) != value_on(state.now[partner].schedule, 6):
            other = state.kind[partner]
    if old != new or their_old != their_new:
        state.counted.lookaheads += 1
        total = square_growth(
            &state.excess[0], &state.footprints[old, 0], &state.footprints[new, 0],
            &state.footprints[their_old, 0], &state.footprints[their_new, 0], state.excess.shape[0]
        )
    if sunday != new_sunday and kind != other:
        for risk in range(state.blocked.shape[0]):
            count = (
                state.blocked[risk]
                + state.blocks[kind, new_sunday, risk] - state.blocks[kind, sunday, risk]
                + state.blocks[other, sunday, risk] - state.blocks[other, new_sunday, risk]
            )
            total += state.risk_cost[risk, count] - state.risk_cost[risk, state.blocked[risk]]
    return total


cdef inline void price_cover(RosterState state, int nurse, int day, float* cost) noexcept nogil:
    """What each value would add to the day's cover cost, had the nurse the day off."""
    cdef int value, kind = state.kind[nurse], nobody = state.cover.nobody
    cdef int slot = day * state.scorer.values, present = value_on(state.now[nurse].schedule, day)
    state.counted.steps += state.scorer.values
    cost[0] = 0
    for value in range(1, state.scorer.values):
        if value == present:
            cost[value] = -growth(state.cover, slot + value, kind, nobody)
        else:
            cost[value] = growth(state.cover, slot + value, nobody, kind)
