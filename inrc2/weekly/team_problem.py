"""What an estimate hands to a search. The search knows nothing of forecasts."""

from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.cost_to_go import Crowding, Guard
from inrc2.weekly.team import WeekTeam


@dataclass(frozen=True)
class TeamProblem:
    """Minimise S1 to S5 of the team's week, plus the cost-to-go, crowding and the guard."""

    team: WeekTeam
    cost_to_go: Floats  # [nurse, state on Sunday night, weekend worked, days worked]
    crowding: Crowding
    guard: Guard
    earnings: Floats  # [kind, day, value]: a hint for the decoder, and no part of the objective.
    prices: Floats | None = None  # [day, shift, skill], for the report.
    recurring_minima: Ints | None = None  # [day, shift, skill]: later weeks must meet these.
    lookahead_dropped: bool = False  # It did not fit, and the thesis's rule gave the cost-to-go.

    @property
    def least_cost_to_go(self) -> Floats:
        """[nurse]. No roster avoids this much."""
        return np.asarray(self.cost_to_go.min(axis=(1, 2, 3)))

    @property
    def relative_cost_to_go(self) -> Floats:
        """Less that, as the kernels have few bits and want no negative cost."""
        return self.cost_to_go - self.least_cost_to_go[:, None, None, None]


def no_crowding(team: WeekTeam) -> Crowding:
    return Crowding(np.zeros((1, 8), np.float32), np.zeros((team.size, team.states, 2, 8), np.intc))


def no_guard(team: WeekTeam) -> Guard:
    blocks = np.zeros((len(team.kind_skills) + 1, team.values, 1), np.intc)
    return Guard(blocks, np.zeros((1, team.size + 1), np.float32))
