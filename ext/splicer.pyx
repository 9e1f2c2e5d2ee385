"""Takes the good parts of a path that is worse as a whole, as when it violates a side constraint.

This is a partition crossover of two paths. Between two mornings on which both are in the same
state, either path's *stretch* fits. On a long horizon there are dozens of stretches, and some mix
of them is nearly always better than both paths.
"""

import numpy as np

cimport cython

from inrc2._core.pricing cimport PricedStep, count_of
from inrc2._core.side_constraints cimport Item

cdef double LEAST_GAIN = 1e-3  # Above the rounding errors of costs that bind.


@cython.final
cdef class Splicer:
    def __init__(self, SideConstraints sides, int days, int counters):
        counts = counters + np.diff(sides.first_side).max()
        self.sides = sides
        self.stretch_of = np.zeros(days, np.intc)
        self.rise = np.zeros(days)
        self.change = np.zeros((days, counts), np.intc)
        self.present, self.total = np.zeros((2, counts), np.intc)
        self.cost_at = np.zeros(counts, np.uintp)
        self.taken = np.zeros((2, days), np.uint8)

    cdef bint splice(
        self, PricingProblem pricing, int nurse, const Query* query, const double* cost,
        PathDay* found
    ) noexcept nogil:
        """Turns `found` into a mix that beats the present schedule, if it can. Both have states."""
        cdef int day, stretch
        self.counts = pricing.counters + self.sides.first_side[nurse + 1]
        self.counts -= self.sides.first_side[nurse]
        self.compare(pricing, query, cost, found)
        if self.stretches < 2:
            return False
        self.compare_sides(nurse, query.path, found)
        cdef double from_present = self.descend(&self.taken[0, 0], False)
        cdef double from_found = self.descend(&self.taken[1, 0], True)
        cdef const unsigned char* taken = &self.taken[from_found > from_present, 0]
        if max(from_present, from_found) < LEAST_GAIN:
            return False
        for day in range(pricing.days):
            stretch = self.stretch_of[day]
            if stretch >= 0 and not taken[stretch]:
                found[day] = query.path[day]
        return True

    cdef void compare(
        self, PricingProblem pricing, const Query* query, const double* cost, const PathDay* found
    ) noexcept nogil:
        cdef const PathDay* path = query.path
        cdef const PricedStep* old
        cdef const PricedStep* new
        cdef int day, count, stretch = -1, old_state = query.start, new_state = query.start
        for day in range(pricing.days):
            if old_state == new_state:
                if path[day].value == found[day].value:
                    self.stretch_of[day] = -1
                    old_state = new_state = path[day].state
                    continue
                stretch += 1
                self.rise[stretch] = 0
                for count in range(self.counts):
                    self.change[stretch, count] = 0
            self.stretch_of[day] = stretch
            old = &pricing.steps[pricing.day_type[day], old_state, path[day].value]
            new = &pricing.steps[pricing.day_type[day], new_state, found[day].value]
            self.rise[stretch] += new.cost + cost[day * pricing.values + found[day].value]
            self.rise[stretch] -= old.cost + cost[day * pricing.values + path[day].value]
            for count in range(pricing.counters):
                self.change[stretch, count] += pricing.increment_counts[new.increment, count]
                self.change[stretch, count] -= pricing.increment_counts[old.increment, count]
            old_state, new_state = old.next, new.next
        self.stretches = stretch + 1
        for count in range(pricing.counters):
            self.present[count] = count_of(pricing, path, count)
            self.cost_at[count] = <size_t>(query.count_cost + count * query.counts)

    cdef void compare_sides(
        self, int nurse, const PathDay* path, const PathDay* found
    ) noexcept nogil:
        """A count by an automaton is no sum over the stretches, and is left to the caller."""
        cdef int side, count, i, stop = self.sides.first_side[nurse + 1]
        cdef Item item
        for side in range(self.sides.first_side[nurse], stop):
            count = self.counts - (stop - side)
            self.present[count] = 0
            self.cost_at[count] = <size_t>&self.sides.costs[self.sides.first_cost[side]]
            if self.sides.days[side]:
                continue
            for i in range(self.sides.first_item[side], self.sides.first_item[side + 1]):
                item = self.sides.items[i]
                if path[item.day].value == item.value:
                    self.present[count] += <int>item.amount
                    if found[item.day].value != item.value:
                        self.change[self.stretch_of[item.day], count] -= <int>item.amount
                elif found[item.day].value == item.value:
                    self.change[self.stretch_of[item.day], count] += <int>item.amount

    cdef double descend(self, unsigned char* taken, bint from_found) noexcept nogil:
        """Swaps the stretch that gains most, while one does. Returns the gain on the present."""
        cdef int stretch, count, best
        cdef double gain, most, gained = 0
        for count in range(self.counts):
            self.total[count] = self.present[count]
        for stretch in range(self.stretches):
            taken[stretch] = False
            if from_found:
                gained += self.gain(stretch, 1)
                swap(self, taken, stretch)
        for _ in range(self.stretches):
            best, most = -1, LEAST_GAIN
            for stretch in range(self.stretches):
                gain = self.gain(stretch, -1 if taken[stretch] else 1)
                if gain > most:
                    best, most = stretch, gain
            self.looks += self.stretches * self.counts
            if best < 0:
                break
            gained += most
            swap(self, taken, best)
        return gained

    cdef double gain(self, int stretch, int sign) noexcept nogil:
        """Of taking the stretch, or at the sign -1, of giving it back."""
        cdef const int* change = &self.change[stretch, 0]
        cdef const double* cost
        cdef double rise = sign * self.rise[stretch]
        cdef int count
        for count in range(self.counts):
            cost = <const double*>self.cost_at[count] + self.total[count]
            rise += cost[sign * change[count]] - cost[0]
        return -rise


cdef inline void swap(Splicer splicer, unsigned char* taken, int stretch) noexcept nogil:
    cdef int count, sign = -1 if taken[stretch] else 1
    taken[stretch] = not taken[stretch]
    for count in range(splicer.counts):
        splicer.total[count] += sign * splicer.change[stretch, count]
