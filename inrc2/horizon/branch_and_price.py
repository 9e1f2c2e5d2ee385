"""A lower bound on any roster's cost, which holds whenever we stop.

Soft sweeps propose good prices quickly, and column generation then finds the best ones. Where those
leave a gap, the rosters are split into cases by one nurse's day, and each case gets its own bound.
"""

import heapq
import math
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.clock import Clock
from inrc2.horizon import work
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, Solution
from inrc2.horizon.master import Master
from inrc2.horizon.problem import HARD_COST, TOLERANCE, HorizonProblem
from inrc2.horizon.relaxation import DualPrices, Relaxation, cost_step, with_top_price

_SOFT_STAGES = [(40, 0.1), (80, 0.03), (150, 0.01), (300, 0.004), (600, 0.0015)]  # Sweeps, rho.
_WARMING = 2  # Of those stages.
_SEEDING_SWEEPS = 30
_BOLDNESS = 0.2  # Prices move only this far from the best so far, which saves most iterations.
_PIVOTS = 300  # Between two looks at the clock.
_MOST_BYTES = 4e8
_WHOLE = 1e-6


@dataclass(order=True)
class _Case:
    """The rosters that have none of some cells."""

    bound: float
    prices: DualPrices = field(compare=False)  # Those that proved it.
    barred: tuple[tuple[int, int, Bools], ...] = field(compare=False, default=())  # [value]


