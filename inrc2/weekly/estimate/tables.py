"""Estimates that are one table for each nurse, and that couple no two nurses."""

from collections.abc import Callable, Mapping
from math import ceil, isfinite
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from inrc2._support.arrays import Floats
from inrc2.errors import InputError, quoted
from inrc2.horizon.cost_to_go import Guard
from inrc2.official.model import NurseHistory, Scenario, checks
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring.rules import COVER_WEIGHT, TOTAL_WEIGHT, WEEKEND_WEIGHT
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import TeamProblem, no_crowding

LARGEST_SPREAD = 100_000  # Far enough below the cost that the search gives a forbidden step.

# For a team: [nurse, state, weekend worked, days worked]. One state may stand for all.
TeamTables = Callable[[WeekTeam], Floats]


def given_tables(tables: Mapping[str, ArrayLike], scenario: Scenario) -> TeamTables:
    """From a user's table [weekend worked, days worked] for each nurse."""
    for name in tables:
        checks.known(str(name), by_name(scenario.nurses), "nurse", None)
    checked = {}
    for name in by_name(scenario.nurses):
        try:
            table = np.array(tables[name], float)
        except (KeyError, TypeError, ValueError):
            table = np.zeros(0)
        if table.shape != (2, 8) or not np.isfinite(table).all() or np.ptp(table) > LARGEST_SPREAD:
            cause = f"2 rows of 8 finite numbers, at most {LARGEST_SPREAD} apart"
            raise InputError(f"the estimate's cost-to-go for {name!r} must be {cause}")
        checked[name] = table
    return lambda team: np.array([[checked[nurse.name]] for nurse in team.nurses])


def tabulated(cost_after: Callable[[NurseHistory], float], team: WeekTeam) -> Floats:
    """Asks a user's function about each history that the week can leave. Runs must be exact."""
    table = np.zeros((team.size, team.states, 2, 8))
    for nurse, past in enumerate(team.pasts):
        automaton = team.automata[team.contract[nurse]]
        is_possible = automaton.endings(team.start[nurse])
        costs: list[float] = []
        for state, weekend, days in np.argwhere(is_possible).tolist():
            assignments, weekends = past.assignments + days, past.weekends + weekend
            runs = team.runs_of(automaton.states[state])
            history = NurseHistory(past.nurse, assignments, weekends, *runs)
            cost = cost_after(history)
            if not isinstance(cost, Real) or not isfinite(cost):
                raise InputError(
                    f"the cost-to-go of {history} is {quoted(cost)}, and no finite number"
                )
            costs.append(cost)
        if max(costs) - min(costs) > LARGEST_SPREAD:
            raise InputError(
                f"the costs-to-go of {past.nurse!r} must be at most {LARGEST_SPREAD} apart"
            )
        table[nurse] = min(costs)
        table[nurse, : len(automaton)][is_possible] = costs
    return table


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
    return table[:, None]


def by_tables(team: WeekTeam, tables: Floats, guard: Guard) -> TeamProblem:
    cost_to_go = np.broadcast_to(tables, (team.size, team.states, 2, 8))
    # With no prices to go by, a shift that needs a nurse's skill is worth half its weight.
    earnings = np.zeros((len(team.kind_skills), 7, team.values))
    needed = (team.optimal @ team.kind_skills.T) > 0
    earnings[:, :, 1:] = COVER_WEIGHT / 2 * needed.transpose(2, 0, 1)
    return TeamProblem(team, cost_to_go, no_crowding(team), guard, earnings)
