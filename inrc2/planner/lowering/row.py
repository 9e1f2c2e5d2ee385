"""What a person's rules are lowered into: costs by cell, machines, and counters."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.automata import Machine
from inrc2.horizon.problem import BINDING, Side
from inrc2.planner.model import LEAVE, MUST, Person, Rule, Value, WardModel

# Of the binding rules, cover gives way first, then a person's own, and fixed cells never.
PERSONAL = 100 * BINDING
FIXED = 1e5 * BINDING
LOOK_AHEAD = (
    7  # Days after the period, for which a row should leave a way to keep the binding rules.
)


def personal(weight: float) -> float:
    return PERSONAL if weight == MUST else weight


def charges(weight: float, amounts: Floats) -> Floats:
    """Any part of a binding rule's unit costs a whole one."""
    return np.asarray(PERSONAL * np.ceil(amounts) if weight == MUST else weight * amounts, float)


class Followed(NamedTuple):
    """A machine that a row goes through."""

    rule: Rule
    machine: Machine
    start: Hashable
    bars: bool  # If its rule binds, shifts that break it are left out, which is faster.
    otherwise: Callable[[], None] | None  # Lowers the rule in another way, if this is too large.


@dataclass(frozen=True)
class Counter:
    amounts: tuple[int, ...]  # [value]
    cost: Floats  # [count]
    rank: tuple[Any, ...]


class RowTables:
    def __init__(
        self, ward: WardModel, person: Person, values: Sequence[Value], dead_end_cost: float = 0
    ) -> None:
        self.ward = ward
        self.person = person
        self.values = values
        self.dead_end_cost = dead_end_cost  # Of leaving no such way. Only the engine charges it.
        self.cost = np.zeros((ward.days, len(values)))
        self.weekend_cost = np.zeros(ward.days + 1)  # [weekends worked]
        # [day after the period, value]: what the person should be able to go on with.
        self.ahead = np.tile(~self.among({LEAVE}), (LOOK_AHEAD, 1))
        self.followed: list[Followed] = []
        self.counters: list[Counter] = []
        self.sides: list[Side] = []

    def among(self, values: Collection[Value]) -> Bools:
        """[value]"""
        return np.array([value in values for value in self.values])

    def presence(self, day: int, values: Collection[Value]) -> Ints:
        """[value]: 1 where the person counts as having one of these on that day."""
        if day in self.person.sick:
            return np.full(len(self.values), int(LEAVE in values))
        return self.among(values).astype(int)

    def follow(
        self,
        rule: Rule,
        machine: Machine,
        start: Hashable,
        bars: bool = False,
        otherwise: Callable[[], None] | None = None,
    ) -> None:
        self.followed.append(Followed(rule, machine, start, bars, otherwise))

    def count(self, amounts: tuple[int, ...], cost: Floats, rank: tuple[Any, ...]) -> None:
        """A total to which each value adds the same on every day. It may get lanes."""
        if cost.any():
            self.counters.append(Counter(amounts, cost, rank))

    def count_by_day(
        self, amounts: Ints, cost: Floats, first_day: int = 0, is_advice: bool = False
    ) -> None:
        """Any other total. `amounts` are [day from the first on, value]."""
        if cost.any():
            self.sides.append(Side(amounts, cost, first_day=first_day, is_advice=is_advice))
