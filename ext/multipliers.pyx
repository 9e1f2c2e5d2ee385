"""The multipliers of the augmented Lagrangian, and what they make each cell pay.

A term of the cover has a target t, a multiplier lambda and the penalty parameter rho. With c other
nurses in the cell, it pays one more nurse

    clamp(lambda + rho * (t - c - 1/2), -cost of one too many, cost of one too few)

After each sweep, dual ascent moves lambda by step * rho * (t - cover).
"""

import numpy as np

cimport cython

from inrc2.horizon.problem import HARD_COST


def _linking_terms(constraints, terms):
    """Their targets and weights, [target or under or over, term, linking constraint]."""
    tables = np.zeros((3, terms, len(constraints)))
    for index, constraint in enumerate(constraints):
        if constraint.low is not None:
            tables[:, 0, index] = constraint.low, constraint.weight, 0
        if constraint.high is not None:
            tables[:, 1, index] = constraint.high, 0, constraint.weight
    return tables


@cython.final
cdef class Multipliers:
    def __init__(self, demand, constraints):
        self.terms = len(demand.target)
        self.demand_cells = demand.target[0].size
        tables = np.moveaxis([demand.target, demand.under, demand.over], 4, 2)
        tables = [tables.reshape(3, self.terms, -1), _linking_terms(constraints, self.terms)]
        self.target, self.under, self.over = np.ascontiguousarray(np.concatenate(tables, axis=2))
        self.cells = self.target.shape[1]
        self.multiplier = np.zeros((self.terms, self.cells))
        self.cover, self.joining, self.staying, self.summed = np.zeros((4, self.cells))
        self.limit(np.inf)

    def limit(self, double ceiling):
        """No hard term pays or charges more than this."""
        over, under = self.over, self.under
        self.low = -np.where(over > HARD_COST / 2, np.minimum(over, ceiling), over)
        self.high = np.where(under > HARD_COST / 2, np.minimum(under, ceiling), under)

    def reset(self, double unit):
        """A cell that wants anyone starts at half a unit."""
        worth = np.minimum(self.under, unit) * (np.asarray(self.target) > 0) / 2
        worth[1:] = worth[:, self.demand_cells:] = 0
        self.multiplier = worth

    @property
    def values(self):
        return np.array(self.multiplier)

    @values.setter
    def values(self, table):
        self.multiplier = np.array(table)

    def take_average(self):
        """[cell]: the mean price since the last call, without rho's part."""
        average = np.asarray(self.summed) / max(self.updates, 1)
        self.summed[:] = 0
        self.updates = 0
        return average

    cdef void update(self, double step) noexcept nogil:
        """Moves each multiplier by `step` * rho for each nurse short, and prices all cells."""
        # Through plain pointers, these loops vectorise.
        cdef double* joining = &self.joining[0]
        cdef double* staying = &self.staying[0]
        cdef double* summed = &self.summed[0]
        cdef const double* cover = &self.cover[0]
        cdef const double* target
        cdef const double* low
        cdef const double* high
        cdef double* multiplier
        cdef double rho = self.rho, half = self.rho / 2, pay
        cdef int term, i, cells = self.cells
        self.updates += 1
        for i in range(cells):
            joining[i] = staying[i] = 0
        for term in range(self.terms):
            target, multiplier = &self.target[term, 0], &self.multiplier[term, 0]
            low, high = &self.low[term, 0], &self.high[term, 0]
            for i in range(cells):
                pay = multiplier[i] + step * rho * (target[i] - cover[i])
                multiplier[i] = clamp(pay, low[i] - half, high[i] + half)
            for i in range(cells):
                summed[i] += clamp(multiplier[i], low[i], high[i])
            for i in range(cells):
                pay = multiplier[i] + rho * (target[i] - cover[i])
                joining[i] += clamp(pay - half, low[i], high[i])
                staying[i] += clamp(pay + half, low[i], high[i])
