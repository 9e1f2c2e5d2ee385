"""The rules that have a name of ours and a row in the sheet Rules, each as a case of some kind.

To add one, write one function here. The template, the readers, the scorer and the engine follow.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from math import ceil, floor
from typing import TypeVar

from inrc2.official.model import DAY_NAMES
from inrc2.planner.calendar import Per
from inrc2.planner.compiling.patterns import Pattern
from inrc2.planner.membership import Members, by_term, days_in_post
from inrc2.planner.model import (
    MUST,
    Person,
    Post,
    Rule,
    RuleFields,
    WardModel,
)
from inrc2.planner.rules import cover, measures
from inrc2.planner.rules.after import RestBetweenShifts
from inrc2.planner.rules.cell import WISHES
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.earned import GivenSoon
from inrc2.planner.rules.run import LongestRun, ShortestRun
from inrc2.planner.rules.sequence import Never
from inrc2.planner.rules.share import NIGHTS, SHIFTS, WEEKENDS, FairRefusals, FairShare, HoursTarget
from inrc2.planner.rules.window import WindowLimit, limit_on

T = TypeVar("T")

CHANGED_CELL = "Changed cell"
OVERLAP = "Overlapping shifts"
_ALONE_ANYWAY = 16 * 60  # A shift this long, by the clock, is meant to stand alone.


@dataclass(frozen=True)
class RuleContext:
    """What one named rule is made from."""

    ward: WardModel
    name: str

    @property
    def weight(self) -> float:
        """A rule that the ward gives no weight costs nothing."""
        return self.ward.weights.get(self.name, 0)

    def for_everyone(self) -> RuleFields:
        return RuleFields(name=self.name, weight=self.weight, who=self.ward.everyone)

    def for_posts(self, holds: Callable[[Post], bool]) -> Iterator[RuleFields]:
        """For the people in such a post, while they are in it."""
        people = self.ward.people
        days = {
            name: days_in_post(self.ward, person, holds)
            for name, person in people.items()
            if any(map(holds, person.posts_in(range(self.ward.days))))
        }
        return Members(days).rule_fields(self.name, self.weight)

    def by_term(self, term: Callable[[Post], T | None]) -> Iterator[tuple[RuleFields, T, Person]]:
        return by_term(self.ward, self.name, self.weight, term)


RuleMaker = Callable[[RuleContext], Iterable[Rule]]


@dataclass(frozen=True)
class NamedRule:
    default: float  # Its weight.
    meaning: str
    make: RuleMaker | None = None  # None where the cover or the like only takes a weight from here.


NAMED_RULES: dict[str, NamedRule] = {
    cover.MINIMUM: NamedRule(MUST, "Each person missing from a Minimum in Demand"),
    cover.IDEAL: NamedRule(30, "Each further person missing from an Ideal"),
    cover.MAXIMUM: NamedRule(200, "Each person above a Maximum"),
    cover.EXTRA: NamedRule(
        8, "Each person above the Ideal; four times as much where nobody is needed"
    ),
    cover.SKILLS: NamedRule(MUST, "Each shift in a skill that the person lacks"),
    CHANGED_CELL: NamedRule(
        25, "Each cell that changes, when you ask for as few changes as possible"
    ),
    WISHES: NamedRule(25, "Each day of a wish that is refused, unless it has a Weight of its own"),
}


def named(name: str, default: float, meaning: str) -> Callable[[RuleMaker], RuleMaker]:
    def register(make: RuleMaker) -> RuleMaker:
        NAMED_RULES[name] = NamedRule(default, meaning, make)
        return make

    return register


def _has_no_min_work_run(post: Post) -> bool:
    """Regular staff whose contract leaves the shape of their weeks open."""
    return not post.bank and post.terms.min_work_run is None


def _succession(before: str, after: str, reason: str) -> Pattern:
    return Pattern((frozenset({before}), frozenset({after})), reason)


@named("Rest hours", MUST, "Each time that two shifts are closer than the Rest hours in Period")
def _rest_hours(context: RuleContext) -> Iterator[Rule]:
    ward = context.ward
    if context.name not in ward.weights:  # A benchmark's shifts are no spans of time.
        return
    shifts = measures.shifts_worked(ward)
    remark = ", which holds where Period gives no Rest hours" if ward.is_rest_default else ""
    fields = context.for_everyone()
    yield RestBetweenShifts(**fields, of=shifts, rest=ward.min_rest, remark=remark)
    if fields["weight"] != MUST:
        yield RestBetweenShifts(name=OVERLAP, weight=MUST, who=ward.everyone, of=shifts)


@named("Not followed by", MUST, "Each shift on the day after one that it may not follow")
def _not_followed_by(context: RuleContext) -> Iterator[Rule]:
    patterns = []
    for before, shift in context.ward.shifts.items():
        for after in sorted(set(shift.not_followed_by)):
            reason = f"works {after} after {before}, which it may not follow"
            patterns.append(_succession(before, after, reason))
    yield Never(**context.for_everyone(), patterns=tuple(patterns))


@named("Min in a row", 15, "Each day too few in a run of one shift")
def _min_in_a_row(context: RuleContext) -> Iterator[Rule]:
    for shift in context.ward.shifts.values():
        if shift.min_run is not None:
            days = measures.shifts_called(shift.name)
            yield ShortestRun(**context.for_everyone(), of=days, length=shift.min_run)


@named("Max in a row", 60, "Each day too many in a run of one shift")
def _max_in_a_row(context: RuleContext) -> Iterator[Rule]:
    for shift in context.ward.shifts.values():
        if shift.max_run is not None:
            days = measures.shifts_called(shift.name)
            yield LongestRun(**context.for_everyone(), of=days, length=shift.max_run)


@named(
    "Hours per week",
    200,
    "For 8 hours off target, beyond half a shift; twice as far costs four times as much",
)
def _hours_per_week(context: RuleContext) -> Iterator[Rule]:
    for fields in context.for_posts(lambda post: post.terms.minutes_per_week is not None):
        yield HoursTarget(**fields)


@named("Min hours", 10, "Each hour below Min hours")
def _min_hours(context: RuleContext) -> Iterator[Rule]:
    worked = measures.hours_paid(context.ward)
    for fields, minutes, _ in context.by_term(lambda post: post.terms.min_minutes):
        yield Limit(**fields, measure=worked, low=minutes)


@named("Max hours", MUST, "Each hour above Max hours")
def _max_hours(context: RuleContext) -> Iterator[Rule]:
    worked = measures.hours_paid(context.ward)
    for fields, minutes, _ in context.by_term(lambda post: post.terms.max_minutes):
        yield Limit(**fields, measure=worked, high=minutes, lowered=True)


@named("Min shifts", 50, "Each shift below Min shifts")
def _min_shifts(context: RuleContext) -> Iterator[Rule]:
    shifts = measures.shifts_worked(context.ward)
    for fields, least, person in context.by_term(lambda post: post.terms.min_shifts):
        yield Limit(**fields, measure=shifts, low=least, carried=person.past.shifts)


@named("Max shifts", 80, "Each shift above Max shifts")
def _max_shifts(context: RuleContext) -> Iterator[Rule]:
    shifts = measures.shifts_worked(context.ward)
    for fields, most, person in context.by_term(lambda post: post.terms.max_shifts):
        yield Limit(**fields, measure=shifts, high=most, lowered=True, carried=person.past.shifts)


@named("Max of one shift", MUST, "Each shift above a limit such as Max Night")
def _max_of_one_shift(context: RuleContext) -> Iterator[Rule]:
    for shift in context.ward.shifts:
        for fields, most, _ in context.by_term(partial(_most_of_shift, shift)):
            yield Limit(**fields, measure=measures.shifts_called(shift), high=most)


def _most_of_shift(shift: str, post: Post) -> int | None:
    return post.terms.max_of_shift.get(shift)


@named("Min days in a row", 80, "Each day too few in a run of working days")
def _min_days_in_a_row(context: RuleContext) -> Iterator[Rule]:
    working_days = measures.working_days(context.ward)
    for fields, days, _ in context.by_term(lambda post: post.terms.min_work_run):
        yield ShortestRun(**fields, of=working_days, length=days)


@named("Max days in a row", MUST, "Each day too many in a run of working days")
def _max_days_in_a_row(context: RuleContext) -> Iterator[Rule]:
    working_days = measures.working_days(context.ward)
    for fields, days, _ in context.by_term(lambda post: post.terms.max_work_run):
        yield LongestRun(**fields, of=working_days, length=days)


@named("Min days off in a row", 40, "Each day too few in a run of days off")
def _min_days_off_in_a_row(context: RuleContext) -> Iterator[Rule]:
    for fields, days, _ in context.by_term(lambda post: post.terms.min_rest_run):
        yield ShortestRun(**fields, of=measures.days_off(context.ward), length=days)


@named("Max days off in a row", 10, "Each day too many in a run of days off")
def _max_days_off_in_a_row(context: RuleContext) -> Iterator[Rule]:
    for fields, days, _ in context.by_term(lambda post: post.terms.max_rest_run):
        yield LongestRun(**fields, of=measures.days_off(context.ward), length=days)


@named("Max weekends", 80, "Each weekend above Max weekends; either day counts")
def _max_weekends(context: RuleContext) -> Iterator[Rule]:
    weekends = measures.weekends_worked(context.ward)
    for fields, most, person in context.by_term(lambda post: post.terms.max_weekends):
        if person.past.weekends:
            yield Limit(**fields, measure=weekends, high=most, carried=person.past.weekends)
        else:
            yield limit_on(context.ward, fields, weekends, None, None, most)


@named("Whole weekends", 70, "Each weekend of which only a part is worked, if the contract minds")
def _whole_weekends(context: RuleContext) -> Iterator[Rule]:
    parts = tuple(_parts_of_a_weekend(context.ward))
    for fields in context.for_posts(lambda post: post.terms.whole_weekends):
        yield Never(**fields, patterns=parts)


def _parts_of_a_weekend(ward: WardModel) -> Iterator[Pattern]:
    """Each weekend's first change between work and a day off. Leave is neither."""
    weekend = ward.week.weekend
    leave, off = ward.leave_values, ward.off_values
    for first, change in combinations(range(len(weekend)), 2):
        for before, after, worked in ((ward.work, off, first), (off, ward.work, change)):
            steps = (*[leave] * first, before, *[before | leave] * (change - first - 1), after)
            reason = f"works {DAY_NAMES[weekend[worked]]}, but not the whole weekend"
            yield Pattern(steps, reason, ward.calendar.weekend_starts, marked=worked)


