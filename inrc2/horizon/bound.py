"""A lower bound on any roster's cost, with all weeks known, by column generation.

Any prices λ >= 0 on the cover prove a bound: each nurse's cheapest row at those prices, plus what
the demand is worth. The linear program only proposes prices, so the bound holds whenever we stop.
"""

import math
import time
from dataclasses import dataclass

import numpy as np

from inrc2._core.paths import cheapest_path
from inrc2._support.arrays import Floats
from inrc2._support.highs import Program
from inrc2.errors import InputError
from inrc2.official.model import Instance
from inrc2.official.scoring.rules import COVER_WEIGHT, TOTAL_WEIGHT, WEEKEND_WEIGHT
from inrc2.official.team import Team, split_into_teams

_UNMET_MINIMUM = 1000  # Keeps the program feasible while it has few rows.
_SMOOTHING = 0.8  # Prices stay near the best so far, which saves most iterations.
_MAX_NODES = 10**8


@dataclass(frozen=True)
class Bound:
    lower_bound: int  # Rounded up, as every cost is a multiple of 5.
    relaxation: float
    converged: bool  # If so, more time cannot raise it.


def lower_bound(instance: Instance, seconds: float) -> Bound:
    scenario, history = instance.scenario, instance.history
    if (left := scenario.weeks - history.week) != len(instance.weeks):
        raise InputError(f"a bound needs all {left} remaining weeks, not {len(instance.weeks)}")
    deadline = time.thread_time() + seconds
    masters = [_Master(t, instance) for t in split_into_teams(scenario, history, instance.weeks[0])]
    while (open_ := [m for m in masters if not m.converged]) and time.thread_time() < deadline:
        for master in open_:
            master.improve(deadline)
    value = sum(master.bound for master in masters)
    return Bound(5 * math.ceil(value / 5 - 1e-6), value, not open_)


class _Master:
    """One team's choice among the rows found so far."""

    def __init__(self, team: Team, instance: Instance) -> None:
        self._team, self._program = team, Program()
        self._minimum, self._optimal = np.concatenate(
            list(map(team.demand, instance.weeks)), axis=1
        )
        self._requests = np.concatenate(list(map(team.requests, instance.weeks)), axis=1)
        self._final = [self._final_cost(nurse) for nurse in range(team.size)]
        nodes = (len(self._minimum) + 1) * team.states * max(cost.size for cost in self._final)
        if nodes > _MAX_NODES:
            raise InputError("this horizon is too long for a bound: its tables would pass 800 MB")
        self._arena = np.zeros(nodes)
        self._build()
        self._known: set[tuple[int, bytes]] = set()
        self.bound, self.converged = 0.0, False
        self._best_prices: Floats = TOTAL_WEIGHT * (self._optimal > 0).astype(float)
        self._started = False

    def _final_cost(self, nurse: int) -> Floats:
        """S6 and S7 by [weekends, days] still to work, up to one past where they turn linear."""
        team, contract = self._team, self._team.contracts[nurse]
        limits, done = contract.assignments, team.assignments[nurse]
        spare_weekends = contract.max_weekends - team.weekends[nurse]
        total = done + np.arange(np.clip(limits.maximum - done, 0, len(self._minimum)) + 2)
        weekends = np.arange(np.clip(spare_weekends, 0, team.weeks_left) + 2)[:, None]
        outside = np.maximum(total - limits.maximum, 0) + np.maximum(limits.minimum - total, 0)
        return np.asarray(
            TOTAL_WEIGHT * outside + WEEKEND_WEIGHT * np.maximum(weekends - spare_weekends, 0),
            float,
        )

    def _build(self) -> None:
        program, team = self._program, self._team
        program.prefer_primal_simplex()
        self._cells = np.reshape(
            [program.constraint(n) for n in self._optimal.flat], self._optimal.shape
        )
        self._one_row = [program.constraint(1, 1) for _ in range(team.size)]
        for cell, slack in zip(self._cells.flat, (self._optimal - self._minimum).flat, strict=True):
            program.variable([cell], cost=COVER_WEIGHT, high=slack)
            program.variable([cell], cost=_UNMET_MINIMUM)
        # A kind with several skills has a pool on each shift, from which the cells draw.
        self._pools = np.zeros((len(team.kind_skills), *self._cells.shape[:2]), int)
        for kind, day, shift in np.ndindex(self._pools.shape):
            cells = self._cells[day, shift, team.kind_skills[kind]]
            self._pools[kind, day, shift] = pool = (
                program.constraint(0) if len(cells) > 1 else cells[0]
            )
            for cell in cells[cells != pool]:
                program.variable([cell], [pool])

    def improve(self, deadline: float) -> None:
        if not self._started:
            self._started = self._price(self._best_prices, deadline)
        elif self._program.solve(deadline - time.thread_time()):
            duals = np.maximum(self._program.duals[self._cells], 0)
            smoothed = _SMOOTHING * self._best_prices + (1 - _SMOOTHING) * duals
            objective, before = self._program.objective, self.bound
            found = self._price(smoothed, deadline)
            if not found or self.bound == before:
                found |= self._price(duals, deadline)
            in_time = time.thread_time() < deadline
            self.converged = self.bound > objective - 0.01 or (in_time and not found)

    def _price(self, prices: Floats, deadline: float) -> bool:
        """Adds each nurse's cheapest row, and takes the bound. True if any row is new."""
        team, known = self._team, len(self._known)
        worth = np.minimum(prices, COVER_WEIGHT)
        bound = float((worth * self._optimal + (prices - worth) * self._minimum).sum())
        earnings = [
            np.pad(prices[..., held].max(axis=2), ((0, 0), (1, 0))) for held in team.kind_skills
        ]
        for nurse, kind in enumerate(team.kind):
            if time.thread_time() > deadline:
                return False
            cost, values = cheapest_path(
                team.automata[team.contract[nurse]],
                team.start[nurse],
                team.split_cost[nurse],
                self._requests[nurse] - earnings[kind],
                self._final[nurse],
                self._arena,
            )
            bound += cost
            if (key := (nurse, values.tobytes())) not in self._known:
                self._known.add(key)
                days = np.flatnonzero(values)
                rows = [self._one_row[nurse], *self._pools[kind, days, values[days] - 1]]
                self._program.variable(rows, cost=cost + earnings[kind][days, values[days]].sum())
        if bound > self.bound:
            self.bound, self._best_prices = bound, prices
        return len(self._known) > known
