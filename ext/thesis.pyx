"""The thesis's two-key decoder, its fitness and its two neighbourhoods.

Unlike the default search, this one chooses skills explicitly and lets H3 be broken at a price.
"""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from inrc2._core.basics cimport (
    FORBIDDEN, Schedule, below, blend, block, every_day, random_bits, shuffle, value_on
)
from inrc2._core.schedules cimport ScheduleScorer, score_schedule

from inrc2.official.scoring.rules import COVER_WEIGHT


@cython.final
cdef class TwoKeys:
    """Keys are [nurse, day, shift key or skill key]."""

    cdef ScheduleScorer scorer
    cdef uint64_t seed
    cdef readonly double work
    cdef double hard_weight, cover_weight
    cdef const double[::1] rest_share  # [nurse]: the keys below this decode to a day off.
    cdef const int[::1] kind, skill_count  # [nurse]
    cdef const int[:, ::1] own_skills  # [nurse, i]
    cdef const int[:, :, ::1] minimum, optimal  # [day, value, skill]

    cdef Schedule[::1] roster
    cdef int[:, ::1] choice  # [nurse, day]: an index into the nurse's own skills.
    cdef int[:, :, ::1] cover  # [day, value, skill]
    cdef int[::1] order  # All nurse * 7 + day, shuffled for each sweep.

    def __init__(self, problem, rest_share, double hard_weight, uint64_t seed):
        team = problem.team
        self.scorer = ScheduleScorer(problem)
        self.seed = seed
        self.rest_share = rest_share
        self.hard_weight = hard_weight
        self.cover_weight = COVER_WEIGHT
        held = team.kind_skills[team.kind]
        self.kind = team.kind
        self.skill_count = held.sum(axis=1, dtype=np.intc)
        self.own_skills = np.argsort(~held, axis=1, kind="stable").astype(np.intc)
        with_day_off = ((0, 0), (1, 0), (0, 0))
        self.minimum = np.pad(team.minimum, with_day_off)
        self.optimal = np.pad(team.optimal, with_day_off)
        self.cover = np.zeros_like(self.minimum)
        self.roster = np.zeros(team.size, np.uint64)
        self.choice = np.zeros((team.size, 7), np.intc)
        self.order = np.arange(7 * team.size, dtype=np.intc)

    def fitness(self, const double[:, :, :, ::1] population):
        """[individual, 0]: the cost, hard weights included. [individual, 1]: hard violations."""
        result = np.zeros((population.shape[0], 2))
        cdef double[:, ::1] out = result
        cdef int i, nurse, day, value, skill, short
        cdef double own
        with nogil:
            for i in range(population.shape[0]):
                self.load(population[i])
                for nurse in range(self.scorer.nurses):
                    out[i, 0] += self.schedule_cost(nurse, self.roster[nurse])
                    own = score_schedule(self.scorer, nurse, self.roster[nurse]).cost
                    out[i, 1] += <int>(own / FORBIDDEN)
                for day in range(7):
                    for value in range(self.scorer.values):
                        for skill in range(self.cover.shape[2]):
                            out[i, 0] += self.cell_cost(day, value, skill, 0)
                            short = self.minimum[day, value, skill] - self.cover[day, value, skill]
                            out[i, 1] += max(short, 0)
        return result

    def decode(self, const double[:, :, ::1] keys):
        """The packed schedules, and the skill of each [nurse, day]."""
        self.load(keys)
        skills = np.take_along_axis(np.asarray(self.own_skills), np.asarray(self.choice), axis=1)
        return np.array(self.roster), skills

    def encode(self, schedules, skills, double[:, :, ::1] keys):
        self.roster = schedules.copy()
        matches = np.asarray(self.own_skills)[:, None] == skills[..., None]
        self.choice = matches.argmax(axis=2).astype(np.intc)
        self.store(keys)

    def improve(self, double[:, :, ::1] keys, double work):
        """RVND with first improvement. The result is written back into the keys."""
        cdef double until = self.work + work
        cdef int tried = 0, first = 0
        cdef bint improved
        with nogil:
            self.load(keys)
            while tried < 2 and self.work < until:
                if tried == 0:
                    first = random_bits(&self.seed) & 1
                improved = self.change_cells(until) if first == tried else self.swap_blocks(until)
                tried = 0 if improved else tried + 1
            self.store(keys)

    cdef void load(self, const double[:, :, ::1] keys) noexcept nogil:
        cdef int nurse, day, value, shifts = self.scorer.values - 1
        cdef double rest, key
        self.cover[:, :, :] = 0
        self.work += 70 * self.scorer.nurses
        for nurse in range(self.scorer.nurses):
            rest = self.rest_share[nurse]
            self.roster[nurse] = 0
            for day in range(7):
                key = (keys[nurse, day, 0] - rest) / (1 - rest)
                value = 0 if key < 0 else min(1 + <int>(key * shifts), shifts)
                self.roster[nurse] |= <Schedule>value << (8 * day)
                self.choice[nurse, day] = <int>(keys[nurse, day, 1] * self.skill_count[nurse])
                self.cover[day, value, self.own_skills[nurse, self.choice[nurse, day]]] += 1

    cdef void store(self, double[:, :, ::1] keys) noexcept nogil:
        cdef int nurse, day, value, shifts = self.scorer.values - 1
        cdef double rest
        for nurse in range(self.scorer.nurses):
            rest = self.rest_share[nurse]
            for day in range(7):
                value = value_on(self.roster[nurse], day)
                keys[nurse, day, 0] = (
                    rest + (1 - rest) * (value - 0.5) / shifts if value else rest / 2
                )
                keys[nurse, day, 1] = (self.choice[nurse, day] + 0.5) / self.skill_count[nurse]

    cdef inline double schedule_cost(self, int nurse, Schedule schedule) noexcept nogil:
        cdef double cost = score_schedule(self.scorer, nurse, schedule).cost
        self.work += 22
        return cost - <int>(cost / FORBIDDEN) * (FORBIDDEN - self.hard_weight)

    cdef inline double cell_cost(self, int day, int value, int skill, int more) noexcept nogil:
        cdef int cover = self.cover[day, value, skill] + more
        return (
            self.hard_weight * max(self.minimum[day, value, skill] - cover, 0)
            + self.cover_weight * max(self.optimal[day, value, skill] - cover, 0)
        )

    cdef inline double joining_cost(self, int nurse, int day, int value, int choice) noexcept nogil:
        cdef int skill = self.own_skills[nurse, choice]
        return self.cell_cost(day, value, skill, 1) - self.cell_cost(day, value, skill, 0)

    cdef bint change_cells(self, double until) noexcept nogil:
        """Tries every shift and skill in every cell, the cells in random order."""
        cdef int i, nurse, day, value, choice
        cdef double best, own, cost
        cdef bint improved = False
        cdef Schedule schedule
        shuffle(&self.order[0], self.order.shape[0], &self.seed)
        for i in range(self.order.shape[0]):
            if self.work >= until:
                break
            nurse, day = self.order[i] // 7, self.order[i] % 7
            value = value_on(self.roster[nurse], day)
            choice = self.choice[nurse, day]
            self.cover[day, value, self.own_skills[nurse, choice]] -= 1
            best = self.schedule_cost(nurse, self.roster[nurse])
            best += self.joining_cost(nurse, day, value, choice)
            for value in range(self.scorer.values):
                schedule = blend(self.roster[nurse], every_day(value), block(day, day + 1))
                own = self.schedule_cost(nurse, schedule)
                for choice in range(self.skill_count[nurse]):
                    cost = own + self.joining_cost(nurse, day, value, choice)
                    if cost < best - 0.01:
                        best = cost
                        improved = True
                        self.roster[nurse] = schedule
                        self.choice[nurse, day] = choice
            value = value_on(self.roster[nurse], day)
            choice = self.choice[nurse, day]
            self.cover[day, value, self.own_skills[nurse, choice]] += 1
        return improved

    cdef bint swap_blocks(self, double until) noexcept nogil:
        """Draws one block, and tries it on every pair of nurses with the same skills."""
        cdef int first = below(random_bits(&self.seed), 7)
        cdef int stop = first + 1 + below(random_bits(&self.seed), 7 - first)
        cdef int a, b, day, kept
        cdef Schedule week_a, week_b
        cdef bint improved = False
        for a in range(self.scorer.nurses):
            # Nurses are sorted by their skills, so equal kinds are neighbours.
            for b in range(a + 1, self.scorer.nurses):
                if self.kind[b] != self.kind[a] or self.work >= until:
                    break
                week_a = blend(self.roster[a], self.roster[b], block(first, stop))
                week_b = blend(self.roster[b], self.roster[a], block(first, stop))
                if self.schedule_cost(a, week_a) + self.schedule_cost(b, week_b) < (
                    self.schedule_cost(a, self.roster[a]) + self.schedule_cost(b, self.roster[b])
                ):
                    self.roster[a] = week_a
                    self.roster[b] = week_b
                    improved = True
                    for day in range(first, stop):
                        kept = self.choice[a, day]
                        self.choice[a, day] = self.choice[b, day]
                        self.choice[b, day] = kept
        return improved
