"""The BRKGA's decoder, from random keys to schedules, and its inverse.

A nurse's schedules follow a Boltzmann distribution: each is as likely as
exp(-(its cost - the dual prices that it earns) / temperature). Each day's key picks that day's
value by inverse transform sampling, given the days before. So a decoded schedule never violates H3
or a fixed cell.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, exp, isnan, log

from inrc2._core.basics cimport FORBIDDEN, MAX_VALUES, Schedule, value_on
from inrc2._core.schedules cimport ScheduleScorer, WeekStep, ending_of
from inrc2._core.state cimport RosterState

# Every allowed value keeps an interval of keys, so that any improved schedule can be written back.
cdef double LEAST_SHARE = 1e-6


@cython.final
cdef class Decoder:
    cdef RosterState state
    cdef ScheduleScorer scorer
    cdef double temperature
    cdef const double[:, :, ::1] earnings  # [kind, day, value]
    cdef const int[:, ::1] last_value  # [contract, state]
    cdef float[:, :, :, ::1] to_go  # [nurse, day, days worked, state]; NaN until it is needed.

    def __init__(self, RosterState state, problem, double temperature):
        team = problem.team
        self.state = state
        self.scorer = state.scorer
        self.temperature = temperature
        self.earnings = problem.earnings
        self.last_value = team.last_value
        self.to_go = np.full((team.size, 7, 7, team.states), np.nan, np.float32)

    def decode(self, const double[:, :, ::1] keys):
        """Keys [nurse, draw, day] in [0, 1) to schedules [nurse, draw]."""
        result = np.zeros((keys.shape[0], keys.shape[1]), np.uint64)
        cdef Schedule[:, ::1] schedules = result
        cdef int nurse, draw
        with nogil:
            for nurse in range(keys.shape[0]):
                for draw in range(keys.shape[1]):
                    schedules[nurse, draw] = self.pick_schedule(nurse, &keys[nurse, draw, 0])
        return result

    def encode(self, const Schedule[::1] roster):
        """Keys [nurse, day] that decode to this roster."""
        result = np.zeros((roster.shape[0], 7))
        cdef double[:, ::1] keys = result
        cdef double edges[MAX_VALUES + 1]
        cdef double middle
        cdef int nurse, day, value, state, worked
        with nogil:
            for nurse in range(roster.shape[0]):
                state = self.scorer.start[nurse]
                worked = 0
                for day in range(7):
                    self.intervals(nurse, day, worked, state, edges)
                    value = value_on(roster[nurse], day)
                    middle = (edges[value] + edges[value + 1]) / 2
                    keys[nurse, day] = middle / edges[self.scorer.values]
                    state = self.follow(nurse, state, value)
                    worked = worked + (value != 0)
        return result

    cdef Schedule pick_schedule(self, int nurse, const double* keys) noexcept nogil:
        cdef double edges[MAX_VALUES + 1]
        cdef int day, value, state = self.scorer.start[nurse], worked = 0
        cdef Schedule schedule = 0
        for day in range(7):
            self.intervals(nurse, day, worked, state, edges)
            value = self.scorer.values - 1
            while value and edges[value] > keys[day] * edges[self.scorer.values]:
                value -= 1
            schedule |= <Schedule>value << (8 * day)
            state = self.follow(nurse, state, value)
            worked = worked + (value != 0)
        return schedule

    cdef inline const WeekStep* step(self, int nurse, int state, int value) noexcept nogil:
        return &self.scorer.steps[self.scorer.contract[nurse], state * self.scorer.values + value]

    cdef inline int follow(self, int nurse, int state, int value) noexcept nogil:
        return self.scorer.state_at[self.step(nurse, state, value).to]

    cdef double intervals(
        self, int nurse, int day, int worked, int state, double* edges
    ) noexcept nogil:
        """Gives each value the keys from its edge to the next. Returns the cheapest one's cost."""
        cdef double costs[MAX_VALUES]
        cdef double least = INFINITY
        cdef int value
        self.state.counted.choices += self.scorer.values
        for value in range(self.scorer.values):
            costs[value] = self.choice_cost(nurse, day, worked, state, value)
            least = min(least, costs[value])
        edges[0] = 0
        for value in range(self.scorer.values):
            edges[value + 1] = edges[value]
            if costs[value] < INFINITY:
                edges[value + 1] += exp((least - costs[value]) / self.temperature) + LEAST_SHARE
        return least

    cdef double choice_cost(
        self, int nurse, int day, int worked, int state, int value
    ) noexcept nogil:
        """The cost of a value today, and the soft minimum of the days after it."""
        cdef double edges[MAX_VALUES + 1]
        cdef double cost = self.step(nurse, state, value).cost, least
        cdef int ending, after = self.follow(nurse, state, value)
        cdef bint saturday, working = value != 0
        cost += self.scorer.day_cost[nurse, day * self.scorer.values + value]
        if cost >= FORBIDDEN:
            return INFINITY
        cost -= self.earnings[self.state.kind[nurse], day, value]
        worked += working
        if day == 6:
            saturday = self.last_value[self.scorer.contract[nurse], state] != 0
            if saturday != working:
                cost += self.scorer.split_cost[nurse]
            ending = ending_of(after, saturday | working, worked)
            return cost + self.scorer.cost_to_go[nurse, ending]
        if isnan(self.to_go[nurse, day + 1, worked, after]):
            least = self.intervals(nurse, day + 1, worked, after, edges)
            least -= self.temperature * log(edges[self.scorer.values])
            self.to_go[nurse, day + 1, worked, after] = least
        return cost + self.to_go[nurse, day + 1, worked, after]
