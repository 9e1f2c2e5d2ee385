"""Branch and price, for a lower bound on any roster's cost that holds whenever it is stopped.

Every bound is a Lagrangian bound L(p), from `relaxation.py`. The augmented Lagrangian heuristic
proposes good dual prices p quickly. Column generation then finds the best ones, stabilised by dual
smoothing (Wentges 1997). Where a gap remains, a node branches on one nurse's day, and the node with
the lowest bound is solved next.

The methods are generators, so that a caller can pause them after any step and come back.
"""

import heapq
import math
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.clock import Clock
from inrc2._support.work import WorkMeter
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, Solution
from inrc2.horizon.master import Master
from inrc2.horizon.problem import HARD_COST, TOLERANCE, HorizonProblem
from inrc2.horizon.relaxation import DualPrices, Relaxation, cost_step, with_top_price

# The sweeps and rho of each stage in which the heuristic proposes prices.
_HEURISTIC_STAGES = [(40, 0.1), (80, 0.03), (150, 0.01), (300, 0.004), (600, 0.0015)]
_WARMING_STAGES = 2  # Those that a search's own multipliers make needless.
_MULTIPLIER_STEP = 0.5
_SEEDING_SWEEPS = 30  # Their schedules are the first columns.
_SMOOTHING = 0.2  # The master's duals get this weight beside the best prices so far.
_MOST_BYTES = 4e8
_INTEGRALITY = 1e-6


class _Branch(NamedTuple):
    nurse: int
    day: int
    barred: Bools  # [value]


@dataclass(order=True)
class _TreeNode:
    bound: float
    prices: DualPrices = field(compare=False)  # Those that proved the bound.
    branches: tuple[_Branch, ...] = field(compare=False, default=())


