"""Turns a horizon problem into a minimal perturbation problem, which is what a repair solves.

The *anchor* is the roster as it stands. The objective is lexicographic, by weights far apart: the
hard constraints, then the cells changed, then the people affected, and then the soft costs.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import HARD_COST, Demand, HorizonProblem, Member, SideConstraint
from inrc2.planner.compiling.part import Part
from inrc2.planner.compiling.tables import FIXED
from inrc2.planner.model import Grid, Values
from inrc2.planner.ward_roster import Entries

CELL = 30.0  # For each cell changed,
_PERSON = 3.0  # and each person who must be told.
_LAST_RESORT = 600.0
_SOFT_SCALE = 0.002  # So that the soft costs decide only between equally small repairs.


@dataclass(frozen=True)
class Anchor:
    entries: Entries
    start: int  # The first day that may change.
    # By name and day: changed only as the last resort.
    spared: Collection[tuple[str, int]] = ()
    cell_cost: float | None = None  # If set, the soft rules keep their weights against it.
    frozen: Collection[str] = ()  # The people of whom no day may change.
    barred: Mapping[tuple[str, int], Values] = field(default_factory=dict)  # By name and day.

    def first_open_day(self, name: str) -> int:
        return len(self.entries[name]) if name in self.frozen else self.start


def anchored(part: Part, anchor: Anchor, roster: Grid) -> HorizonProblem:
    """`roster` is that of the anchor's entries."""
    problem = part.problem
    if anchor.cell_cost is None:
        problem = _with_soft_costs_scaled(problem)
    schedules = part.values_of(roster)
    members = []
    for member, person, schedule in zip(problem.members, part.people, schedules, strict=True):
        member = _with_change_costs(member, person.name, schedule, anchor)
        for (name, day), values in anchor.barred.items():
            if name == person.name:
                member.cost[day] += FIXED / 2 * np.array([value in values for value in part.values])
        members.append(member)
    return replace(problem, members=tuple(members))


def _with_change_costs(member: Member, name: str, schedule: Ints, anchor: Anchor) -> Member:
    days, values = member.cost.shape
    is_change = schedule[:, None] != np.arange(values)  # [day, value]
    is_change[len(anchor.entries[name]) :] = False  # Those are extra days.
    cost_by_day = np.full(days, CELL if anchor.cell_cost is None else anchor.cell_cost, float)
    spared_days = [day for day in range(days) if (name, day) in anchor.spared]
    cost_by_day[spared_days] += _LAST_RESORT
    cost_by_day[: anchor.first_open_day(name)] = 10 * FIXED

    sides = member.side_constraints
    if anchor.cell_cost is None:
        cost_by_changes = _PERSON * (np.arange(days + 1) > 0)  # A fixed charge for any at all.
        sides = (*sides, SideConstraint(is_change.astype(int), cost_by_changes, convex=False))
    cost = member.cost + cost_by_day[:, None] * is_change
    return replace(member, cost=cost, side_constraints=sides)


def _scaled(cost: Floats) -> Floats:
    """Scales the soft part of some costs, and leaves their multiples of the hard cost."""
    finite = np.where(np.isinf(cost), 0, cost)
    soft = finite - HARD_COST * np.round(finite / HARD_COST)
    return np.asarray(cost - (1 - _SOFT_SCALE) * soft)


def _with_soft_costs_scaled(problem: HorizonProblem) -> HorizonProblem:
    distinct_rules = {member.rules for member in problem.members}
    scaled_rules = {
        rules: replace(rules, cost=_scaled(rules.cost), advice=None) for rules in distinct_rules
    }
    members = []
    for member in problem.members:
        sides = [replace(side, cost=_scaled(side.cost)) for side in member.side_constraints]
        scaled_member = replace(
            member,
            rules=scaled_rules[member.rules],
            cost=_scaled(member.cost),
            count_cost=_scaled(member.count_cost),
            side_constraints=tuple(sides),
        )
        members.append(scaled_member)
    linking = [
        replace(constraint, weight=float(_scaled(np.array(constraint.weight))))
        for constraint in problem.linking_constraints
    ]
    demand = problem.demand
    return replace(
        problem,
        members=tuple(members),
        demand=Demand(demand.target, _scaled(demand.under), _scaled(demand.over)),
        skill_cost=_SOFT_SCALE * problem.skill_cost,
        linking_constraints=tuple(linking),
    )
