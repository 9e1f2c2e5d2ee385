"""The restricted master problem of column generation (Dantzig-Wolfe decomposition).

A *column* is one schedule of one nurse, and y is its weight. The linear program is

    minimise    sum of column cost * y, plus the cost of the cover and of the dualised constraints
    subject to  each nurse's y sum to 1                                            (convexity)
                each pool passes on to its cells the nurses that the columns bring
                each cell's cover is split into the linear segments of its cost
                each dualised count is split into the linear segments of its cost

A *pool* is the nurses with one set of skills on one shift. So the columns need not choose skills.
"""

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.highs import LinearProgram
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.problem import HARD_COST
from inrc2.horizon.relaxation import TOP_PRICE, DualPrices, Relaxation

_PIVOTS = 300  # In one call.
_NONE = -1  # In place of a constraint's index.


class Master:
    def __init__(self, relaxation: Relaxation, meter: WorkMeter) -> None:
        self._meter = meter
        self._relaxation = relaxation
        self._program = LinearProgram()
        self._convexity = [self._program.constraint(1, 1) for _ in relaxation.problem.members]
        self._constant_cost = 0.0
        self._add_cells()
        self._add_pools()
        self._add_dualised_constraints()
        self._first_column = self._program.variables
        self._known: set[tuple[int, bytes]] = set()
        self._nurses: list[int] = []  # [column]
        self._schedules: list[Ints] = []  # [column]
        meter.charge(work_model.of_master(self._program))

    def _add_cells(self) -> None:
        """A cell whose cover costs nothing needs no constraint."""
        demand = self._relaxation.problem.demand
        lengths, savings = demand.segments(len(self._convexity))
        self._constant_cost += float(demand.cost(0).sum())
        self._cells = np.full(lengths.shape[1:], _NONE)  # [day, value, skill]
        has_a_cost = (savings * lengths != 0).any(axis=0)
        for cell in map(tuple, np.argwhere(has_a_cost)):
            constraint = self._program.constraint(0, 0)
            self._cells[cell] = constraint
            for length, saving in zip(lengths[:, *cell], savings[:, *cell], strict=True):
                if length:
                    self._program.variable([], [constraint], cost=-saving, high=length)

    def _add_pools(self) -> None:
        skill_costs, kind = np.unique(self._relaxation.skill_costs, axis=0, return_inverse=True)
        self._kind = kind.ravel()[self._relaxation.skill_sets.by_value]  # [nurse, day, value]
        self._pools = np.full((len(skill_costs), *self._cells.shape[:2]), _NONE)
        for kind_index, day, value in np.ndindex(self._pools.shape):
            cells = self._cells[day, value].tolist()
            choices = zip(cells, skill_costs[kind_index].tolist(), strict=True)
            usable = sorted({(cell, cost) for cell, cost in choices if cost < np.inf})
            first_cell, first_cost = usable[0]
            if value == 0 or (len(usable) == 1 and first_cost == 0):
                # With nothing to choose, the columns feed the cell directly.
                self._pools[kind_index, day, value] = first_cell
                continue
            pool = self._program.constraint(0, 0)
            self._pools[kind_index, day, value] = pool
            for cell, cost in usable:
                self._program.variable([] if cell == _NONE else [cell], [pool], cost=cost)

    def _add_dualised_constraints(self) -> None:
        """Each starts from its cheapest count, and moves up or down at the slopes of its cost."""
        top = TOP_PRICE * self._relaxation.problem.unit
        indices = []
        for dualised in self._relaxation.dualised.all:
            cheapest = int(dualised.cost.argmin())
            self._constant_cost += dualised.cost[cheapest]
            count = dualised.lowest + cheapest
            constraint = self._program.constraint(count, count)
            indices.append(constraint)
            upwards, downwards = dualised.cost[cheapest:], dualised.cost[cheapest::-1]
            for sign, costs in ((-1, upwards), (1, downwards)):
                # Past a hard limit, each step costs the top price.
                slopes = np.where(costs[1:] < HARD_COST / 2, np.diff(costs).clip(0, top), top)
                for slope, length in zip(*np.unique(slopes, return_counts=True), strict=True):
                    self._program.variable([constraint], cost=slope, high=length, scale=sign)
        self._dualised = np.array(indices, int)

    @property
    def columns(self) -> int:
        return len(self._schedules)

    def add(self, nurse: int, schedule: Ints) -> None:
        columns_before = self.columns
        self._add_column(nurse, schedule)
        self._meter.charge(work_model.NEW_COLUMN * (self.columns - columns_before))

    def add_roster(self, roster: Ints) -> None:
        for nurse, schedule in enumerate(roster):
            self._add_column(nurse, schedule)
        self._meter.charge(work_model.NEW_COLUMN * len(roster))

    def _add_column(self, nurse: int, schedule: Ints) -> None:
        """Unless it is known already, or violates a hard constraint."""
        key = nurse, schedule.tobytes()
        if key in self._known:
            return
        relaxation = self._relaxation
        cost = relaxation.problem.schedule_cost(nurse, schedule)
        if cost >= HARD_COST:
            return
        self._known.add(key)
        self._nurses.append(nurse)
        self._schedules.append(schedule)

        days = np.arange(len(schedule))[:, None]
        kinds = self._kind[nurse, days, schedule[:, None]]
        pools = self._pools[kinds, days, relaxation.values_met(nurse, schedule)]
        pools = pools[pools != _NONE]
        counts = relaxation.dualised.counts(nurse, schedule)
        counted = counts != 0
        constraints = np.concatenate([[self._convexity[nurse]], pools, self._dualised[counted]])
        coefficients = np.concatenate([np.ones(1 + len(pools)), counts[counted]])
        self._program.column(constraints, coefficients, cost)

    def restrict(self, barred: Bools) -> None:
        """Fixes at 0 just the columns that have a barred [nurse, day, value]."""
        if self._schedules:
            is_barred = barred[self._assignments()].any(axis=1)
            self._program.set_ceilings(self._first_column, np.where(is_barred, 0, np.inf))
        self._meter.charge(work_model.RESTRICTING * self.columns)

    def pivot(self) -> bool | None:
        """True once the program is solved, False if that fails, and None if it needs more calls."""
        is_optimal = self._program.pivot(_PIVOTS)
        self._meter.charge(work_model.of_pivots(self._program))
        return is_optimal

    def solution(self) -> tuple[float, DualPrices]:
        """Once the program is solved: its objective, and its dual prices."""
        duals = np.append(self._program.duals, 0)  # The last is the price of _NONE.
        prices = DualPrices(duals[self._cells], duals[self._dualised])
        return self._constant_cost + self._program.objective, prices

    def fractional_roster(self) -> Floats:
        """[nurse, day, value]: the weight of the columns that have it."""
        shares = np.zeros((len(self._convexity), *self._cells.shape[:2]))
        weights = self._program.values[self._first_column :]
        np.add.at(shares, self._assignments(), weights[:, None])
        return shares

    def _assignments(self) -> tuple[Ints, Ints, Ints]:
        """An index into a table [nurse, day, value], which gives [column, day]."""
        schedules = np.array(self._schedules)
        nurses = np.array(self._nurses)[:, None]
        return nurses, np.arange(schedules.shape[1]), schedules