@named("Night before leave", 30, "Each night that runs into a day of leave")
def _night_before_leave(context: RuleContext) -> Iterator[Rule]:
    period = frozenset(range(context.ward.days))
    patterns = [
        Pattern(
            (frozenset({night}), context.ward.leave_values),
            f"works {night} into a day of leave",
            period,
            marked=0,
        )
        for night in sorted(map(str, context.ward.nights))
    ]
    yield Never(**context.for_everyone(), patterns=tuple(patterns))


@named("Fair nights", 20, "For one night above the fair share; two cost four times as much")
def _fair_nights(context: RuleContext) -> Iterator[Rule]:
    nights = measures.nights_worked(context.ward)
    yield FairShare(**context.for_everyone(), measure=nights, title=NIGHTS)


@named("Fair weekends", 30, "For one weekend above the fair share; two cost four times as much")
def _fair_weekends(context: RuleContext) -> Iterator[Rule]:
    weekends = measures.weekends_worked(context.ward)
    yield FairShare(**context.for_everyone(), measure=weekends, title=WEEKENDS)


@named(
    "Fair shifts",
    20,
    "For one shift above an even share, where nobody has Hours per week; two cost four times that",
)
def _fair_shifts(context: RuleContext) -> Iterator[Rule]:
    ward = context.ward
    posts = (post for person in ward.people.values() for post in person.posts_in(range(ward.days)))
    if context.weight and all(post.terms.minutes_per_week is None for post in posts):
        shifts = measures.shifts_worked(ward)
        yield FairShare(**context.for_everyone(), measure=shifts, title=SHIFTS, evenly=True)


