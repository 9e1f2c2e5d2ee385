"""A contract of the first competition as rules. See docs/benchmark-files.md."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby, product

from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.calendar import Per
from inrc2.planner.compiling.patterns import Pattern
from inrc2.planner.model import Rule, RuleFields, Values, WardModel
from inrc2.planner.rules import measures
from inrc2.planner.rules.cell import Avoid
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.run import LongestRun, ShortestRun
from inrc2.planner.rules.sequence import Never
from inrc2.planner.rules.weekend_run import WeekendRun
from inrc2.planner.rules.window import WindowLimit
from inrc2.planner.sources.tags import Tag
from inrc2.planner.words import listed

_WEEKENDS = {
    "SaturdaySunday": (5, 6),
    "FridaySaturdaySunday": (4, 5, 6),
    "FridaySaturdaySundayMonday": (4, 5, 6, 0),
    "SaturdaySundayMonday": (5, 6, 0),
}


class ContractRules:
    """Each rule has its element's name."""

    def __init__(self, ward: WardModel, contract: Tag, who: frozenset[str]) -> None:
        self._ward = ward
        self._contract = contract
        self._who = who
        definition = contract.maybe("WeekendDefinition")
        self._weekend = _WEEKENDS[definition.among(_WEEKENDS, "weekend")] if definition else (5, 6)
        self._weekend_starts = ward.calendar.days_on(
            self._weekend[:1], since=1 - len(self._weekend)
        )
        # The organisers' evaluator never charges for the last of these.
        contract.skip("Description", "SingleAssignmentPerDay", "NoNightShiftBeforeFreeWeekend")

    def rules(self, patterns: Mapping[str, Tag], skills: Mapping[str, list[str]]) -> Iterator[Rule]:
        """`skills` are those that each shift needs."""
        yield from self._totals_and_runs()
        yield from self._weekend_counts()
        yield from self._weekend_patterns()
        for named in self._contract.every("Pattern", within="UnwantedPatterns"):
            tag = patterns[named.among(patterns, "pattern")]
            fields = RuleFields(name="UnwantedPatterns", weight=tag.weight(), who=self._who)
            yield Never(**fields, patterns=_unwanted(self._ward, tag))
        if skill_fields := self._switch("AlternativeSkillCategory"):
            for name, shift in product(sorted(self._who), skills):
                if lacked := sorted(set(skills[shift]) - set(self._ward.people[name].groups)):
                    why = f" without the skill {listed(lacked)}"
                    rule = Avoid(**skill_fields, values=frozenset({shift}), why=why)
                    yield replace(rule, who=frozenset({name}))

    def _switch(self, name: str) -> RuleFields | None:
        tag = self._contract.maybe(name)
        if tag and tag.is_true(tag.text):
            return RuleFields(name=name, weight=tag.weight(), who=self._who)
        return None

    def _number(self, name: str, high: int = 10**6) -> Iterator[tuple[RuleFields, int]]:
        """Nothing if that rule is off."""
        tag = self._contract.maybe(name)
        if tag and tag.is_true(tag.attribute("on", "0")):
            yield RuleFields(name=name, weight=tag.weight(), who=self._who), tag.count(high)

    def _totals_and_runs(self) -> Iterator[Rule]:
        shifts = measures.shifts_worked(self._ward)
        for fields, most in self._number("MaxNumAssignments"):
            yield Limit(**fields, measure=shifts, high=most)
        for fields, least in self._number("MinNumAssignments"):
            yield Limit(**fields, measure=shifts, low=least)
        kinds = {
            "WorkingDays": measures.working_days(self._ward),
            "FreeDays": measures.days_off(self._ward),
        }
        for name, days in kinds.items():
            for fields, most in self._number(f"MaxConsecutive{name}"):
                yield LongestRun(**fields, of=days, length=most)
            for fields, least in self._number(f"MinConsecutive{name}", limits.SHORTEST_RUN):
                yield ShortestRun(**fields, of=days, length=least, ends_with_period=True)

    def _weekend_counts(self) -> Iterator[Rule]:
        ward = self._ward
        weekends = tuple(
            range(max(first, 0), min(first + len(self._weekend), ward.days))
            for first in sorted(self._weekend_starts)
        )
        for fields, most in self._number("MaxConsecutiveWorkingWeekends"):
            yield WeekendRun(**fields, weekends=weekends, high=most)
        for fields, least in self._number("MinConsecutiveWorkingWeekends", limits.SHORTEST_RUN):
            yield WeekendRun(**fields, weekends=weekends, low=least)
        worked = replace(measures.weekends_worked(ward), weekend=self._weekend)
        for fields, most in self._number("MaxWorkingWeekendsInFourWeeks"):
            yield WindowLimit(**fields, measure=worked, per=Per("day", 28), high=most)

    def _weekend_patterns(self) -> Iterator[Rule]:
        ward, length = self._ward, len(self._weekend)
        if fields := self._switch("CompleteWeekends"):
            missed = {}
            for days in product((ward.work, ward.free), repeat=length):
                runs = [len(list(run)) for values, run in groupby(days) if values == ward.work]
                missed[days] = sum(length - run for run in runs)
            yield from self._by_amount(fields, missed, "works only part of a weekend")
        if fields := self._switch("IdenticalShiftTypesDuringWeekend"):
            for shift in ward.shifts:
                that_shift: Values = frozenset({shift})
                ways = product((that_shift, (ward.work | ward.free) - that_shift), repeat=length)
                missed = {
                    days: length - days.count(that_shift) for days in ways if that_shift in days
                }
                yield from self._by_amount(
                    fields, missed, f"works {shift} on only part of a weekend"
                )

    def _by_amount(
        self, fields: RuleFields, amounts: Mapping[tuple[Values, ...], int], reason: str
    ) -> Iterator[Rule]:
        """Each way to spend a weekend costs the weight so many times."""
        patterns = defaultdict(list)
        for steps, amount in amounts.items():
            patterns[amount].append(Pattern(steps, reason, self._weekend_starts, marked=None))
        for amount in sorted(patterns.keys() - {0}):
            rule = Never(**fields, patterns=tuple(patterns[amount]))
            yield replace(rule, weight=amount * rule.weight)


def _unwanted(ward: WardModel, pattern: Tag) -> tuple[Pattern, ...]:
    entries = pattern.every("PatternEntry", within="PatternEntries")
    if not 1 <= len(entries) <= limits.SEQUENCE_DAYS:
        raise pattern.error(f"a pattern has from 1 to {limits.SEQUENCE_DAYS} entries")
    entries.sort(key=lambda entry: entry.attribute("index", "0").zfill(9))
    values: dict[str, Values] = {"Any": ward.work, "None": ward.free}
    values |= {shift: frozenset({shift}) for shift in ward.shifts}
    steps = tuple(values[entry.one("ShiftType").among(values, "shift")] for entry in entries)
    first_days = set(range(ward.days))
    for index, entry in enumerate(entries):
        if (day := entry.one("Day").among(["Any", *DAY_NAMES], "day")) != "Any":
            first_days &= ward.calendar.days_on([(DAY_NAMES.index(day) - index) % 7])
    ways = [steps]
    if steps[0] == ward.free and set(steps[1:]) == {
        ward.work
    }:  # Work on any of the later days matches.
        ways = [
            (*[ward.free] * free, ward.work, *[ward.work | ward.free] * (len(steps) - free - 1))
            for free in range(1, len(steps))
        ]
    on = None if len(first_days) == ward.days else frozenset(first_days)
    return tuple(Pattern(way, first_days=on, marked=None) for way in ways)
