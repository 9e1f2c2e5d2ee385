"""The machine that keeps one total within one limit, by holding the total so far in its state."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil
from typing import NamedTuple

from inrc2.horizon.automata import NO_CYCLE, Machine, Transition
from inrc2.planner.compiling.tables import LOOK_AHEAD, violation_cost
from inrc2.planner.growth import Growth
from inrc2.planner.model import MUST, Value

LONGEST_PERIOD = 100  # In days. Each day has tables of its own, so a longer one takes too many.

_State = tuple[Hashable, int]  # That of the counter, and the total.


class TotalLimit(NamedTuple):
    limit: int
    is_upper: bool
    weight: float
    growth: Growth
    unit: int = 1

    def cost(self, total: int) -> float:
        beyond = total - self.limit if self.is_upper else self.limit - total
        amount = self.growth.of(beyond / self.unit)
        return violation_cost(self.weight) * (ceil(amount) if self.weight == MUST else amount)


class _Day(NamedTuple):
    kind: Hashable  # The counter's.
    # The most that the total can still grow. None on the first morning, when nothing is paid yet.
    room_before: int | None
    room_after: int


@dataclass(frozen=True, eq=False)
class RunningTotal:
    """A cost is charged as soon as no later day can avert it."""

    counter: Machine  # Its transitions count.
    most_on: Sequence[int]  # [day]: the most that it can count.
    bound: TotalLimit
    cycle = NO_CYCLE

    @cached_property
    def kinds(self) -> list[_Day | None]:
        rooms = list(accumulate(reversed(self.most_on), initial=0))[::-1]
        days = map(_Day, self.counter.kinds, [None, *rooms[1:-1]], rooms[1:])
        return [*days, *[None] * LOOK_AHEAD]

    def transition(self, state: _State, day: _Day | None, value: Value) -> Transition:
        if day is None:
            return Transition(state)
        step = self.counter.transition(state[0], day.kind, value)
        total = state[1] + step.counted
        paid = 0 if day.room_before is None else self._sure_cost(state[1], day.room_before)
        cost = self._sure_cost(total, day.room_after) - paid
        return Transition((step.state, self._clipped(total, day.room_after)), cost)

    def _sure_cost(self, total: int, room: int) -> float:
        return self.bound.cost(total if self.bound.is_upper else total + room)

    def _clipped(self, total: int, room: int) -> int:
        """To the nearest total whose future costs the same."""
        limit, is_upper = self.bound.limit, self.bound.is_upper
        is_linear = self.bound.growth is Growth.LINEAR
        if is_linear or is_upper:
            total = max(total, limit - room)
        if is_linear or not is_upper:
            total = min(total, limit)
        return total
