"""An instance's contracts as rules. Each limits a workload, or the matches of some patterns."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from inrc2.errors import quoted
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.compiling.patterns import Pattern
from inrc2.planner.growth import Growth
from inrc2.planner.model import Rule, RuleFields, Values, WardModel
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.pattern_count import PatternCount
from inrc2.planner.rules.sequence import Never
from inrc2.planner.sentences import values_in_words
from inrc2.planner.sources.ros.vocabulary import Vocabulary
from inrc2.planner.sources.tags import Tag

_MOST_RULES = 1000  # Of one contract.
_MOST_PATTERNS = 400  # Of one match.
_PATTERNS_IN_WORDS = 3


class _Bound(NamedTuple):
    """A <Min> or a <Max>."""

    fields: RuleFields
    limit: int
    is_upper: bool
    growth: Growth

    def limit_on(self, measure: Measure) -> Limit:
        low, high = (None, self.limit) if self.is_upper else (self.limit, None)
        return Limit(**self.fields, measure=measure, low=low, high=high, growth=self.growth)


def contract_rules(words: Vocabulary, contracts: Mapping[str, Tag]) -> Iterator[Rule]:
    """A rule that several contracts have is one rule, so that their people share its machine."""
    people: dict[tuple[Rule, int], set[str]] = defaultdict(set)
    for contract, tag in contracts.items():
        who = {name for name, person in words.ward.people.items() if person.contract == contract}
        seen: Counter[Rule] = Counter()
        for rule in _rules_of(words, tag):
            seen[rule] += 1
            people[rule, seen[rule]] |= who
    return (replace(rule, who=frozenset(who)) for (rule, _), who in people.items() if who)


def _rules_of(words: Vocabulary, contract: Tag) -> Iterator[Rule]:
    contract.skip("Label")
    workloads = contract.every("TimeUnits", within="Workload")
    matches = contract.every("Match", within="Patterns")
    if len(workloads) + len(matches) > _MOST_RULES:
        raise contract.error(f"this contract has more than the limit of {_MOST_RULES} rules")
    for tag in workloads:
        measure = _within(words.ward, _time_units(words, tag), _region(words, tag))
        yield from (bound.limit_on(measure) for bound in _bounds(tag, "Workload"))
    for tag in matches:
        yield from _match_rules(words, tag)


def _bounds(rule: Tag, usual_name: str) -> Iterator[_Bound]:
    tags = [tag for tag in (rule.maybe("Min"), rule.maybe("Max")) if tag]
    if not tags:
        rule.one_of("Min", "Max")
    for tag in tags:
        label, weight = tag.maybe("Label"), tag.one("Weight")
        function = weight.attribute("function", "Linear")
        if function.lower() not in (growth.value for growth in Growth):
            raise weight.error(f"the function {quoted(function)} is not supported")
        name = label.text if label and label.text else usual_name
        fields = RuleFields(name=name, weight=weight.count(limits.WEIGHT), who=frozenset())
        yield _Bound(fields, tag.one("Count").count(), tag.name == "Max", Growth(function.lower()))


def _region(words: Vocabulary, rule: Tag) -> range:
    """It may end after the period, and is then cut."""
    days = words.ward.days
    first, last = 0, days - 1
    if tag := rule.any_of("RegionStart", "RegionStartDate"):
        first = words.day(tag)
    if tag := rule.any_of("RegionEnd", "RegionEndDate"):
        last = min(tag.count(), last) if tag.name == "RegionEnd" else words.day(tag)
    if last < first:
        raise rule.error("its region ends before it starts")
    return range(first, last + 1)


def _time_units(words: Vocabulary, workload: Tag) -> Measure:
    units = []
    for shift, count in words.time_units.items():
        if count is None:
            raise workload.error(f"a workload needs the <TimeUnits> of the shift {shift}")
        units.append((shift, count))
    return Measure("time unit", words.ward.work, units=tuple(units))


def _within(ward: WardModel, measure: Measure, region: range) -> Measure:
    if len(region) == ward.days:
        return measure
    return replace(measure, days=frozenset(region), qualifier=_region_in_words(ward, region))


def _region_in_words(ward: WardModel, region: range) -> str:
    return "" if len(region) == ward.days else f" in {ward.calendar.span(region)}"


def _match_rules(words: Vocabulary, match: Tag) -> Iterator[Rule]:
    ward, region = words.ward, _region(words, match)
    tags = match.every("Pattern")
    if not 1 <= len(tags) <= _MOST_PATTERNS:
        match.refuse_unread()
        raise match.error(f"a <Match> has from 1 to {_MOST_PATTERNS} <Pattern>s")
    patterns = tuple(_pattern(words, tag, region) for tag in tags)
    first, *others = patterns
    counts_single_days = not others and len(first.steps) == 1 and not _start_of(tags[0])
    for bound in _bounds(match, "Patterns"):
        if counts_single_days:
            yield bound.limit_on(_within(ward, _days_with(ward, first.steps[0]), region))
        elif bound.is_upper and bound.limit == 0 and bound.growth is Growth.LINEAR:
            yield Never(**bound.fields, patterns=patterns)
        else:
            yield PatternCount(
                **bound.fields,
                patterns=patterns,
                called=_in_words(words, tags) + _region_in_words(ward, region),
                limit=bound.limit,
                is_upper=bound.is_upper,
                growth=bound.growth,
            )


def _days_with(ward: WardModel, values: Values) -> Measure:
    if values == ward.work:
        return Measure("shift", values)
    if values == ward.free:
        return Measure("day off", values, "days off", verb="has")
    named = values_in_words(ward, values)
    return Measure(f"day of {named}", values, f"days of {named}", verb="has")


def _start_of(pattern: Tag) -> Tag | None:
    return pattern.any_of("Start", "StartDay", "StartDate")


def _pattern(words: Vocabulary, tag: Tag, region: range) -> Pattern:
    """It may begin where it then lies wholly inside the region."""
    ward, start, steps = words.ward, _start_of(tag), _steps(words, tag)
    if not start and len(region) == ward.days:
        return Pattern(steps, marked=None)
    first_days = frozenset(range(region.start, region.stop - len(steps) + 1))
    if start and start.name == "StartDay":
        first_days &= ward.calendar.days_on([start.as_weekday()])
    elif start:
        first_days &= {start.count() if start.name == "Start" else words.day(start)}
    return Pattern(steps, first_days=first_days, marked=None)


def _steps(words: Vocabulary, pattern: Tag) -> tuple[Values, ...]:
    tags = pattern.in_order("Shift", "NotShift", "ShiftGroup", "NotGroup")
    if not 1 <= len(tags) <= limits.DAYS:
        pattern.refuse_unread()
        raise pattern.error(f"a <Pattern> has from 1 to {limits.DAYS} days")
    ward = words.ward
    signs = {"-": ward.free, "$": ward.work, "*": ward.values}
    steps = []
    for tag in tags:
        if tag.name.endswith("Group"):
            values = words.shift_group(tag)
        else:
            values = signs.get(tag.text) or frozenset({words.shift(tag)})
        steps.append(ward.values - values if tag.name.startswith("Not") else values)
    return tuple(steps)


def _in_words(words: Vocabulary, patterns: list[Tag]) -> str:
    ward = words.ward
    texts = []
    for tag in patterns[:_PATTERNS_IN_WORDS]:
        text = ", ".join(values_in_words(ward, step) for step in _steps(words, tag))
        if (start := _start_of(tag)) and start.name == "StartDay":
            text += f" from a {DAY_NAMES[start.as_weekday()]}"
        elif start:
            day = start.count() if start.name == "Start" else words.day(start)
            text += f" from {ward.calendar.day_name(day)}"
        texts.append(f"({text})")
    if more := len(patterns[_PATTERNS_IN_WORDS:]):
        texts.append(f"{more} more")
    return " or ".join(texts)
