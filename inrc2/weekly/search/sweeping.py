"""The horizon engine on one week, where a row is exact and takes two microseconds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from inrc2._core.sweeps import Sweeper
from inrc2._support.arrays import Ints
from inrc2.horizon.cooling import Cooler, Schedule
from inrc2.horizon.official import WEEK, cover_demand, row_rules
from inrc2.horizon.problem import HorizonProblem, Member
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.official.team import Team
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.problem import WeekProblem

_NOISE = 0.13 / COVER_WEIGHT  # In units, for each degree of temperature.
_PULL = 0.003  # Towards the rows that a child inherits.
_SOFTNESS = 0.6  # Of crowding, while a child cools.
_TOP_CEILING = 1200


class WeekCooler:
    def __init__(self, problem: WeekProblem, parameters: SearchParameters) -> None:
        team, horizon = problem.team, _as_horizon(problem.team)
        self._cooler = Cooler(horizon, Sweeper(horizon, problem))
        self._sweeper = self._cooler.sweeper
        self._cooler.sweep_work += 1.0 * team.size * problem.guard.blocks[0].size
        self.sweep_work = self._cooler.sweep_work
        tables = 2500 * len(team.automata) + 150 * team.size * 16 / team.values
        self.setup_work = 3e6 + tables * team.states * team.values
        self._multipliers = self._sweeper.prices.multipliers
        if problem.prices is not None:
            prices = np.moveaxis(np.pad(problem.prices, ((0, 0), (1, 0), (0, 0))), 2, 0).ravel()
            soft = np.minimum(prices, COVER_WEIGHT)
            self._multipliers = np.array([soft, prices - soft], float)
        self._ceiling = 4 * parameters.hard_weight
        last = _NOISE * parameters.last_temperature
        self._fresh = Schedule(noise=(_NOISE * parameters.first_temperature, last))
        self._reheat = Schedule(noise=(_NOISE * parameters.child_temperature, last), pull=_PULL)

    def improve(
        self, values: Ints, sweeps: int, fresh: bool, rng: np.random.Generator
    ) -> Iterator[float]:
        """Yields its work bit by bit. At any point, `best_roster` is the best of this call."""
        sweeper = self._sweeper
        sweeper.load(values, int(rng.integers(2**63)))
        sweeper.prices.multipliers = self._multipliers
        sweeper.prices.limit(self._ceiling)
        sweeper.endings.softness = _SOFTNESS
        yield from self._cooler.cool(sweeps, self._fresh if fresh else self._reheat)
        self._multipliers, sweeper.endings.softness = sweeper.prices.multipliers, 0
        yield from self._cooler.quench()

    def best_roster(self) -> Ints:
        return self._sweeper.best_roster()

    def press_harder(self) -> None:
        """Lets the minima pay more."""
        self._ceiling = max(self._ceiling, min(2 * self._ceiling, _TOP_CEILING))


def _as_horizon(team: Team) -> HorizonProblem:
    # Weekends first, which is the order of the end costs.
    rules = [replace(own, counts=own.counts[..., ::-1]) for own in map(row_rules, team.automata)]
    members = tuple(
        Member(rules[contract], start, requests, np.zeros((2, 8)), team.kind_skills[kind])
        for contract, start, requests, kind in zip(
            team.contract, team.start, team.request_cost, team.kind, strict=True
        )
    )
    demand = cover_demand(team.minimum, team.optimal)
    return HorizonProblem(members, demand, np.array(WEEK), COVER_WEIGHT, (2, 8))
