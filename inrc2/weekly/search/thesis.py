"""The hybrid genetic algorithm of the thesis (Caltabiano 2019, chapter 4)."""

from collections.abc import Iterator

import numpy as np

from inrc2._core.state import RosterState
from inrc2._core.thesis import TwoKeys
from inrc2._support.arrays import Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.official.team import FREE
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.parameters import ThesisParameters
from inrc2.weekly.search.skills import best_skills
from inrc2.weekly.team_problem import TeamProblem

_DESCENT_WORK = 2e7  # At a time, between two looks at the meter.
# The interpreter's part of a generation: rough timings, in the reference machine's nanoseconds.
_GENERATION_WORK = 170_000
_WORK_PER_KEY = 7


def cross(elite: Floats, other: Floats, cuts: Ints) -> Floats:
    """Cuts each schedule once. The elite parent gives the longer part."""
    before_cut = np.arange(7) <= cuts[..., None]
    from_elite = np.where(cuts[..., None] >= 3, before_cut, ~before_cut)
    return np.where(from_elite[..., None], elite, other)


class ThesisSearch:
    def __init__(
        self,
        problem: TeamProblem,
        parameters: ThesisParameters,
        meter: WorkMeter,
        rng: np.random.Generator,
    ) -> None:
        self._problem = problem
        self._parameters = parameters
        self._meter = meter
        self._rng = rng
        team = problem.team
        limits = [contract.assignments for contract in team.contracts]
        usual = np.array([(total.minimum + total.maximum) / 2 for total in limits])
        # Both a day off and work keep some keys, so that any improved schedule can be written back.
        rest_share = np.clip(1 - usual / (7 * team.horizon), 0.01, 0.99)
        self._kernel = TwoKeys(
            problem, rest_share, parameters.hard_weight, int(rng.integers(2**63))
        )
        self._keys = rng.random((parameters.population, team.size, 7, 2))
        self._is_fixed = team.fixed != FREE
        self._fixed_keys = self._keys_of(np.maximum(team.fixed, 0))[self._is_fixed, 0]
        self._elites = max(round(parameters.elite_share * parameters.population), 1)
        self._elites = min(self._elites, parameters.population - 2)
        self.cost = np.inf
        self.violations = 7 * 10**9
        self._charged = 0.0
        self._rank()

    def steps(self) -> Iterator[None]:
        parameters = self._parameters
        stalled = 0
        leading = np.inf
        for _ in range(parameters.generations):
            if self._meter.is_exhausted():
                return
            mutants = self._mutants(schedules=min(1 + stalled, self._problem.team.size))
            if stalled and stalled % parameters.descend_every == 0:
                for mutant in mutants:
                    self._descend(mutant)
            children = self._children(len(self._keys) - self._elites - len(mutants))
            self._keys[self._elites :] = np.concatenate([mutants, children])
            if stalled and stalled % parameters.replace_elite_every == 0:
                self._keys[1 : self._elites] = self._rng.random(self._keys[1 : self._elites].shape)
            fittest = self._rank()
            stalled = 0 if fittest < leading else stalled + 1
            leading = min(leading, fittest)
            self._meter.charge(_GENERATION_WORK + _WORK_PER_KEY * self._keys.size)
            yield

    def _mutants(self, schedules: int) -> Floats:
        """Copies of any but the best, with new keys on one day in some of the schedules."""
        size = len(self._keys)
        rng = self._rng
        count = min(max(round(self._parameters.mutant_share * size), 1), size - self._elites)
        mutants = self._keys[rng.integers(1, size, count)]
        nurses = rng.random(mutants.shape[:2]).argsort(axis=1)[:, :schedules]
        days = rng.integers(7, size=nurses.shape)
        mutants[np.arange(count)[:, None], nurses, days] = rng.random((count, schedules, 2))
        return mutants

    def _children(self, count: int) -> Floats:
        elite = self._keys[self._rng.integers(self._elites, size=count)]
        other = self._keys[self._rng.integers(self._elites, len(self._keys), count)]
        return cross(elite, other, self._rng.integers(7, size=elite.shape[:2]))

    def _descend(self, keys: Floats) -> None:
        while not self._meter.is_exhausted():
            self._kernel.improve(keys, _DESCENT_WORK)
            if self._charge() < _DESCENT_WORK:  # It ended at a local optimum.
                return

    def _rank(self) -> float:
        """Sorts by fitness. What is written is the fittest of those with the fewest violations."""
        self._keys[:, self._is_fixed, 0] = self._fixed_keys
        cost, violations = self._kernel.fitness(self._keys).T
        self._charge()
        best = np.lexsort((cost, violations))[0]
        if (violations[best], cost[best]) < (self.violations, self.cost):
            self.violations = int(violations[best])
            self.cost = float(cost[best])
            self._best = self._keys[best].copy()
        self._keys = self._keys[np.argsort(cost, kind="stable")]
        return float(cost.min())

    def adopt(self, values: Ints) -> None:
        self._keys[-1] = self._keys_of(values)
        self._rank()

    def _keys_of(self, values: Ints) -> Floats:
        keys = np.zeros(self._keys.shape[1:])
        skills = best_skills(self._problem.team, RosterState(self._problem, 1, 0), values)
        self._kernel.encode(pack(values), skills, keys)
        return keys

    def best(self) -> tuple[Ints, Ints]:
        schedules, skills = self._kernel.decode(self._best)
        return unpack(schedules), skills

    def _charge(self) -> float:
        """The kernel counts its own work. Returns what is new of it."""
        work = self._kernel.work - self._charged
        self._charged = self._kernel.work
        self._meter.charge(work)
        return work
