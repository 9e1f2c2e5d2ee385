"""The incremental evaluator, for a local search that is written in Python."""

from collections.abc import Sequence
from operator import index
from typing import Any

import numpy as np

from inrc2._core.state import RosterState
from inrc2._support.arrays import Ints
from inrc2.errors import InputError, quoted
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.weekly.layout import WeekLayout
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.team_problem import TeamProblem


class WeekState:
    """A solution whose moves are evaluated incrementally. Get one from `WeekProblem.state`.

    A nurse is a row of the solution, a day runs from 0 to 6, and a value is 0 for a day off or
    1 + a shift's index. Anything else raises `InputError`. A move may violate hard constraints.
    """

    def __init__(
        self, _problems: Sequence[TeamProblem], _layout: WeekLayout, _hard_weight: float, _x: Ints
    ) -> None:
        self._problems = _problems
        self._layout = _layout
        self._hard_weight = _hard_weight
        self._least_cost_to_go = sum(float(team.least_cost_to_go.sum()) for team in _problems)
        self._team_value: list[int] = _layout.team_value.tolist()
        # Packed, as Python's own integers, on which single operations are far faster than numpy's.
        self._schedules: list[int] = pack(_layout.team_value[_x]).tolist()
        self._kernels: list[RosterState] = []  # [team]
        homes: dict[int, tuple[RosterState, int]] = {}
        for problem, rows, values in zip(_problems, _layout.rows, _layout.split(_x), strict=True):
            # The kernels charge S1's weight for a missing nurse too.
            kernel = RosterState(problem, _hard_weight - COVER_WEIGHT, 0)
            kernel.load(pack(values))
            self._kernels.append(kernel)
            homes |= {row: (kernel, place) for place, row in enumerate(rows.tolist())}
        self._homes = [homes[row] for row in sorted(homes)]  # [nurse]: their kernel and place.

    @property
    def x(self) -> Ints:
        """A copy of the current solution."""
        return self._layout.user_value[unpack(np.array(self._schedules, np.uint64))]

    @property
    def objective(self) -> float:
        """Of the current solution, as `WeekProblem.evaluate` has it."""
        total = self._least_cost_to_go
        for kernel in self._kernels:
            violations, cost, later = kernel.exact_costs()
            total += self._hard_weight * violations + cost + later
        return total

    @property
    def violations(self) -> int:
        """Of the current solution, as `WeekProblem.evaluate` has them."""
        return sum(kernel.exact_costs()[0] for kernel in self._kernels)

    def change_delta(self, nurse: int, day: int, value: int) -> float:
        """Evaluate giving a nurse another value on one day.

        Parameters
        ----------
        nurse, day, value
            The move.

        Returns
        -------
        float
            How much the objective would grow.
        """
        schedule = self._changed(nurse, day, value)
        kernel, place = self._homes[nurse]
        return kernel.exact_delta(place, schedule)

    def change(self, nurse: int, day: int, value: int) -> None:
        """Give a nurse another value on one day.

        Parameters
        ----------
        nurse, day, value
            The move.
        """
        schedule = self._changed(nurse, day, value)
        kernel, place = self._homes[nurse]
        kernel.make_move(place, schedule)
        self._schedules[nurse] = schedule

    def swap_delta(self, a: int, b: int, first_day: int, last_day: int) -> float:
        """Evaluate letting two nurses trade a block of days.

        Parameters
        ----------
        a, b
            The nurses.
        first_day, last_day
            Both belong to the block.

        Returns
        -------
        float
            How much the objective would grow.
        """
        schedule_a, schedule_b = self._swapped(a, b, first_day, last_day)
        kernel_a, place_a = self._homes[a]
        kernel_b, place_b = self._homes[b]
        if kernel_a is kernel_b and a != b:
            return kernel_a.exact_delta(place_a, schedule_a, place_b, schedule_b)
        return kernel_a.exact_delta(place_a, schedule_a) + kernel_b.exact_delta(place_b, schedule_b)

    def swap(self, a: int, b: int, first_day: int, last_day: int) -> None:
        """Let two nurses trade a block of days.

        Parameters
        ----------
        a, b
            The nurses.
        first_day, last_day
            Both belong to the block.
        """
        schedule_a, schedule_b = self._swapped(a, b, first_day, last_day)
        kernel_a, place_a = self._homes[a]
        kernel_b, place_b = self._homes[b]
        if kernel_a is kernel_b and a != b:
            kernel_a.make_move(place_a, schedule_a, place_b, schedule_b)
        else:
            kernel_a.make_move(place_a, schedule_a)
            kernel_b.make_move(place_b, schedule_b)
        self._schedules[a] = schedule_a
        self._schedules[b] = schedule_b

    def _changed(self, nurse: int, day: int, value: int) -> int:
        schedule = self._schedules[_below(len(self._schedules), nurse, "a nurse")]
        bits = 8 * _below(7, day, "a day")
        team_value = self._team_value[_below(len(self._team_value), value, "a value")]
        return schedule & ~(255 << bits) | team_value << bits

    def _swapped(self, a: int, b: int, first_day: int, last_day: int) -> tuple[int, int]:
        schedule_a = self._schedules[_below(len(self._schedules), a, "a nurse")]
        schedule_b = self._schedules[_below(len(self._schedules), b, "a nurse")]
        last = _below(7, last_day, "the last day")
        first = _below(last + 1, first_day, "the first day")
        block = (256 << 8 * last) - (1 << 8 * first)
        traded = (schedule_a ^ schedule_b) & block
        return schedule_a ^ traded, schedule_b ^ traded

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it can be copied, or sent to another process."""
        return WeekState, (self._problems, self._layout, self._hard_weight, self.x)


def _below(limit: int, number: int, what: str) -> int:
    try:
        if 0 <= (whole := index(number)) < limit:
            return whole
    except TypeError:
        pass
    raise InputError(f"{what} must be a whole number from 0 to {limit - 1}, not {quoted(number)}")
