"""What a person's rules are compiled into: costs by day and value, machines, and counters."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.automata import Machine
from inrc2.horizon.problem import HARD_COST, SideConstraint
from inrc2.planner.model import LEAVE, MUST, Person, Rule, Value, WardModel

# Of the hard constraints, the cover gives way first, then a person's own, and fixed cells never.
PERSONAL = 100 * HARD_COST
FIXED = 1e5 * HARD_COST
UNUSABLE = 100 * FIXED  # Of a value that stands for nothing on some day.
# The days after the period, for which a schedule should leave a way to keep the hard constraints.
LOOK_AHEAD = 7


def violation_cost(weight: float) -> float:
    """What the engine charges for violating a person's rule once."""
    return PERSONAL if weight == MUST else weight


def violation_costs(weight: float, amounts: Floats) -> Floats:
    """The same for these amounts. Any part of a hard constraint's unit costs a whole one."""
    costs = PERSONAL * np.ceil(amounts) if weight == MUST else weight * amounts
    return np.asarray(costs, float)


class RuleMachine(NamedTuple):
    """A rule as a machine, which will be a factor of the person's automaton."""

    rule: Rule
    machine: Machine
    start: Hashable
    bars: bool  # If its rule is hard, shifts that violate it are left out, which is faster.
    fallback: Callable[[], None] | None  # Compiles the rule in another way, if this is too large.


@dataclass(frozen=True)
class Counter:
    """A total to which each value adds the same, on every day that counts."""

    amounts: tuple[int, ...]  # [value]
    cost: Floats  # [count]
    rank: tuple[Any, ...]  # Counters of lower rank get the pricing problem's lanes first.
    days: frozenset[int]

    def by_day(self, days: int) -> Ints:
        """[day, value]: what it adds."""
        return np.outer([day in self.days for day in range(days)], self.amounts)


class ScheduleTables:
    """One person's tables, which each of their rules adds to."""

    def __init__(
        self,
        ward: WardModel,
        person: Person,
        values: Sequence[Value],
        dead_end_cost: float = 0,
        extra_days: int = 0,
    ) -> None:
        """A shift may come again in `values`. There it stands for that shift in one role."""
        self.ward = ward
        self.person = person
        self.values = values
        # Of leaving the next period no way to keep its rules. Only the engine charges it.
        self.dead_end_cost = dead_end_cost
        self.extra_days = extra_days  # Which the engine plans after the period, as advice.
        self.cost = np.zeros((ward.days, len(values)))
        self.weekend_cost = np.zeros(ward.days + 1)  # [weekends worked]
        # [day after the period, value]: what the person should be able to go on with.
        self.ahead = np.array(list(map(self._usable, self.days_ahead)))
        self.roles: dict[tuple[int, int], str] = {}  # By day, and place in `values`.
        self.machines: list[RuleMachine] = []
        self.counters: list[Counter] = []
        self.side_constraints: list[SideConstraint] = []

    def among(self, values: Collection[Value]) -> Bools:
        """[value]: whether it is one of these."""
        return np.array([value in values for value in self.values])

    def name_roles(self, roles: Mapping[tuple[int, str], Sequence[str]]) -> None:
        """`roles` are by day and shift. A shift's further places are barred on other days."""
        for place, value in enumerate(self.values):
            if (earlier := self.values[:place].count(value)) == 0:
                continue
            for day in range(self.ward.days):
                if skills := roles.get((day, str(value)), ())[earlier - 1 :]:
                    self.roles[day, place] = skills[0]
                else:
                    self.cost[day, place] += UNUSABLE

    def in_role(self, day: int, value: Value, skill: str) -> Bools:
        """[value]: whether it is this one, and in this skill if one is given."""
        if not skill:
            return self.among({value})
        places = range(len(self.values))
        return self.among({value}) & [self.roles.get((day, place)) == skill for place in places]

    def _usable(self, day: int) -> Bools:
        """On a day after the period. Leave comes only where it is settled."""
        possible = self.ward.possible_after(self.person, day)
        return self.among(possible - self.ward.leave_values or possible)

    def bar_ahead(self, day: int, barred: Bools) -> None:
        """On a day after the period, unless that would leave no value."""
        if (usable := self.ahead[day - self.ward.days] & ~barred).any():
            self.ahead[day - self.ward.days] = usable

    @property
    def days_ahead(self) -> range:
        return range(self.ward.days, self.ward.days + LOOK_AHEAD)

    def presence(self, day: int, values: Collection[Value]) -> Ints:
        """[value]: 1 where the person counts as having one of these on that day."""
        if day in self.person.sick:
            return np.full(len(self.values), int(LEAVE in values))
        return self.among(values).astype(int)

    def add_machine(
        self,
        rule: Rule,
        machine: Machine,
        start: Hashable,
        bars: bool = False,
        fallback: Callable[[], None] | None = None,
    ) -> None:
        self.machines.append(RuleMachine(rule, machine, start, bars, fallback))

    def add_counter(
        self, amounts: tuple[int, ...], cost: Floats, rank: tuple[Any, ...], days: frozenset[int]
    ) -> None:
        if cost.any():
            self.counters.append(Counter(amounts, cost, rank, days))

    def add_side_constraint(
        self, amounts: Ints, cost: Floats, first_day: int = 0, is_advice: bool = False
    ) -> None:
        """For a total whose `amounts`, [day from the first on, value], differ by day."""
        if cost.any():
            side = SideConstraint(amounts, cost, first_day=first_day, is_advice=is_advice)
            self.side_constraints.append(side)
