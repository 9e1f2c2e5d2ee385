"""Calls the exact model for the teams whose hard rules the search could not settle."""

from inrc2.official.feasibility import Conflict
from inrc2.official.feasibility.conflict import least_bad
from inrc2.weekly.budget import Budget
from inrc2.weekly.search import WeekSearch
from inrc2.weekly.search.brkga import Brkga
from inrc2.weekly.team import WeekTeam

_WORK = 1e8  # The exact model's work cannot be counted, so each call is charged this.
_SHARE = 0.7  # Of the time that is left.
_LOADING_SECONDS = 0.05  # With less time than this, loading HiGHS would pass the timeout.


def rescue_infeasible(
    teams: list[WeekTeam], searches: list[WeekSearch], budget: Budget
) -> Conflict | None:
    """Hands each search that is still infeasible the exact model's least bad roster."""
    conflict = None
    for index, (team, search) in enumerate(zip(teams, searches, strict=True)):
        if not search.violations:
            continue
        values = missing = found = None
        given_up = budget.replay is not None and index in budget.replay.abandoned
        if not given_up and _has_time(budget):
            values, missing, found = least_bad(
                team, team.minimum, lambda: budget.clock.deadline(_SHARE)
            )
        budget.spend(_WORK)
        if values is None or missing is None:  # An unfinished solve could not be replayed.
            budget.decisions.abandoned.append(index)
        else:
            search.adopt(values)
            conflict = conflict or found
    return conflict


def rescue_unsafe(searches: list[WeekSearch], budget: Budget) -> None:
    """Makes safe each feasible roster that might leave a later week impossible."""
    for index, search in enumerate(searches):
        # The thesis's search has no guard of any kind.
        if not isinstance(search, Brkga) or search.violations or search.incumbent.is_safe:
            continue
        secured = False
        given_up = budget.replay is not None and index in budget.replay.unsecured
        if not given_up and _has_time(budget):
            secured = search.incumbent.secure(lambda: budget.clock.deadline(_SHARE))
        budget.spend(_WORK)
        if not secured:
            budget.decisions.unsecured.append(index)


def _has_time(budget: Budget) -> bool:
    return not budget.clock.interrupted and budget.clock.left() > _LOADING_SECONDS
