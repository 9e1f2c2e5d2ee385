"""Block coordinate descent on the augmented Lagrangian, with one nurse's schedule as a block.

A *sweep* takes the nurses in random order. Each solves their pricing problem at what the cells pay
with all others fixed. After the sweep, the multipliers move. A *path* is a schedule with the
automaton's states, and a *slot* is one (day, value).
"""

import numpy as np

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from inrc2._core.basics cimport below, random_bits, shuffle
from inrc2._core.cost_to_go cimport CostToGoTracker
from inrc2._core.pricing cimport Query, PricingProblem, PathDay
from inrc2._core.multipliers cimport Multipliers, add_cover
from inrc2._core.shortlist cimport Shortlist, Workspace
from inrc2._core.side_constraints cimport SideConstraints
from inrc2._core.splicer cimport Splicer
from inrc2._core.staffing cimport Staffing, attend
from inrc2._core.linking cimport LinkingConstraints

from inrc2._core.pricing import PATH_DAY, Arena

cdef enum:
    NOISES = 4096  # Places in one table of random numbers, at which a schedule's noise may start.
    ATTEMPTS = 2

# Of a narrow lane's steps in the problem's unit. The lanes then hold some 68 units.
cdef double RESOLUTION = 960
# In units: the most that a side constraint's price moves at once. Chosen on
# benchmarks/curtois_qu.py.
cdef double SIDE_STEP = 0.15
cdef double SETTLING = 0.1  # How far a sweep moves the mean of crowding towards its present value.


def _padded(table, shape):
    return np.pad(np.asarray(table, float), [(0, n) for n in shape - table.shape], "edge")


