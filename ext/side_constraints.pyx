"""Dualised side constraints: a nurse's counters that the pricing problem has no lanes for.

Examples are a dozen caps on single shifts, or the hours in any seven days. Each has a multiplier,
`price`, which a subgradient step moves towards the slope of its cost at each schedule proposed.
"""

import numpy as np

cimport cython

cdef double RELAXING = 0.15  # A price returns to 0 this much slower than it leaves.

_ITEM = np.dtype([("day", np.intc), ("value", np.intc), ("amount", np.float32)])
_STEP = np.dtype([("next", np.intc), ("amount", np.intc)])


cdef inline double pace_from(double height) noexcept nogil:
    """Of a price that is about to fall from this height."""
    return RELAXING if height > 0 else 1


def _starts(lengths):
    return np.cumsum([0, *lengths]).astype(np.intc)


def _slopes(cost):
    """[count]: towards the next count. Away from the cheapest count, they never flatten.

    A hard limit on hours charges each hour begun, so its cost is a staircase. On a stair's tread, a
    price would not learn which way to move.
    """
    slopes = np.diff(cost, append=cost[len(cost) - 1])
    cheapest = cost.argmin()
    slopes[cheapest:] = np.maximum.accumulate(slopes[cheapest:])
    slopes[:cheapest] = np.minimum.accumulate(slopes[:cheapest][::-1])[::-1]
    return slopes


def _items_of(sides, int values):
    """All sides' items, and where each side's begin. There may be 100,000 sides."""
    amounts = np.concatenate([np.zeros((0, values)), *[side.counts for side in sides]])
    first_lines = _starts([len(side.counts) for side in sides])
    lines, columns = np.nonzero(amounts)
    first_items = np.searchsorted(lines, first_lines).astype(np.intc)
    side_of_item = np.repeat(np.arange(len(sides)), np.diff(first_items))
    first_days = np.array([side.first_day for side in sides], int)
    items = np.zeros(len(lines), _ITEM)
    items["day"] = lines - first_lines[side_of_item] + first_days[side_of_item]
    items["value"], items["amount"] = columns, amounts[lines, columns]
    largest = np.zeros(len(sides))
    np.maximum.at(largest, side_of_item, amounts[lines, columns])
    return items, first_items, np.where(largest > 0, largest, 1)


