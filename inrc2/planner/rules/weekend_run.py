"""The rule on how many weekends in a row are worked. A run that touches a border counts in full."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from inrc2.horizon.automata import Move
from inrc2.planner.days import Days
from inrc2.planner.lowering.row import RowTables, personal
from inrc2.planner.model import Value, Values
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.verdict import Breach
from inrc2.planner.words import counted


@dataclass(frozen=True, kw_only=True)
class WeekendRun(PersonalRule):
    weekends: tuple[range, ...]  # The days of each.
    low: int = 0
    high: int | None = None

    def judge(self, days: Days) -> Iterator[Breach]:
        def is_worked(weekend: range) -> bool:
            return any(days.shift_on(day) for day in weekend)

        for run in [list(run) for worked, run in groupby(self.weekends, is_worked) if worked]:
            when = range(run[0].start, run[-1].stop)
            has = f"works {counted(len(run), 'weekend')} in a row"
            if len(run) < self.low:
                yield self.breach(
                    days, self.low - len(run), f"{has}; at least {self.low} wanted", when
                )
            if self.high is not None and len(run) > self.high:
                yield self.breach(
                    days, len(run) - self.high, f"{has}; at most {self.high} wanted", when
                )

    def lower(self, row: RowTables) -> None:
        kinds = [_Day()] * row.ward.days
        for weekend in self.weekends:
            for day in weekend:
                ends = day == weekend[-1]
                kinds[day] = _Day(True, ends, ends and weekend == self.weekends[-1])
        machine = _Weekends(tuple(kinds), row.ward.work, self.low, self.high, personal(self.weight))
        row.follow(self, machine, (0, False))


class _Day(NamedTuple):
    in_weekend: bool = False
    ends_weekend: bool = False
    ends_last_weekend: bool = False


@dataclass(frozen=True)
class _Weekends:
    """The state is the run of whole weekends so far, and whether the present one is worked."""

    kinds: tuple[_Day, ...]
    work: Values
    low: int
    high: int | None
    weight: float
    weekly = True

    def move(self, state: tuple[int, bool], day: _Day, value: Value) -> Move:
        run, worked = state
        worked = day.in_weekend and (worked or value in self.work)
        if not day.ends_weekend:
            return Move((run, worked))
        if not worked:
            return Move((0, False), self.weight * max(self.low - run, 0) if run else 0)
        beyond = 1 if self.high is not None and run >= self.high else 0
        if day.ends_last_weekend:
            beyond += max(self.low - run - 1, 0)
        return Move((min(run + 1, max(self.low, self.high or 0, 1)), False), self.weight * beyond)