@named("Fair wishes", 10, "For a person's second refused wish; a third makes it four times as much")
def _fair_wishes(context: RuleContext) -> Iterator[Rule]:
    yield FairRefusals(**context.for_everyone())


@named("Lone shifts", 40, "Each shift between two free days, where no Min days in a row is set")
def _lone_shifts(context: RuleContext) -> Iterator[Rule]:
    shifts = frozenset(
        shift.name
        for shift in context.ward.shifts.values()
        if not shift.on_request and (shift.end or 0) - (shift.start or 0) < _ALONE_ANYWAY
    )
    free = context.ward.free
    lone = Pattern((free, shifts, free), "works a single shift between free days", marked=1)
    for fields in context.for_posts(_has_no_min_work_run):
        yield Never(**fields, patterns=(lone,))


@named(
    "Day and night flips",
    15,
    "Each change between days and nights without a break, where no Min days in a row is set",
)
def _day_and_night_flips(context: RuleContext) -> Iterator[Rule]:
    nights = context.ward.nights
    days = context.ward.work - nights
    flips = (
        Pattern((days, nights), "goes from days straight to nights"),
        Pattern((nights, days), "goes from nights straight to days"),
    )
    for fields in context.for_posts(_has_no_min_work_run):
        yield Never(**fields, patterns=flips)