@cython.final
cdef class SideConstraints:
    def __init__(self, members):
        sides = [side for member in members for side in member.side_constraints]
        self.values = members[0].cost.shape[1]
        self.items, self.first_item, largest = _items_of(sides, self.values)
        self.pace = 1 / largest
        self.first_side = _starts([len(member.side_constraints) for member in members])
        # The windows of one rule mostly share their table of costs.
        tables = {id(side.cost): side.cost for side in sides}
        starts = dict(zip(tables, _starts(map(len, tables.values()))))
        self.first_cost = np.array([starts[id(side.cost)] for side in sides], np.intc)
        self.stop_cost = self.first_cost + np.array([len(side.cost) for side in sides], np.intc)
        self.costs = np.concatenate([[], *tables.values()])
        self.slopes = np.concatenate([[], *map(_slopes, tables.values())])
        self.convex = np.array([side.convex for side in sides], np.uint8)
        self.price = np.zeros(len(sides))
        self._take_automata(members, sides)

    def _take_automata(self, members, sides):
        automata = dict.fromkeys([side.automaton for side in sides if side.automaton])
        first_steps = _starts([automaton.next.size for automaton in automata])
        first_tables = dict(zip(automata, _starts([len(each.day_type) for each in automata])))
        table_at = [
            first + automaton.day_type * automaton.next[0].size
            for automaton, first in zip(automata, first_steps)
        ]
        self.table_at = np.concatenate([[], *table_at]).astype(np.intc)
        steps = np.zeros(first_steps.max(), _STEP)
        steps["next"] = np.concatenate([[], *[each.next.ravel() for each in automata]])
        steps["amount"] = np.concatenate([[], *[each.counts.ravel() for each in automata]])
        self.steps = steps

        of_sides = np.zeros((4, len(sides)), np.intc)
        for index, side in enumerate(sides):
            if own := side.automaton:
                of_sides[:, index] = side.first_day, len(own.day_type), own.start, first_tables[own]
        self.first_day, self.days, self.start, self.first_table = of_sides
        self.has_automata = np.array(
            [any([side.automaton for side in member.side_constraints]) for member in members],
            np.uint8,
        )

    cdef int count(self, int side, const PathDay* path) noexcept nogil:
        cdef int i, count = 0
        if self.days[side]:
            return self.count_by_automaton(side, path)
        for i in range(self.first_item[side], self.first_item[side + 1]):
            if path[self.items[i].day].value == self.items[i].value:
                count += <int>self.items[i].amount
        return count

    cdef int count_by_automaton(self, int side, const PathDay* path) noexcept nogil:
        cdef const int* table_at = &self.table_at[self.first_table[side]]
        cdef int day, count = 0
        cdef CountingStep step = CountingStep(self.start[side], 0)
        path += self.first_day[side]
        for day in range(self.days[side]):
            step = self.steps[table_at[day] + step.next * self.values + path[day].value]
            count += step.amount
        return count

    cdef double cost(self, int nurse, const PathDay* path) noexcept nogil:
        cdef int side
        cdef double total = 0
        for side in range(self.first_side[nurse], self.first_side[nurse + 1]):
            total += self.costs[self.first_cost[side] + self.count(side, path)]
        return total

    cdef void add_prices(self, int nurse, double* cost) noexcept nogil:
        """To a table [day, value]."""
        cdef int side, i
        cdef Item item
        for side in range(self.first_side[nurse], self.first_side[nurse + 1]):
            if self.price[side]:
                for i in range(self.first_item[side], self.first_item[side + 1]):
                    item = self.items[i]
                    cost[item.day * self.values + item.value] += self.price[side] * item.amount

    cdef void learn(self, int nurse, const PathDay* path, double step) noexcept nogil:
        """Moves each price towards the slopes on either side of this schedule's count."""
        cdef int side, at
        cdef double price, slope, stride
        for side in range(self.first_side[nurse], self.first_side[nurse + 1]):
            if self.convex[side]:
                at = self.first_cost[side] + self.count(side, path)
                price = self.price[side]
                stride = step * self.pace[side]
                if at > self.first_cost[side]:
                    slope = self.slopes[at - 1]
                    price = max(price, min(slope, price + stride * pace_from(-price)))
                if at + 1 < self.stop_cost[side]:
                    slope = self.slopes[at]
                    price = min(price, max(slope, price - stride * pace_from(price)))
                self.price[side] = price


def expected_counts(automaton, const double[::1] chances):
    """[day, value]: how much more it counts in all with that value than with the best one.

    The other days are drawn with these chances, [value]. This is the forward-backward algorithm.
    """
    cdef const int[:, :, ::1] following = automaton.next, counts = automaton.counts
    cdef const int[::1] day_type = automaton.day_type
    cdef int days = day_type.shape[0], states = counts.shape[1], values = counts.shape[2]
    cdef double[:, ::1] reached = np.zeros((days + 1, states)), to_go = np.zeros((days + 1, states))
    expected = np.zeros((days, values))
    cdef double[:, ::1] by_value = expected
    cdef int day, state, value, target
    cdef double total
    reached[0, automaton.start] = 1
    for day in range(days):
        for state in range(states):
            for value in range(values):
                target = following[day_type[day], state, value]
                reached[day + 1, target] += reached[day, state] * chances[value]
    for day in reversed(range(days)):
        for state in range(states):
            for value in range(values):
                target = following[day_type[day], state, value]
                total = counts[day_type[day], state, value] + to_go[day + 1, target]
                to_go[day, state] += chances[value] * total
                by_value[day, value] += reached[day, state] * total
    return expected - expected.min(axis=1, keepdims=True)