class BranchAndPrice:
    def __init__(self, problem: HorizonProblem, meter: WorkMeter | None = None) -> None:
        self._problem = problem
        self._meter = meter or WorkMeter()
        self._relaxation = Relaxation(problem, self._meter)
        self._cost_step = cost_step(problem)
        self._root = _TreeNode(0, self._relaxation.zero_prices())
        self._open_nodes = [self._root]  # A heap. The one being worked on is first.
        self._least_closed_bound = HARD_COST
        self._master: Master | None = None
        self.best_cost = HARD_COST  # Of a known roster. Nodes that cannot beat it are pruned.
        self.converged = False  # Whether the root's linear relaxation is solved.

    @property
    def bound(self) -> float:
        """Rounded up to a cost that a roster can have."""
        # The first node's bound may have risen, and then one of its two heap children is least.
        open_bounds = [node.bound for node in self._open_nodes[:3]]
        return self._rounded(min([self._least_closed_bound, *open_bounds]))

    @property
    def relaxed_bound(self) -> float:
        return self._root.bound

    @property
    def prices(self) -> DualPrices:
        return self._root.prices

    def solve_root(self, start: Solution | None = None) -> Iterator[None]:
        """Solves the linear relaxation. A search's solution and multipliers are a good start."""
        heuristic = AugmentedLagrangian(with_top_price(self._problem))
        heuristic.unit *= self._problem.scales[0]
        heuristic.meter = self._meter
        multipliers = heuristic.sweeper.multipliers
        stages = _HEURISTIC_STAGES
        if start:
            heuristic.start(start.roster, start.multipliers, ceiling=np.inf, seed=0)
            stages = stages[_WARMING_STAGES:]
        for sweeps, rho in stages:
            # The prices are the multipliers' mean over the second half. The first only settles.
            for _ in range(2):
                multipliers.take_average()
                yield from heuristic.sweep_in_chunks(sweeps // 2, rho, rho / 2, _MULTIPLIER_STEP)
            yield from self._price(self._root, self._as_prices(multipliers.take_average()))
            if self._is_pruned(self._root):
                return

        if max(pricing.wide_bytes for pricing in self._relaxation.pricing_problems) > _MOST_BYTES:
            return
        self._master = Master(self._relaxation, self._meter)
        yield
        for _ in range(_SEEDING_SWEEPS):
            yield from heuristic.sweep_in_chunks(1, rho, rho / 2, _MULTIPLIER_STEP)
            self._master.add_roster(heuristic.sweeper.roster())
            yield
        self.converged = yield from self._generate_columns(self._root, self._master)

    def branch(self, on_roster: Callable[[Ints], object]) -> Iterator[None]:
        """Goes on from `solve_root` until the bound meets `best_cost`. It may come upon rosters."""
        master = self._master
        if not master or not self.converged:
            return
        while self._open_nodes:
            node = self._open_nodes[0]
            is_solved = node is self._root
            if not is_solved and not self._is_pruned(node):
                is_solved = yield from self._generate_columns(node, master)
            children = []
            if is_solved and not self._is_pruned(node):
                fractional = master.fractional_roster()
                children = _children(node, fractional)
                if not children:
                    on_roster(fractional.argmax(axis=2).astype(np.intc))
            heapq.heappop(self._open_nodes)
            for child in children:
                heapq.heappush(self._open_nodes, child)
            if not children:
                self._least_closed_bound = min(self._least_closed_bound, node.bound)

    def _generate_columns(self, node: _TreeNode, master: Master) -> Generator[None, None, bool]:
        """True if the master's solution is as good as the node's linear relaxation allows."""
        master.restrict(self._barred(node))
        yield
        yield from self._price(node, node.prices)
        while not self._is_pruned(node):
            is_optimal = None
            while is_optimal is None:
                is_optimal = master.pivot()
                yield
            if not is_optimal:
                return False
            objective, duals = master.solution()
            if node is not self._root and self._rounded(node.bound) >= objective - TOLERANCE:
                return True  # More columns could not raise the rounded bound.

            bound_before, columns_before = node.bound, master.columns
            yield from self._price(node, node.prices.towards(duals, _SMOOTHING))
            is_mispriced = master.columns == columns_before or node.bound == bound_before
            if is_mispriced:
                yield from self._price(node, duals)
            if master.columns == columns_before or node.bound > objective - TOLERANCE / 2:
                return True
        return False

    def _price(self, node: _TreeNode, prices: DualPrices) -> Iterator[None]:
        """Takes the bound L(prices), and hands the master each nurse's cheapest schedule."""
        relaxation = self._relaxation
        bound = relaxation.shared_cost(prices)
        for nurse, barred in enumerate(self._barred(node)):
            costs = relaxation.reduced_costs(nurse, prices) + 2 * HARD_COST * barred
            if self._master:
                schedule, least_cost = relaxation.cheapest_schedule(nurse, costs)
                if not barred[np.arange(len(schedule)), schedule].any():
                    self._master.add(nurse, schedule)
            else:
                least_cost = relaxation.least_cost(nurse, costs)
            bound += least_cost
            yield
        if bound > node.bound:
            node.bound = min(float(bound), HARD_COST)
            node.prices = prices

    def _as_prices(self, multipliers: Floats) -> DualPrices:
        """From the sweeps' order: the cells by skill, and then the linking constraints."""
        cells, constraints = self._relaxation.zero_prices()
        of_cells, of_linking = multipliers[: cells.size], multipliers[cells.size :]
        constraints[: len(of_linking)] = of_linking
        by_skill = of_cells.reshape(-1, *cells.shape[:2])
        return DualPrices(np.moveaxis(by_skill, 0, 2), constraints)

    def _barred(self, node: _TreeNode) -> Bools:
        """[nurse, day, value]"""
        members = self._problem.members
        barred = np.zeros((len(members), *members[0].cost.shape), bool)
        for nurse, day, values in node.branches:
            barred[nurse, day] |= values
        return barred

    def _is_pruned(self, node: _TreeNode) -> bool:
        return self._rounded(node.bound) >= min(self.best_cost, HARD_COST) - TOLERANCE

    def _rounded(self, bound: float) -> float:
        step = self._cost_step
        return step * math.ceil(bound / step - _INTEGRALITY) if step else bound


def _children(node: _TreeNode, fractional: Floats) -> list[_TreeNode]:
    """Branches on the most fractional day off, or else shift. An integer solution has none."""
    distance = np.minimum(fractional, 1 - fractional)  # To a whole number.
    if distance[..., 0].max() > _INTEGRALITY:
        distance = distance[..., :1]
    if distance.max() <= _INTEGRALITY:
        return []
    nurse, day, value = map(int, np.unravel_index(distance.argmax(), distance.shape))
    is_value = np.arange(fractional.shape[2]) == value
    branches = _Branch(nurse, day, is_value), _Branch(nurse, day, ~is_value)
    return [replace(node, branches=(*node.branches, branch)) for branch in branches]


def solve_roots(problems: Sequence[HorizonProblem], clock: Clock) -> list[BranchAndPrice]:
    """Solves each problem's linear relaxation. They take turns until the time is up."""
    trees = [BranchAndPrice(problem) for problem in problems]
    for _ in zip_longest(*(tree.solve_root() for tree in trees)):
        if clock.over():
            break
    return trees
