"""The work that a search spends on one part's bound, between the engine's rounds.

That is little while the search still gains, and grows as fresh rounds keep finding the same cost.
Like the rounds, it does not depend on the time allowed.
"""

from collections.abc import Iterator
from itertools import chain

from inrc2._support.clock import Clock
from inrc2.horizon import work
from inrc2.horizon.branch_and_price import BranchAndPrice
from inrc2.horizon.engine import Engine
from inrc2.horizon.problem import HARD_COST, TOLERANCE
from inrc2.horizon.relaxation import lanes_of

# The bound's work for each unit of the engine's. benchmarks/curtois_qu.py shows what they save.
_WHILE_GAINING = 0.04
_IF_ASKED_FOR = 0.5
_FOR_A_CONFIRMATION = 0.2
_MOST = 2.0
_ONCE_STALLED = 0.4  # Until the best prices are found, on a part where that is quick.
_STALLED = 3  # Times the work that the best roster took.
_SMALL_CELLS = 1700


class Bounding:
    def __init__(self, engine: Engine, asked_for: bool = False) -> None:
        """If `asked_for`, it gets more, and goes on even without a feasible roster."""
        self._engine = engine
        self._asked_for = asked_for
        self._credit = 0.0  # The work that it may have done by now.
        self._seen = 0.0  # Of the engine's work.
        self._prover: BranchAndPrice | None = None
        self._steps: Iterator[float] = iter(())
        self._first_work = work.of_first_bound(engine.pricing_problems, lanes_of(engine.problem))
        self.work = 0.0

    @property
    def bound(self) -> float:
        return self._prover.bound if self._prover else 0

    @property
    def is_met(self) -> bool:
        return self._engine.best.cost <= self.bound + TOLERANCE

    def advance(self, most_work: float, clock: Clock) -> None:
        engine = self._engine
        self._credit += (engine.work - self._seen) * self._rate()
        self._seen = engine.work
        if self.is_met or (engine.best.violations and not self._asked_for):
            return
        stop = min(self._credit, self.work + most_work)
        if not self._prover and stop >= self._first_work and not clock.over():
            self._start(clock)
        while self._prover and self.work < stop and not self.is_met and not clock.over():
            self._prover.best_cost = min(engine.best.cost, HARD_COST)
            if (spent := next(self._steps, None)) is None:
                break
            self.work += spent

    def _rate(self) -> float:
        engine = self._engine
        rate = _WHILE_GAINING
        is_small = engine.best.roster.size <= _SMALL_CELLS
        has_best_prices = self._prover and self._prover.converged
        if is_small and not has_best_prices and engine.work > _STALLED * engine.work_at_best:
            rate = _ONCE_STALLED
        if self._asked_for:
            rate = _IF_ASKED_FOR
        return min(rate + _FOR_A_CONFIRMATION * engine.confirmations, _MOST)

    def _start(self, clock: Clock) -> None:
        engine = self._engine
        self._prover = prover = BranchAndPrice(engine.problem)
        splitting = prover.split(lambda roster: engine.adopt(roster, clock))
        self._steps = chain(prover.price(engine.best), splitting)
        self.work += work.of_prover(engine.pricing_problems)
