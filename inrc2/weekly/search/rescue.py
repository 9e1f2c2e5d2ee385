"""Calls the exact model for the teams whose hard rules the search could not settle."""

from inrc2.official.feasibility import Conflict
from inrc2.official.feasibility.conflict import least_bad
from inrc2.weekly.budget import PacedMeter
from inrc2.weekly.search import WeekSearch
from inrc2.weekly.search.brkga import Brkga
from inrc2.weekly.team import WeekTeam

_WORK = 1e8  # The exact model's work cannot be counted, so each call is charged this.
_SHARE = 0.7  # Of the time that is left.
_LOADING_SECONDS = 0.05  # With less time than this, loading HiGHS would pass the timeout.


def rescue_infeasible(
    teams: list[WeekTeam], searches: list[WeekSearch], meter: PacedMeter
) -> Conflict | None:
    """Hands each search that is still infeasible the exact model's least bad roster."""
    conflict = None
    for index, (team, search) in enumerate(zip(teams, searches, strict=True)):
        if not search.violations:
            continue
        values = missing = team_conflict = None
        given_up = meter.replay is not None and index in meter.replay.abandoned
        if not given_up and _has_time(meter):
            values, missing, team_conflict = least_bad(
                team, team.minimum, lambda: meter.clock.deadline(_SHARE)
            )
        meter.charge(_WORK)
        if values is None or missing is None:  # An unfinished solve could not be replayed.
            meter.decisions.abandoned.append(index)
        else:
            search.adopt(values)
            conflict = conflict or team_conflict
    return conflict


def rescue_unsafe(searches: list[WeekSearch], meter: PacedMeter) -> None:
    """Makes safe each feasible roster that might leave a later week impossible."""
    for index, search in enumerate(searches):
        # The thesis's search has no guard of any kind.
        if not isinstance(search, Brkga) or search.violations or search.incumbent.is_safe:
            continue
        secured = False
        given_up = meter.replay is not None and index in meter.replay.unsecured
        if not given_up and _has_time(meter):
            secured = search.incumbent.secure(lambda: meter.clock.deadline(_SHARE))
        meter.charge(_WORK)
        if not secured:
            meter.decisions.unsecured.append(index)


def _has_time(meter: PacedMeter) -> bool:
    return not meter.clock.interrupted and meter.clock.left() > _LOADING_SECONDS
