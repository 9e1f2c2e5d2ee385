"""A horizon problem whose nurses are set free of each other, and paid for what they cover.

Any prices then prove a bound: each nurse's exactly cheapest row at those prices, plus the least
that the demand and the links could cost if they bought their counts at them.
"""

from dataclasses import replace
from functools import cache, lru_cache
from math import prod
from typing import NamedTuple

import numpy as np

from inrc2._core.finder import Arena, RowFinder
from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.links import Links
from inrc2.horizon.problem import BINDING, HorizonProblem, Member, RowRules, Side

TOP_PRICE = 33  # In units. It relaxes the binding terms, and so keeps the program feasible.
_MOST_LANES = 100_000  # For a nurse's first counter, and the weekends.
_ROOM_FOR_MORE = 3000  # Lanes. Counters that find none become links.


class Prices(NamedTuple):
    cells: Floats  # [day, value, skill]
    links: Floats

    def towards(self, other: "Prices", share: float) -> "Prices":
        return Prices(*(own + share * (new - own) for own, new in zip(self, other, strict=True)))


class Relaxation:
    """Its bounds hold for each roster that costs less than BINDING, and leave out all advice."""

    def __init__(self, problem: HorizonProblem) -> None:
        members = exact_members(problem)
        self.links = Links(replace(problem, members=members))
        self.problem = replace(
            with_top_price(problem), members=tuple(replace(one, sides=()) for one in members)
        )
        arena = Arena()
        finders = {rules: RowFinder(rules, 0, arena) for rules in {one.rules for one in members}}
        self.finders = [finders[member.rules] for member in members]
        self._places = self.problem.demand.places(len(members))
        self._empty_cost = float(self.problem.demand.cost(0).sum())
        # [nurse, skill]: what filling it costs.
        self.lack = np.where([member.skills for member in members], 0, problem.skill_cost)
        values = np.arange(members[0].cost.shape[1])
        self._meets = values[:, None] if problem.meets is None else problem.meets

    def no_prices(self) -> Prices:
        return Prices(np.zeros(self.problem.demand.target.shape[1:]), np.zeros(len(self.links.all)))

    def shared_cost(self, prices: Prices) -> float:
        """The demand's and the links' part of the bound."""
        count, worth = self._places
        cover = (count * np.minimum(prices.cells - worth, 0)).sum()
        return float(self._empty_cost + cover + self.links.least_cost(prices.links))

    def net_cost(self, nurse: int, prices: Prices) -> Floats:
        """[day, value]: the nurse's own cost, less what they earn."""
        member = self.problem.members[nurse]
        pay = (prices.cells - self.lack[nurse]).max(axis=2)
        pay[:, 0] = 0
        earned = pay[:, self._meets].sum(axis=2)
        earned[list(member.uncounted)] = 0
        return np.ascontiguousarray(member.cost - earned - self.links.earnings(nurse, prices.links))

    def values_met(self, nurse: int, row: Ints) -> Ints:
        """[day, layer]: those whose demand the row meets, filled up with 0."""
        met = self._meets[row]
        met[list(self.problem.members[nurse].uncounted)] = 0
        return met


def with_top_price(problem: HorizonProblem) -> HorizonProblem:
    """Breaking a binding term of the cover then costs no more than the top price."""
    demand = problem.demand
    soft = [table[table < BINDING / 2].max(initial=0) for table in (demand.under, demand.over)]
    top = max(TOP_PRICE * problem.unit, *soft)
    return replace(
        problem,
        demand=replace(demand, under=demand.under.clip(max=top), over=demand.over.clip(max=top)),
    )


def exact_members(problem: HorizonProblem) -> tuple[Member, ...]:
    """Their lanes hold every count, of as many counters as fit."""
    exact_rules = cache(_exact_rules)
    members = []
    for member in problem.members:
        rules = member.rules
        sizes = _lanes_by_counter(member)
        sides = [side for side in member.sides if not side.is_advice]
        for counter, cost in enumerate(member.count_cost):
            if counter not in sizes:
                sides.append(Side(rules.counts[rules.day_type, 0, :, counter], cost))
        members.append(
            replace(
                member,
                rules=exact_rules(rules, tuple(sizes), tuple(sizes.values())),
                count_cost=member.count_cost[list(sizes)],
                sides=tuple(sides),
            )
        )
    return tuple(members)


def lanes_of(problem: HorizonProblem) -> list[int]:
    """[nurse]: the lanes of an exact row."""
    return [prod(_lanes_by_counter(member).values()) for member in problem.members]


def _lanes_by_counter(member: Member) -> dict[int, int]:
    """Of the counters that get any. Counts beyond them would break a binding rule."""
    reach, needs_lanes = _counters_of(member.rules)
    sizes = [
        1 + int(np.flatnonzero(cost[: most + 1] < BINDING).max(initial=0))
        for cost, most in zip(member.count_cost, reach, strict=True)
    ]
    kept = {int(counter): sizes[counter] for counter in np.flatnonzero(needs_lanes)}
    for counter, size in enumerate(sizes):
        lanes = size * prod(kept.values())
        if counter not in kept and lanes <= (_ROOM_FOR_MORE if counter else _MOST_LANES):
            kept[counter] = size
    return dict(sorted(kept.items())) or {0: sizes[0]}


@lru_cache(maxsize=16)
def _counters_of(rules: RowRules) -> tuple[Ints, Bools]:
    """The most that each can reach. One that depends on the state, as weekends do, needs lanes."""
    reach = rules.counts.max(axis=(1, 2))[rules.day_type].sum(axis=0)
    return reach, (rules.counts != rules.counts[:, :1]).any(axis=(0, 1, 2))


def _exact_rules(rules: RowRules, counters: tuple[int, ...], sizes: tuple[int, ...]) -> RowRules:
    cost = rules.cost if rules.advice is None else rules.cost - rules.advice
    return RowRules(
        rules.day_type, rules.next, cost, rules.counts[..., counters], sizes, exact=True
    )


def cost_step(problem: HorizonProblem) -> int:
    """Every roster's cost is a multiple of this. 0 if some cost is a fraction."""
    tables = [problem.demand.under, problem.demand.over, np.array(problem.skill_cost)]
    tables.append(np.array([tally.weight for tally in problem.tallies]))
    for rules in {member.rules for member in problem.members}:
        tables += [rules.cost] if rules.advice is None else [rules.cost, rules.advice]
    for member in problem.members:
        tables += [member.cost, member.count_cost, *(side.cost for side in member.sides)]
    costs = np.unique(np.concatenate([np.unique(table) for table in tables]))
    costs = costs[costs < np.inf]
    return int(np.gcd.reduce(costs.astype(np.int64))) if (costs == costs.round()).all() else 0
