"""Estimates that are one table for each nurse: [weekend worked, days worked]."""

from collections.abc import Callable, Mapping
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from inrc2._support.arrays import Floats
from inrc2.errors import InputError, quoted
from inrc2.horizon.cost_to_go import Guard
from inrc2.official.model import History, Scenario, Week, checks
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring.rules import COVER_WEIGHT, TOTAL_WEIGHT, WEEKEND_WEIGHT
from inrc2.weekly.problem import TeamProblem, no_crowding
from inrc2.weekly.team import WeekTeam

Estimate = Callable[[Scenario, History, Week], Mapping[str, ArrayLike]]

_LARGEST = 100_000  # Far enough below the cost that the search gives a forbidden step.


def checked_tables(tables: object, scenario: Scenario) -> dict[str, Floats]:
    """What a user's estimate returned."""
    if not isinstance(tables, Mapping):
        raise InputError(f"an estimate must return a table for each nurse, not {quoted(tables)}")
    for name in tables:
        checks.known(str(name), by_name(scenario.nurses), "nurse", None)
    checked = {}
    for name in by_name(scenario.nurses):
        try:
            table = np.array(tables[name], float)
        except (KeyError, TypeError, ValueError):
            table = np.zeros(0)
        if table.shape != (2, 8) or not np.isfinite(table).all() or np.ptp(table) > _LARGEST:
            cause = f"2 rows of 8 finite numbers, at most {_LARGEST} apart"
            raise InputError(f"the estimate's end costs for {name!r} must be {cause}")
        checked[name] = table - table.min()
    return checked


def thesis_rule(team: WeekTeam) -> Floats:
    """An even share of what each contract has left. In the last week, that is exact."""
    days = np.arange(8)
    table = np.zeros((team.size, 2, 8))
    for nurse, contract in enumerate(team.contracts):
        done = team.assignments[nurse]
        limits = contract.assignments
        low = min((limits.minimum - done) // team.weeks_left, 7)
        high = max(ceil((limits.maximum - done) / team.weeks_left), 0)
        table[nurse] = TOTAL_WEIGHT * (np.maximum(low - days, 0) + np.maximum(days - high, 0))
        if team.weekends[nurse] >= contract.max_weekends:
            table[nurse, 1] += WEEKEND_WEIGHT
    return table


def by_tables(team: WeekTeam, tables: Floats, guard: Guard) -> TeamProblem:
    cost_to_go = np.broadcast_to(tables[:, None], (team.size, team.states, 2, 8))
    # With no prices to go by, a shift that needs a nurse's skill is worth half its weight.
    earnings = np.zeros((len(team.kind_skills), 7, team.values))
    needed = (team.optimal @ team.kind_skills.T) > 0
    earnings[:, :, 1:] = COVER_WEIGHT / 2 * needed.transpose(2, 0, 1)
    return TeamProblem(team, cost_to_go, no_crowding(team), guard, earnings)
