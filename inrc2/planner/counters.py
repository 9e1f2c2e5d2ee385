"""A person's totals as the engine's counters, and which of them get lanes."""

from dataclasses import dataclass, replace
from math import ceil, gcd

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.horizon.problem import BINDING
from inrc2.planner.model import Limits, Person, Ward
from inrc2.planner.rules import MUST, Rule
from inrc2.planner.scorer import HOURS_SCALE
from inrc2.planner.targets import Targets, off_share

# Of the binding rules, cover gives way first, then a person's own, and fixed cells never.
PERSONAL = 100 * BINDING
FIXED = 1e5 * BINDING
WEEKEND_LANES = 4
_MOST_STEPS = 6  # Lanes that one shift may span.


def personal(weight: float) -> float:
    return PERSONAL if weight == MUST else weight


@dataclass(frozen=True)
class Counter:
    amounts: tuple[int, ...]  # By shift.
    cost: Floats  # [count]
    span: int  # How many shifts' worth its corridor should hold.

    @property
    def grain(self) -> int:
        return ceil(max(self.amounts) / _MOST_STEPS)

    @property
    def lanes(self) -> int:
        step = ceil(max(self.amounts) / self.grain)
        return self.span if step == 1 else (self.span * step * 2 // 3 + 1) // 2 * 2


def _charge(ward: Ward, rule: Rule, amounts: Floats) -> Floats:
    amounts, weight = np.maximum(amounts, 0), ward._weight(rule)
    return np.asarray(PERSONAL * np.ceil(amounts) if weight == MUST else weight * amounts, float)


def _outside(
    ward: Ward, rules: tuple[Rule, Rule], counts: Floats, limits: Limits, unit: int = 1
) -> Floats:
    low = _charge(ward, rules[0], ((limits.low or 0) - counts) / unit)
    return (
        low if limits.high is None else low + _charge(ward, rules[1], (counts - limits.high) / unit)
    )


def _unfairness(ward: Ward, rule: Rule, share: float | None) -> Floats:
    counts = range(ward.days + 1)
    return _charge(
        ward,
        rule,
        np.array([share is not None and off_share(n, share) ** 2 for n in counts], float),
    )


def weekend_cost(ward: Ward, person: Person, targets: Targets) -> Floats:
    counts = person.past.weekends + np.arange(ward.days + 1.0)
    limit = _outside(
        ward, (Rule.MAX_WEEKENDS,) * 2, counts, Limits(None, person.contract.max_weekends)
    )
    return limit + _unfairness(ward, Rule.FAIR_WEEKENDS, targets.weekends)


def refusal_cost(ward: Ward, person: Person, targets: Targets) -> Floats:
    refused = np.arange(len(person.wishes) + 1.0)
    beyond = np.maximum(refused + person.balance.refusals - 1, 0) * (refused > 0)
    return _charge(ward, Rule.FAIR_WISHES, beyond**2 / targets.size)


def counters_of(ward: Ward, shifts: list[str], person: Person, targets: Targets) -> list[Counter]:
    """Those that cost anything, the most in need of lanes first. Caps of 0 are not among them."""
    counts, caps = np.arange(ward.days + 1.0), dict(person.contract.max_of)
    able = [caps.get(name) != 0 or ward._weight(Rule.MAX_OF_A_SHIFT) != MUST for name in shifts]
    lengths = [ward._shift[name].minutes for name in shifts]
    found = []
    if unit := gcd(*lengths):
        minutes = unit * np.arange(ward.days * max(lengths) // unit + 1.0)
        cost = _outside(ward, (Rule.MIN_HOURS, Rule.MAX_HOURS), minutes, targets.minute_limits, 60)
        if targets.minutes is not None:
            miss = np.maximum(abs(minutes - targets.minutes) - targets.slack, 0) / HOURS_SCALE
            cost = cost + _charge(ward, Rule.HOURS_PER_WEEK, miss**2 / targets.size)
        found.append(Counter(tuple(length // unit for length in lengths), cost, 8))
    rules, worked = (Rule.MIN_SHIFTS, Rule.MAX_SHIFTS), person.past.shifts + counts
    found.append(
        Counter((1,) * len(shifts), _outside(ward, rules, worked, targets.shift_limits), 8)
    )
    nights = tuple(int(ward._shift[name].night) for name in shifts)
    found.append(Counter(nights, _unfairness(ward, Rule.FAIR_NIGHTS, targets.nights), 6))
    for name, most in sorted(caps.items(), key=lambda cap: (cap[1], cap[0])):
        if most and most < _most_shifts(ward, name, targets):
            cost = _outside(ward, (Rule.MAX_OF_A_SHIFT,) * 2, counts, Limits(None, most))
            found.append(Counter(tuple(int(name == other) for other in shifts), cost, 6))

    merged: dict[tuple[int, ...], Counter] = {}
    for counter in found:
        if counter.cost[0] or (counter.cost.any() and any(np.multiply(counter.amounts, able))):
            twin = merged.get(counter.amounts)
            merged[counter.amounts] = (
                replace(twin, cost=twin.cost + counter.cost) if twin else counter
            )
    return list(merged.values())


def _most_shifts(ward: Ward, shift: str, targets: Targets) -> int:
    """Of one kind, that the binding rules allow. A cap from here up needs no counting."""
    most, length = targets.minute_limits.high, ward._shift[shift].minutes
    bound = most is not None and length and ward._weight(Rule.MAX_HOURS) == MUST
    return min(ward.days, (most or 0) // length) if bound else ward.days
