"""The thesis's estimate of S6 and S7: an even share of what the contract has left."""

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.official.scoring.rules import COVER_WEIGHT, TOTAL_WEIGHT, WEEKEND_WEIGHT
from inrc2.official.team import Team
from inrc2.weekly.problem import Crowding, Guard, WeekProblem


def end_costs(team: Team) -> Floats:
    """[nurse, weekend worked, days worked]. In the last week this is exact, up to a constant."""
    days = np.arange(8)
    table = np.zeros((team.size, 2, 8))
    for nurse, contract in enumerate(team.contracts):
        done, limits = team.assignments[nurse], contract.assignments
        low = min((limits.minimum - done) // team.weeks_left, 7)
        high = max(-((done - limits.maximum) // team.weeks_left), 0)
        table[nurse] = TOTAL_WEIGHT * (np.maximum(low - days, 0) + np.maximum(days - high, 0))
        table[nurse, 1] += WEEKEND_WEIGHT * (team.weekends[nurse] >= contract.max_weekends)
    return table


def by_thesis_rule(team: Team, guard: Guard) -> WeekProblem:
    end_cost = np.broadcast_to(end_costs(team)[:, None], (team.size, team.states, 2, 8))
    # With no prices to go by, a shift that needs a nurse's skill is worth half its weight.
    earnings = np.zeros((len(team.kind_skills), 7, team.values))
    needed = (team.optimal @ team.kind_skills.T) > 0
    earnings[:, :, 1:] = COVER_WEIGHT / 2 * needed.transpose(2, 0, 1)
    return WeekProblem(team, end_cost, Crowding.none(team), guard, earnings)
