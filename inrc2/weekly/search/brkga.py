"""The default search: a BRKGA whose children are cooled by sweeps and finished by RVND."""

from collections.abc import Generator, Iterator

import numpy as np

from inrc2._core.decoder import Decoder
from inrc2._core.rvnd import Descent
from inrc2._core.state import RosterState
from inrc2._support.arrays import Ints
from inrc2.weekly.budget import Budget
from inrc2.weekly.packed import Packed, pack, unpack
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.problem import TeamProblem
from inrc2.weekly.search.continuation import Continuation
from inrc2.weekly.search.improvement import WeekImprover
from inrc2.weekly.search.incumbent import Incumbent
from inrc2.weekly.search.population import Individual, Population
from inrc2.weekly.search.repair import Repair
from inrc2.weekly.search.skills import best_skills

_FIRST_SWEEPS = 12
_FIRST_SHARE = 0.4  # Of the work that is left, at most. Their repair may need the rest.
# The week counts as solved after so many generations without a gain, and at least so many children.
_IDLE_GENERATIONS = 3
_IDLE_CHILDREN = 20
_NEAR_BEST = 3  # Only a child within this cost of the best is worth RVND's time.
_DESCENT_HARD_WEIGHT = 20_000.0
_DESCENT_SHARE = 0.25  # Of a child's work.
_LEAST_GAIN = 0.05  # Above the rounding error of a cost.
# The reference machine's nanoseconds, from rough timings. No script fits them.
_STEP_WORK = 12_000  # The interpreter's part of a step.
_FIRST_REPAIR_WORK = 5e7  # Even beyond the budget, as an infeasible week loses the whole run.
_DECODER_WORK = 500  # For each nurse, state and value: its tables, built on first use.


class Brkga:
    def __init__(
        self,
        problem: TeamProblem,
        parameters: SearchParameters,
        budget: Budget,
        share: float,
        rng: np.random.Generator,
    ) -> None:
        """The search can count on `share` of what is left of the budget."""
        self._problem = problem
        self._team = problem.team
        self._parameters = parameters
        self._budget = budget
        self._rng = rng
        self._state = RosterState(problem, _DESCENT_HARD_WEIGHT, int(rng.integers(2**63)))
        self._cooler = WeekImprover(problem, parameters)
        self._descent = Descent(self._state)
        self._work = share * max(budget.total - budget.spent, 0)
        self._child_work = min(parameters.child_work * 1e6 * self._team.size, self._work / 4)
        children = self._work / max(self._child_work, 1)
        self.population = Population(parameters, self._team.size, children)
        self._repair = Repair(self._team, budget, rng)
        self._reported = 0.0
        self._sweeps_suffice = False  # They have met the minima without a repair.
        recurring = problem.recurring_minima
        continuation = Continuation(self._team, recurring, self._repair, self._child_work)
        # Whatever happens later, there is a roster to write.
        self.incumbent = Incumbent(self._first_roster(), continuation, self._evaluated)

    def _first_roster(self) -> Individual:
        budget = self._budget
        budget.spend(self._cooler.setup_work)
        started = budget.progress()
        empty = np.zeros((self._team.size, 7), np.intc)
        for work in self._cooler.improve(empty, _FIRST_SWEEPS, True, self._rng):
            budget.spend(work)
            if budget.progress() >= started + _FIRST_SHARE * (1 - started):
                break
        first = self._evaluated(self._cooler.best_roster())
        return self._repaired(first, self._work, _FIRST_REPAIR_WORK)

    @property
    def cost(self) -> float:
        return self._best.cost

    @property
    def violations(self) -> int:
        return self._best.violations

    @property
    def _best(self) -> Individual:
        return self.incumbent.best

    def steps(self) -> Iterator[float]:
        yield self._unreported()
        sweeps = max(round(self._child_work / self._cooler.sweep_work), _FIRST_SWEEPS)
        patience = max(_IDLE_GENERATIONS * self.population.size, _IDLE_CHILDREN)
        idle = 0
        for rows, is_mutant in self._offspring():
            if idle >= patience or self._budget.progress() >= 1:
                return
            before = self._best
            yield from self._improve(rows, sweeps, is_mutant)
            gained = (self._best.violations, self._best.cost + _LEAST_GAIN) < (
                before.violations,
                before.cost,
            )
            idle = 0 if gained else idle + 1

    def _offspring(self) -> Iterator[tuple[Packed, bool]]:
        """Schedules to improve, and whether they come from random keys."""
        team = self._team
        # When time is too short for the decoder's tables, it all goes to the one roster.
        while _DECODER_WORK * team.size * team.states * team.values > self._work / 3:
            yield self._best.rows, not self.population.members
        decoder = Decoder(self._state, self._problem, self._parameters.decoder_temperature)
        yield from self.population.offspring(decoder, self._rng)

    def _improve(self, rows: Packed, sweeps: int, is_mutant: bool) -> Generator[float, None, None]:
        for work in self._cooler.improve(unpack(rows), sweeps, is_mutant, self._rng):
            yield work + self._unreported()
            if self._budget.progress() >= 1:
                break
        self._admit(self._cooler.best_roster())
        yield self._unreported()

    def _admit(self, values: Ints) -> None:
        child = self._evaluated(values)
        # A repair raises the cost, and RVND may win that back. So this is the cost before it.
        is_promising = child.cost < self._best.cost + _NEAR_BEST
        self._sweeps_suffice = self._sweeps_suffice or not child.violations
        if not self._sweeps_suffice:
            self._cooler.press_harder()
        child = self._repaired(child, self._child_work)
        as_feasible = child.violations == self._best.violations
        if child.violations < self._best.violations or (as_feasible and is_promising):
            in_time = self._budget.progress() < 1
            self._descent.run(_DESCENT_SHARE * self._child_work if in_time else 0)
            child = min(child, self._evaluated(unpack(self._state.roster())))
        self.population.members.append(child)
        self.incumbent.offer(child)

    def _repaired(self, child: Individual, work: float, least_work: float = 0) -> Individual:
        if not child.violations:
            return child
        team = self._team
        values = self._repair.run(
            unpack(child.rows), team.minimum, team.last_sunday, work, least_work=least_work
        )
        return child if values is None else self._evaluated(values)

    def adopt(self, values: Ints) -> None:
        self._admit(values)

    def best(self) -> tuple[Ints, Ints]:
        values = unpack(self._best.rows)
        return values, best_skills(self._team, self._state, values)

    def _evaluated(self, values: Ints) -> Individual:
        """Also leaves the roster in the state, where RVND finds it."""
        rows = pack(values)
        self._state.load(rows)
        return Individual(self._state.shortfall, self._state.cost, rows)

    def _unreported(self) -> float:
        before = self._reported
        self._reported = self._state.work
        return self._reported - before + _STEP_WORK
