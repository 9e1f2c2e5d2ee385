"""The horizon engine: rounds of cooling, each from scratch or from the best roster so far.

The rounds do not depend on the time allowed, which only says where their sequence is cut. So with
the same seed, more time never gives a worse roster.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.clock import Clock
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, RoundSettings, Solution
from inrc2.horizon.construction import initial_roster
from inrc2.horizon.problem import HorizonProblem
from inrc2.horizon.work import SweepCounts

Map = Callable[..., Iterable[Any]]  # The built-in, or a thread pool's.

_FIRST_SWEEPS = 10
_YOUNG_ROUNDS = 5
_TRY_ANY_SCALE = 5  # Once in so many rounds: out of step with the schedules and the fresh rounds.
_CEILING = 5  # In units: the most that a hard term pays, until that proves too little.
_TOP_CEILING = 40
_EXCESS_RANGE = (-0.02, 0.2)  # So that one lucky or infeasible round does not decide a scale.


@dataclass(frozen=True)
class Strategy:
    """benchmarks/engine_trials.py and time_to_target.py compare others with this one."""

    # Taken in turn. They suit a tight ward, a small team, most others, and a slack ward.
    schedules: tuple[RoundSettings, ...] = (
        RoundSettings((0.021, 0.075), (0.022, 0.004), (0.55, 0.38), habit=(0.003, 0.07)),
        RoundSettings(pause=8),
        RoundSettings(
            (0.02, 0.08), (0.008, 0.003), (0.3, 0.28), habit=(0.004, 0.06), forgetting=0.12
        ),
        RoundSettings((0.008, 0.07), (0.008, 0.002), (0.55, 0.38), habit=(0.002, 0.06)),
    )
    pull: float = 0.007  # Of a reheat, in units.
    fresh_every: int = 3  # Rounds. The others reheat some of the elite.
    sweeps: int = 300  # Rounds double in length up to this,
    growth: float = 0.04  # and are then this share of all sweeps so far.
    elite: int = 7  # The most rosters that are kept.
    rounds_for_each: int = 12  # It starts with one, which pays most in a short search.
    anchors: int = 3  # Of the elite, towards which a reheat is pulled.
    alike: float = 0.13  # Of two rosters that differ in a smaller share of cells, one is kept.


class Engine:
    def __init__(
        self,
        problem: HorizonProblem,
        rng: np.random.Generator,
        jobs: int = 1,
        strategy: Strategy = Strategy(),
    ) -> None:
        self.problem = problem
        self._rng = rng
        self._strategy = strategy
        self._coolers = [AugmentedLagrangian(problem) for _ in range(jobs)]
        self._ceiling = _CEILING
        self._excess: dict[float, list[float]] = {scale: [] for scale in problem.scales}
        self._coolers[0].sweeper.load(initial_roster(problem, rng), 0)
        self.best = self._latest = self._coolers[0].best()
        self._elite = [self.best]  # The best first, and among equals the latest.
        self._sweeps = 0
        self.pricing_problems = self._coolers[0].sweeper.pricing_problems
        self.work = self.work_at_best = 0.0
        self.rounds = 0
        self.confirmations = 0  # Fresh rounds that have come to the best cost again.
        self.exhausted = False  # A round was cut off, so the sequence ends here.
        self.least_violations = 0.0  # That any roster is known to have.

    @property
    def is_young(self) -> bool:
        """It has finished so few rounds that more would often mend what is broken."""
        return self.rounds <= _YOUNG_ROUNDS

    def terms(self) -> SweepCounts:
        """What the first job's sweeps have done."""
        return self._coolers[0].terms()

    def advance(self, work: float, clock: Clock, each: Map = map) -> None:
        """One round on each job, cut off when all of them together have done this much work."""
        jobs = len(self._coolers)
        strategy = self._strategy
        longest = max(strategy.sweeps, strategy.growth * self._sweeps)
        sweeps = int(min(_FIRST_SWEEPS << min(self.rounds, 30), longest))
        scale = self._next_scale()
        before = self.best.cost

        def is_over() -> bool:
            """Without its first round, a part would have no roster to speak of."""
            return clock.over() if self.rounds else clock.stopped()

        def is_fresh(job: int) -> bool:
            return sweeps < strategy.sweeps or (self.rounds + job) % strategy.fresh_every == 0

        def cool(job: int, seed: int) -> tuple[Solution, float]:
            clock.used()  # This thread's time counts from here.
            anchors = [self._latest] if is_fresh(job) else self._anchors(seed)
            cooler = self._start(job, anchors[0], seed)
            cooler.unit = self.problem.unit * scale
            schedule = strategy.schedules[(self.rounds + job) % len(strategy.schedules)]
            schedule = replace(schedule, pull=0 if is_fresh(job) else strategy.pull)
            steps = cooler.cool(sweeps, schedule, [anchor.roster for anchor in anchors])
            return _finish(cooler, chain(steps, cooler.quench()), work / jobs, is_over)

        results = list(each(cool, range(jobs), self._rng.integers(2**63, size=jobs).tolist()))
        if any(spent >= work / jobs for _, spent in results):
            self.exhausted = True
        for job, (found, spent) in enumerate(results):
            if is_fresh(job) and found.cost == self.best.cost:
                self.confirmations += 1
            self._admit(found, spent)
        if sweeps >= strategy.sweeps / 4:
            excess = min(found.cost for found, _ in results) / max(before, 1) - 1
            self._excess[scale].append(float(np.clip(excess, *_EXCESS_RANGE)))
        self._latest = results[0][0]
        self._sweeps += sweeps
        self.rounds = self.rounds + 1
        if self._latest.violations > self.least_violations and self.rounds > 3:
            self._ceiling = min(2 * self._ceiling, _TOP_CEILING)
        if self._ceiling == _TOP_CEILING and self.best.violations > self.least_violations:
            self._insist(clock)

    def _anchors(self, seed: int) -> list[Solution]:
        elite = [one for one in self._elite if one.violations == self.best.violations]
        places = np.random.default_rng(seed).permutation(len(elite))
        return [elite[place] for place in sorted(places[: self._strategy.anchors])]

    def _insist(self, clock: Clock) -> None:
        """A soft cost above the ceiling must not keep a hard rule broken."""
        cooler = self._start(0, self.best, self.rounds)
        cooler.sweeper.multipliers.limit(np.inf)
        self._admit(*_finish(cooler, cooler.descend(), np.inf, clock.over))

    def adopt(self, roster: Ints, clock: Clock) -> None:
        """Takes in a roster from elsewhere, and descends from it."""
        cooler = self._start(0, Solution(0, roster, self.best.multipliers), 0)
        self._admit(*_finish(cooler, cooler.quench(), np.inf, clock.over))

    def skills(self) -> Ints:
        """[nurse, day]: the best ones for the best roster."""
        return self._start(0, self.best, 0).sweeper.skills_filled()

    def _next_scale(self) -> float:
        """Mostly the one whose rounds have lately ended nearest to the best roster before them."""
        scales = self.problem.scales
        if untried := [scale for scale in scales if not self._excess[scale]]:
            return untried[0]
        if self.rounds % _TRY_ANY_SCALE == 0:
            return scales[self.rounds // _TRY_ANY_SCALE % len(scales)]
        return min(scales, key=lambda scale: float(np.median(self._excess[scale][-5:])))

    def _start(self, job: int, start: Solution, seed: int) -> AugmentedLagrangian:
        sweeper = self._coolers[job].sweeper
        sweeper.load(start.roster, seed)
        sweeper.multipliers.values = start.multipliers
        sweeper.multipliers.limit(self._ceiling * self.problem.unit)
        return self._coolers[job]

    def _admit(self, found: Solution, work: float) -> None:
        self.work += work
        if found.cost < self.best.cost:
            self.best = found
            self.work_at_best = self.work
            self.confirmations = 0
        strategy = self._strategy
        alike = [one for one in self._elite if np.mean(one.roster != found.roster) < strategy.alike]
        if all(found.cost <= one.cost for one in alike):  # Drifting among equals finds ways down.
            elite = [found, *(one for one in self._elite if one not in alike)]
            room = min(1 + self.rounds // strategy.rounds_for_each, strategy.elite)
            self._elite = sorted(elite, key=lambda one: one.cost)[:room]


def _finish(
    cooler: AugmentedLagrangian, steps: Iterable[float], work: float, is_over: Callable[[], bool]
) -> tuple[Solution, float]:
    spent = 0.0
    for step in steps:
        spent += step
        if spent >= work or is_over():
            break
    return cooler.best(), spent
