"""A ward for one period: people, shifts, dates and a list of rules. Every reader makes one.

Days count from 0, the period's first, and the past's are negative. Lengths of time are minutes.
A day's *value* is a shift's name, OFF, LEAVE, or the name of a kind of day off.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import groupby, takewhile
from math import inf
from typing import Any, ClassVar, NotRequired, TypedDict, TypeVar

from inrc2.planner.calendar import WardCalendar, WeekShape
from inrc2.planner.clock import Span, WardClock

T = TypeVar("T")

Value = str | None
Values = frozenset[Value]
Grid = Mapping[str, Sequence[str | None]]  # By person: each day's shift, or None.

OFF = None
LEAVE = "\tLeave"  # No shift's name can hold a tab.
SICK = "\tSick"  # Only in what is read and written. Rules see the value that it took.
UNKNOWN = "\tUnknown"  # A day before the past that we know, or after the period.
MUST = inf  # The weight of a hard rule.


def value_name(value: Value) -> str:
    return {OFF: "Off", LEAVE: "Leave", SICK: "Sick", UNKNOWN: "any day"}.get(value) or str(value)


@dataclass(frozen=True)
class Shift:
    name: str
    minutes: int = 0  # Paid.
    start: int | None = None  # After midnight.
    end: int | None = None  # After the same midnight, so perhaps more than a day.
    night: bool = False
    on_request: bool = False  # Given only where a wish or a pin asks for it.
    counts_as: tuple[str, ...] = ()  # Other shifts whose demand it meets.
    min_run: int | None = None  # Days in a row.
    max_run: int | None = None
    not_followed_by: tuple[str, ...] = ()  # Shifts that may not come the next day.
    unpaid_break: Span | None = None  # It splits the shift. After the same midnight.

    @property
    def duty(self) -> tuple[Span, ...]:
        """Empty where a source gives no times."""
        if self.start is None or self.end is None:
            return ()
        if not self.unpaid_break:
            return (Span(self.start, self.end),)
        return Span(self.start, self.unpaid_break.start), Span(self.unpaid_break.end, self.end)


@dataclass(frozen=True)
class DayOff:
    """A kind of free day that a ward tells apart, such as the statutory weekly one."""

    name: str
    minutes: int | None = None  # Paid.
    is_leave: bool = False
    earned_on: frozenset[int] | None = None  # A shift on one of these days earns one.


@dataclass(frozen=True)
class ContractTerms:
    """What a person's contract says. None sets no limit, and totals are over the whole period."""

    minutes_per_week: int | None = None  # A target.
    min_minutes: int | None = None
    max_minutes: int | None = None
    min_shifts: int | None = None
    max_shifts: int | None = None
    max_of_shift: Mapping[str, int] = field(default_factory=dict)  # By the shift's name.
    min_work_run: int | None = None  # Working days in a row.
    max_work_run: int | None = None
    min_rest_run: int | None = None  # Days off in a row.
    max_rest_run: int | None = None
    max_weekends: int | None = None
    whole_weekends: bool = False
    shifts: Sequence[str] = ()  # The only ones that they work, if any are named.
    supernumerary: bool = False
    cost_per_shift: float = 0


@dataclass(frozen=True)
class Past:
    """What is known on the eve of the period.

    A run that began before the `known` days is never too short, as nobody can tell.
    """

    ALL: ClassVar[int] = 10**9  # As `known`: every run's start is.

    days: tuple[Value, ...] = ()  # The last of them is the eve.
    known: int = 0
    # The runs that are open. An official history tells these, but only the last of the days.
    run: int = 0
    work_run: int = 0
    # What an official history has already counted against the contract's limits.
    shifts: int = 0
    weekends: int = 0
    leave: frozenset[int] = frozenset()

    @classmethod
    def of(cls, days: Sequence[Value], work: Values, leave: Values) -> "Past":
        backwards = days[::-1]
        run = next((len(list(same)) for _, same in groupby(backwards)), 0)
        work_run = len(list(takewhile(lambda value: value in work, backwards)))
        on_leave = frozenset(day for day in range(-len(days), 0) if days[day] in leave)
        return cls(tuple(days), len(days), run, work_run, leave=on_leave)

    def on(self, day: int) -> Value:
        return self.days[day] if -day <= len(self.days) else UNKNOWN