@cython.final
cdef class Sweeper:
    cdef readonly Multipliers multipliers
    cdef readonly list pricing_problems  # [nurse]
    cdef readonly list shortlists  # [nurse], unless the pricing problems are exact.
    cdef readonly Workspace workspace  # Theirs.
    cdef readonly double cost, best_cost  # True costs, with the best skills.
    cdef readonly int64_t changes  # Schedules that a sweep has changed, so far.
    cdef readonly CostToGoTracker cost_to_go
    cdef readonly int64_t retries  # Schedules that a side constraint sent back, so far.
    cdef readonly Splicer splicer
    cdef Staffing staffing
    cdef SideConstraints sides
    cdef LinkingConstraints linking
    cdef double longest_side_step
    cdef int nurses, days, values, slots, layers
    cdef uint64_t seed

    cdef const size_t[::1] pricing_at, shortlist_at  # [nurse]: addresses, which need no GIL.
    cdef const int[::1] start, kind  # [nurse]
    cdef const int[:, ::1] kind_at  # [nurse, slot]: mostly their usual kind.
    cdef const int[:, ::1] skills  # [kind]: where each skill's cells begin, ended by -1.
    cdef const double[:, ::1] lack  # Beside `skills`: what filling that one costs.
    cdef const double[:, ::1] own_cost  # [nurse, slot]
    cdef const double[:, :, ::1] count_cost  # [nurse, counter, count]
    cdef const double[::1] noises
    # [counted, value, layer]: a value whose demand it meets. 0, a day off, stands for none.
    cdef const int[:, :, ::1] meets
    cdef const unsigned char[:, ::1] counted  # [nurse, day]
    cdef const unsigned char[::1] plain  # [nurse]: each value meets its own demand, in one kind.

    cdef PathDay[:, ::1] paths  # [nurse, day]
    cdef int[:, :, ::1] cell_of  # [layer, nurse, day]
    cdef double[::1] schedule_cost  # [nurse]
    cdef int[:, ::1] best_values
    cdef int[::1] order
    cdef const double[:, ::1] biased_cost  # [nurse, slot]: their own, less the bonus.
    cdef int[:, ::1] visits  # [nurse, slot]: turns that ended with it.
    cdef double[::1] net_cost  # [slot], of the nurse whose turn it is.
    cdef double[::1] steered_cost  # The same, with the side constraints' prices.
    cdef PathDay[::1] found

    def __init__(self, problem):
        members, demand = problem.members, problem.demand
        _, self.days, self.values, skills = demand.target.shape
        self.nurses = len(members)
        self.slots = self.days * self.values
        arena = Arena()
        scale = RESOLUTION / problem.unit
        self.cost_to_go = CostToGoTracker(problem.cost_to_go, scale) if problem.cost_to_go else None
        pricing_problems = {
            rules: PricingProblem(rules, scale, arena)
            for rules in {member.rules for member in members}
        }
        self.pricing_problems = [pricing_problems[member.rules] for member in members]
        self.pricing_at = np.array([id(pricing) for pricing in self.pricing_problems], np.uintp)
        self.shortlists = []
        if not any([rules.exact for rules in pricing_problems]):
            self.workspace = Workspace(self.pricing_problems)
            self.shortlists = [
                Shortlist(pricing, self.workspace) for pricing in self.pricing_problems
            ]
        self.shortlist_at = np.array([id(shortlist) for shortlist in self.shortlists], np.uintp)
        self.start = np.array([member.start for member in members], np.intc)
        self.own_cost = np.array([member.cost.ravel() for member in members], float)
        shape = np.max([member.count_cost.shape for member in members], axis=0)
        self.count_cost = np.array([_padded(member.count_cost, shape) for member in members])
        self.sides = SideConstraints(members)
        self.splicer = Splicer(self.sides, self.days, shape[0])
        self.longest_side_step = SIDE_STEP * problem.unit

        held, self.kind, kind_at = problem.skill_sets()
        self.kind_at = kind_at.reshape(self.nurses, self.slots)
        listed = np.full((len(held), skills + 1), -1, np.intc)
        lack = np.zeros((len(held), skills))
        for index, own in enumerate(held):
            usable = np.flatnonzero(own | (problem.skill_cost < np.inf))
            listed[index, :len(usable)] = usable * self.slots
            lack[index, :len(usable)] = np.where(own[usable], 0, problem.skill_cost)
        self.skills = listed
        self.lack = lack
        meets = np.arange(self.values)[:, None] if problem.meets is None else problem.meets
        self.layers = meets.shape[1]
        self.meets = np.array([np.zeros_like(meets), meets], np.intc)
        counted = np.ones((self.nurses, self.days), np.uint8)
        for own, member in zip(counted, members):
            own[list(member.uncounted)] = False
        self.counted = counted
        has_one_kind = np.array([not member.other_skills for member in members])
        self.plain = counted.min(axis=1) & has_one_kind & (problem.meets is None)
        self.staffing = Staffing(demand, held, self.nurses * self.layers, problem.skill_cost)
        self.multipliers = Multipliers(demand, problem.linking_constraints)
        self.linking = LinkingConstraints(problem, self.multipliers)

        self.noises = np.random.default_rng(0).uniform(-1, 1, NOISES + self.slots)
        self.paths = np.zeros((self.nurses, self.days), PATH_DAY)
        self.found = np.zeros(self.days, PATH_DAY)
        self.cell_of = np.zeros((self.layers, self.nurses, self.days), np.intc)
        self.best_values = np.zeros((self.nurses, self.days), np.intc)
        self.schedule_cost = np.zeros(self.nurses)
        self.visits = np.zeros((self.nurses, self.slots), np.intc)
        self.net_cost, self.steered_cost = np.zeros((2, self.slots))
        self.load(np.zeros((self.nurses, self.days), np.intc), 0)

    def load(self, const int[:, ::1] roster, uint64_t seed):
        """Starts from this roster, and forgets the best. Only the prices remember the past."""
        cdef int nurse, day, layer, slot, kind
        self.biased_cost = self.own_cost
        self.seed = seed
        self.order = np.arange(self.nurses, dtype=np.intc)
        with nogil:
            self.staffing.clear()
            self.linking.clear()
            for nurse in range(self.nurses):
                for day in range(self.days):
                    self.paths[nurse, day].value = roster[nurse, day]
                    kind = self.kind_on(nurse, day, roster[nurse, day])
                    for layer in range(self.layers):
                        slot = self.slot_met(nurse, day, roster[nurse, day], layer)
                        attend(self.staffing, slot, kind, 1)
                self.linking.add_path(nurse, &self.paths[nurse, 0], 1)
                self.score(nurse)
                self.remember(nurse)
            for slot in range(self.slots):
                self.deal_skills(slot)
            self.best_cost = INFINITY
            self.evaluate()

    def set_bonus(self, bonus):
        """From now on, each [nurse, day, value] seems this much cheaper than it is."""
        self.biased_cost = self.own_cost - np.reshape(bonus, (-1, self.slots))

    def take_visits(self):
        """[nurse, day, value]: how many turns have ended with it, since the last call."""
        visits = np.array(self.visits).reshape(self.nurses, self.days, self.values)
        self.visits[:, :] = 0
        return visits

    def forget_best(self):
        self.best_cost = INFINITY

    def roster(self):
        return np.array(np.asarray(self.paths)["value"])

    def best_roster(self):
        return np.array(self.best_values)

    def skills_filled(self):
        """[nurse, day], in the first layer. Just after `load`, they are the best ones."""
        return np.asarray(self.cell_of[0]) // self.slots

    def run(self, int sweeps, double rho, double noise, double step):
        cdef int nurse
        with nogil:
            self.multipliers.rho = rho
            self.multipliers.update(0)
            for _ in range(sweeps):
                shuffle(&self.order[0], self.nurses, &self.seed)
                for nurse in range(self.nurses):
                    self.replan(self.order[nurse], noise)
                self.evaluate()
                self.multipliers.update(step)
                if self.cost_to_go is not None:
                    self.cost_to_go.settle(SETTLING)

    cdef inline int slot_met(self, int nurse, int day, int value, int layer) noexcept nogil:
        return day * self.values + self.meets[self.counted[nurse, day], value, layer]

    cdef inline int kind_on(self, int nurse, int day, int value) noexcept nogil:
        return self.kind_at[nurse, day * self.values + value]

    cdef void deal_skills(self, int slot) noexcept nogil:
        cdef int nurse, layer, kind, skill, day = slot // self.values
        self.staffing.match(slot)
        for skill in range(self.staffing.skills):
            self.multipliers.cover[skill * self.slots + slot] = 0
        for layer in range(self.layers):
            for nurse in range(self.nurses):
                if self.slot_met(nurse, day, self.paths[nurse, day].value, layer) != slot:
                    continue
                kind = self.kind_on(nurse, day, self.paths[nurse, day].value)
                skill = 0
                while not self.staffing.matching.placed[kind, skill]:
                    skill += 1
                self.staffing.matching.placed[kind, skill] -= 1
                self.cell_of[layer, nurse, day] = skill * self.slots + slot
                self.multipliers.cover[skill * self.slots + slot] += 1

    cdef double cost_of(self, int nurse, PathDay* path, const double* slot_cost) noexcept nogil:
        """Also fills in the schedule's states."""
        cdef PyObject* pricing = <PyObject*>self.pricing_at[nurse]
        cdef int day
        cdef double cost = (<PricingProblem>pricing).follow(self.start[nurse], path)
        cost += (<PricingProblem>pricing).count_cost(
            path, &self.count_cost[nurse, 0, 0], self.count_cost.shape[2]
        )
        for day in range(self.days):
            cost += slot_cost[day * self.values + path[day].value]
        return cost + self.sides.cost(nurse, path)

    cdef void score(self, int nurse) noexcept nogil:
        cdef PyObject* pricing = <PyObject*>self.pricing_at[nurse]
        cdef PathDay* path = &self.paths[nurse, 0]
        cdef int ending
        self.schedule_cost[nurse] = self.cost_of(nurse, path, &self.own_cost[nurse, 0])
        if self.cost_to_go is not None:
            ending = (<PricingProblem>pricing).last_node(path)
            self.cost_to_go.take(nurse, ending, path[self.days - 1].value)

    cdef void evaluate(self) noexcept nogil:
        cdef int nurse, day
        self.cost = self.staffing.cost() + self.linking.cost()
        if self.cost_to_go is not None:
            self.cost += self.cost_to_go.cost()
        for nurse in range(self.nurses):
            self.cost += self.schedule_cost[nurse]
        if self.cost < self.best_cost or self.best_cost == INFINITY:
            self.best_cost = self.cost
            for nurse in range(self.nurses):
                for day in range(self.days):
                    self.best_values[nurse, day] = self.paths[nurse, day].value

    cdef int replan(self, int nurse, double noise) except -1 nogil:
        cdef PyObject* pricing = <PyObject*>self.pricing_at[nurse]
        cdef uint64_t bits = random_bits(&self.seed)
        cdef int day, layer, centre = below(bits >> 20, (<PricingProblem>pricing).centres.shape[0])
        cdef bint steered = self.sides.first_side[nurse + 1] > self.sides.first_side[nurse]
        cdef Query query = Query(
            self.start[nurse], &self.paths[nurse, 0], &self.net_cost[0],
            &self.count_cost[nurse, 0, 0], self.count_cost.shape[2],
            (<PricingProblem>pricing).centres[centre], NULL, NULL,
        )
        for layer in range(self.layers):
            for day in range(self.days):
                self.swap_pay(self.cell_of[layer, nurse, day])
        self.price_slots(nurse, noise, &self.noises[bits % NOISES])
        if self.linking.count:
            self.linking.add_path(nurse, &self.paths[nurse, 0], -1)
            self.linking.add_prices(nurse, &self.net_cost[0])
        if self.cost_to_go is not None:
            self.cost_to_go.price(nurse, &self.net_cost[self.slots - self.values])
            query.wide_end = &self.cost_to_go.wide[nurse, 0]
            query.narrow_end = &self.cost_to_go.narrow[nurse, 0]
        if steered or (<PricingProblem>pricing).coarse:
            self.find_with_checks(nurse, &query)
        else:
            self.find(nurse, &query)
        if self.linking.count:
            self.linking.add_path(nurse, &self.found[0], 1)
        if self.take_found(nurse):
            self.changes += 1
            self.score(nurse)
        return 0

    cdef inline int find(self, int nurse, const Query* query) except -1 nogil:
        if self.workspace is None:
            return (<PricingProblem><PyObject*>self.pricing_at[nurse]).find(query, &self.found[0])
        return (<Shortlist><PyObject*>self.shortlist_at[nurse]).find(query, &self.found[0])

    cdef inline void remember(self, int nurse) noexcept nogil:
        cdef const PathDay* path = &self.paths[nurse, 0]
        if self.workspace is not None:
            (<Shortlist><PyObject*>self.shortlist_at[nurse]).learn(self.start[nurse], path)

    cdef int find_with_checks(self, int nurse, Query* query) except -1 nogil:
        """The pricing problem misses some of this nurse's costs, so its path may be no better."""
        cdef PyObject* pricing = <PyObject*>self.pricing_at[nurse]
        cdef PathDay* found = &self.found[0]
        cdef double present = self.cost_of(nurse, &self.paths[nurse, 0], &self.net_cost[0])
        cdef double step = min(self.multipliers.rho, self.longest_side_step)
        cdef int attempt
        query.cost = &self.steered_cost[0]
        for attempt in range(ATTEMPTS):
            if attempt:
                self.retries += 1
            memcpy(&self.steered_cost[0], &self.net_cost[0], self.slots * sizeof(double))
            self.sides.add_prices(nurse, &self.steered_cost[0])
            self.find(nurse, query)
            self.sides.learn(nurse, found, step * (1 + attempt))
            if self.cost_of(nurse, found, &self.net_cost[0]) <= present:
                return 0
            if self.splicer.splice(<PricingProblem>pricing, nurse, query, &self.net_cost[0], found):
                if not self.sides.has_automata[nurse]:
                    return 0
                if self.cost_of(nurse, found, &self.net_cost[0]) <= present:
                    return 0
        memcpy(found, query.path, self.days * sizeof(PathDay))
        return 0

    cdef inline void swap_pay(self, int cell) noexcept nogil:
        """During a nurse's turn, their own cells pay as if they were not there yet."""
        cdef double joining = self.multipliers.joining[cell]
        self.multipliers.joining[cell] = self.multipliers.staying[cell]
        self.multipliers.staying[cell] = joining

    cdef inline void price_slots(self, int nurse, double noise, const double* draws) noexcept nogil:
        cdef const int* skill = &self.skills[self.kind[nurse], 0]
        cdef const double* lack = &self.lack[self.kind[nurse], 0]
        cdef const double* own = &self.biased_cost[nurse, 0]
        cdef const double* pay = &self.multipliers.joining[skill[0]]
        cdef double* cost = &self.net_cost[0]
        cdef int slot, slots = self.slots
        for slot in range(slots):
            cost[slot] = pay[slot] - lack[0]
        while skill[1] >= 0:
            skill, lack = skill + 1, lack + 1
            pay = &self.multipliers.joining[skill[0]]
            for slot in range(slots):
                cost[slot] = max(cost[slot], pay[slot] - lack[0])
        if not self.plain[nurse]:
            self.add_up_layers(nurse, cost)
        for slot in range(slots):
            cost[slot] = own[slot] + noise * draws[slot] - cost[slot]

    cdef void add_up_layers(self, int nurse, double* pay) noexcept nogil:
        """From what each slot pays to what each value earns, in all the slots that it meets."""
        cdef double* by_slot = &self.steered_cost[0]
        cdef int day, value, layer, slot, met, kind
        memcpy(by_slot, pay, self.slots * sizeof(double))
        for day in range(self.days):
            for value in range(self.values):
                slot = day * self.values + value
                pay[slot] = 0
                kind = self.kind_at[nurse, slot]
                for layer in range(self.layers):
                    met = self.slot_met(nurse, day, value, layer)
                    if kind == self.kind[nurse]:
                        pay[slot] += by_slot[met]
                    else:
                        pay[slot] += self.best_pay(kind, met)

    cdef double best_pay(self, int kind, int slot) noexcept nogil:
        """In the best-paying skill."""
        cdef const double* pay = &self.multipliers.joining[0]
        cdef double top = -INFINITY
        cdef int i = 0
        while self.skills[kind, i] >= 0:
            top = max(top, pay[self.skills[kind, i] + slot] - self.lack[kind, i])
            i += 1
        return top

    cdef inline bint take_found(self, int nurse) noexcept nogil:
        """Gives the nurse the schedule found. True if a value changes."""
        cdef int day, layer
        cdef bint changed = False
        for layer in range(self.layers):
            self.fill_cells(nurse, layer)
        for day in range(self.days):
            changed |= self.paths[nurse, day].value != self.found[day].value
            self.paths[nurse, day].value = self.found[day].value
            self.visits[nurse, day * self.values + self.found[day].value] += 1
        return changed

    cdef inline void fill_cells(self, int nurse, int layer) noexcept nogil:
        """Moves the nurse to the slots of the schedule found, in the best-paying skills."""
        cdef int kind = self.kind[nurse], old_kind = kind, day, old, new, cell, best, i
        cdef bint plain = self.plain[nurse]
        cdef int* cells = &self.cell_of[layer, nurse, 0]
        cdef const int* skills = &self.skills[kind, 0]
        cdef const double* lack = &self.lack[kind, 0]
        cdef const double* pay = &self.multipliers.joining[0]
        cdef double net, top
        for day in range(self.days):
            old = self.slot_met(nurse, day, self.paths[nurse, day].value, layer)
            new = self.slot_met(nurse, day, self.found[day].value, layer)
            if not plain:
                old_kind = self.kind_on(nurse, day, self.paths[nurse, day].value)
                kind = self.kind_on(nurse, day, self.found[day].value)
                skills, lack = &self.skills[kind, 0], &self.lack[kind, 0]
            cell = cells[day]
            best, top, i = 0, -INFINITY, 0
            while skills[i] >= 0:
                net = pay[skills[i] + new] - lack[i]
                if net > top or (net == top and skills[i] + new == cell):
                    best, top = skills[i] + new, net
                i += 1
            self.swap_pay(cell)
            if best != cell:
                add_cover(self.multipliers, cell, -1)
                add_cover(self.multipliers, best, 1)
                cells[day] = best
            if old != new or old_kind != kind:
                attend(self.staffing, old, old_kind, -1)
                attend(self.staffing, new, kind, 1)
