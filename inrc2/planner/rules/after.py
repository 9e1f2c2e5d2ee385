"""Rules on what must come after a shift, or after a run: certain days, or a rest by the clock."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import ceil, inf

from inrc2.planner.clock import DAY
from inrc2.planner.compiling.patterns import Pattern, Steps, charge_endings, charge_patterns
from inrc2.planner.compiling.tables import LOOK_AHEAD, ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import OFF, Person, Value, Values, WardModel, value_name
from inrc2.planner.rules.base import PersonalRule, one_day
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.sequence import remark_on_fixed_days
from inrc2.planner.words import counted, hours


@dataclass(frozen=True, kw_only=True)
class After(PersonalRule):
    """It has either `then`, or a `rest`."""

    of: Measure
    each: bool = False  # After every such day, and not only when a run of them ends.
    shortest: int = 1  # Shorter runs need nothing.
    last_days: frozenset[int] | None = None  # On which the run may end. None is any.
    then: tuple[Values, ...] = ()
    then_words: str = ""
    rest: int = 0

    @property
    def looks_back(self) -> int:
        return self.shortest + self.reach

    @property
    def reach(self) -> int:
        """The days after the run that matter. A shift may last until the second midnight."""
        return len(self.then) or ceil(self.rest / DAY) + 2

    def may_end_on(self, day: int) -> bool:
        return self.applies_on(day) and (self.last_days is None or day in self.last_days)

    def evaluate(self, days: PersonDays) -> Iterator[Breach]:
        ward = days.ward
        for last in range(-min(len(days.person.past.days), self.reach), ward.days):
            if days.on(last) not in self.of.values or not self.may_end_on(last):
                continue
            if not self.each and days.is_surely(last + 1, self.of.values):
                continue
            length = 1
            while not self.each and days.on(last - length) in self.of.values:
                length += 1
            wrong = self._wrong_day(days, last) if length >= self.shortest else None
            if wrong is not None and wrong >= 0:
                yield self._violation(days, last, length, wrong)

    def _wrong_day(self, days: PersonDays, last: int) -> int | None:
        ward = days.ward
        for day in range(last + 1, min(last + self.reach + 1, ward.days)):
            if self.then and days.on(day) not in self.then[day - last - 1]:
                return day
            if not self.then and days.shift_on(day):
                return day if self._rest_before(days, last, day) < self.rest else None
        return self._wrong_day_ahead(ward, days.person, last, days.on(last))

    def _wrong_day_ahead(
        self, ward: WardModel, person: Person, last: int, value: Value
    ) -> int | None:
        """The first day after the period that is sure to be wrong, if those in it are right."""
        for day in range(ward.days, last + self.reach + 1):
            possible = ward.possible_after(person, day)
            if self.then:
                is_wrong = possible.isdisjoint(self.then[day - last - 1])
            else:
                is_wrong = possible <= ward.work and all(
                    ward.clock.rest(str(value), last, str(shift), day) < self.rest
                    for shift in possible
                )
            if is_wrong:
                return None if self._going_on_helps(ward, person, last, day) else day
        return None

    def _going_on_helps(self, ward: WardModel, person: Person, last: int, wrong: int) -> bool:
        """The run may go on past the period. Mostly, that only brings its end nearer."""
        within = self.of.values
        if self.each or last < ward.days - 1:
            return False
        if within.isdisjoint(ward.possible_after(person, last + 1)):
            return False
        return (
            not all(map(self.may_end_on, range(last, wrong)))
            or not within.isdisjoint(ward.possible_after(person, wrong))
            or len(set(self.then[: wrong - last])) > 1
        )

    def _rest_before(self, days: PersonDays, last: int, day: int) -> int:
        """The longest that is possible."""
        before, clock = str(days.on(last)), days.ward.clock
        return max(clock.rest(before, last, str(shift), day) for shift in days.possible_on(day))

    def _violation(self, days: PersonDays, last: int, length: int, wrong: int) -> Breach:
        run = (
            value_name(days.on(last))
            if self.each
            else counted(length, self.of.noun, self.of.plural)
        )
        if self.then:
            has = ", ".join(value_name(days.on(day)) for day in range(last + 1, wrong + 1))
            reason = f"has {has} after {run}, where {self.then_words} must follow"
        else:
            rest = max(self._rest_before(days, last, wrong), 0)
            reason = f"has {hours(rest)} hours of rest after {run}, not {hours(self.rest)}"
        if wrong >= days.ward.days:
            reason += remark_on_fixed_days(days, range(last, wrong + 1))
        when = range(max(last, 0), min(wrong + 1, days.ward.days))
        return self.violation(days, 1, reason, when, days.schedule[when[-1]])

    def compile(self, tables: ScheduleTables) -> None:
        charge_patterns(tables, self, tables.ward.derived(ways_to_break, self))
        if tables.person.future.possible:
            charge_endings(tables, self, self._endings(tables.ward, tables.person))

    def _endings(self, ward: WardModel, person: Person) -> Iterator[Steps]:
        last_days = filter(self.may_end_on, range(ward.days - self.reach, ward.days))
        for last, value in product(last_days, sorted(self.of.values, key=value_name)):
            if self._wrong_day_ahead(ward, person, last, value) is not None:
                inside = ward.days - 1 - last
                following = self.then[:inside] if self.then else (ward.free,) * inside
                yield self.steps(frozenset({value}), following)

    def calls_for(self, ward: WardModel, kind: str) -> float:
        must_follow = any(kind in wanted and OFF not in wanted for wanted in self.then)
        ends_a_run = OFF in self.of.values and kind not in self.of.values
        return inf if must_follow or ends_a_run else 0

    def steps(self, last: Values, following: Steps) -> Steps:
        """A run with that last day, and the days after it."""
        if following and not self.each:
            following = (following[0] - self.of.values, *following[1:])
        return (*[self.of.values] * (self.shortest - 1), last, *following)


@dataclass(frozen=True, kw_only=True)
class RestBetweenShifts(After):
    each: bool = True
    remark: str = ""  # On where the length comes from.

    def _violation(self, days: PersonDays, last: int, length: int, wrong: int) -> Breach:
        before, after = value_name(days.on(last)), value_name(days.on(wrong))
        rest = self._rest_before(days, last, wrong)
        if rest < 0:
            overlap = counted(float(hours(-rest)), "hour")
            reason = f"works {before} and then {after}, which overlap by {overlap}"
        else:
            reason = f"has {hours(rest)} hours of rest between {before} and {after}"
            reason += f", not {hours(self.rest)}{self.remark}"
        reason += remark_on_fixed_days(days, range(last, wrong + 1))
        marked = min(wrong, days.ward.days - 1)
        return self.violation(days, 1, reason, one_day(marked), days.schedule[marked])


def ways_to_break(ward: WardModel, rule: After) -> tuple[Pattern, ...]:
    """The rule as forbidden patterns. No two of them match after the same run."""
    all_days = range(-rule.reach, ward.days + LOOK_AHEAD)
    last_days = frozenset(filter(rule.may_end_on, all_days))
    ways: list[tuple[Steps, frozenset[int]]] = []  # With the days on which the run ends.
    for index, wanted in enumerate(rule.then):
        following = (*rule.then[:index], ward.values - wanted)
        ways.append((rule.steps(rule.of.values, following), last_days))
    last_shifts = [] if rule.then else sorted(map(str, rule.of.values & ward.work))
    for last, free_days in product(last_shifts, range(rule.reach)):
        for days, shifts in _too_early(ward, rule, last, free_days, last_days).items():
            following = (*[ward.free] * free_days, frozenset(shifts))
            ways.append((rule.steps(frozenset({last}), following), days))
    patterns = []
    for steps, days in ways:
        first_days = frozenset(day - rule.shortest + 1 for day in days)
        patterns.append(
            Pattern(steps, first_days=None if len(days) == len(all_days) else first_days)
        )
    return tuple(patterns)


def _too_early(
    ward: WardModel, rule: After, last: str, free_days: int, last_days: frozenset[int]
) -> dict[frozenset[int], list[str]]:
    """The shifts that leave too little rest, by the last days after which they do so."""
    shifts = defaultdict(list)
    for shift in sorted(ward.shifts):
        rests = {day: ward.clock.rest(last, day, shift, day + free_days + 1) for day in last_days}
        if days := frozenset(day for day, rest in rests.items() if rest < rule.rest):
            shifts[days].append(shift)
    return shifts