@dataclass(frozen=True)
class Future:
    """What is settled after the period: leave, pins and hard wishes."""

    possible: Mapping[int, Values] = field(default_factory=dict)  # On other days, anything is.
    leave: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Balance:
    """What earlier periods left above the target or the fair share."""

    minutes: int = 0
    refusals: float = 0
    shares: Mapping[str, float] = field(default_factory=dict)  # By a fair share's title.


@dataclass(frozen=True)
class Post:
    """One row of Staff: what a person is from some day on, until their next post begins."""

    since: float  # The first one has always held.
    skills: tuple[str, ...]
    contract: str
    groups: tuple[str, ...]
    terms: ContractTerms
    workload: float | None = None  # As if it lasted for the whole period.
    supernumerary: bool = False

    @property
    def bank(self) -> bool:
        """Bank or agency staff are paid by the shift, and stand outside all fair shares."""
        return bool(self.terms.cost_per_shift)


@dataclass(frozen=True)
class Person:
    """With several posts in the period, the skills are all of theirs, and the terms the last's."""

    name: str
    skills: tuple[str, ...] = ()
    contract: str = ""
    past: Past = Past()
    balance: Balance = Balance()
    leave: frozenset[int] = frozenset()
    pins: Mapping[int, str | None] = field(default_factory=dict)
    workload: float | None = None  # The minutes that their contract stands for in this period.
    groups: tuple[str, ...] = ()
    supernumerary: bool = False  # Works, but meets no demand.
    terms: ContractTerms = field(default_factory=ContractTerms)
    # By day: the value that sickness took. All rules on the person read the day as that, so they
    # owe nothing for it. It is LEAVE, and among `leave`, where no roster had been made.
    sick: Mapping[int, Value] = field(default_factory=dict)
    leave_minutes: Mapping[int, int] = field(default_factory=dict)  # Where not worth the usual.
    unemployed: frozenset[int] = frozenset()  # Before From and after Until. They are among `leave`.
    future: Future = Future()
    leave_kinds: Mapping[int, str] = field(default_factory=dict)  # Where it is no plain leave.
    part_leave_minutes: Mapping[int, int] = field(default_factory=dict)  # For part of a day.
    pinned_skills: Mapping[int, str] = field(default_factory=dict)  # Where a pin names one.
    owed: Mapping[str, int] = field(default_factory=dict)  # Earned days off on the eve, by kind.
    several_posts: tuple[Post, ...] = ()  # In date order. Empty for someone with one.

    @cached_property
    def posts(self) -> tuple[Post, ...]:
        only = Post(-inf, self.skills, self.contract, self.groups, self.terms)
        return self.several_posts or (
            replace(only, workload=self.workload, supernumerary=self.supernumerary),
        )

    def post_on(self, day: int) -> Post:
        if not self.several_posts:
            return self.posts[0]
        return next(post for post in reversed(self.posts) if post.since <= day)

    def posts_in(self, days: range) -> list[Post]:
        later = [post for post in self.posts if days.start < post.since < days.stop]
        return [self.post_on(days.start), *later]

    def is_on_leave(self, day: int) -> bool:
        return day in self.leave or day in self.past.leave or day in self.future.leave

    def is_away(self, day: int) -> bool:
        return self.is_on_leave(day) or day in self.sick

    def leave_value(self, day: int) -> str:
        return self.leave_kinds.get(day, LEAVE)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """Each kind of rule has a module in `rules/`."""

    name: str  # By which costs and messages call it.
    weight: float  # Of violating it once. MUST makes it hard, and 0 turns it off.
    who: frozenset[str]
    during: frozenset[int] | None = None  # The days on which they are of `who`. None is always.

    @property
    def looks_back(self) -> int:
        """The days before the period that it can look at."""
        return 0

    def applies_on(self, day: int) -> bool:
        return self.during is None or day in self.during


