"""Patterns of days that must not occur, as a machine. Every rule on sequences compiles to these."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import cast

from inrc2.horizon.automata import DAILY, WEEKLY, Transition
from inrc2.planner.compiling.tables import LOOK_AHEAD, ScheduleTables, violation_cost
from inrc2.planner.model import MUST, Past, Rule, Value, Values, WardModel

Steps = tuple[Values, ...]

_LONG_PATTERN = 6


@dataclass(frozen=True)
class Pattern:
    """Days in a row, each with one of some values."""

    steps: Steps
    reason: str = ""  # If empty, the days are spelled out.
    first_days: frozenset[int] | None = None  # On which it may begin. None is any.
    marked: int | None = -1  # The step on whose day the violation is shown. None is all of them.

    def may_begin_on(self, day: int) -> bool:
        return self.first_days is None or day in self.first_days


def charge_patterns(tables: ScheduleTables, rule: Rule, patterns: tuple[Pattern, ...]) -> None:
    """A soft rule that is too large falls back to a matcher that forgets."""

    def add_matcher(forgets: bool, fallback: Callable[[], None] | None = None) -> None:
        matcher = tables.ward.derived(_matcher, patterns, rule.weight, forgets)
        start = matcher.start(tables.person.past)
        tables.add_machine(rule, matcher, start, bars=True, fallback=fallback)

    if not patterns:
        return
    if rule.weight != MUST and max(len(pattern.steps) for pattern in patterns) >= _LONG_PATTERN:
        add_matcher(forgets=False, fallback=partial(add_matcher, forgets=True))
    else:
        add_matcher(forgets=False)


def charge_endings(tables: ScheduleTables, rule: Rule, endings: Iterable[Steps]) -> None:
    """Each is a way to end the period that violates the rule, given what is settled after it."""
    ward = tables.ward
    known_days = ward.days + len(tables.person.past.days)
    longer = []
    for steps in endings:
        if len(steps) == 1:
            tables.cost[-1] += violation_cost(rule.weight) * tables.among(steps[0])
        elif len(steps) <= known_days:
            longer.append(Pattern(steps, first_days=frozenset({ward.days - len(steps)})))
    charge_patterns(tables, rule, tuple(longer))


@dataclass(frozen=True, eq=False)
class _Matcher:
    """Matches all patterns at once, by the shift-and algorithm (Baeza-Yates and Gonnet 1992).

    Each step of each pattern is one bit of the state, which is set while that matches so far.
    If it *forgets*, each match ends all others that are under way. That takes far fewer states, but
    understates the cost of violations that overlap.
    """

    # By day, from the earliest that matters: the patterns that may begin, and those that may end.
    bits: dict[int, tuple[int, int]]
    fitting: dict[Value, int]  # The bits of the steps that a value matches.
    lasts: int  # The bits of the patterns' last steps.
    weight: float
    forgets: bool

    @property
    def kinds(self) -> list[tuple[int, int]]:
        return [bits for day, bits in self.bits.items() if day >= 0]

    @property
    def cycle(self) -> int:
        return WEEKLY if len({firsts for firsts, _ in self.kinds}) > 1 else DAILY

    def start(self, past: Past) -> Hashable:
        state: Hashable = 0
        for day in range(min(self.bits), 0):
            state = self.transition(cast(int, state), self.bits[day], past.on(day)).state
        return state

    def transition(self, state: int, kind: tuple[int, int], value: Value) -> Transition:
        firsts, charged = kind
        matched = (state << 1 | firsts) & self.fitting.get(value, 0)
        matches = (matched & charged).bit_count()
        if matches and self.forgets:
            matched &= firsts
        return Transition(matched & ~self.lasts, self.weight * matches)


@dataclass(frozen=True, eq=False)
class PatternCounter:
    """The machine that counts the matches which lie in the period. It starts in the state 0."""

    matcher: _Matcher  # Each match costs 1.
    days: int
    cycle = DAILY

    @property
    def kinds(self) -> list[tuple[int, int]]:
        return self.matcher.kinds[: self.days]

    @property
    def most_on(self) -> list[int]:
        """[day]: the matches that may end on it."""
        return [charged.bit_count() for _, charged in self.kinds]

    def transition(self, state: int, kind: tuple[int, int], value: Value) -> Transition:
        step = self.matcher.transition(state, kind, value)
        return Transition(step.state, 0, int(step.cost))


def pattern_counter(ward: WardModel, patterns: tuple[Pattern, ...]) -> PatternCounter:
    return PatternCounter(_matcher(ward, patterns, 1), ward.days)


def _matcher(
    ward: WardModel, patterns: tuple[Pattern, ...], weight: float, forgets: bool = False
) -> _Matcher:
    days = range(-max(len(pattern.steps) for pattern in patterns), ward.days + LOOK_AHEAD)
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
    return _Matcher(bits, dict(fitting), lasts, violation_cost(weight), forgets)
