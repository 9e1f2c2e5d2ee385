"""Estimates the cost-to-go, which is what the later weeks will cost after this week's roster."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inrc2.official.model import Week
from inrc2.weekly.budget import PacedMeter
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.guard import monday_guard
from inrc2.weekly.estimate.lookahead import by_lookahead
from inrc2.weekly.estimate.scope import make_scope
from inrc2.weekly.estimate.tables import TeamTables, by_tables, thesis_rule
from inrc2.weekly.parameters import Parameters
from inrc2.weekly.team import WeekTeam
from inrc2.weekly.team_problem import TeamProblem, no_guard

_MOST_SHARE = 0.8  # On a short budget, even a rough look-ahead is worth more than the search.
_EVEN_SHARE = 0.25  # Of the work, which the teams share alike whatever their size.
# The reference machine's nanoseconds, from rough timings. No script fits them.
_LEAST_SEARCH = 1e4  # For each nurse and state.
_WORK_PER_NURSE, _WORK_PER_STEP = 1e5, 6e3  # Of building the team and its automata,
_WORK_PER_RISK = 4e3  # and its guard, for each cell that a risk may span.


def team_problems(
    teams: list[WeekTeam],
    seen: Sequence[Week],
    parameters: Parameters,
    meter: PacedMeter,
    rng: np.random.Generator,
    tables: TeamTables | None = None,
) -> list[TeamProblem]:
    """Each team's week problem. `seen` ends with this week. `tables` are a user's cost-to-go."""
    lookahead = parameters.lookahead
    problems = []
    nurses = sum(team.size for team in teams)
    steps = sum(automaton.next.size for team in teams for automaton in team.automata)
    meter.charge(_WORK_PER_NURSE * nurses + _WORK_PER_STEP * steps)
    # A feasible roster comes first, so the search's first sweeps are set aside.
    free = meter.left - sum(_LEAST_SEARCH * t.size * t.states for t in teams)
    for team in teams:
        team_tables = (tables or thesis_rule)(team)
        if parameters.preset == "thesis":
            problems.append(by_tables(team, team_tables, no_guard(team)))
            continue
        forecast = Forecast(team, seen)
        guard = monday_guard(team, forecast, lookahead.guard)
        meter.charge(_WORK_PER_RISK * len(guard.cost) * team.optimal[0].size / 8)
        scope = None
        wants_lookahead = parameters.estimate == "lookahead" and not tables
        if wants_lookahead and meter.progress() < 1:
            # The passes cost by the cohort, so a small team gets more than its nurses' part.
            work = free * ((1 - _EVEN_SHARE) * team.size / nurses + _EVEN_SHARE / len(teams))
            scope = make_scope(team, lookahead, lookahead.share * work, _MOST_SHARE * work)
        if scope:
            problem = by_lookahead(scope, forecast, guard, lookahead, meter, rng)
        else:
            problem = by_tables(team, team_tables, guard)
        # In the last week, the thesis's rule is exact.
        dropped = wants_lookahead and not scope and team.weeks_left > 1
        recurring = forecast.recurring_minima if lookahead.guard else None
        problems.append(replace(problem, recurring_minima=recurring, lookahead_dropped=dropped))
    return problems
