"""The default search: a biased random-key genetic algorithm (Gonçalves and Resende 2011).

Each generation keeps its elite. Every other member is replaced by a mutant, from random keys, or by
a child of one elite and one other parent. It is a memetic algorithm: each decoded child is improved
by the augmented Lagrangian heuristic, repaired if it is infeasible, and finished by RVND if it is
promising. The improved roster is encoded back into keys.
"""

from collections.abc import Iterator

import numpy as np

from inrc2._support.arrays import Ints
from inrc2._support.work import WorkMeter
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.search.continuation import Continuation
from inrc2.weekly.search.improvement import WeekImprover
from inrc2.weekly.search.incumbent import Incumbent
from inrc2.weekly.search.operators import Individual, Operators
from inrc2.weekly.search.population import Population
from inrc2.weekly.search.repair import Repair
from inrc2.weekly.team_problem import TeamProblem

_FIRST_SWEEPS = 12
_FIRST_SHARE = 0.4  # Of the work that is left, at most. Their repair may need the rest.
_FIRST_REPAIR_WORK = 5e7  # Even beyond the limit, as an infeasible week loses the whole run.
# The week counts as solved after so many generations without a gain, and at least so many children.
_IDLE_GENERATIONS = 3
_IDLE_CHILDREN = 20
_NEAR_BEST = 3  # Only a child within this cost of the best is worth RVND's time.
_DESCENT_SHARE = 0.25  # Of a child's work.
_LEAST_GAIN = 0.05  # Above the rounding error of a cost.


class Brkga:
    def __init__(
        self,
        problem: TeamProblem,
        parameters: SearchParameters,
        meter: WorkMeter,
        share: float,
        rng: np.random.Generator,
    ) -> None:
        """The search can count on `share` of the work that is left."""
        self._team = team = problem.team
        self._meter = meter
        self._rng = rng
        self._work = share * meter.left
        self._child_work = min(parameters.child_work * 1e6 * team.size, self._work / 4)
        affordable_children = self._work / max(self._child_work, 1)
        self.population = Population(parameters, team.size, affordable_children)

        seed = int(rng.integers(2**63))
        self._operators = Operators(problem, parameters.decoder_temperature, meter, seed)
        self._improver = WeekImprover(problem, parameters, meter, rng)
        self._repair = Repair(team, rng)
        self._sweeps_suffice = False  # They have met the minima without a repair.
        continuation = Continuation(
            team, problem.recurring_minima, self._repair, meter, self._child_work
        )
        # Whatever happens later, there is a roster to write.
        self.incumbent = Incumbent(self._first_roster(), continuation, self._operators.evaluate)

    @property
    def cost(self) -> float:
        return self.incumbent.best.cost

    @property
    def violations(self) -> int:
        return self.incumbent.best.violations

    def best(self) -> tuple[Ints, Ints]:
        values = self.incumbent.best.values
        return values, self._operators.skills(values)

    def steps(self) -> Iterator[None]:
        """Each step is one child."""
        sweeps = max(round(self._child_work / self._improver.sweep_work), _FIRST_SWEEPS)
        patience = max(_IDLE_GENERATIONS * self.population.size, _IDLE_CHILDREN)
        offspring = self._offspring()
        idle = 0
        while idle < patience and not self._meter.is_exhausted():
            before = self.violations, self.cost - _LEAST_GAIN
            values, is_mutant = next(offspring)
            self.adopt(self._improver.improve(values, sweeps, is_mutant, self._meter))
            has_gained = (self.violations, self.cost) < before
            idle = 0 if has_gained else idle + 1
            yield

    def adopt(self, values: Ints) -> None:
        """Repairs and finishes a child, and adds it to the population."""
        best = self.incumbent.best
        child = self._operators.evaluate(values)
        # A repair raises the cost, and RVND may win that back. So this is the cost before it.
        is_promising = child.cost < best.cost + _NEAR_BEST
        self._sweeps_suffice = self._sweeps_suffice or not child.violations
        if not self._sweeps_suffice:
            self._improver.raise_ceiling()
        child = self._repaired(child, self._meter.part(self._child_work))

        is_as_feasible = child.violations == best.violations
        deserves_descent = child.violations < best.violations or (is_as_feasible and is_promising)
        if deserves_descent and not self._meter.is_exhausted():
            descended = self._operators.descend(child.values, _DESCENT_SHARE * self._child_work)
            child = min(child, descended)
        self.population.members.append(child)
        self.incumbent.offer(child)

    def _first_roster(self) -> Individual:
        meter = self._meter
        started = meter.progress()
        until = started + _FIRST_SHARE * (1 - started)
        sweeping = meter.part(must_stop=lambda: meter.progress() >= until)
        empty = self._team.with_fixed(np.zeros((self._team.size, 7), np.intc))
        values = self._improver.improve(empty, _FIRST_SWEEPS, True, sweeping)
        repairing = meter.part(self._work, least=_FIRST_REPAIR_WORK)
        return self._repaired(self._operators.evaluate(values), repairing)

    def _offspring(self) -> Iterator[tuple[Ints, bool]]:
        """Rosters to improve, and whether each is a fresh start."""
        if self._operators.decoder_setup_work <= self._work / 3:
            yield from self.population.offspring(self._operators, self._rng)
        while True:  # The work is too little for the decoder, so it all goes to the one roster.
            yield self.incumbent.best.values, not self.population.members

    def _repaired(self, child: Individual, meter: WorkMeter) -> Individual:
        if not child.violations:
            return child
        values = self._repair.run(child.values, self._team.minimum, self._team.last_sunday, meter)
        return child if values is None else self._operators.evaluate(values)
