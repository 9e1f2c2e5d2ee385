"""The rule that certain days in a row occur at least, or at most, so many times."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.planner.compiling.counting import add_counted
from inrc2.planner.compiling.patterns import Pattern, pattern_counter
from inrc2.planner.compiling.running_total import LONGEST_PERIOD, RunningTotal, TotalLimit
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.growth import Growth
from inrc2.planner.model import WardModel
from inrc2.planner.rules.base import WHOLE_PERIOD, PersonalRule
from inrc2.planner.words import counted


@dataclass(frozen=True, kw_only=True)
class PatternCount(PersonalRule):
    """The matches of all its patterns count together, if they lie wholly in the period."""

    patterns: tuple[Pattern, ...]
    called: str  # The patterns in words.
    limit: int
    is_upper: bool
    growth: Growth = Growth.LINEAR

    @property
    def wanted(self) -> str:
        return f"at {'most' if self.is_upper else 'least'} {counted(self.limit, 'time')}"

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        matches = sum(
            all(map(days.is_surely, range(first, days.ward.days), pattern.steps))
            for pattern in self.patterns
            for first in range(days.ward.days - len(pattern.steps) + 1)
            if pattern.may_begin_on(first)
        )
        beyond = matches - self.limit if self.is_upper else self.limit - matches
        if beyond > 0:
            reason = f"has {self.called} {counted(matches, 'time')}; {self.wanted} wanted"
            yield self.violation(days, self.growth.of(beyond), reason, WHOLE_PERIOD)

    def compile(self, tables: ScheduleTables) -> None:
        """Into the automaton while that stays small. Else it is a side constraint."""
        bound = TotalLimit(self.limit, self.is_upper, self.weight, self.growth)
        counter = tables.ward.derived(pattern_counter, self.patterns)
        dualise = partial(add_counted, tables, self, counter, 0, 0, partial(_costs, bound))
        if tables.ward.days > LONGEST_PERIOD:
            dualise()
        else:
            machine = tables.ward.derived(_machine, self.patterns, bound)
            tables.add_machine(self, machine, (0, 0), fallback=dualise)


def _costs(bound: TotalLimit, totals: Ints) -> Floats:
    return np.array(list(map(bound.cost, totals.tolist())), float)


def _machine(ward: WardModel, patterns: tuple[Pattern, ...], bound: TotalLimit) -> RunningTotal:
    counter = ward.derived(pattern_counter, patterns)
    return RunningTotal(counter, counter.most_on, bound)