@named(
    "Day after nights",
    100,
    "Each day shift after only one free day from nights, where no Min days off in a row is set",
)
def _day_after_nights(context: RuleContext) -> Iterator[Rule]:
    nights = context.ward.nights
    too_soon = Pattern(
        (nights, context.ward.free, context.ward.work - nights),
        "works days after one free day from nights",
    )
    for fields in context.for_posts(lambda post: not post.bank and post.terms.min_rest_run is None):
        yield Never(**fields, patterns=(too_soon,))


@named(
    "Even weeks",
    50,
    "Each shift beyond one more or fewer than a usual week's, where no Min days in a row is set",
)
def _even_weeks(context: RuleContext) -> Iterator[Rule]:
    ward = context.ward
    shifts_worked = measures.shifts_worked(ward)
    for fields, (low, high), _ in context.by_term(partial(_shifts_in_a_week, ward)):
        yield WindowLimit(**fields, measure=shifts_worked, per=Per("week"), low=low, high=high)


def _shifts_in_a_week(ward: WardModel, post: Post) -> tuple[int, int] | None:
    """The fewest and the most."""
    shifts = [ward.shifts[name] for name in post.terms.shifts or ward.shifts]
    lengths = [shift.minutes for shift in shifts if shift.minutes and not shift.on_request]
    minutes = post.terms.minutes_per_week
    if not (lengths and minutes and _has_no_min_work_run(post)):
        return None
    return max(ceil(minutes / max(lengths) - 1), 0), floor(minutes / min(lengths) + 1)


@named("Days in lieu", 5, "Each day that an earned day off waits to be given")
def _days_in_lieu(context: RuleContext) -> Iterator[Rule]:
    for kind in context.ward.days_off.values():
        if kind.earned_on is not None:
            yield GivenSoon(**context.for_everyone(), kind=kind)
