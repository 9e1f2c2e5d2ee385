"""The horizon engine: a multi-start of the augmented Lagrangian heuristic, with an elite pool.

Some rounds are *fresh*. The others intensify: a proximal term draws them towards a few of the
elite, their *anchors*. The rounds do not depend on the work allowed, which only says where their
sequence is cut. So with the same seed, more time never gives a worse roster.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.clock import Clock
from inrc2._support.work import OutOfWorkError, WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, RoundSettings, Solution
from inrc2.horizon.construction import initial_roster
from inrc2.horizon.problem import HorizonProblem
from inrc2.horizon.scales import ScaleChoice
from inrc2.horizon.work_model import SweepCounts

Map = Callable[..., Iterable[Any]]  # The built-in, or a thread pool's.

_FIRST_SWEEPS = 10
_YOUNG_ROUNDS = 5
_CEILING = 5  # In units: the most that a hard term pays, until that proves too little.
_TOP_CEILING = 40


@dataclass(frozen=True)
class Strategy:
    """benchmarks/engine_trials.py and time_to_target.py compare others with this one."""

    # Taken in turn. They suit a tight ward, a small team, most others, and a slack ward.
    settings: tuple[RoundSettings, ...] = (
        RoundSettings((0.021, 0.075), (0.022, 0.004), (0.55, 0.38), frequency=(0.003, 0.07)),
        RoundSettings(pause=8),
        RoundSettings(
            (0.02, 0.08), (0.008, 0.003), (0.3, 0.28), frequency=(0.004, 0.06), forgetting=0.12
        ),
        RoundSettings((0.008, 0.07), (0.008, 0.002), (0.55, 0.38), frequency=(0.002, 0.06)),
    )
    proximal: float = 0.007  # In units.
    fresh_every: int = 3  # Rounds.
    sweeps: int = 300  # Rounds double in length up to this,
    growth: float = 0.04  # and are then this share of all sweeps so far.
    elite: int = 7  # The most rosters that are kept.
    rounds_for_each: int = 12  # It starts with one, which pays most in a short search.
    anchors: int = 3
    alike: float = 0.13  # Of two rosters that differ in a smaller share of cells, one is kept.


class _RoundResult(NamedTuple):
    solution: Solution
    work: float
    was_fresh: bool = False


class Engine:
    def __init__(
        self,
        problem: HorizonProblem,
        rng: np.random.Generator,
        jobs: int = 1,
        strategy: Strategy = Strategy(),
        meter: WorkMeter | None = None,
    ) -> None:
        self.problem = problem
        self.meter = meter or WorkMeter()
        self._rng = rng
        self._strategy = strategy
        self._jobs = jobs
        # By job and level: the multiple of the unit for which their lanes are laid out.
        self._heuristics = {(job, 1.0): AugmentedLagrangian(problem) for job in range(jobs)}
        self._ceiling = _CEILING
        self._scales = ScaleChoice(problem)
        self._sweeps = 0

        first = self._heuristics[0, 1]
        first.sweeper.load(initial_roster(problem, rng), 0)
        self.pricing_problems = first.sweeper.pricing_problems
        self.best = self._latest = first.best()
        self._elite = [self.best]  # The best first, and among equals the latest.
        self.work_at_best = 0.0
        self.rounds = 0
        self.confirmations = 0  # Fresh rounds that have come to the best cost again.
        self.exhausted = False  # A round was cut off, so the sequence ends here.
        self.least_violations = 0.0  # That any roster is known to have.

    @property
    def is_young(self) -> bool:
        """It has finished so few rounds that more would often mend what is violated."""
        return self.rounds <= _YOUNG_ROUNDS

    def counts(self) -> SweepCounts:
        """What the first job's sweeps have done."""
        return self._heuristics[0, 1].counts()

    def advance(self, work: float, clock: Clock, each: Map = map) -> None:
        """One round on each job, cut off when all of them together have done this much work."""
        jobs = self._jobs
        sweeps = self._next_length()
        scale = self._scales.next(self.rounds, self.best.violations <= self.least_violations)
        cost_before = self.best.cost

        seeds = self._rng.integers(2**63, size=jobs).tolist()
        run_round = partial(self._run_round, sweeps, scale, work / jobs, clock)
        results: list[_RoundResult] = list(each(run_round, range(jobs), seeds))
        for result in results:
            self.exhausted = self.exhausted or result.work >= work / jobs
            self._admit(result)

        if sweeps >= self._strategy.sweeps / 4:
            cheapest = min((result.solution for result in results), key=lambda found: found.cost)
            failed = cheapest.violations > self.least_violations
            self._scales.record(scale, cheapest.cost, cost_before, failed)
        self._latest = results[0].solution
        self._sweeps += sweeps
        self.rounds += 1
        self._press_for_feasibility(clock)

    def adopt(self, roster: Ints, clock: Clock) -> None:
        """Takes in a roster from elsewhere, and descends from it."""
        heuristic = self._started(0, Solution(0, roster, self.best.multipliers), seed=0)
        heuristic.meter = WorkMeter(must_stop=clock.over)
        with suppress(OutOfWorkError):
            heuristic.finish()
        self._admit(_RoundResult(heuristic.best(), heuristic.meter.spent))

    def skills(self) -> Ints:
        """[nurse, day]: the best ones for the best roster."""
        return self._started(0, self.best, seed=0).sweeper.skills_filled()

    def _run_round(
        self, sweeps: int, scale: float, work: float, clock: Clock, job: int, seed: int
    ) -> _RoundResult:
        """Runs in a thread of its own, and so changes nothing but its job's heuristic."""
        clock.used()  # This thread's time counts from here.
        strategy = self._strategy
        turn = self.rounds + job
        is_fresh = sweeps < strategy.sweeps or turn % strategy.fresh_every == 0
        anchors = [self._latest] if is_fresh else self._anchors(seed)
        settings = strategy.settings[turn % len(strategy.settings)]
        settings = replace(settings, proximal=0 if is_fresh else strategy.proximal)

        level = scale if self._scales.is_for_feasibility(scale) else 1
        # Without its first round there is no roster to speak of, so that one ignores the time.
        meter = WorkMeter(work, clock.over if self.rounds else clock.stopped)
        if (job, level) not in self._heuristics:
            problem = replace(self.problem, unit=self.problem.unit * level)
            self._heuristics[job, level] = AugmentedLagrangian(problem)
            meter.charge(work_model.of_sweeper(self.problem))
        heuristic = self._started(job, anchors[0], seed, level)
        heuristic.unit = self.problem.unit * scale
        heuristic.meter = meter
        with suppress(OutOfWorkError):
            heuristic.run_round(sweeps, settings, [anchor.roster for anchor in anchors])
            heuristic.finish()
        found = heuristic.best()
        found = replace(found, multipliers=found.multipliers / level)
        return _RoundResult(found, meter.spent, is_fresh)

    def _next_length(self) -> int:
        """In sweeps."""
        doubling = _FIRST_SWEEPS * 2 ** min(self.rounds, 30)
        longest = max(self._strategy.sweeps, self._strategy.growth * self._sweeps)
        return int(min(doubling, longest))

    def _anchors(self, seed: int) -> list[Solution]:
        """Some of the elite that are as feasible as the best, the cheapest first."""
        fewest = self.best.violations
        candidates = [solution for solution in self._elite if solution.violations == fewest]
        places = np.random.default_rng(seed).permutation(len(candidates))
        return [candidates[place] for place in sorted(places[: self._strategy.anchors])]

    def _press_for_feasibility(self, clock: Clock) -> None:
        """A soft cost above the ceiling must not keep a hard constraint violated."""
        if self._latest.violations > self.least_violations and self.rounds > 3:
            self._ceiling = min(2 * self._ceiling, _TOP_CEILING)
        if self._ceiling == _TOP_CEILING and self.best.violations > self.least_violations:
            heuristic = self._started(0, self.best, seed=self.rounds)
            heuristic.meter = WorkMeter(must_stop=clock.over)
            with suppress(OutOfWorkError):
                heuristic.descend()
            self._admit(_RoundResult(heuristic.best(), heuristic.meter.spent))

    def _started(
        self, job: int, start: Solution, seed: int, level: float = 1
    ) -> AugmentedLagrangian:
        heuristic = self._heuristics[job, level]
        ceiling = self._ceiling * self.problem.unit
        heuristic.start(start.roster, level * start.multipliers, level * ceiling, seed)
        return heuristic

    def _admit(self, result: _RoundResult) -> None:
        solution = result.solution
        self.meter.charge(result.work)
        if result.was_fresh and solution.cost == self.best.cost:
            self.confirmations += 1
        if solution.cost < self.best.cost:
            self.best = solution
            self.work_at_best = self.meter.spent
            self.confirmations = 0
        self._update_elite(solution)

    def _update_elite(self, new: Solution) -> None:
        """A roster replaces those like it, unless one is cheaper. Drifting among equals pays."""
        strategy = self._strategy
        alike = [old for old in self._elite if np.mean(old.roster != new.roster) < strategy.alike]
        if any(old.cost < new.cost for old in alike):
            return
        elite = [new, *(old for old in self._elite if old not in alike)]
        room = min(1 + self.rounds // strategy.rounds_for_each, strategy.elite)
        self._elite = sorted(elite, key=lambda solution: solution.cost)[:room]
