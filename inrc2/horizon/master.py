"""Column generation's linear program: the cheapest mix of the rows found so far."""

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.highs import Program
from inrc2.horizon.problem import BINDING
from inrc2.horizon.relaxation import TOP_PRICE, Prices, Relaxation

_NONE = -1  # In place of a constraint.


class Master:
    def __init__(self, relaxation: Relaxation) -> None:
        self._relaxation = relaxation
        self.program = Program()
        self._one_row = [self.program.constraint(1, 1) for _ in relaxation.problem.members]
        self._fixed_cost = 0.0
        self._add_cells()
        self._add_pools()
        self._add_links()
        self._first_row = self.program.variables
        self._known: set[tuple[int, bytes]] = set()
        self._nurses: list[int] = []
        self._rows: list[Ints] = []

    def _add_cells(self) -> None:
        """A cell whose cover costs nothing needs no constraint."""
        demand = self._relaxation.problem.demand
        count, worth = demand.places(len(self._one_row))
        self._fixed_cost += float(demand.cost(0).sum())
        self._cells = np.full(count.shape[1:], _NONE)
        for cell in map(tuple, np.argwhere((worth * count != 0).any(axis=0))):
            self._cells[cell] = row = self.program.constraint(0, 0)
            for places, saving in zip(count[:, *cell], worth[:, *cell], strict=True):
                if places:
                    self.program.variable([], [row], cost=-saving, high=places)

    def _add_pools(self) -> None:
        """Each set of skills has a pool on each shift, from which the cells draw."""
        kinds, kind = np.unique(self._relaxation.lack, axis=0, return_inverse=True)
        self._kind = kind.ravel()
        self._pools = np.full((len(kinds), *self._cells.shape[:2]), _NONE)
        for own, day, value in np.ndindex(self._pools.shape):
            ways = zip(self._cells[day, value].tolist(), kinds[own].tolist(), strict=True)
            usable = sorted({(row, lack) for row, lack in ways if lack < np.inf})
            if not value or (len(usable) == 1 and not usable[0][1]):
                self._pools[own, day, value] = usable[0][0]
                continue
            self._pools[own, day, value] = pool = self.program.constraint(0, 0)
            for row, lack in usable:
                self.program.variable([] if row == _NONE else [row], [pool], cost=lack)

    def _add_links(self) -> None:
        """A link buys its cheapest count, and then more or less at the slopes of its cost."""
        top = TOP_PRICE * self._relaxation.problem.unit
        rows = []
        for link in self._relaxation.links.all:
            cheapest = int(link.cost.argmin())
            self._fixed_cost += link.cost[cheapest]
            rows.append(self.program.constraint(link.lowest + cheapest, link.lowest + cheapest))
            for scale, costs in ((-1, link.cost[cheapest:]), (1, link.cost[cheapest::-1])):
                # Past a binding limit, each step costs the top price.
                slopes = np.where(costs[1:] < BINDING / 2, np.diff(costs).clip(0, top), top)
                for slope, count in zip(*np.unique(slopes, return_counts=True), strict=True):
                    self.program.variable(rows[-1:], cost=slope, high=count, scale=scale)
        self._links = np.array(rows, int)

    @property
    def rows(self) -> int:
        return len(self._rows)

    def add(self, nurse: int, row: Ints) -> None:
        if (key := (nurse, row.tobytes())) in self._known:
            return
        relaxation = self._relaxation
        if (cost := relaxation.problem.row_cost(nurse, row)) >= BINDING:
            return
        self._known.add(key)
        self._nurses.append(nurse)
        self._rows.append(row)
        days = np.arange(len(row))[:, None]
        pools = self._pools[self._kind[nurse], days, relaxation.values_met(nurse, row)]
        pools = pools[pools != _NONE]
        counts = relaxation.links.counts(nurse, row)
        self.program.column(
            np.concatenate([[self._one_row[nurse]], pools, self._links[counts != 0]]),
            np.concatenate([np.ones(1 + len(pools)), counts[counts != 0]]),
            cost,
        )

    def bar(self, barred: Bools) -> None:
        """Leaves out just the rows that have a barred [nurse, day, value]."""
        if self._rows:
            broken = barred[self._cells_of_rows()].any(axis=1)
            self.program.set_ceilings(self._first_row, np.where(broken, 0, np.inf))

    def solution(self) -> tuple[float, Prices]:
        """Once the program is solved: its cost, and its prices."""
        duals = np.append(self.program.duals, 0)
        prices = Prices(duals[self._cells], duals[self._links])
        return self._fixed_cost + self.program.objective, prices

    def mix(self) -> Floats:
        """[nurse, day, value]: the share of it in the solution."""
        shares = np.zeros((len(self._one_row), *self._cells.shape[:2]))
        weights = self.program.values[self._first_row :]
        np.add.at(shares, self._cells_of_rows(), weights[:, None])
        return shares

    def _cells_of_rows(self) -> tuple[Ints, Ints, Ints]:
        rows = np.array(self._rows)
        return np.array(self._nurses)[:, None], np.arange(rows.shape[1]), rows
