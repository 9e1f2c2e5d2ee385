"""The horizon engine on one week, where a schedule is exact and takes two microseconds."""

from collections.abc import Iterator

import numpy as np

from inrc2._support.arrays import Ints
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian, RoundSettings
from inrc2.horizon.cost_to_go import CostToGoTables
from inrc2.horizon.problem import HARD_COST, Demand, HorizonProblem, Member, ScheduleRules
from inrc2.horizon.work import SweepCounts
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.weekly.automaton import ContractAutomaton
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.problem import TeamProblem

_NOISE = 0.13 / COVER_WEIGHT  # In units, for each degree of temperature.
_PULL = 0.003  # Towards the schedules that a child inherits.
_SOFTNESS = 0.6  # Of crowding, while a child cools.
_TOP_CEILING = 1200
_ENDINGS_PER_STATE = 2 * 8  # Weekend worked or not, and 0 to 7 days worked.
# The reference machine's nanoseconds, from rough timings. No script fits them.
_SWEEP_WEIGHTS = SweepCounts(operations=1.35, slots=30, cell_terms=3)  # A week has no shortlists.
_SETUP_WORK = 3e6
_WORK_PER_STEP = 2500  # Of an automaton, to compile it.
_WORK_PER_ENDING = 150  # Of a nurse, to fill its tables.
_WORK_PER_RISK = 1.0  # And nurse and value, in each sweep.


class WeekImprover:
    def __init__(self, problem: TeamProblem, parameters: SearchParameters) -> None:
        team = problem.team
        self._cooler = AugmentedLagrangian(_as_horizon(problem), _SWEEP_WEIGHTS)
        self._sweeper = self._cooler.sweeper
        self._cooler.extra_work = _WORK_PER_RISK * team.size * problem.guard.blocks[0].size
        self.sweep_work = self._cooler.sweep_work + self._cooler.extra_work
        steps = _WORK_PER_STEP * len(team.automata)
        endings = _WORK_PER_ENDING * team.size * _ENDINGS_PER_STATE / team.values
        self.setup_work = _SETUP_WORK + (steps + endings) * team.states * team.values
        self._multipliers = self._sweeper.multipliers.values
        if problem.prices is not None:
            prices = np.moveaxis(np.pad(problem.prices, ((0, 0), (1, 0), (0, 0))), 2, 0).ravel()
            soft = np.minimum(prices, COVER_WEIGHT)
            self._multipliers = np.array([soft, prices - soft], float)
        self._ceiling = 4 * parameters.hard_weight
        last = _NOISE * parameters.last_temperature
        self._fresh = RoundSettings(noise=(_NOISE * parameters.first_temperature, last))
        self._reheat = RoundSettings(
            noise=(_NOISE * parameters.child_temperature, last), pull=_PULL
        )

    def improve(
        self, values: Ints, sweeps: int, fresh: bool, rng: np.random.Generator
    ) -> Iterator[float]:
        """Yields its work bit by bit. At any point, `best_roster` is the best of this call."""
        sweeper = self._sweeper
        assert sweeper.cost_to_go
        sweeper.load(values, int(rng.integers(2**63)))
        sweeper.multipliers.values = self._multipliers
        sweeper.multipliers.limit(self._ceiling)
        sweeper.cost_to_go.softness = _SOFTNESS
        yield from self._cooler.cool(sweeps, self._fresh if fresh else self._reheat, [values])
        self._multipliers = sweeper.multipliers.values
        sweeper.cost_to_go.softness = 0
        yield from self._cooler.quench()
        if sweeper.best_cost >= HARD_COST:
            # The cost-to-go may outbid a minimum's ceiling, so now it pays its true cost.
            sweeper.multipliers.limit(np.inf)
            yield from self._cooler.descend()

    def best_roster(self) -> Ints:
        return self._sweeper.best_roster()

    def press_harder(self) -> None:
        """Lets the minima pay more."""
        self._ceiling = max(self._ceiling, min(2 * self._ceiling, _TOP_CEILING))


def _as_horizon(problem: TeamProblem) -> HorizonProblem:
    team = problem.team
    rules = [
        _schedule_rules(automaton, team.split_cost[team.contract == index][0])
        for index, automaton in enumerate(team.automata)
    ]
    members = tuple(
        Member(rules[contract], start, requests, np.zeros((2, 8)), team.kind_skills[kind])
        for contract, start, requests, kind in zip(
            team.contract, team.start, team.request_cost, team.kind, strict=True
        )
    )
    target = np.pad(np.array([team.optimal, team.minimum]), ((0, 0), (0, 0), (1, 0), (0, 0)))
    weights = np.reshape([COVER_WEIGHT, HARD_COST - COVER_WEIGHT], (2, 1, 1, 1))
    demand = Demand(target, weights * (target > 0), np.zeros(target.shape))
    cost_to_go = CostToGoTables(problem.cost_to_go, problem.crowding, problem.guard, team.kind)
    return HorizonProblem(members, demand, COVER_WEIGHT, cost_to_go=cost_to_go)


def _schedule_rules(automaton: ContractAutomaton, split_cost: float) -> ScheduleRules:
    """Sunday is the second type of day. The counters are the cost-to-go': weekend, and days."""
    cost = np.where(automaton.forbidden, np.inf, automaton.cost)
    worked = automaton.last_value[:, None] > 0
    works = np.broadcast_to(np.arange(cost.shape[1]) > 0, cost.shape)
    counts = [np.stack([weekend, works], axis=2) for weekend in (0 * works, works | worked)]
    costs = np.array([cost, cost + split_cost * (works != worked)])
    day_type = np.array([0, 0, 0, 0, 0, 0, 1])
    following = np.array([automaton.next, automaton.next])
    return ScheduleRules(day_type, following, costs, np.array(counts), corridor=(2, 8), exact=True)
