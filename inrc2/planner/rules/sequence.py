"""Rules on what may follow what: patterns that must not occur, and what must come after a run."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import ceil
from typing import cast

from inrc2.horizon.automata import Transition
from inrc2.planner import limits
from inrc2.planner.compiling.tables import ScheduleTables, violation_cost
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import DAY, FREE, MUST, Past, Person, Value, Values, WardModel, value_name
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.rules.measures import Measure
from inrc2.planner.words import counted, hours


@dataclass(frozen=True)
class Pattern:
    """Days in a row, each with one of some values."""

    steps: tuple[Values, ...]
    reason: str = ""  # If empty, the days are spelled out.
    first_days: frozenset[int] | None = None  # On which it may begin. None is any.
    marked: int | None = -1  # The step on whose day the violation is shown. None is all of them.


@dataclass(frozen=True, kw_only=True)
class Never(PersonalRule):
    """Each match of a pattern is a violation, if it ends in the period."""

    patterns: tuple[Pattern, ...]

    @property
    def looks_back(self) -> int:
        return max((len(pattern.steps) for pattern in self.patterns), default=0)

    @cached_property
    def _ending_in(self) -> dict[Value, list[Pattern]]:
        patterns: dict[Value, list[Pattern]] = {}
        for pattern in self.patterns:
            for value in pattern.steps[-1]:
                patterns.setdefault(value, []).append(pattern)
        return patterns

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        for last, value in enumerate(days.values):
            for pattern in self._ending_in.get(value, ()):
                span = range(last + 1 - len(pattern.steps), last + 1)
                if pattern.first_days is not None and span[0] not in pattern.first_days:
                    continue
                if all(days.on(day) in step for day, step in zip(span, pattern.steps, strict=True)):
                    yield self._violation(days, pattern, span)

    def _violation(self, days: PersonDays, pattern: Pattern, span: range) -> Breach:
        reason = pattern.reason or _spelled_out(days, span)
        if len(span) > 1 and all(_is_fixed_shift(days, day) for day in span):
            reason += "; both days are fixed" if len(span) == 2 else "; these days are fixed"
        if pattern.marked is None:
            return self.violation(days, 1, reason, range(max(span.start, 0), span.stop))
        marked = max(span[pattern.marked], 0)
        return self.violation(days, 1, reason, one_day(marked), days.schedule[marked])

    def compile(self, tables: ScheduleTables) -> None:
        _add_machine(tables, self, self.patterns)

    def rules_out(self, ward: WardModel, person: Person) -> Iterator[tuple[int, Value]]:
        for pattern in self.patterns:
            if len(pattern.steps) == 1 and self.weight == MUST:
                days = range(ward.days) if pattern.first_days is None else pattern.first_days
                yield from product(days, pattern.steps[0])


def _is_fixed_shift(days: PersonDays, day: int) -> bool:
    return days.on(day) not in FREE and (day < 0 or day in days.person.pins)


def _spelled_out(days: PersonDays, span: range) -> str:
    has = ", ".join(value_name(days.on(day)) for day in span)
    since = f" from {days.ward.calendar.day_name(span.start)}" if span.start < 0 else ""
    return f"has {has}{' in a row' if len(span) > 1 else ''}{since}, which is ruled out"


@dataclass(frozen=True, kw_only=True)
class After(PersonalRule):
    """When a run ends, certain days must follow; or else a rest by the clock."""

    of: Measure
    shortest: int = 1  # Shorter runs need nothing.
    last_days: frozenset[int] | None = None  # On which the run may end. None is any.
    then: tuple[Values, ...] = ()
    then_words: str = ""
    rest: int = 0

    @property
    def looks_back(self) -> int:
        return self.shortest + len(self.then) + ceil(self.rest / DAY) + 1

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        for last in range(-len(days.person.past.days), days.ward.days - 1):
            length = 0
            while days.on(last - length) in self.of.values:
                length += 1
            if length < self.shortest or days.on(last + 1) in self.of.values:
                continue
            if self.last_days is not None and last not in self.last_days:
                continue
            run = counted(length, self.of.noun, self.of.plural)
            if self.then:
                fault = self._wrong_day(days, last, run)
            else:
                fault = self._early_shift(days, last, run)
            if fault and fault[0] >= 0:
                day, reason = fault
                when = range(max(last, 0), day + 1)
                yield self.violation(days, 1, reason, when, days.schedule[day])

    def _wrong_day(self, days: PersonDays, last: int, run: str) -> tuple[int, str] | None:
        for day, wanted in zip(range(last + 1, days.ward.days), self.then, strict=False):
            if days.on(day) not in wanted:
                values = map(days.on, range(last + 1, day + 1))
                has = ", ".join(map(value_name, values))
                return day, f"has {has} after {run}, where {self.then_words} must follow"
        return None

    def _early_shift(self, days: PersonDays, last: int, run: str) -> tuple[int, str] | None:
        ward = days.ward
        day = next((day for day in range(last + 1, ward.days) if days.on(day) not in FREE), None)
        if day is None:
            return None
        rest = ward.rest_between(str(days.on(last)), str(days.on(day)), day - last) or 0
        if rest >= self.rest:
            return None
        return day, f"has {hours(max(rest, 0))} hours of rest after {run}, not {hours(self.rest)}"

    def compile(self, tables: ScheduleTables) -> None:
        _add_machine(tables, self, tables.ward.derived(ways_to_break, self))


def ways_to_break(ward: WardModel, rule: After) -> tuple[Pattern, ...]:
    """The rule as forbidden patterns. No two of them match after the same run."""
    within, everything = rule.of.values, ward.work | FREE
    endings: list[list[Values]] = []  # From the run's last day on.
    for index, wanted in enumerate(rule.then):
        endings.append([within, *rule.then[:index], everything - wanted])
    last_shifts = sorted(map(str, within & ward.work)) if rule.rest else []
    for last, free_days in product(last_shifts, range(limits.SEQUENCE_DAYS)):
        rests = {shift: ward.rest_between(last, shift, free_days + 1) or 0 for shift in ward.shifts}
        too_early = frozenset(shift for shift, rest in rests.items() if rest < rule.rest)
        if too_early:
            endings.append([frozenset({last}), *[FREE] * free_days, too_early])
    earlier = [within] * (rule.shortest - 1)
    first_days = None
    if rule.last_days is not None:
        first_days = frozenset(day - len(earlier) for day in rule.last_days)
    return tuple(
        Pattern((*earlier, last_day, following - within, *later), first_days=first_days)
        for last_day, following, *later in endings
    )


def _add_machine(tables: ScheduleTables, rule: PersonalRule, patterns: tuple[Pattern, ...]) -> None:
    if patterns:
        matcher = tables.ward.derived(_matcher, patterns, rule.weight)
        tables.add_machine(rule, matcher, matcher.start(tables.person.past), bars=True)


@dataclass(frozen=True, eq=False)
class _Matcher:
    """Matches all patterns at once, by the shift-and algorithm (Baeza-Yates and Gonnet 1992).

    Each step of each pattern is one bit of the state, which is set while that matches so far.
    """

    # By day, from the earliest that matters: the patterns that may begin, and those that may end.
    bits: dict[int, tuple[int, int]]
    fitting: dict[Value, int]  # The bits of the steps that a value matches.
    lasts: int  # The bits of the patterns' last steps.
    weight: float

    @property
    def kinds(self) -> list[tuple[int, int]]:
        return [bits for day, bits in self.bits.items() if day >= 0]

    @property
    def weekly(self) -> bool:
        return len({firsts for firsts, _ in self.kinds}) > 1

    def start(self, past: Past) -> Hashable:
        state: Hashable = 0
        for day in range(min(self.bits), 0):
            state = self.transition(cast(int, state), self.bits[day], past.on(day)).state
        return state

    def transition(self, state: int, kind: tuple[int, int], value: Value) -> Transition:
        firsts, charged = kind
        matched = (state << 1 | firsts) & self.fitting.get(value, 0)
        return Transition(matched & ~self.lasts, self.weight * (matched & charged).bit_count())


def _matcher(ward: WardModel, patterns: tuple[Pattern, ...], weight: float) -> _Matcher:
    days = range(-max(len(pattern.steps) for pattern in patterns), ward.days)
    fitting: dict[Value, int] = defaultdict(int)
    firsts, charged = dict.fromkeys(days, 0), dict.fromkeys(days, 0)
    lasts = 0
    bit = 1
    for pattern in patterns:
        first, length = bit, len(pattern.steps)
        for step in pattern.steps:
            for value in step:
                fitting[value] |= bit
            bit <<= 1
        last = bit >> 1
        lasts |= last
        allowed = days if pattern.first_days is None else pattern.first_days
        for day in days:
            # Most automata know yesterday anyway, so a pair is followed from every day.
            if day in allowed or length <= 2:
                firsts[day] |= first
            if day + 1 - length in allowed:
                charged[day] |= last
    bits = {day: (firsts[day], charged[day]) for day in days}
    return _Matcher(bits, dict(fitting), lasts, violation_cost(weight))
