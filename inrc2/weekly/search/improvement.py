"""The augmented Lagrangian heuristic on one week, where exact pricing takes two microseconds."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inrc2._support.arrays import Floats, Ints
from inrc2._support.work import OutOfWorkError, WorkMeter
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, RoundSettings
from inrc2.horizon.cost_to_go import CostToGoTables
from inrc2.horizon.problem import HARD_COST, Demand, HorizonProblem, Member, ScheduleRules
from inrc2.horizon.work_model import SweepCounts
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.weekly.automaton import ContractAutomaton
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.team_problem import TeamProblem

_NOISE = 0.13 / COVER_WEIGHT  # In units, for each degree of temperature.
_PROXIMAL = 0.003  # Towards the schedules that a child inherits.
_SOFTNESS = 0.6  # During a round, a nurse sees so much of crowding only by its recent mean.
_TOP_CEILING = 1200
_FIXED_COST = 100 * HARD_COST  # No minimum may outbid a fixed cell.
_ENDINGS_PER_STATE = 2 * 8  # Weekend worked or not, and 0 to 7 days worked.
# The reference machine's nanoseconds, from rough timings. No script fits them.
_SWEEP_WEIGHTS = SweepCounts(operations=1.35, slots=30, cell_terms=3, calls=12_000)
_SETUP_WORK = 3e6
_WORK_PER_STEP = 2500  # Of an automaton, to compile it.
_WORK_PER_ENDING = 150  # Of a nurse, to fill its tables.
_WORK_PER_RISK = 1.0  # And nurse and value, in each sweep.


class WeekImprover:
    """Each call starts from the multipliers that the one before it ended with."""

    def __init__(
        self,
        problem: TeamProblem,
        parameters: SearchParameters,
        meter: WorkMeter,
        rng: np.random.Generator,
    ) -> None:
        team = problem.team
        guard_work = _WORK_PER_RISK * team.size * problem.guard.blocks[0].size
        self.heuristic = AugmentedLagrangian(_as_horizon(problem), _SWEEP_WEIGHTS, guard_work)
        self.sweep_work = self.heuristic.sweep_work
        steps = len(team.automata) * team.states * team.values
        endings = team.size * team.states * _ENDINGS_PER_STATE
        meter.charge(_SETUP_WORK + _WORK_PER_STEP * steps + _WORK_PER_ENDING * endings)

        self._rng = rng
        self._multipliers = self.heuristic.sweeper.multipliers.values
        if problem.prices is not None:
            self._multipliers = _as_multipliers(problem.prices)
        self._ceiling = 4 * parameters.hard_weight
        last_noise = _NOISE * parameters.last_temperature
        self._for_mutants = RoundSettings(noise=(_NOISE * parameters.first_temperature, last_noise))
        self._for_children = RoundSettings(
            noise=(_NOISE * parameters.child_temperature, last_noise), proximal=_PROXIMAL
        )

    def improve(self, values: Ints, sweeps: int, is_fresh: bool, meter: WorkMeter) -> Ints:
        """The best roster of one round from these values, or of as much as the meter allows."""
        heuristic, sweeper = self.heuristic, self.heuristic.sweeper
        assert sweeper.cost_to_go
        heuristic.meter = meter
        heuristic.start(values, self._multipliers, self._ceiling, int(self._rng.integers(2**63)))
        settings = self._for_mutants if is_fresh else self._for_children
        with suppress(OutOfWorkError):
            sweeper.cost_to_go.softness = _SOFTNESS
            heuristic.run_round(sweeps, settings, anchors=[values])
            self._multipliers = sweeper.multipliers.values
            sweeper.cost_to_go.softness = 0
            heuristic.finish()
            if sweeper.best_cost >= HARD_COST:  # The cost-to-go may outbid a minimum's ceiling.
                heuristic.descend()
        return sweeper.best_roster()

    def raise_ceiling(self) -> None:
        """Lets the minima's multipliers grow further."""
        self._ceiling = max(self._ceiling, min(2 * self._ceiling, _TOP_CEILING))


def _as_multipliers(prices: Floats) -> Floats:
    """[term, cell]: the optimal cover takes what it can of a price, and the minimum the rest."""
    by_cell = np.moveaxis(_with_day_off(prices), 2, 0).ravel()
    of_optimal = np.minimum(by_cell, COVER_WEIGHT)
    return np.array([of_optimal, by_cell - of_optimal], float)


def _with_day_off(table: NDArray[Any]) -> NDArray[Any]:
    """From [day, shift, skill] to [day, value, skill]."""
    return np.pad(table, ((0, 0), (1, 0), (0, 0)))


def _as_horizon(problem: TeamProblem) -> HorizonProblem:
    team = problem.team
    rules = [
        _schedule_rules(automaton, team.split_cost[team.contract == contract][0])
        for contract, automaton in enumerate(team.automata)
    ]
    members = tuple(
        Member(
            rules=rules[team.contract[nurse]],
            start=team.start[nurse],
            cost=team.request_cost[nurse] + _FIXED_COST * team.against_fixed[nurse],
            count_cost=np.zeros((2, 8)),  # The cost-to-go stands in for these.
            skills=team.kind_skills[team.kind[nurse]],
        )
        for nurse in range(team.size)
    )
    target = np.array([_with_day_off(team.optimal), _with_day_off(team.minimum)])
    weights = np.reshape([COVER_WEIGHT, HARD_COST - COVER_WEIGHT], (2, 1, 1, 1))
    demand = Demand(target, under=weights * (target > 0), over=np.zeros(target.shape))
    cost_to_go = CostToGoTables(
        problem.relative_cost_to_go, problem.crowding, problem.guard, team.kind
    )
    return HorizonProblem(members, demand, unit=COVER_WEIGHT, cost_to_go=cost_to_go)


def _schedule_rules(automaton: ContractAutomaton, split_cost: float) -> ScheduleRules:
    """Sunday is the second type of day. The counters are the weekend, and the days worked."""
    cost = np.where(automaton.forbidden, np.inf, automaton.cost)
    worked_yesterday = automaton.last_value[:, None] > 0
    works = np.broadcast_to(np.arange(cost.shape[1]) > 0, cost.shape)
    weekday_counts = np.stack([np.zeros(cost.shape, int), works], axis=2)
    sunday_counts = np.stack([works | worked_yesterday, works], axis=2)
    sunday_cost = cost + split_cost * (works != worked_yesterday)
    return ScheduleRules(
        day_type=np.array([0, 0, 0, 0, 0, 0, 1]),
        next=np.array([automaton.next, automaton.next]),
        cost=np.array([cost, sunday_cost]),
        counts=np.array([weekday_counts, sunday_counts]),
        corridor=(2, 8),
        exact=True,
    )
