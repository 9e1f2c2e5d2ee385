"""The words for each kind of rule."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from inrc2.official.model import DAY_NAMES
from inrc2.planner.calendar import Per
from inrc2.planner.model import OFF, Rule, Values, WardModel, value_name
from inrc2.planner.rules import cover
from inrc2.planner.rules.after import After, RestBetweenShifts
from inrc2.planner.rules.cell import Avoid, KeepLeave, KeepPins, TimeOff, Wish
from inrc2.planner.rules.clock_cover import ClockCover
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.earned import EarnedFirst, GivenSoon
from inrc2.planner.rules.measures import Measure
from inrc2.planner.rules.pattern_count import PatternCount
from inrc2.planner.rules.presence import Escort, Headcount
from inrc2.planner.rules.run import LongestRun, ShortestRun
from inrc2.planner.rules.sequence import Never
from inrc2.planner.rules.share import FairRefusals, FairShare, HoursTarget
from inrc2.planner.rules.weekend_run import WeekendRun
from inrc2.planner.rules.window import WindowLimit
from inrc2.planner.ward_roster import Entry
from inrc2.planner.words import counted, either, hours


class Sentence(NamedTuple):
    """What it leaves at None, it has from its rule."""

    text: str
    days: Iterable[int] | None = None
    who: frozenset[str] | None = None
    rule: str | None = None
    weight: float | None = None


def sentences_of(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    for words in (_on_cover, _on_totals, _on_days_in_a_row, _on_single_days, _on_groups):
        yield from words(ward, rule)


def _on_cover(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    if isinstance(rule, cover.Cover):
        for (day, shift, skill), need in rule.needs.items():
            yield from _need(ward, f"{shift} has", skill or "staff", need, day)
        yield Sentence(
            "Nobody fills a skill that they lack", rule=cover.SKILLS, weight=rule.skill_weight
        )
        yield Sentence(
            "No more than the ideal are at work", rule=cover.EXTRA, weight=rule.extra_weight
        )
    elif isinstance(rule, ClockCover):
        for row in dict.fromkeys(filter(None, (stretch.row for stretch in rule.stretches))):
            start = f"Each moment of {row.times.describe()} has"
            yield from _need(ward, start, f"{row.skill or 'staff'} on duty", row.need, row.day)


def _need(ward: WardModel, start: str, noun: str, need: cover.Need, day: int) -> Iterator[Sentence]:
    weights = cover.cover_of(ward)
    if need.minimum:
        text = f"{start} at least {need.minimum} {noun}"
        yield Sentence(text, [day], rule=cover.MINIMUM, weight=weights.weight)
    if need.ideal > need.minimum:
        yield Sentence(f"{start} {need.ideal} {noun}", [day], rule=cover.IDEAL, weight=need.under)
    if need.maximum is not None:
        text = f"{start} at most {need.maximum} {noun}"
        yield Sentence(text, [day], rule=cover.MAXIMUM, weight=weights.maximum_weight)


def _on_totals(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    if isinstance(rule, Limit | WindowLimit):
        per = rule.per if isinstance(rule, WindowLimit) else Per("period")
        amount = _between(rule.measure, rule.low, rule.high)
        yield Sentence(
            f"Each {rule.measure.verb} {amount} in {_windows(ward, per)}", rule.measure.days
        )
    elif isinstance(rule, HoursTarget):
        for name in rule.who:
            target = hours(round(rule.target(ward, ward.people[name]) / 6) * 6)
            yield Sentence(f"Each works about {target} hours in the period", who=frozenset({name}))
    elif isinstance(rule, FairShare):
        what = (rule.measure.plural or f"{rule.measure.noun}s") + rule.measure.qualifier
        sharers = frozenset(name for name in rule.who if rule.shares(ward)[name] is not None)
        if sharers:
            yield Sentence(f"Each works a fair share of the {what}", rule.measure.days, sharers)
    elif isinstance(rule, FairRefusals):
        yield Sentence("Refused wishes are spread out")
    elif isinstance(rule, EarnedFirst):
        text = f"A shift on these days earns one {rule.kind.name}, and none is taken before that"
        yield Sentence(text, rule.kind.earned_on)
    elif isinstance(rule, GivenSoon):
        yield Sentence(f"An earned {rule.kind.name} is given soon")


def _between(measure: Measure, low: int | None, high: int | None) -> str:
    if high is None:
        return f"at least {measure.amount_in_words(low or 0)}"
    if low == high:
        return f"exactly {measure.amount_in_words(high)}"
    least = f"at least {round(low / measure.unit, 2):g} and " if low else ""
    return f"{least}at most {measure.amount_in_words(high)}"


def _windows(ward: WardModel, per: Per) -> str:
    if per.unit == "period":
        return "the period"
    unit = "calendar month" if per.unit == "month" else per.unit
    windows = f"each {unit}" if per.length == 1 else f"any {per.length} {unit}s in a row"
    return windows + (f" from {DAY_NAMES[ward.week.start]}" if per.unit == "week" else "")


def _on_days_in_a_row(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    if isinstance(rule, RestBetweenShifts):
        rest = f"At least {hours(rule.rest)} hours of rest lie between two shifts"
        yield Sentence(rest if rule.rest else "Two shifts never overlap")
    elif isinstance(rule, After):
        what = values_in_words(ward, rule.of.values)
        run = (
            f"a run of {rule.shortest} or more {what}" if rule.shortest > 1 else f"a run of {what}"
        )
        then = rule.then_words or f"{hours(rule.rest)} hours of rest"
        yield Sentence(
            f"After {f'each {what}' if rule.each else run} must follow {then}", rule.last_days
        )
    elif isinstance(rule, Never):
        for pattern in (pattern for pattern in rule.patterns if all(pattern.steps)):
            steps = ", then ".join(values_in_words(ward, step) for step in pattern.steps)
            yield Sentence(f"Nobody {pattern.reason or f'has {steps}'}", pattern.first_days)
    elif isinstance(rule, PatternCount):
        yield Sentence(f"Each has {rule.called} {rule.wanted}")
    elif isinstance(rule, ShortestRun | LongestRun):
        bound = "least" if isinstance(rule, ShortestRun) else "most"
        yield Sentence(f"A run has at {bound} {counted(rule.length, rule.of.noun, rule.of.plural)}")
    elif isinstance(rule, WeekendRun):
        weekends = _between(Measure("weekend", ward.work), rule.low, rule.high)
        yield Sentence(f"A run of weekends worked has {weekends}")


def values_in_words(ward: WardModel, values: Values) -> str:
    ours = {ward.leave_values: "Leave", ward.free: "Free", ward.values: "Any"}
    if len(ward.work) > 1:
        ours[ward.work] = "Work"
    in_order = [*ward.shifts, *ward.days_off, OFF, *(ward.leave_values - ward.days_off.keys())]
    names = [value_name(value) for value in in_order if value in values]
    return ours.get(values) or either(names or ["nothing"])


def _on_single_days(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    if isinstance(rule, TimeOff):
        yield Sentence(f"No shift overlaps {rule.times.describe()}", [rule.day])
    elif isinstance(rule, Wish):
        yield Sentence(f"They {rule.wording(ward)}", [rule.day])
    elif isinstance(rule, Avoid) and rule.values:
        unless = ", unless a wish or a pin asks for it" if rule.unless_asked else ""
        yield Sentence(f"Nobody has {values_in_words(ward, rule.values)}{unless}", rule.days)
    elif isinstance(rule, KeepLeave):
        for name, person in ward.people.items():
            for day in sorted({*person.leave, *person.sick}):
                why = "not employed" if day in person.unemployed else "away"
                yield Sentence(f"They are {why}", [day], frozenset({name}))
    elif isinstance(rule, KeepPins):
        for name, person in ward.people.items():
            for day, pin in person.pins.items():
                entry = Entry(pin, person.pinned_skills.get(day, ""))
                yield Sentence(f"They are pinned to {entry.describe()}", [day], frozenset({name}))


def _on_groups(ward: WardModel, rule: Rule) -> Iterator[Sentence]:
    if isinstance(rule, Headcount):
        many = _between(Measure("person", frozenset(), "people"), rule.low, rule.high)
        for occasion in rule.occasions:
            text = f"Of {rule.group}, there must be {many} {occasion.called}"
            yield Sentence(text, [occasion.day])
    elif isinstance(rule, Escort):
        for occasion in rule.occasions:
            text = f"Nobody is {occasion.called} without {either(rule.escort_words)}"
            yield Sentence(text, [occasion.day])
