"""The augmented Lagrangian heuristic.

The constraints that tie the nurses together, such as cover = target, move into the objective:

    L(x) = schedules' costs + lambda * (target - cover) + rho / 2 * (target - cover)²

A *sweep* is one pass of block coordinate descent on L: each nurse in turn takes their best
schedule. The multipliers lambda then take a step of dual ascent. In a *round*, the penalty
parameter rho rises until no schedule changes, while some noise in the costs dies away.
ext/sweeps.pyx runs the sweeps, and ext/multipliers.pyx has the exact form of the terms.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

import numpy as np

from inrc2._core.sweeps import Sweeper
from inrc2._support.arrays import Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.problem import HARD_COST, HorizonProblem
from inrc2.horizon.work_model import SweepCounts, operations_of

_STAGES = 20  # Of a round. Rho, the noise and the step stay the same within one.
_CONVERGED = 0.01  # The share of schedules that still change in a sweep.
# Rho, and the multipliers' step. At the last, a nurse sees the true costs.
_FINAL_STAGES = ((0.25, 0.3), (0.5, 0.3), (1, 0.3), (2, 0.3), (8, 0), (64, 0))
_EXACT_PENALTY = 1000 * HARD_COST
_TIE_NOISE = 0.001  # Too little to do more than break ties.
_CHUNK_WORK = 2e7  # Between two looks at the meter.
_PAUSE = 30


@dataclass(frozen=True)
class RoundSettings:
    """Each pair moves geometrically from its first value to its last. Costs are in units.

    benchmarks/engine_trials.py chose the values.
    """

    rho: tuple[float, float] = (0.025, 0.135)
    noise: tuple[float, float] = (0.017, 0.0047)
    step: tuple[float, float] = (0.37, 0.2)  # Of the multipliers, in multiples of rho.
    proximal: float = 0.0  # The proximal term: a bonus for keeping to the round's anchors.
    # The frequency memory: a bonus for the values that a nurse has lately had.
    frequency: tuple[float, float] | None = None
    forgetting: float = 0.25  # The latest stage's share in that memory.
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
    """It serves one thread. Its sweeps raise `OutOfWorkError` once their meter is exhausted."""

    def __init__(
        self,
        problem: HorizonProblem,
        weights: SweepCounts = work_model.WEIGHTS,
        extra_work: float = 0,
    ) -> None:
        """`weights` and `extra_work`, which each sweep adds, are the work model."""
        self.sweeper = Sweeper(problem)
        self.sweeper.multipliers.reset(problem.unit)
        self.unit = problem.unit
        self.meter = WorkMeter()
        self._weights = weights
        self._extra_work = extra_work
        self._nurses = len(problem.members)
        self._values = problem.members[0].cost.shape[1]
        self._pricing_problems = list(dict.fromkeys(self.sweeper.pricing_problems))
        self._sweeps = self._calls = 0
        self._one_sweep = work_model.counts_of_sweep(problem, self.sweeper.pricing_problems)
        self.sweep_work = work_model.of_sweeps(self._one_sweep, weights) + extra_work

    def start(self, roster: Ints, multipliers: Floats, ceiling: float, seed: int) -> None:
        """No hard term's multiplier may pass the `ceiling`."""
        self.sweeper.load(roster, seed)
        self.sweeper.multipliers.values = multipliers
        self.sweeper.multipliers.limit(ceiling)

    def best(self) -> Solution:
        """Since the start."""
        sweeper = self.sweeper
        return Solution(sweeper.best_cost, sweeper.best_roster(), sweeper.multipliers.values)

    def run_round(self, sweeps: int, settings: RoundSettings, anchors: list[Ints]) -> None:
        sweeper = self.sweeper
        stages = min(_STAGES, sweeps)
        sweeps_per_stage = sweeps // stages
        one_hot = np.eye(self._values)
        anchor_shares = np.mean([one_hot[roster] for roster in anchors], axis=0)
        proximal_bonus = self.unit * settings.proximal * anchor_shares  # [nurse, day, value]
        frequencies = np.zeros(proximal_bonus.shape)
        sweeper.set_bonus(proximal_bonus)
        sweeper.take_visits()

        for stage in range(stages):
            progress = (stage + 0.5) / stages
            if settings.frequency and stage > 0:
                latest = sweeper.take_visits() / sweeps_per_stage
                frequencies += settings.forgetting * (latest - frequencies)
                weight = self.unit * _interpolated(settings.frequency, progress)
                sweeper.set_bonus(proximal_bonus + weight * frequencies)
            rho = _interpolated(settings.rho, progress)
            noise = _interpolated(settings.noise, progress)
            step = _interpolated(settings.step, progress)

            changes_before = sweeper.changes
            self._sweep(sweeps_per_stage, rho, noise, step, settings.pause)
            if stage == 0:
                sweeper.forget_best()  # So far, it is only the start that has been seen.
            changes = sweeper.changes - changes_before
            if changes < _CONVERGED * sweeps_per_stage * self._nurses and sweeper.cost < HARD_COST:
                break
        sweeper.set_bonus(np.zeros(proximal_bonus.shape))

    def finish(self) -> None:
        """Raises rho quickly, which meets the minima that a round left open."""
        multipliers = self.sweeper.multipliers.values
        for rho, step in _FINAL_STAGES:
            self._sweep(2, rho, _TIE_NOISE, step, pause=1)
        self.sweeper.multipliers.values = multipliers

    def descend(self) -> None:
        """With an exact penalty: each schedule pays the true cost of what it leaves open."""
        self.sweeper.multipliers.limit(np.inf)
        self._sweep(2, _EXACT_PENALTY / self.unit, _TIE_NOISE, step=0, pause=0)

    def _sweep(self, sweeps: int, rho: float, noise: float, step: float, pause: int) -> None:
        for _ in self.sweep_in_chunks(sweeps, rho, noise, step, pause):
            self.meter.check()

    def sweep_in_chunks(
        self, sweeps: int, rho: float, noise: float, step: float, pause: int = _PAUSE
    ) -> Iterator[None]:
        """Calls the kernel and charges the meter. It can be paused after each chunk."""
        if self.sweeper.workspace:
            self.sweeper.workspace.longest_pause = pause
        chunk = ceil(_CHUNK_WORK / self.sweep_work)
        for done in range(0, sweeps, chunk):
            count = min(chunk, sweeps - done)
            before = work_model.of_sweeps(self.counts(), self._weights)
            self.sweeper.run(count, self.unit * rho, self.unit * noise, step)
            self._sweeps += count
            self._calls += 1
            after = work_model.of_sweeps(self.counts(), self._weights)
            self.meter.charge(after - before + count * self._extra_work)
            yield

    def counts(self) -> SweepCounts:
        """Of all sweeps so far."""
        sweeper, workspace = self.sweeper, self.sweeper.workspace
        problems = self._pricing_problems
        turns = self._sweeps + sweeper.retries / self._nurses  # Of each nurse.
        return SweepCounts(
            operations=sum(pricing.queries * operations_of(pricing) for pricing in problems),
            wide_operations=sum(pricing.widened * operations_of(pricing) for pricing in problems),
            arcs=workspace.narrow_blocks if workspace else 0,
            wide_arcs=workspace.wide_blocks if workspace else 0,
            turn_days=turns * self._one_sweep.turn_days,
            slots=turns * self._one_sweep.slots,
            cell_terms=self._sweeps * self._one_sweep.cell_terms,
            side_items=turns * self._one_sweep.side_items,
            linking_entries=self._sweeps * self._one_sweep.linking_entries,
            splice_looks=sweeper.splicer.looks,
            calls=self._calls,
        )


def _interpolated(ends: tuple[float, float], progress: float) -> float:
    first, last = ends
    return float(first * (last / first) ** progress)
