"""One week's problem, with our decoder, RVND and evaluator, for a researcher's own method."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inrc2._support.arrays import Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.errors import InputError, quoted
from inrc2.official.fixed import FixedCells
from inrc2.official.model import History, Instance, Roster, Scenario, Week, checks
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.official.team import in_scenario_order
from inrc2.weekly.cost_to_go import CostToGo, EstimatedWeek, public_cost_to_go
from inrc2.weekly.estimate.tables import LARGEST_SPREAD
from inrc2.weekly.layout import WeekLayout
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.preparation import AnyCostToGo, WeekOptions, prepare_week
from inrc2.weekly.search.operators import HARD_WEIGHT, Operators
from inrc2.weekly.state import WeekState
from inrc2.weekly.team import WeekTeam

# For each nurse. It only ends a descent that rounding errors have sent in a circle.
_MOST_DESCENT_WORK = 1e8


@dataclass(frozen=True)
class WeekEvaluation:
    """What a solution is worth. For a batch, each attribute is an array.

    Attributes
    ----------
    violations
        Of the hard constraints, as `score` counts them, and of fixed cells.
    cost
        S1 to S5, as `score` has them.
    objective
        The cost, plus the cost-to-go, plus the hard weight for each violation.
    """

    violations: Any
    cost: Any
    objective: Any


class WeekProblem:
    """The problem that our weekly search solves.

    A *solution* is an array `x[nurse, day]`, which holds 0 for a day off, or 1 + a shift's index.
    It says nothing of skills, because the best ones follow from the shifts.

    Parameters
    ----------
    scenario
        What stays the same over the horizon.
    history
        The state before the week.
    week
        Its demand and requests.
    earlier_weeks
        The weeks before this one, in order. They improve the forecast.
    parameters
        The solver's, if not the defaults.
    cost_to_go
        Replaces the look-ahead. It is a `CostToGo`; or a table [weekend worked: 0 or 1][days
        worked: 0 to 7] for each nurse's name; or a function of the `NurseHistory` that the week
        would leave. With the last two, the Monday guard stays.
    seed
        Of the look-ahead's samples.
    timeout
        The look-ahead is the one that `solve_week` would compute with this timeout.
    fixed
        The shift that a nurse must have on a day, or None for a day off, by (nurse, day).
    hard_weight
        What the objective charges for each violation.

    Attributes
    ----------
    nurses
        Their names, in the order of a solution's rows.
    shifts
        Their names. The value 1 stands for the first.
    key_count
        The length of a vector of random keys: seven for each nurse in turn.

    Raises
    ------
    InputError
        If the arguments do not fit together.
    """

    def __init__(
        self,
        scenario: Scenario,
        history: History,
        week: Week,
        earlier_weeks: Sequence[Week] = (),
        parameters: Parameters | None = None,
        cost_to_go: AnyCostToGo | None = None,
        seed: int = 1,
        *,
        timeout: float | None = None,
        fixed: FixedCells | None = None,
        hard_weight: float = HARD_WEIGHT,
    ) -> None:
        if not (isinstance(hard_weight, Real) and 0 <= hard_weight <= LARGEST_SPREAD):
            wanted = f"a number from 0 to {LARGEST_SPREAD}"
            raise InputError(f"the hard weight must be {wanted}, not {quoted(hard_weight)}")
        options = WeekOptions(
            timeout, seed, tuple(earlier_weeks), parameters, cost_to_go=cost_to_go, fixed=fixed
        )
        estimated, _, _ = prepare_week(Instance(scenario, history, (week,)), options)
        self._week: EstimatedWeek = estimated
        self._teams: list[WeekTeam] = [problem.team for problem in self._week.problems]
        self._layout: WeekLayout = WeekLayout(scenario, self._teams)
        self._hard_weight: float = float(hard_weight)
        self._temperature: float = (parameters or Parameters()).search.decoder_temperature
        self._least_cost_to_go: float = sum(
            float(problem.least_cost_to_go.sum()) for problem in self._week.problems
        )
        self._compiled: threading.local = threading.local()
        self.nurses: tuple[str, ...] = self._layout.nurses
        self.shifts: tuple[str, ...] = self._layout.shifts
        self.key_count: int = 7 * len(self.nurses)

    @cached_property
    def cost_to_go(self) -> CostToGo:
        """What the objective adds to the week's cost.

        Changing it does not change this problem. Pass it to a new one, or to `solve_week`.
        """
        return public_cost_to_go(self._week)

    def decode(self, keys: ArrayLike) -> Ints:
        """Turn random keys into a solution, with the BRKGA's decoder.

        Parameters
        ----------
        keys
            `key_count` numbers in [0, 1), or a batch of such vectors on the first axis.

        Returns
        -------
        numpy.ndarray
            The solution, or a batch. It keeps H3 and the fixed cells, but may miss minima.
        """
        by_nurse = self._layout.checked_keys(keys)
        rosters = [
            operators.decode(by_nurse[..., rows, :])
            for operators, rows in zip(self._operators, self._layout.rows, strict=True)
        ]
        return self._layout.join(rosters)

    def encode(self, x: ArrayLike) -> Floats:
        """Find keys that decode to a solution.

        Parameters
        ----------
        x
            The solution, or a batch.

        Returns
        -------
        numpy.ndarray
            The keys, or a batch.

        Raises
        ------
        InputError
            If a solution violates H3 or a fixed cell, as no keys decode to such a one.
        """
        x = self._layout.checked_solution(x, may_be_batch=True)
        batch = x.reshape(-1, len(self.nurses), 7)
        keys = np.zeros(batch.shape)
        for index, rosters in enumerate(self._layout.split(batch)):
            team, rows = self._teams[index], self._layout.rows[index]
            for own_keys, values in zip(keys, rosters, strict=True):
                if len(broken := np.argwhere(team.with_fixed(values) != values)):
                    name = team.nurses[broken[0, 0]].name
                    raise InputError(
                        f"no keys give {name}'s schedule: it breaks H3 or a fixed cell"
                    )
                own_keys[rows] = self._operators[index].encode(values)
        return keys.reshape(*x.shape[:-2], self.key_count)

    def descend(self, x: ArrayLike, seed: int = 1) -> Ints:
        """Improve a solution by random variable neighbourhood descent (RVND).

        Parameters
        ----------
        x
            The solution. It is not changed.
        seed
            The same seed gives the same result.

        Returns
        -------
        numpy.ndarray
            A local optimum, whose objective is no higher.
        """
        x = self._layout.checked_solution(x)
        checks.seed(seed)
        rosters = []
        for operators, values in zip(self._operators, self._layout.split(x), strict=True):
            operators.reseed(int(seed) % 2**64)
            rosters.append(operators.descend(values, _MOST_DESCENT_WORK * len(values)).values)
        descended = self._layout.join(rosters)
        # RVND mends H3 and fixed cells first, at whatever cost.
        before, after = self.evaluate([x, descended]).objective
        return descended if after <= before else x

    def evaluate(self, x: ArrayLike) -> WeekEvaluation:
        """Evaluate a solution, with the best skills.

        Parameters
        ----------
        x
            The solution, or a batch on the first axis.

        Returns
        -------
        WeekEvaluation
            Its violations, cost and objective.
        """
        x = self._layout.checked_solution(x, may_be_batch=True)
        batch = x.reshape(-1, len(self.nurses), 7)
        totals = np.zeros((len(batch), 3))
        for operators, rosters in zip(self._operators, self._layout.split(batch), strict=True):
            totals += operators.exact_costs(rosters)
        violations, cost, later = totals.T
        objective = self._hard_weight * violations + cost + later + self._least_cost_to_go
        if x.ndim == 2:
            return WeekEvaluation(int(violations[0]), int(cost[0]), float(objective[0]))
        return WeekEvaluation(violations.astype(int), cost.astype(int), objective)

    def state(self, x: ArrayLike) -> WeekState:
        """Start a local search at a solution.

        Parameters
        ----------
        x
            The solution. It is not changed.

        Returns
        -------
        WeekState
            It evaluates moves incrementally, and makes them.
        """
        x = self._layout.checked_solution(x)
        return WeekState(self._week.problems, self._layout, self._hard_weight, x)

    def roster(self, x: ArrayLike) -> Roster:
        """Turn a solution into a roster, with the best skills.

        Parameters
        ----------
        x
            The solution.

        Returns
        -------
        Roster
            What `score` and `write` take.
        """
        rosters = self._layout.split(self._layout.checked_solution(x))
        assignments = []
        for team, operators, values in zip(self._teams, self._operators, rosters, strict=True):
            assignments += team.named(values, operators.skills(values))
        return in_scenario_order(self._week.scenario, self._week.history.week, assignments)

    def solution(self, roster: Roster) -> Ints:
        """Turn a roster into a solution.

        Parameters
        ----------
        roster
            Of this week, with at most one shift for each nurse and day.

        Returns
        -------
        numpy.ndarray
            The solution.
        """
        return self._layout.solution(roster)

    @property
    def _operators(self) -> list[Operators]:
        """For each team. Each thread has its own, as they hold scratch space without the GIL."""
        if not hasattr(self._compiled, "operators"):
            # The kernels charge S1's weight for a missing nurse too.
            weight = self._hard_weight - COVER_WEIGHT
            self._compiled.operators = [
                Operators(problem, self._temperature, WorkMeter(), 0, weight)
                for problem in self._week.problems
            ]
        return list(self._compiled.operators)

    def __getstate__(self) -> dict[str, Any]:
        """So that it can be copied, or sent to another process."""
        return vars(self) | {"_compiled": None}

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        vars(self).update(attributes, _compiled=threading.local())
