"""The default search: a BRKGA whose children are annealed, finished by RVND and written back."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from inrc2._core.annealing import Annealer
from inrc2._core.decoder import Decoder
from inrc2._core.rvnd import Descent
from inrc2._core.state import State
from inrc2._support.arrays import Floats, Ints
from inrc2.weekly.budget import Budget
from inrc2.weekly.packed import Packed, pack, unpack
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.problem import WeekProblem
from inrc2.weekly.search.skills import best_skills

_STEP_WORK = 2e6  # Between two looks at the budget.
_ANNEALED_SHARE = 0.95  # Of a child's time. RVND needs little after a cold end.
_MENU_ROWS = 64
_TOP_HARD_WEIGHT = 20_000.0


@dataclass(frozen=True, order=True)
class Individual:
    violations: int
    cost: float
    keys: Floats = field(compare=False)
    rows: Packed = field(compare=False)


class Brkga:
    def __init__(
        self,
        problem: WeekProblem,
        parameters: SearchParameters,
        budget: Budget,
        share: float,
        rng: np.random.Generator,
    ) -> None:
        """The search can count on `share` of what is left of the budget."""
        self._team, self._parameters = problem.team, parameters
        self._budget, self._rng = budget, rng
        self._hard_weight = parameters.hard_weight
        self._state = State(problem, self._hard_weight, int(rng.integers(2**63)))
        self._decoder = Decoder(self._state, problem, parameters.decoder_temperature)
        self._annealer, self._descent = Annealer(self._state), Descent(self._state)
        self._work = share * max(budget.total - budget.spent, 0)
        self._children = max(round(self._work / (parameters.child_work * 1e6 * self._team.size)), 3)
        self._size = min(max(round(self._children**0.5), 2), parameters.population)
        self._population: list[Individual] = []
        self._reported = 0.0
        # Whatever happens later, there is a roster to write.
        self._load(self._random_keys())
        self._best = self._finish(work=min(2e5 * self._team.size, 0.1 * self._work))

    @property
    def cost(self) -> float:
        return self._best.cost

    @property
    def violations(self) -> int:
        return self._best.violations

    def steps(self) -> Iterator[float]:
        first = self._budget.progress()
        ends = np.linspace(first, 1, self._children + 1)[1:]
        for end, (keys, temperature) in zip(ends, self._offspring(), strict=False):
            if (start := self._budget.progress()) >= 1:
                return
            if start >= end:
                continue
            self._load(keys)
            yield from self._anneal(temperature, start, start + _ANNEALED_SHARE * (end - start))
            self._admit(self._finish(work=0.05 * self._work / self._children))
            yield self._unreported()

    def _offspring(self) -> Iterator[tuple[Floats, float]]:
        """Keys to improve, and the temperature to start from, generation by generation."""
        parameters, rng = self._parameters, self._rng
        elites = min(max(round(parameters.elite_share * self._size), 1), self._size - 1)
        while True:
            parents = sorted(self._population)
            self._population = parents[:elites]
            for _ in range(self._size - len(self._population)):
                if len(parents) <= elites or rng.random() < parameters.mutant_share:
                    yield self._random_keys(), parameters.first_temperature
                else:
                    elite = parents[rng.integers(elites)]
                    other = parents[rng.integers(elites, len(parents))]
                    from_elite = rng.random((self._team.size, 1)) < parameters.elite_bias
                    yield np.where(from_elite, elite.keys, other.keys), parameters.child_temperature

    def _anneal(self, hottest: float, start: float, end: float) -> Iterator[float]:
        work = self._work / self._children
        rows = int(np.clip(work / self._team.size / 5000, 8, _MENU_ROWS))
        self._annealer.offer(self._decoder.decode(self._random_keys(rows)))
        cooling = self._parameters.last_temperature / hottest
        while (progress := self._budget.progress()) < end:
            temperature = hottest * cooling ** ((progress - start) / (end - start))
            self._annealer.run(temperature, min(_STEP_WORK, work / 20 + 1))
            yield self._unreported()

    def _finish(self, work: float) -> Individual:
        self._descent.run(work)
        rows = self._state.roster()
        return Individual(self._state.shortfall, self._state.cost, self._decoder.encode(rows), rows)

    def _admit(self, child: Individual) -> None:
        self._population.append(child)
        self._best = min(self._best, child)
        if child.violations and self._hard_weight < _TOP_HARD_WEIGHT:
            self._hard_weight *= 4 if self._best.violations else 1.5
            self._state.reweigh(self._hard_weight)

    def adopt(self, values: Ints) -> None:
        under_way = self._state.roster()
        self._hard_weight = _TOP_HARD_WEIGHT
        self._state.reweigh(self._hard_weight)
        self._state.load(pack(values))
        for work in (0, 0.02 * self._work):
            self._admit(self._finish(work))
        self._state.load(under_way)

    def best(self) -> tuple[Ints, Ints]:
        values = unpack(self._best.rows)
        return values, best_skills(self._team, self._state, values)

    def _random_keys(self, *draws: int) -> Floats:
        return self._rng.random((self._team.size, *draws, 7))

    def _load(self, keys: Floats) -> None:
        self._state.load(self._decoder.decode(keys[:, None]).ravel())

    def _unreported(self) -> float:
        before, self._reported = self._reported, self._state.work
        return self._reported - before + 12_000  # The interpreter's part of a step.
