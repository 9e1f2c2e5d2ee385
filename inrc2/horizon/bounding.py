"""Runs branch and price between the engine's rounds, and decides how much work it gets.

That is little while the search still gains, and grows as fresh rounds keep finding the same cost.
Like the rounds, it does not depend on the work allowed.
"""

from collections.abc import Iterator
from itertools import chain

from inrc2._support.clock import Clock
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.branch_and_price import BranchAndPrice
from inrc2.horizon.engine import Engine
from inrc2.horizon.problem import HARD_COST, TOLERANCE
from inrc2.horizon.relaxation import lanes_of

# The bound's work for each unit of the engine's. benchmarks/curtois_qu.py shows what they save.
_WHILE_GAINING = 0.04
_IF_ASKED_FOR = 0.5
_FOR_A_CONFIRMATION = 0.2
_MOST = 2.0
_ONCE_STALLED = 0.4  # Until the root is solved, on a part where that is quick.
_STALLED = 3  # Times the work that the best roster took.
_SMALL_CELLS = 1700


class Bounding:
    def __init__(self, engine: Engine, meter: WorkMeter, asked_for: bool = False) -> None:
        """If `asked_for`, it gets more work, and goes on even without a feasible roster."""
        self._engine = engine
        self._meter = meter
        self._asked_for = asked_for
        self._credit = 0.0  # The work that it may have done by now.
        self._engine_work_seen = 0.0
        self._tree: BranchAndPrice | None = None
        self._steps: Iterator[None] = iter(())
        lanes = lanes_of(engine.problem)
        self._first_bound_work = work_model.of_first_bound(engine.pricing_problems, lanes)

    @property
    def bound(self) -> float:
        return self._tree.bound if self._tree else 0

    @property
    def proves_optimality(self) -> bool:
        return self._engine.best.cost <= self.bound + TOLERANCE

    def advance(self, most_work: float, clock: Clock) -> None:
        """Spends the credit that the engine's work since the last call has earned."""
        engine = self._engine
        self._credit += (engine.meter.spent - self._engine_work_seen) * self._rate()
        self._engine_work_seen = engine.meter.spent
        if self.proves_optimality or (engine.best.violations and not self._asked_for):
            return
        limit = min(self._credit, self._meter.spent + most_work)

        def must_pause() -> bool:
            return self._meter.spent >= limit or self.proves_optimality or clock.over()

        if not self._tree and limit >= self._first_bound_work and not clock.over():
            self._start(clock)
        if not self._tree or must_pause():
            return
        self._tell_best_cost(self._tree)
        for _ in self._steps:
            if must_pause():
                break
            self._tell_best_cost(self._tree)

    def _tell_best_cost(self, tree: BranchAndPrice) -> None:
        tree.best_cost = min(self._engine.best.cost, HARD_COST)

    def _rate(self) -> float:
        engine = self._engine
        rate = _WHILE_GAINING
        is_small = engine.best.roster.size <= _SMALL_CELLS
        is_root_solved = self._tree and self._tree.converged
        has_stalled = engine.meter.spent > _STALLED * engine.work_at_best
        if is_small and has_stalled and not is_root_solved:
            rate = _ONCE_STALLED
        if self._asked_for:
            rate = _IF_ASKED_FOR
        return min(rate + _FOR_A_CONFIRMATION * engine.confirmations, _MOST)

    def _start(self, clock: Clock) -> None:
        engine = self._engine
        self._tree = tree = BranchAndPrice(engine.problem, self._meter)
        self._meter.charge(work_model.of_branch_and_price(engine.pricing_problems))
        branching = tree.branch(on_roster=lambda roster: engine.adopt(roster, clock))
        self._steps = chain(tree.solve_root(engine.best), branching)
