"""Plans a ward again: from a date, for some people, or changing as little as pays."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from inrc2.official.model import checks
from inrc2.planner.anchoring import Anchor
from inrc2.planner.changes import changes_between
from inrc2.planner.compiling.extra_days import extra_days_for
from inrc2.planner.model import MUST, Grid, WardModel
from inrc2.planner.nearby import (
    NearbySearch,
    changed_cell_cost,
    short_settings,
    without_shifts_on_leave,
)
from inrc2.planner.planning import WARD_PACE, default_seconds, engine_settings_for
from inrc2.planner.results import WardResult, public_ward
from inrc2.planner.roles import best_roles, entries_of, with_all_skills
from inrc2.planner.running import Options, Running
from inrc2.planner.scorer import check_grid
from inrc2.planner.shortage import explained
from inrc2.planner.ward_roster import roster_of


@dataclass(frozen=True)
class WhatMayChange:
    """What may change."""

    keep: bool = False  # Each changed cell then costs the weight of Changed cell.
    first_day: int = 0
    people: Collection[str] | None = None  # None is everyone.


def plan_again(ward: WardModel, roster: Grid, scope: WhatMayChange, options: Options) -> WardResult:
    check_grid(ward, roster)
    for name in scope.people or ():
        checks.known(name, ward.people, "person", None)
    before = entries_of(ward, roster, best_roles(ward, roster))
    frozen = () if scope.people is None else ward.everyone.difference(scope.people)
    cell_cost = changed_cell_cost(ward) if scope.keep else 0
    anchor = Anchor(before, scope.first_day, (), None if cell_cost == MUST else cell_cost, frozen)
    anchor = without_shifts_on_leave(ward, anchor)

    settings = short_settings(ward, anchor) if cell_cost == MUST else engine_settings_for(ward)
    if settings.dead_end_cost and not frozen:
        settings = replace(settings, extra_days=extra_days_for(ward))
    running = Running(ward, options, default_seconds(ward), WARD_PACE)
    found = NearbySearch(running, anchor, settings).run(anchor, roster_of(ward, anchor.entries))
    return WardResult(
        public_ward(ward),
        with_all_skills(ward, found),
        explained(ward, found, scope.first_day, running.cut_short),
        changes_between(ward, before, found),
        running.clock.repeatable,
        running.clock.interrupted,
        running.trace,
    )
