"""The rule that certain days in a row must not occur."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import inf

from inrc2.planner import limits
from inrc2.planner.compiling.patterns import Pattern, Steps, charge_endings, charge_patterns
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, OFF, UNKNOWN, Person, Value, WardModel, value_name
from inrc2.planner.rules.base import PersonalRule, one_day


@dataclass(frozen=True, kw_only=True)
class Never(PersonalRule):
    """Each match of a pattern is a violation, if it has a day in the period."""

    patterns: tuple[Pattern, ...]

    @property
    def looks_back(self) -> int:
        return max((len(pattern.steps) for pattern in self.patterns), default=0)

    @cached_property
    def applying(self) -> tuple[Pattern, ...]:
        """The patterns, which begin only while the rule applies."""
        if self.during is None:
            return self.patterns
        return tuple(
            replace(pattern, first_days=frozenset(filter(pattern.may_begin_on, self.during)))
            for pattern in self.patterns
        )

    @cached_property
    def _ending_in(self) -> dict[Value, list[Pattern]]:
        patterns: dict[Value, list[Pattern]] = {UNKNOWN: list(self.applying)}
        for pattern in self.applying:
            for value in pattern.steps[-1]:
                patterns.setdefault(value, []).append(pattern)
        return patterns

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        end = days.ward.days
        settled = [day for day in days.person.future.possible if day < end + limits.SEQUENCE_DAYS]
        for last in (*range(end), *settled):
            for pattern in self._ending_in.get(days.on(last), ()):
                span = range(last + 1 - len(pattern.steps), last + 1)
                if span.start >= end or not pattern.may_begin_on(span.start):
                    continue
                if all(map(days.is_surely, span, pattern.steps)):
                    yield self._violation(days, pattern, span)

    def _violation(self, days: PersonDays, pattern: Pattern, span: range) -> Breach:
        reason = (pattern.reason or _spelled_out(days, span)) + remark_on_fixed_days(days, span)
        inside = range(max(span.start, 0), min(span.stop, days.ward.days))
        if pattern.marked is None:
            return self.violation(days, 1, reason, inside)
        marked = min(max(span[pattern.marked], 0), inside[-1])
        return self.violation(days, 1, reason, one_day(marked), days.schedule[marked])

    def compile(self, tables: ScheduleTables) -> None:
        charge_patterns(tables, self, self.applying)
        charge_endings(tables, self, self._endings(tables.ward, tables.person))

    def _endings(self, ward: WardModel, person: Person) -> Iterator[Steps]:
        """The first steps of each pattern whose other steps are settled after the period."""
        for pattern in self.applying:
            for inside in range(1, len(pattern.steps)):
                later = dict(enumerate(pattern.steps[inside:], ward.days))
                if (
                    max(later) in person.future.possible
                    and pattern.may_begin_on(ward.days - inside)
                    and all(ward.possible_after(person, day) <= later[day] for day in later)
                ):
                    yield pattern.steps[:inside]

    def calls_for(self, ward: WardModel, kind: str) -> float:
        steps = (step for pattern in self.patterns for step in pattern.steps)
        return inf if any(OFF in step and kind not in step for step in steps) else 0

    def rules_out(self, ward: WardModel, person: Person) -> Iterator[tuple[int, Value]]:
        for pattern in self.applying:
            if len(pattern.steps) == 1 and self.weight == MUST:
                yield from product(filter(pattern.may_begin_on, range(ward.days)), pattern.steps[0])


def remark_on_fixed_days(days: PersonDays, span: range) -> str:
    """For the end of a reason: what the roster had no say in."""
    ward = days.ward
    if span.stop > ward.days:
        return f"; {ward.calendar.day_name(span[-1])} is already settled"
    are_fixed = all(days.shift_on(day) and (day < 0 or day in days.person.pins) for day in span)
    if len(span) > 1 and are_fixed:
        return "; both days are fixed" if len(span) == 2 else "; these days are fixed"
    return ""


def _spelled_out(days: PersonDays, span: range) -> str:
    has = ", ".join(value_name(days.on(day)) for day in span)
    since = f" from {days.ward.calendar.day_name(span.start)}" if span.start < 0 else ""
    return f"has {has}{' in a row' if len(span) > 1 else ''}{since}, which is ruled out"
