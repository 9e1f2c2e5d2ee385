"""The Lagrangian relaxation of the cover, and of the side and linking constraints.

It splits into one pricing problem for each nurse. For any dual prices p, a lower bound is

    L(p) = sum over nurses of the least (schedule's cost - what the schedule earns at p)
           + sum over cells of the least (cost of a cover c + p * c)

with a like term for each dualised constraint.
"""

from dataclasses import replace
from functools import cache, lru_cache
from math import prod
from typing import NamedTuple

import numpy as np

from inrc2._core.pricing import Arena, PricingProblem
from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.dualised import DualisedConstraints
from inrc2.horizon.problem import HARD_COST, HorizonProblem, Member, ScheduleRules, SideConstraint

TOP_PRICE = 33  # In units. It softens the hard terms, and so keeps the master problem feasible.
_MOST_LANES = 100_000  # For a nurse's first counter, and the weekends.
_ROOM_FOR_MORE = 3000  # Lanes. Counters that find none are dualised.


class DualPrices(NamedTuple):
    cells: Floats  # [day, value, skill]
    constraints: Floats  # Of the dualised constraints.

    def towards(self, other: "DualPrices", share: float) -> "DualPrices":
        cells = self.cells + share * (other.cells - self.cells)
        constraints = self.constraints + share * (other.constraints - self.constraints)
        return DualPrices(cells, constraints)


class Relaxation:
    """Its bounds hold for each roster that costs less than HARD_COST, and leave out all advice."""

    def __init__(self, problem: HorizonProblem, meter: WorkMeter | None = None) -> None:
        self._meter = meter or WorkMeter()
        problem = _without_shared_advice(problem)
        members = exact_members(problem)
        self.dualised = DualisedConstraints(replace(problem, members=members))
        tables = sum(len(constraint.amounts) for constraint in self.dualised.all)
        self._meter.charge(work_model.DUALISED_TABLE * tables)
        unconstrained = tuple(replace(member, side_constraints=()) for member in members)
        self.problem = replace(with_top_price(problem), members=unconstrained)

        arena = Arena()
        distinct_rules = {member.rules for member in members}
        by_rules = {rules: PricingProblem(rules, scale=0, arena=arena) for rules in distinct_rules}
        self.pricing_problems = [by_rules[member.rules] for member in members]

        self._segments = self.problem.demand.segments(len(members))
        self._cost_without_cover = float(self.problem.demand.cost(0).sum())
        self.skill_sets = problem.skill_sets()
        self.skill_costs = np.where(self.skill_sets.held, 0, problem.skill_cost)  # [kind, skill]
        values = np.arange(members[0].cost.shape[1])
        self._meets = values[:, None] if problem.meets is None else problem.meets

    def zero_prices(self) -> DualPrices:
        cells = np.zeros(self.problem.demand.target.shape[1:])
        return DualPrices(cells, np.zeros(len(self.dualised.all)))

    def shared_cost(self, prices: DualPrices) -> float:
        """The part of L(p) that belongs to no nurse."""
        lengths, savings = self._segments
        # A cell buys each segment of its cover that saves more than its price.
        gain = (lengths * np.minimum(prices.cells - savings, 0)).sum()
        return float(self._cost_without_cover + gain + self.dualised.least_cost(prices.constraints))

    def reduced_costs(self, nurse: int, prices: DualPrices) -> Floats:
        """[day, value]: the nurse's own cost, less what they earn in their best-paid skill."""
        member = self.problem.members[nurse]
        from_cover = self._pay(self.skill_sets.usual[nurse], prices)
        if member.other_skills:
            kinds = self.skill_sets.by_value[nurse]
            for kind in np.unique(kinds):
                from_cover = np.where(kinds == kind, self._pay(kind, prices), from_cover)
        from_cover[list(member.uncounted)] = 0
        self._meter.charge(work_model.DUALISED_ENTRY * self.dualised.entries_of(nurse))
        from_constraints = self.dualised.earnings(nurse, prices.constraints)
        return np.ascontiguousarray(member.cost - from_cover - from_constraints)

    def _pay(self, kind: int, prices: DualPrices) -> Floats:
        """[day, value]: what a nurse with that set of skills earns from the cover."""
        pay = (prices.cells - self.skill_costs[kind]).max(axis=2)
        pay[:, 0] = 0
        return np.asarray(pay[:, self._meets].sum(axis=2))

    def cheapest_schedule(self, nurse: int, costs: Floats) -> tuple[Ints, float]:
        """Solves the nurse's pricing problem exactly, for these costs [day, value]."""
        return self._pricing(nurse).cheapest(self.problem.members[nurse], costs)

    def least_cost(self, nurse: int, costs: Floats) -> float:
        """The same without the schedule, which takes far less memory."""
        return self._pricing(nurse).least(self.problem.members[nurse], costs)

    def _pricing(self, nurse: int) -> PricingProblem:
        """Charges for solving it once."""
        pricing = self.pricing_problems[nurse]
        self._meter.charge(work_model.of_exact_pricing(pricing.operations))
        return pricing

    def values_met(self, nurse: int, schedule: Ints) -> Ints:
        """[day, layer]: the values whose demand the schedule meets, filled up with 0."""
        met = self._meets[schedule]
        met[list(self.problem.members[nurse].uncounted)] = 0
        return met


