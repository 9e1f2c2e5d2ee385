"""Linking constraints: limits on a count over several nurses, which are dualised as the cover is.

Examples are the seniors on one night, or a trainee less their mentors.
"""

import numpy as np

cimport cython

from inrc2._core.multipliers cimport add_cover

_SHARE = np.dtype([("slot", np.intc), ("cell", np.intc), ("amount", np.intc)])


def _limit_or(limit, default):
    return default if limit is None else limit


def _shares_of(constraints, int first_cell, int values):
    """Lines of nurse, slot, cell and amount, in rising order."""
    blocks = [np.zeros((0, 4), np.intc)]
    for cell, constraint in enumerate(constraints, first_cell):
        if constraint.amounts:
            amounts = np.reshape(list(constraint.amounts.values()), (len(constraint.amounts), -1))
            places, slots = np.nonzero(amounts)
            nurses = np.take(list(constraint.amounts), places)
            cells, first_slot = np.full(len(slots), cell), constraint.first_day * values
            blocks.append(
                np.column_stack([nurses, first_slot + slots, cells, amounts[places, slots]])
            )
    table = np.concatenate(blocks).astype(np.intc)
    return table[np.lexsort((table[:, 1], table[:, 0]))]


@cython.final
cdef class LinkingConstraints:
    def __init__(self, problem, Multipliers multipliers):
        constraints = problem.linking_constraints
        self.days, self.values = problem.members[0].cost.shape
        self.multipliers = multipliers
        self.count = len(constraints)
        self.first_cell = multipliers.cells - len(constraints)
        self.low = np.array([_limit_or(linking.low, -np.inf) for linking in constraints], float)
        self.high = np.array([_limit_or(linking.high, np.inf) for linking in constraints], float)
        self.weight = np.array([linking.weight for linking in constraints], float)
        table = _shares_of(constraints, self.first_cell, self.values)
        self.shares = table[:, 1:].ravel().view(_SHARE)
        slots = self.days * self.values
        places = np.arange(len(problem.members) * slots + 1)
        place_of_share = table[:, 0] * slots + table[:, 1]
        self.first_share = np.searchsorted(place_of_share, places).astype(np.intc)

    cdef void clear(self) noexcept nogil:
        cdef int constraint
        for constraint in range(self.count):
            self.multipliers.cover[self.first_cell + constraint] = 0

    cdef void add_path(self, int nurse, const PathDay* path, int sign) noexcept nogil:
        cdef int day, place, i
        for day in range(self.days):
            place = (nurse * self.days + day) * self.values + path[day].value
            for i in range(self.first_share[place], self.first_share[place + 1]):
                add_cover(self.multipliers, self.shares[i].cell, sign * self.shares[i].amount)

    cdef void add_prices(self, int nurse, double* cost) noexcept nogil:
        """To a table [slot], while the nurse's own schedule is taken out."""
        cdef int i, slots = self.days * self.values
        cdef Share share
        for i in range(self.first_share[nurse * slots], self.first_share[(nurse + 1) * slots]):
            share = self.shares[i]
            if share.amount > 0:
                cost[share.slot] -= self.multipliers.joining[share.cell]
            else:
                cost[share.slot] += self.multipliers.staying[share.cell]

    cdef double cost(self) noexcept nogil:
        cdef int constraint
        cdef double count, beyond, total = 0
        for constraint in range(self.count):
            count = self.multipliers.cover[self.first_cell + constraint]
            beyond = max(self.low[constraint] - count, count - self.high[constraint], 0)
            total += self.weight[constraint] * beyond
        return total
