"""The rule on how many weekends in a row are worked. A run that touches a border counts in full."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from inrc2.horizon.automata import WEEKLY, Transition
from inrc2.planner.compiling.tables import ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import Value, Values
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.words import counted


@dataclass(frozen=True, kw_only=True)
class WeekendRun(PersonalRule):
    weekends: tuple[range, ...]  # The days of each.
    low: int = 0
    high: int | None = None

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        def is_worked(weekend: range) -> bool:
            return any(days.shift_on(day) for day in weekend)

        runs = [list(run) for worked, run in groupby(self.weekends, is_worked) if worked]
        for run in runs:
            when = range(run[0].start, run[-1].stop)
            has = f"works {counted(len(run), 'weekend')} in a row"
            if len(run) < self.low:
                yield self.violation(
                    days, self.low - len(run), f"{has}; at least {self.low} wanted", when
                )
            if self.high is not None and len(run) > self.high:
                yield self.violation(
                    days, len(run) - self.high, f"{has}; at most {self.high} wanted", when
                )

    def compile(self, tables: ScheduleTables) -> None:
        kinds = [_WeekendDay()] * tables.ward.days
        for weekend in self.weekends:
            for day in weekend:
                ends = day == weekend[-1]
                kinds[day] = _WeekendDay(True, ends, ends and weekend == self.weekends[-1])
        machine = _WeekendRunMachine(
            tuple(kinds), tables.ward.work, self.low, self.high, violation_cost(self.weight)
        )
        tables.add_machine(self, machine, (0, False))


class _WeekendDay(NamedTuple):
    in_weekend: bool = False
    ends_weekend: bool = False
    ends_last_weekend: bool = False


@dataclass(frozen=True)
class _WeekendRunMachine:
    """The state is the run of whole weekends so far, and whether the present one is worked."""

    kinds: tuple[_WeekendDay, ...]
    work: Values
    low: int
    high: int | None
    weight: float
    cycle = WEEKLY

    def transition(self, state: tuple[int, bool], day: _WeekendDay, value: Value) -> Transition:
        run, worked = state
        worked = day.in_weekend and (worked or value in self.work)
        if not day.ends_weekend:
            return Transition((run, worked))
        if not worked:
            return Transition((0, False), self.weight * max(self.low - run, 0) if run else 0)
        beyond = 1 if self.high is not None and run >= self.high else 0
        if day.ends_last_weekend:
            beyond += max(self.low - run - 1, 0)
        longest_told_apart = max(self.low, self.high or 0, 1)
        return Transition((min(run + 1, longest_told_apart), False), self.weight * beyond)