class RuleFields(TypedDict):
    """The fields that every rule has, as in `Limit(**fields, ...)`."""

    name: str
    weight: float
    who: frozenset[str]
    during: NotRequired[frozenset[int] | None]


@dataclass(frozen=True)
class WardModel:
    name: str
    days: int
    first_day: date | None  # Without one, the period starts on a Monday.
    shifts: Mapping[str, Shift]
    people: Mapping[str, Person]
    rules: tuple[Rule, ...] = ()
    weights: Mapping[str, float] = field(default_factory=dict)  # Of the named rules.
    holidays: Mapping[int, str] = field(default_factory=dict)  # Each one's name, by day.
    first_week: int = 0  # For naming days that have no dates.
    first_competition: bool = False  # Its roster can be written as that competition's solution.
    time_zone: str = ""  # Such as Europe/Oslo, if it is known.
    min_rest: int = 0  # The minutes between two shifts that the rule Rest hours asks for.
    is_named: bool = True  # Else its name is that of its file.
    week: WeekShape = field(default_factory=WeekShape)
    is_rest_default: bool = False  # The planner gave no `min_rest`.
    days_off: Mapping[str, DayOff] = field(default_factory=dict)
    own_codes: Mapping[Value, str] = field(default_factory=dict)  # What the planner calls them.
    # By name: why a hard rule that the planner wrote applies to nothing in this period.
    idle_rules: Mapping[str, str] = field(default_factory=dict)

    def rules_of(self, name: str, kind: type[T]) -> list[T]:
        """A person's rules of one kind, those that are turned off included."""
        return [rule for rule in self._rules_by_person[name] if isinstance(rule, kind)]

    def derived(self, compute: Callable[..., T], *arguments: Hashable) -> T:
        """`compute(ward, *arguments)`, which is computed once for each ward."""
        key = compute, arguments
        if key not in self._derived:
            self._derived[key] = compute(self, *arguments)
        result: T = self._derived[key]
        return result

    @cached_property
    def work(self) -> Values:
        return frozenset(self.shifts)

    @cached_property
    def leave_values(self) -> Values:
        return frozenset({LEAVE, *(kind.name for kind in self.days_off.values() if kind.is_leave)})

    @cached_property
    def off_values(self) -> Values:
        """The days off that a roster gives."""
        return self.free - self.leave_values

    @cached_property
    def free(self) -> Values:
        return frozenset({OFF, LEAVE, *self.days_off})

    @cached_property
    def values(self) -> Values:
        return self.work | self.free

    def possible_after(self, person: Person, day: int) -> Values:
        """On a day after the period."""
        return person.future.possible.get(day, self.values)

    @cached_property
    def nights(self) -> Values:
        return frozenset(name for name, shift in self.shifts.items() if shift.night)

    @cached_property
    def everyone(self) -> frozenset[str]:
        return frozenset(self.people)

    @cached_property
    def clock(self) -> WardClock:
        duty = {name: shift.duty for name, shift in self.shifts.items()}
        return WardClock(self.first_day, self.time_zone, duty)

    @cached_property
    def calendar(self) -> WardCalendar:
        return WardCalendar(self.first_day, self.days, self.week, self.first_week)

    @cached_property
    def _rules_by_person(self) -> dict[str, list[Rule]]:
        rules: dict[str, list[Rule]] = {name: [] for name in self.people}
        for rule in self.rules:
            for name in rule.who:
                rules[name].append(rule)
        return rules

    @cached_property
    def _derived(self) -> dict[Hashable, Any]:
        return {}
