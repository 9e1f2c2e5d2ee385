"""Dualised side constraints: a nurse's counters that the pricing problem has no lanes for.

Examples are a dozen caps on single shifts, or the hours in any seven days. Each has a multiplier,
`price`, which a subgradient step moves towards the slope of its cost at each schedule proposed.
"""

import numpy as np

cimport cython

cdef double RELAXING = 0.15  # A price returns to 0 this much slower than it leaves.

_ITEM = np.dtype([("day", np.intc), ("value", np.intc), ("amount", np.intc)])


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
    slopes = np.diff(cost, append=cost[-1])
    cheapest = cost.argmin()
    slopes[cheapest:] = np.maximum.accumulate(slopes[cheapest:])
    slopes[:cheapest] = np.minimum.accumulate(slopes[:cheapest][::-1])[::-1]
    return slopes


@cython.final
cdef class SideConstraints:
    def __init__(self, members):
        sides = [side for member in members for side in member.side_constraints]
        self.values = members[0].cost.shape[1]
        items = [
            np.column_stack(
                [np.argwhere(side.counts) + [side.first_day, 0], side.counts[side.counts != 0]]
            )
            for side in sides
        ]
        self.first_side = _starts([len(member.side_constraints) for member in members])
        self.first_item = _starts(map(len, items))
        # The windows of one rule mostly share their table of costs.
        tables = {id(side.cost): side.cost for side in sides}
        starts = dict(zip(tables, _starts(map(len, tables.values()))))
        self.first_cost = np.array([starts[id(side.cost)] for side in sides], np.intc)
        self.stop_cost = self.first_cost + np.array([len(side.cost) for side in sides], np.intc)
        self.pace = np.array([1 / side.counts.max(initial=1) for side in sides], float)
        self.items = np.concatenate([np.zeros((0, 3)), *items]).astype(np.intc).ravel().view(_ITEM)
        self.costs = np.concatenate([[], *tables.values()])
        self.slopes = np.concatenate([[], *map(_slopes, tables.values())])
        self.convex = np.array([side.convex for side in sides], np.uint8)
        self.price = np.zeros(len(sides))

    cdef int count(self, int side, const PathDay* path) noexcept nogil:
        cdef int i, count = 0
        for i in range(self.first_item[side], self.first_item[side + 1]):
            if path[self.items[i].day].value == self.items[i].value:
                count += self.items[i].amount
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