def _without_shared_advice(problem: HorizonProblem) -> HorizonProblem:
    if not problem.advice_days:
        return problem
    under = problem.demand.under.copy()
    under[:, -problem.advice_days :] = 0
    linking = tuple(
        replace(constraint, weight=0) if constraint.is_advice else constraint
        for constraint in problem.linking_constraints
    )
    demand = replace(problem.demand, under=under)
    return replace(problem, demand=demand, linking_constraints=linking)


def with_top_price(problem: HorizonProblem) -> HorizonProblem:
    """Violating a hard term of the cover then costs no more than the top price."""
    under, over = problem.demand.under, problem.demand.over
    dearest_soft = [costs[costs < HARD_COST / 2].max(initial=0) for costs in (under, over)]
    top = max(TOP_PRICE * problem.unit, *dearest_soft)
    demand = replace(problem.demand, under=under.clip(max=top), over=over.clip(max=top))
    return replace(problem, demand=demand)


def exact_members(problem: HorizonProblem) -> tuple[Member, ...]:
    """Their corridors hold every count, of as many counters as fit. The others are dualised."""
    exact_rules = cache(_exact_rules)
    members = []
    for member in problem.members:
        rules = member.rules
        lanes = _lanes_by_counter(member)
        # A count that is not linear cannot be dualised. Without it, the bound is only weaker.
        sides = [side for side in member.side_constraints if not (side.is_advice or side.automaton)]
        for counter, cost in enumerate(member.count_cost):
            if counter not in lanes:
                increments = rules.counts[rules.day_type, 0, :, counter]  # Alike in every state.
                sides.append(SideConstraint(increments, cost))
        exact = replace(
            member,
            rules=exact_rules(rules, tuple(lanes), tuple(lanes.values())),
            count_cost=member.count_cost[list(lanes)],
            side_constraints=tuple(sides),
        )
        members.append(exact)
    return tuple(members)


def lanes_of(problem: HorizonProblem) -> list[int]:
    """[nurse]: the lanes of an exact corridor."""
    return [prod(_lanes_by_counter(member).values()) for member in problem.members]


def _lanes_by_counter(member: Member) -> dict[int, int]:
    """Of the counters that get any. Counts beyond them would violate a hard constraint."""
    highest_counts, depends_on_state = _counters_of(member.rules)
    sizes = []
    for cost, highest in zip(member.count_cost, highest_counts, strict=True):
        feasible_counts = np.flatnonzero(cost[: highest + 1] < HARD_COST)
        sizes.append(1 + int(feasible_counts.max(initial=0)))
    # A counter that depends on the state, as weekends do, cannot be dualised.
    kept = {int(counter): sizes[counter] for counter in np.flatnonzero(depends_on_state)}
    for counter, size in enumerate(sizes):
        room = _MOST_LANES if counter == 0 else _ROOM_FOR_MORE
        if counter not in kept and size * prod(kept.values()) <= room:
            kept[counter] = size
    return dict(sorted(kept.items())) or {0: sizes[0]}


@lru_cache(maxsize=16)
def _counters_of(rules: ScheduleRules) -> tuple[Ints, Bools]:
    """[counter]: the most that it can reach, and whether its increments depend on the state."""
    largest_increments = rules.counts.max(axis=(1, 2))  # [type of day, counter]
    highest_counts = largest_increments[rules.day_type].sum(axis=0)
    in_first_state = rules.counts[:, :1]
    return highest_counts, (rules.counts != in_first_state).any(axis=(0, 1, 2))


def _exact_rules(
    rules: ScheduleRules, counters: tuple[int, ...], lanes: tuple[int, ...]
) -> ScheduleRules:
    cost = rules.cost if rules.advice is None else rules.cost - rules.advice
    counts = rules.counts[..., counters]
    return ScheduleRules(rules.day_type, rules.next, cost, counts, corridor=lanes, exact=True)


def cost_step(problem: HorizonProblem) -> int:
    """Every roster's cost is a multiple of this. 0 if some cost is a fraction."""
    tables = [problem.demand.under, problem.demand.over, np.array(problem.skill_cost)]
    tables.append(np.array([linking.weight for linking in problem.linking_constraints]))
    for rules in {member.rules for member in problem.members}:
        tables.append(rules.cost)
        if rules.advice is not None:
            tables.append(rules.advice)
    for member in problem.members:
        tables += [member.cost, member.count_cost]
        tables += [side.cost for side in member.side_constraints]
    costs = np.unique(np.concatenate([np.unique(table) for table in tables]))
    costs = costs[costs < np.inf]
    if (costs != costs.round()).any():
        return 0
    return int(np.gcd.reduce(costs.astype(np.int64)))
