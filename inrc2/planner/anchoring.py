"""Turns a horizon problem into a repair's, in which each changed cell costs."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import (
    HARD_COST,
    Demand,
    HorizonProblem,
    Member,
    ScheduleRules,
    SideConstraint,
)
from inrc2.planner.compiling.part import Part
from inrc2.planner.compiling.tables import FIXED
from inrc2.planner.model import Grid

CELL = 30.0  # For each cell changed,
_PERSON = 3.0  # and each person who must be told.
_LAST_RESORT = 600.0
_SOFT = 0.002  # Scales all other costs, so that they decide only between equally small repairs.


@dataclass(frozen=True)
class Anchor:
    roster: Grid
    start: int  # The first day that may change.
    spared: Collection[tuple[str, int]]  # By name and day: changed only as the last resort.
    cell_cost: float | None = None  # If set, the soft rules keep their weights against it.


def anchored(part: Part, anchor: Anchor) -> HorizonProblem:
    problem = _faint_problem(part.problem) if anchor.cell_cost is None else part.problem
    schedules = part.values_of(anchor.roster)
    members = zip(problem.members, part.people, schedules, strict=True)
    return replace(
        problem,
        members=tuple(
            _held(member, who.name, schedule, anchor) for member, who, schedule in members
        ),
    )


def _held(member: Member, name: str, schedule: Ints, anchor: Anchor) -> Member:
    changed = schedule[:, None] != np.arange(member.cost.shape[1])
    by_day = np.full(len(schedule), CELL if anchor.cell_cost is None else anchor.cell_cost, float)
    by_day[[day for day in range(len(schedule)) if (name, day) in anchor.spared]] += _LAST_RESORT
    by_day[: anchor.start] = 10 * FIXED
    sides = member.side_constraints
    if anchor.cell_cost is None:
        cost_of_telling = _PERSON * (np.arange(len(schedule) + 1) > 0)
        sides = (*sides, SideConstraint(changed.astype(int), cost_of_telling, convex=False))
    return replace(member, cost=member.cost + by_day[:, None] * changed, side_constraints=sides)


def _faint(cost: Floats) -> Floats:
    """Scales the soft part of some costs, and leaves the hard part."""
    finite = np.where(np.isinf(cost), 0, cost)
    soft = finite - HARD_COST * np.round(finite / HARD_COST)
    return np.asarray(cost - (1 - _SOFT) * soft)


def _faint_problem(problem: HorizonProblem) -> HorizonProblem:
    shared = {member.rules for member in problem.members}
    rules: dict[ScheduleRules, ScheduleRules] = {
        original: replace(original, cost=_faint(original.cost), advice=None) for original in shared
    }
    members = tuple(
        replace(
            member,
            rules=rules[member.rules],
            cost=_faint(member.cost),
            count_cost=_faint(member.count_cost),
            side_constraints=tuple(
                replace(side, cost=_faint(side.cost)) for side in member.side_constraints
            ),
        )
        for member in problem.members
    )
    demand = problem.demand
    return replace(
        problem,
        members=members,
        demand=Demand(demand.target, _faint(demand.under), _faint(demand.over)),
        skill_cost=_SOFT * problem.skill_cost,
        linking_constraints=tuple(
            replace(linking, weight=float(_faint(np.array(linking.weight))))
            for linking in problem.linking_constraints
        ),
    )
