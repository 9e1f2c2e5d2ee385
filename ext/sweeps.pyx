"""Sweeps: each nurse in turn takes the best row at the cells' prices, and then the prices move."""

from itertools import product

import numpy as np

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t

from inrc2._core.basics cimport below, random_bits, shuffle
from inrc2._core.endings cimport Endings
from inrc2._core.finder cimport Query, RowFinder, Stop
from inrc2._core.prices cimport Prices, add_cover
from inrc2._core.staffing cimport Staffing, attend

from inrc2._core.finder import STOP, Arena

cdef enum:
    NOISES = 4096  # Places in one table of random numbers, at which a row's noise may start.

# Of a narrow lane's steps in the problem's unit. The lanes then hold some 68 units.
cdef double RESOLUTION = 960


@cython.final
cdef class Sweeper:
    cdef readonly Prices prices
    cdef readonly list finders  # [nurse]
    cdef readonly double cost, best_cost  # True costs, with the best skills.
    cdef readonly int64_t changes  # Rows that a sweep has changed, so far.
    cdef readonly Endings endings
    cdef Staffing staffing
    cdef int nurses, days, values, slots
    cdef uint64_t seed

    cdef const size_t[::1] finder_at  # [nurse]: an address, which needs no GIL.
    cdef const int[::1] start, kind  # [nurse]
    cdef const int[:, ::1] skills  # [kind]: where each skill's cells begin, ended by -1.
    cdef const double[:, ::1] own_cost  # [nurse, slot]
    cdef const double[:, :, ::1] count_cost  # [nurse, counter, count]
    cdef const int[::1] centres  # The lanes in the corridor's middle.
    cdef const double[::1] noises

    cdef Stop[:, ::1] rows  # [nurse, day]
    cdef int[:, ::1] cell_of  # [nurse, day]
    cdef double[::1] row_cost  # [nurse]
    cdef int[:, ::1] best_rows
    cdef int[::1] order
    cdef const int[:, ::1] anchor  # The roster loaded. Its values cost `pull` less.
    cdef public double pull
    cdef double[::1] net_cost  # [slot], of the nurse whose turn it is.
    cdef Stop[::1] found

    def __init__(self, problem, week=None):
        """With a week problem, its endings cost too. The corridor must then hold every count."""
        members, demand = problem.members, problem.demand
        _, self.days, self.values, skills = demand.target.shape
        self.nurses, self.slots = len(members), self.days * self.values
        arena, scale = Arena(), RESOLUTION / problem.unit
        self.endings, exact = Endings(week, scale) if week else None, bool(week)
        finders = {
            rules: RowFinder(rules, problem.day_type, problem.corridor, scale, arena, exact)
            for rules in {member.rules for member in members}
        }
        self.finders = [finders[member.rules] for member in members]
        self.finder_at = np.array([id(finder) for finder in self.finders], np.uintp)
        middles = list(product(*[sorted({(n - 1) // 2, n // 2}) for n in problem.corridor]))
        if exact:
            middles = [[0] * len(problem.corridor)]
        self.centres = np.ravel_multi_index(np.transpose(middles), problem.corridor).astype(np.intc)
        self.start = np.array([member.start for member in members], np.intc)
        self.own_cost = np.array([member.cost.ravel() for member in members], float)
        self.count_cost = np.array([member.count_cost for member in members], float)

        held, kind = np.unique([member.skills for member in members], axis=0, return_inverse=True)
        self.kind = kind.ravel().astype(np.intc)
        listed = np.full((len(held), skills + 1), -1, np.intc)
        for line, own in zip(listed, held):
            line[:own.sum()] = np.flatnonzero(own) * self.slots
        self.skills = listed
        self.staffing, self.prices = Staffing(demand, held, self.nurses), Prices(demand)

        self.noises = np.random.default_rng(0).uniform(-1, 1, NOISES + self.slots)
        self.rows, self.found = np.zeros((self.nurses, self.days), STOP), np.zeros(self.days, STOP)
        self.cell_of, self.best_rows = np.zeros((2, self.nurses, self.days), np.intc)
        self.row_cost, self.net_cost = np.zeros(self.nurses), np.zeros(self.slots)
        self.load(np.zeros((self.nurses, self.days), np.intc), 0)

    def load(self, const int[:, ::1] roster, uint64_t seed):
        """Starts from this roster, and forgets the best. Only the prices remember the past."""
        cdef int nurse, day, slot
        self.anchor = roster
        self.seed, self.order = seed, np.arange(self.nurses, dtype=np.intc)
        with nogil:
            self.staffing.clear()
            for nurse in range(self.nurses):
                for day in range(self.days):
                    self.rows[nurse, day].value = roster[nurse, day]
                    slot = day * self.values + roster[nurse, day]
                    attend(self.staffing, slot, self.kind[nurse], 1)
                self.score(nurse)
            for slot in range(self.slots):
                self.deal_skills(slot)
            self.best_cost = INFINITY
            self.judge()

    def forget_best(self):
        self.best_cost = INFINITY

    def roster(self):
        return np.array(np.asarray(self.rows)["value"])

    def best_roster(self):
        return np.array(self.best_rows)

    def skills_filled(self):
        """[nurse, day]. Just after `load`, they are the best ones."""
        return np.asarray(self.cell_of) // self.slots

    def run(self, int sweeps, double rho, double noise, double step):
        cdef int nurse
        with nogil:
            self.prices.rho = rho
            self.prices.update(0)
            for _ in range(sweeps):
                shuffle(&self.order[0], self.nurses, &self.seed)
                for nurse in range(self.nurses):
                    self.replan(self.order[nurse], noise)
                self.judge()
                self.prices.update(step)
                if self.endings is not None:
                    self.endings.settle(0.1)

    cdef void deal_skills(self, int slot) noexcept nogil:
        cdef int nurse, skill, day = slot // self.values
        self.staffing.match(slot)
        for skill in range(self.staffing.skills):
            self.prices.cover[skill * self.slots + slot] = 0
        for nurse in range(self.nurses):
            if day * self.values + self.rows[nurse, day].value == slot:
                skill = 0
                while not self.staffing.matching.placed[self.kind[nurse], skill]:
                    skill += 1
                self.staffing.matching.placed[self.kind[nurse], skill] -= 1
                self.cell_of[nurse, day] = skill * self.slots + slot
                self.prices.cover[skill * self.slots + slot] += 1

    cdef void score(self, int nurse) noexcept nogil:
        cdef PyObject* finder = <PyObject*>self.finder_at[nurse]
        cdef Stop* row = &self.rows[nurse, 0]
        cdef int day
        cdef double cost = (<RowFinder>finder).follow(self.start[nurse], row)
        cost += (<RowFinder>finder).count_cost(
            row, &self.count_cost[nurse, 0, 0], self.count_cost.shape[2]
        )
        for day in range(self.days):
            cost += self.own_cost[nurse, day * self.values + row[day].value]
        self.row_cost[nurse] = cost
        if self.endings is not None:
            self.endings.take(nurse, (<RowFinder>finder).last_node(row), row[self.days - 1].value)

    cdef void judge(self) noexcept nogil:
        cdef int nurse, day
        self.cost = self.staffing.cost()
        if self.endings is not None:
            self.cost += self.endings.cost()
        for nurse in range(self.nurses):
            self.cost += self.row_cost[nurse]
        if self.cost < self.best_cost or self.best_cost == INFINITY:
            self.best_cost = self.cost
            for nurse in range(self.nurses):
                for day in range(self.days):
                    self.best_rows[nurse, day] = self.rows[nurse, day].value

    cdef int replan(self, int nurse, double noise) except -1 nogil:
        cdef PyObject* finder = <PyObject*>self.finder_at[nurse]
        cdef uint64_t bits = random_bits(&self.seed)
        cdef int day
        cdef Query query = Query(
            self.start[nurse], &self.rows[nurse, 0], &self.net_cost[0],
            &self.count_cost[nurse, 0, 0], self.count_cost.shape[2],
            self.centres[below(bits >> 20, self.centres.shape[0])], NULL, NULL,
        )
        for day in range(self.days):
            self.swap_pay(self.cell_of[nurse, day])
        self.price_slots(nurse, noise, &self.noises[bits % NOISES])
        if self.endings is not None:
            self.endings.price(nurse, &self.net_cost[self.slots - self.values])
            query.wide_end = &self.endings.wide[nurse, 0]
            query.narrow_end = &self.endings.narrow[nurse, 0]
        (<RowFinder>finder).find(&query, &self.found[0])
        if self.take_found(nurse):
            self.changes += 1
            self.score(nurse)
        return 0

    cdef inline void swap_pay(self, int cell) noexcept nogil:
        """During a nurse's turn, their own cells pay as if they were not there yet."""
        cdef double joining = self.prices.joining[cell]
        self.prices.joining[cell], self.prices.staying[cell] = self.prices.staying[cell], joining

    cdef inline void price_slots(self, int nurse, double noise, const double* draws) noexcept nogil:
        cdef const int* skill = &self.skills[self.kind[nurse], 0]
        cdef const double* own = &self.own_cost[nurse, 0]
        cdef const double* pay = &self.prices.joining[skill[0]]
        cdef double* cost = &self.net_cost[0]
        cdef int slot, slots = self.slots
        for slot in range(slots):
            cost[slot] = pay[slot]
        while skill[1] >= 0:
            skill += 1
            pay = &self.prices.joining[skill[0]]
            for slot in range(slots):
                cost[slot] = max(cost[slot], pay[slot])
        for slot in range(slots):
            cost[slot] = own[slot] + noise * draws[slot] - cost[slot]
        for slot in range(self.days):
            cost[slot * self.values + self.anchor[nurse, slot]] -= self.pull

    cdef inline bint take_found(self, int nurse) noexcept nogil:
        """Gives the nurse the row found, in the best-paying skills. True if a value changes."""
        cdef int kind = self.kind[nurse], day, old, new, cell, best
        cdef const int* skill
        cdef const double* pay = &self.prices.joining[0]
        cdef bint changed = False
        for day in range(self.days):
            old = day * self.values + self.rows[nurse, day].value
            new = day * self.values + self.found[day].value
            cell, skill = self.cell_of[nurse, day], &self.skills[kind, 0]
            best = cell if old == new else skill[0] + new
            while skill[0] >= 0:
                best = skill[0] + new if pay[skill[0] + new] > pay[best] else best
                skill += 1
            self.swap_pay(cell)
            if best != cell:
                add_cover(self.prices, cell, -1)
                add_cover(self.prices, best, 1)
                self.cell_of[nurse, day] = best
            if old != new:
                attend(self.staffing, old, kind, -1)
                attend(self.staffing, new, kind, 1)
                self.rows[nurse, day].value, changed = self.found[day].value, True
        return changed
