"""Random variable neighbourhood descent (RVND), with first improvement.

The three neighbourhoods are: one value on a block of a nurse's days, the swap of a block between
two nurses, and a nurse's best whole schedule. They are tried in random order, which is drawn again
after each one that improves (Subramanian et al. 2010).
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY

from inrc2._core.basics cimport (
    FORBIDDEN, MAX_VALUES, Schedule, below, blend, block, every_day, random_bits, shuffle, value_on
)
from inrc2._core.moves cimport change, delta, price_cover, swap
from inrc2._core.schedules cimport ScheduleScorer, WeekStep, ending_of
from inrc2._core.state cimport Move, RosterState

cdef enum:
    PARTNERS = 64  # For each nurse and sweep, so that a sweep's cost grows linearly.

cdef float LEAST_GAIN = 0.01  # Above the rounding error of a delta.
cdef float SLACK = 30  # The most that crowding and the guard are expected to give back.

cdef struct Label:
    Schedule schedule
    float cost


@cython.final
cdef class Descent:
    cdef RosterState state
    cdef ScheduleScorer scorer
    cdef Label[:, :, ::1] paths  # [day % 2, state, days worked]

    def __init__(self, RosterState state):
        self.state = state
        self.scorer = state.scorer
        path = np.dtype([("schedule", np.uint64), ("cost", np.float32)], align=True)
        self.paths = np.zeros((2, self.scorer.cost_to_go.shape[1] // 16, 8), path)

    def run(self, double work):
        """Descends until no neighbourhood improves the roster, or the work is spent."""
        cdef double until = self.state.spent() + work
        cdef int order[3]
        cdef int tried = 0
        order[:] = [0, 1, 2]
        with nogil:
            while tried < 3 and self.state.spent() < until:
                if tried == 0:
                    shuffle(order, 3, &self.state.seed)
                tried = 0 if self.sweep(order[tried], until) else tried + 1

    cdef bint sweep(self, int neighbourhood, double until) noexcept nogil:
        cdef int i, nurse, first = below(random_bits(&self.state.seed), self.scorer.nurses)
        cdef long long moves = self.state.counted.moves
        cdef Move move
        for i in range(self.scorer.nurses):
            nurse = (first + i) % self.scorer.nurses
            if self.state.spent() >= until:
                break
            if neighbourhood == 0:
                self.set_blocks(nurse)
            elif neighbourhood == 1:
                self.swap_blocks(nurse)
            elif change(self.state, &move, nurse, self.best_schedule(nurse)):
                self.evaluate(&move)
        return self.state.counted.moves > moves

    cdef inline void evaluate(self, const Move* move) noexcept nogil:
        if delta(self.state, move, 0, SLACK) < -LEAST_GAIN:
            self.state.apply(move)

    cdef void set_blocks(self, int nurse) noexcept nogil:
        cdef int first, stop, value
        cdef Schedule schedule
        cdef Move move
        for first in range(7):
            for stop in range(first + 1, 8):
                for value in range(self.scorer.values):
                    schedule = self.state.now[nurse].schedule
                    schedule = blend(schedule, every_day(value), block(first, stop))
                    if change(self.state, &move, nurse, schedule):
                        self.evaluate(&move)

    cdef void swap_blocks(self, int nurse) noexcept nogil:
        cdef int i, partner, first, stop
        cdef Schedule different
        cdef Move move
        for i in range(min(self.scorer.nurses // 2, <int>PARTNERS)):
            partner = (nurse + 1 + i) % self.scorer.nurses
            different = self.state.now[nurse].schedule ^ self.state.now[partner].schedule
            for first in range(7):
                for stop in range(first + 1, 8):
                    # A block with an equal day at either end repeats a shorter one.
                    if value_on(different, first) and value_on(different, stop - 1):
                        if swap(self.state, &move, nurse, partner, block(first, stop)):
                            self.evaluate(&move)

    cdef Schedule best_schedule(self, int nurse) noexcept nogil:
        """The cheapest schedule while everyone else stays, crowding and the guard aside."""
        cdef float day_cost[MAX_VALUES]
        cdef int day, state, worked, value, after, days
        cdef int contract = self.scorer.contract[nurse], values = self.scorer.values
        cdef bint saturday
        cdef const WeekStep* step
        cdef Label path, longer, best = Label(self.state.now[nurse].schedule, INFINITY)
        self.forget(0)
        self.paths[0, self.scorer.start[nurse], 0] = Label(0, 0)
        for day in range(7):
            price_cover(self.state, nurse, day, day_cost)
            for value in range(values):
                day_cost[value] += self.scorer.day_cost[nurse, day * values + value]
            self.forget(~day & 1)
            for state in range(self.paths.shape[1]):
                for worked in range(day + 1):
                    path = self.paths[day & 1, state, worked]
                    if path.cost >= FORBIDDEN // 2:
                        continue
                    self.state.counted.steps += values
                    for value in range(values):
                        step = &self.scorer.steps[contract, state * values + value]
                        after = self.scorer.state_at[step.to]
                        days = worked + (value != 0)
                        longer.schedule = path.schedule | <Schedule>value << (8 * day)
                        longer.cost = path.cost + step.cost + day_cost[value]
                        if day == 6:
                            saturday = value_on(path.schedule, 5) != 0
                            if saturday != (value != 0):
                                longer.cost += self.scorer.split_cost[nurse]
                            after = ending_of(after, saturday or value != 0, days)
                            longer.cost += self.scorer.cost_to_go[nurse, after]
                            if longer.cost < best.cost:
                                best = longer
                        elif longer.cost < self.paths[~day & 1, after, days].cost:
                            self.paths[~day & 1, after, days] = longer
        return best.schedule

    cdef void forget(self, int side) noexcept nogil:
        cdef int state, worked
        self.state.counted.steps += 2 * self.paths.shape[1]
        for state in range(self.paths.shape[1]):
            for worked in range(8):
                self.paths[side, state, worked].cost = INFINITY
