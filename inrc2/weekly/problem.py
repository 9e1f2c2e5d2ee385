"""What an estimate hands to a search. The search knows nothing of forecasts."""

from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.official.team import Team


@dataclass(frozen=True)
class Crowding:
    """Costs half the squared length of the sum of the nurses' footprints."""

    footprints: Floats  # [footprint, a multiple of 8], float32
    footprint_of: Ints  # [nurse, state, weekend worked, days worked]

    @classmethod
    def none(cls, team: Team) -> "Crowding":
        return cls(np.zeros((1, 8), np.float32), np.zeros((team.size, team.states, 2, 8), np.intc))


@dataclass(frozen=True)
class Guard:
    """Risks to next Monday's minima, each charged by the nurses whom Sunday's shift blocks."""

    blocks: Ints  # [kind + 1, Sunday's value, risk]; the last kind is nobody.
    cost: Floats  # [risk, nurses blocked], float32

    @classmethod
    def none(cls, team: Team) -> "Guard":
        blocks = np.zeros((len(team.kind_skills) + 1, team.values, 1), np.intc)
        return cls(blocks, np.zeros((1, team.size + 1), np.float32))


@dataclass(frozen=True)
class WeekProblem:
    """Minimise S1 to S5 of the team's week, plus the end costs, crowding and the guard."""

    team: Team
    end_cost: Floats  # [nurse, state on Sunday night, weekend worked, days worked]
    crowding: Crowding
    guard: Guard
    earnings: Floats  # [kind, day, value]: a hint for the decoder, and no part of the objective.
    prices: Floats | None = None  # [day, shift, skill], for the report.