class BranchAndPrice:
    """Its steps yield their work. It can be left after any of them."""

    def __init__(self, problem: HorizonProblem) -> None:
        self._problem = problem
        self._relaxation = Relaxation(problem)
        self._step = cost_step(problem)
        self._root = _Case(0, self._relaxation.zero_prices())
        self._cases = [self._root]  # A heap. The one being worked on is first.
        self._closed = HARD_COST  # The least bound of the cases that are done with.
        self._master: Master | None = None
        self.best_cost = HARD_COST  # Of a known roster. Cases that cannot beat it are closed.
        self.converged = False  # If so, no other prices prove more.

    @property
    def bound(self) -> float:
        """Rounded up to a cost that a roster can have."""
        return self._rounded(min([self._closed, *(case.bound for case in self._cases[:3])]))

    @property
    def relaxed_bound(self) -> float:
        return self._root.bound

    @property
    def prices(self) -> DualPrices:
        return self._root.prices

    def price(self, start: Solution | None = None) -> Iterator[float]:
        """Seeks the best prices for all rosters at once. A search's own are a good start."""
        cooler = AugmentedLagrangian(with_top_price(self._problem))
        cooler.unit *= self._problem.scales[0]
        if start:
            cooler.sweeper.load(start.roster, 0)
            cooler.sweeper.multipliers.values = start.multipliers
        for sweeps, rho in _SOFT_STAGES[_WARMING if start else 0 :]:
            for _ in range(2):  # The first half only settles.
                cooler.sweeper.multipliers.take_average()
                yield from cooler.run(sweeps // 2, rho, rho / 2, 0.5)
            yield from self._prove(
                self._root, self._as_prices(cooler.sweeper.multipliers.take_average())
            )
            if self._is_settled(self._root):
                return
        if max(pricing.wide_bytes for pricing in self._relaxation.pricing_problems) > _MOST_BYTES:
            return
        self._master = master = Master(self._relaxation)
        yield work.of_master(master.program)
        for _ in range(_SEEDING_SWEEPS):
            yield from cooler.run(1, rho, rho / 2, 0.5)
            for nurse, row in enumerate(cooler.sweeper.roster()):
                master.add(nurse, row)
            yield work.NEW_ROW * len(self._problem.members)
        self.converged = yield from self._generate_rows(self._root, master)

    def split(self, on_roster: Callable[[Ints], object]) -> Iterator[float]:
        """Goes on from `price`, until the bound meets `best_cost`. It may come upon rosters."""
        master = self._master
        if not master or not self.converged:
            return
        while self._cases:
            case = self._cases[0]
            solved = case is self._root
            if not solved and not self._is_settled(case):
                solved = yield from self._generate_rows(case, master)
            halves = []
            if solved and not self._is_settled(case):
                mix = master.fractional_roster()
                halves = _halves(case, mix)
                if not halves:
                    on_roster(mix.argmax(axis=2).astype(np.intc))
            heapq.heappop(self._cases)
            for half in halves:
                heapq.heappush(self._cases, half)
            if not halves:
                self._closed = min(self._closed, case.bound)

    def _generate_rows(self, case: _Case, master: Master) -> Generator[float, None, bool]:
        """True if the program's solution is the case's best mix of schedules."""
        master.restrict(self._barred(case))
        yield work.BARRING * master.columns
        yield from self._prove(case, case.prices)
        while not self._is_settled(case):
            solved = None
            while solved is None:
                solved = master.program.pivot(_PIVOTS)
                yield work.of_pivots(master.program)
            if not solved:
                return False
            objective, duals = master.solution()
            if case is not self._root and self._rounded(case.bound) >= objective - TOLERANCE:
                return True
            before, known = case.bound, master.columns
            yield from self._prove(case, case.prices.towards(duals, _BOLDNESS))
            if master.columns == known or case.bound == before:
                yield from self._prove(case, duals)
            if master.columns == known or case.bound > objective - TOLERANCE / 2:
                return True
        return False

    def _prove(self, case: _Case, prices: DualPrices) -> Iterator[float]:
        """Takes the bound at these prices, and hands the master each nurse's cheapest schedule."""
        relaxation, master = self._relaxation, self._master
        barred = self._barred(case)
        bound = relaxation.shared_cost(prices)
        for nurse, member in enumerate(relaxation.problem.members):
            pricing = relaxation.pricing_problems[nurse]
            cost = relaxation.reduced_costs(nurse, prices) + 2 * HARD_COST * barred[nurse]
            spent = work.of_exact_row(pricing.operations)
            if master:
                row, least = pricing.cheapest(member, cost)
                known = master.columns
                if not barred[nurse, np.arange(len(row)), row].any():
                    master.add(nurse, row)
                spent += work.NEW_ROW * (master.columns - known)
            else:
                least = pricing.least(member, cost)
            bound += least
            yield spent
        if bound > case.bound:
            case.bound = min(float(bound), HARD_COST)
            case.prices = prices

    def _as_prices(self, average: Floats) -> DualPrices:
        """From the sweeps' order: the cells by skill, and then the linking constraints."""
        cells, links = self._relaxation.zero_prices()
        links[: len(average) - cells.size] = average[cells.size :]
        by_skill = average[: cells.size].reshape(-1, *cells.shape[:2])
        return DualPrices(np.moveaxis(by_skill, 0, 2), links)

    def _barred(self, case: _Case) -> Bools:
        """[nurse, day, value]"""
        members = self._problem.members
        barred = np.zeros((len(members), *members[0].cost.shape), bool)
        for nurse, day, values in case.barred:
            barred[nurse, day] |= values
        return barred

    def _is_settled(self, case: _Case) -> bool:
        return self._rounded(case.bound) >= min(self.best_cost, HARD_COST) - TOLERANCE

    def _rounded(self, bound: float) -> float:
        return self._step * math.ceil(bound / self._step - _WHOLE) if self._step else bound


def _halves(case: _Case, mix: Floats) -> list[_Case]:
    """By the most undecided day, if any: worked or not, or else one shift or not."""
    doubt = np.minimum(mix, 1 - mix)
    if doubt[..., 0].max() > _WHOLE:
        doubt = doubt[..., :1]
    if doubt.max() <= _WHOLE:
        return []
    nurse, day, value = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
    chosen = np.arange(mix.shape[2]) == value
    return [replace(case, barred=(*case.barred, (nurse, day, bars))) for bars in (chosen, ~chosen)]


def prove(problems: Sequence[HorizonProblem], clock: Clock) -> list[BranchAndPrice]:
    """The best prices' bounds. The parts take turns until the time is up."""
    provers = [BranchAndPrice(problem) for problem in problems]
    for _ in zip_longest(*(prover.price() for prover in provers)):
        if clock.over():
            break
    return provers
