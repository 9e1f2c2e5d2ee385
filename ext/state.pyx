"""The incremental evaluator: one roster, with the running sums that make a move's delta cheap."""

import numpy as np

cimport cython
from libc.math cimport INFINITY

from inrc2._core.basics cimport marks, value_on
from inrc2._core.cover cimport exchange
from inrc2._core.moves cimport cover_delta, delta, lookahead_delta
from inrc2._core.schedules cimport ScheduleCosts, costs_of, score_schedule

from inrc2._core.schedules import SCORED


@cython.final
cdef class RosterState:
    def __init__(self, problem, float hard_weight, uint64_t seed):
        team = problem.team
        self.scorer = ScheduleScorer(problem)
        self.cover = WeekCover(team, hard_weight)
        self.seed = seed
        self.kind = team.kind
        self.now = np.zeros(team.size, SCORED)
        self.footprints = problem.crowding.footprints
        self.footprint_of = problem.crowding.footprint_of.reshape(team.size, team.states * 16)
        self.excess = np.zeros(self.footprints.shape[1], np.float32)
        self.blocks = problem.guard.blocks
        self.risk_cost = problem.guard.cost
        self.blocked = np.zeros(self.risk_cost.shape[0], np.intc)
        self.load(self.roster())

    def load(self, const Schedule[::1] roster):
        cdef int nurse, day, slot, nobody = self.cover.nobody
        with nogil:
            self.cover.clear()
            self.excess[:] = 0
            self.blocked[:] = 0
            self.shortfall = 0
            for slot in range(self.cover.now.shape[0]):
                self.shortfall += self.cover.now[slot].shortfall
            for nurse in range(self.scorer.nurses):
                self.place(nurse, score_schedule(self.scorer, nurse, roster[nurse]), 1)
                for day in range(7):
                    slot = day * self.scorer.values + value_on(roster[nurse], day)
                    self.shortfall += exchange(self.cover, slot, nobody, self.kind[nurse])
            self.counted.moves += self.scorer.nurses

    def roster(self):
        return np.array([self.now[i].schedule for i in range(self.scorer.nurses)], np.uint64)

    def placement(self, int day, int value):
        return self.cover.placement(day * self.scorer.values + value)

    @property
    def cost(self):
        """The week problem's objective, without the hard weight."""
        cdef int i
        cdef double total = <double>self.cover.cover_weight * self.shortfall
        for i in range(self.scorer.nurses):
            total += self.now[i].cost
        for i in range(self.cover.now.shape[0]):
            total += self.cover.cover_weight * self.cover.now[i].below_optimal
        for i in range(self.excess.shape[0]):
            total += 0.5 * self.excess[i] * self.excess[i]
        for i in range(self.blocked.shape[0]):
            total += self.risk_cost[i, self.blocked[i]]
        return total

    @property
    def work(self):
        return self.spent()

    @property
    def counts(self):
        return {**<object>self.counted, "matchings": self.cover.matchings}

    def make_move(self, int nurse, Schedule schedule, int partner=-1, Schedule partner_schedule=0):
        """Makes one move and returns the change in cost that the search would expect of it."""
        cdef Move move = self.move_to(nurse, schedule, partner, partner_schedule)
        expected = delta(self, &move, INFINITY, 0)
        self.apply(&move)
        return expected

    def exact_costs(self):
        """The hard violations, S1 to S5, and all of the cost-to-go. Any roster may be loaded."""
        cdef int i, violations = self.shortfall
        cdef double soft = 0, later = 0
        cdef ScheduleCosts costs
        for i in range(self.scorer.nurses):
            costs = costs_of(self.scorer, i, &self.now[i])
            violations += costs.violations
            soft += costs.soft
            later += costs.cost_to_go
        for i in range(self.cover.now.shape[0]):
            soft += self.cover.cover_weight * self.cover.now[i].below_optimal
        for i in range(self.excess.shape[0]):
            later += 0.5 * self.excess[i] * self.excess[i]
        for i in range(self.blocked.shape[0]):
            later += self.risk_cost[i, self.blocked[i]]
        return violations, <int64_t>soft, later

    def exact_delta(
        self, int nurse, Schedule schedule, int partner=-1, Schedule partner_schedule=0
    ):
        """The change in the sum of `exact_costs`, where each violation costs as much as H2's."""
        cdef Move move = self.move_to(nurse, schedule, partner, partner_schedule)
        cdef Schedule changed = self.now[nurse].schedule ^ schedule, traded = 0
        cdef double total = self.exact_growth(nurse, &move.mine)
        if partner >= 0:
            total += self.exact_growth(partner, &move.theirs)
            traded = self.now[partner].schedule ^ partner_schedule
        total += cover_delta(self, &move, marks(changed), traded)
        return total + lookahead_delta(self, &move)

    cdef Move move_to(self, int nurse, Schedule mine, int partner, Schedule theirs) noexcept nogil:
        cdef Move move
        move.nurse = nurse
        move.partner = partner
        move.mine = score_schedule(self.scorer, nurse, mine)
        if partner >= 0:
            move.theirs = score_schedule(self.scorer, partner, theirs)
        else:
            move.theirs = move.mine  # It is never read, but the compiler cannot tell.
        return move

    cdef double exact_growth(self, int nurse, const Scored* new) noexcept nogil:
        """Of all that depends on this nurse alone."""
        cdef ScheduleCosts before = costs_of(self.scorer, nurse, &self.now[nurse])
        cdef ScheduleCosts after = costs_of(self.scorer, nurse, new)
        cdef double violation_cost = self.cover.hard_weight + self.cover.cover_weight
        return (
            violation_cost * (after.violations - before.violations)
            + (after.soft - before.soft)
            + (after.cost_to_go - before.cost_to_go)
        )

    cdef double spent(self) noexcept nogil:
        """Nanoseconds on the reference machine, as fitted by benchmarks/work_model.py."""
        return (
            41.0 * self.counted.schedules
            + 10.0 * self.counted.deltas
            + 85.0 * self.counted.covers
            + 37.0 * self.counted.lookaheads
            + 159.0 * self.counted.moves
            + 9.0 * self.counted.steps
            + 23.0 * self.counted.choices
            + (195.0 + 1.0 * self.cover.nobody * self.cover.skills) * self.cover.matchings
        )

    cdef void place(self, int nurse, Scored new, int sign) noexcept nogil:
        """Adds a schedule to every sum but the cover, or with sign -1 takes it out."""
        # Through plain pointers, these loops vectorise.
        cdef float* excess = &self.excess[0]
        cdef int* blocked = &self.blocked[0]
        cdef const float* footprint = &self.footprints[self.footprint_of[nurse, new.ending], 0]
        cdef const int* blocks = &self.blocks[self.kind[nurse], value_on(new.schedule, 6), 0]
        cdef int i, risks = self.blocked.shape[0]
        self.now[nurse] = new
        for i in range(self.excess.shape[0]):
            excess[i] += sign * footprint[i]
        for i in range(risks):
            blocked[i] += sign * blocks[i]

    cdef void apply(self, const Move* move) noexcept nogil:
        cdef int day, old, new, other, kind = self.kind[move.nurse]
        cdef Schedule traded = 0
        self.counted.moves += 1
        if move.partner >= 0:
            traded = self.now[move.partner].schedule ^ move.theirs.schedule
        for day in range(7):
            old = day * self.scorer.values + value_on(self.now[move.nurse].schedule, day)
            new = day * self.scorer.values + value_on(move.mine.schedule, day)
            other = self.kind[move.partner] if value_on(traded, day) else self.cover.nobody
            if old != new and other != kind:
                self.shortfall += exchange(self.cover, old, kind, other)
                self.shortfall += exchange(self.cover, new, other, kind)
        self.place(move.nurse, self.now[move.nurse], -1)
        self.place(move.nurse, move.mine, 1)
        if move.partner >= 0:
            self.place(move.partner, self.now[move.partner], -1)
            self.place(move.partner, move.theirs, 1)
