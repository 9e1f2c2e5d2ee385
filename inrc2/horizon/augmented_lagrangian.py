"""One round of the engine: sweeps under prices that grow stiffer, until the roster settles."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np

from inrc2._core.sweeps import Sweeper
from inrc2._support.arrays import Floats, Ints
from inrc2.horizon import work
from inrc2.horizon.problem import HARD_COST, HorizonProblem
from inrc2.horizon.work import SweepCounts

_STAGES = 20
_STEEPEST = 1000 * HARD_COST
_FROZEN = 0.01  # The share of schedules that still change.
# Rho, and the prices' step. At the last, a nurse sees the true costs.
_QUENCH = ((0.25, 0.3), (0.5, 0.3), (1, 0.3), (2, 0.3), (8, 0), (64, 0))
_TIE_NOISE = 0.001  # Too little to do more than break ties.
_CHUNK_WORK = 2e7  # Between two looks at the clock.
_PAUSE = 30


@dataclass(frozen=True)
class RoundSettings:
    """Each pair moves geometrically from its first value to its last. Costs are in units.

    benchmarks/engine_trials.py chose the values.
    """

    rho: tuple[float, float] = (0.025, 0.135)
    noise: tuple[float, float] = (0.017, 0.0047)
    step: tuple[float, float] = (0.37, 0.2)
    pull: float = 0.0  # Towards the cells of the round's anchors.
    habit: tuple[float, float] | None = None  # The pull towards the cells that a nurse lately had.
    forgetting: float = 0.25  # The latest stage's share in what is lately.
    pause: int = _PAUSE  # The most turns between two searches beyond the shortlist.


@dataclass(frozen=True, eq=False)
class Solution:
    cost: float
    roster: Ints  # [nurse, day]
    multipliers: Floats

    @property
    def violations(self) -> float:
        return self.cost // HARD_COST


class AugmentedLagrangian:
    """A sweeper, and the count of its work. It serves one thread."""

    def __init__(self, problem: HorizonProblem, weights: SweepCounts = work.WEIGHTS) -> None:
        self.sweeper = Sweeper(problem)
        self.unit = problem.unit
        self._weights = weights
        self._nurses = len(problem.members)
        self._pricing_problems = list(dict.fromkeys(self.sweeper.pricing_problems))
        self._sweeps = self._calls = 0
        self.sweeper.multipliers.reset(problem.unit)
        target = problem.demand.target
        _, days, self._values, _ = target.shape
        sides = [side for member in problem.members for side in member.side_constraints]
        shares = [
            amounts
            for constraint in problem.linking_constraints
            for amounts in constraint.amounts.values()
        ]
        self._sweep = SweepCounts(
            operations=sum(pricing.operations for pricing in self.sweeper.pricing_problems),
            turn_days=self._nurses * days,
            slots=self._nurses * days * self._values,
            cell_terms=target.size,
            side_items=sum(int(np.count_nonzero(side.counts)) for side in sides),
            linking_entries=sum(map(np.count_nonzero, shares)),
        )
        self.sweep_work = work.of_sweeps(self._sweep, weights)  # Without shortlists.
        self.extra_work = 0.0  # Of each sweep.

    def best(self) -> Solution:
        sweeper = self.sweeper
        return Solution(sweeper.best_cost, sweeper.best_roster(), sweeper.multipliers.values)

    def cool(self, sweeps: int, schedule: RoundSettings, anchors: list[Ints]) -> Iterator[float]:
        """Yields its work bit by bit. The caller may stop at any point, and take the best."""
        sweeper = self.sweeper
        stages = min(_STAGES, sweeps)
        count = sweeps // stages
        anchored = np.mean([self._cells_of(roster) for roster in anchors], axis=0)
        pull = self.unit * schedule.pull * anchored
        lately = np.zeros(pull.shape)
        sweeper.set_bonus(pull)
        sweeper.take_visits()
        for stage in range(stages):
            share = (stage + 0.5) / stages
            if schedule.habit and stage:
                lately += schedule.forgetting * (sweeper.take_visits() / count - lately)
                sweeper.set_bonus(pull + self.unit * _between(schedule.habit, share) * lately)
            rho, noise, step = (
                _between(ends, share) for ends in (schedule.rho, schedule.noise, schedule.step)
            )
            before = sweeper.changes
            yield from self.run(count, rho, noise, step, schedule.pause)
            if not stage:
                sweeper.forget_best()  # So far, it is only the start that has been seen.
            if (
                sweeper.changes - before < _FROZEN * count * self._nurses
                and sweeper.cost < HARD_COST
            ):
                break
        sweeper.set_bonus(0 * pull)

    def quench(self) -> Iterator[float]:
        """Descends from the present roster. It meets the minima that cooling left open."""
        multipliers = self.sweeper.multipliers.values
        for rho, step in _QUENCH:
            yield from self.run(2, rho, _TIE_NOISE, step, pause=1)
        self.sweeper.multipliers.values = multipliers

    def descend(self) -> Iterator[float]:
        """Under prices so steep that each schedule pays the true cost of what it leaves open."""
        yield from self.run(2, _STEEPEST / self.unit, _TIE_NOISE, 0, pause=0)

    def run(
        self, sweeps: int, rho: float, noise: float, step: float, pause: int = _PAUSE
    ) -> Iterator[float]:
        if self.sweeper.workspace:
            self.sweeper.workspace.longest_pause = pause
        chunk = ceil(_CHUNK_WORK / (self.sweep_work + self.extra_work))
        for done in range(0, sweeps, chunk):
            count = min(chunk, sweeps - done)
            before = work.of_sweeps(self.terms(), self._weights)
            self.sweeper.run(count, self.unit * rho, self.unit * noise, step)
            self._sweeps += count
            self._calls += 1
            yield work.of_sweeps(self.terms(), self._weights) - before + count * self.extra_work

    def terms(self) -> SweepCounts:
        """Of all sweeps so far."""
        sweeper, space = self.sweeper, self.sweeper.workspace
        turns = self._sweeps + sweeper.retries / self._nurses  # Of each nurse.
        return SweepCounts(
            operations=sum(
                pricing.queries * pricing.operations for pricing in self._pricing_problems
            ),
            wide_operations=sum(
                pricing.widened * pricing.operations for pricing in self._pricing_problems
            ),
            arcs=space.narrow_blocks if space else 0,
            wide_arcs=space.wide_blocks if space else 0,
            turn_days=turns * self._sweep.turn_days,
            slots=turns * self._sweep.slots,
            cell_terms=self._sweeps * self._sweep.cell_terms,
            side_items=turns * self._sweep.side_items,
            linking_entries=self._sweeps * self._sweep.linking_entries,
            splice_looks=sweeper.splicer.looks,
            calls=self._calls,
        )

    def _cells_of(self, roster: Ints) -> Floats:
        """[nurse, day, value]"""
        return np.eye(self._values)[roster]


def _between(ends: tuple[float, float], share: float) -> float:
    first, last = ends
    return float(first * (last / first) ** share)
