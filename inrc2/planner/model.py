"""A ward's plan for one period. Workbooks, official instances and benchmark files become one.

Days count from 0, the period's first. Lengths of time are minutes. None sets no limit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from inrc2.official.model import DAYS
from inrc2.planner.rules import MUST, Rule

OFF = None
LEAVE = "\tLeave"  # Among shifts' names, none of which can hold a tab.
ANYONE = ""  # In place of a skill.
DAY = 24 * 60
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905

Grid = Mapping[str, Sequence[str | None]]  # By person: each day's shift, or None.


class Limits(NamedTuple):
    low: int | None = None
    high: int | None = None


@dataclass(frozen=True)
class Shift:
    name: str
    minutes: int = 0  # Paid.
    start: int | None = None  # After midnight.
    end: int | None = None  # After the same midnight, so perhaps more than a day.
    night: bool = False
    run: Limits = Limits()
    not_followed_by: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Contract:
    name: str = ""
    minutes_per_week: int | None = None
    minutes: Limits = Limits()
    shifts: Limits = Limits()
    work_run: Limits = Limits()
    rest_run: Limits = Limits()
    max_weekends: int | None = None
    whole_weekends: bool = False
    max_of: tuple[tuple[str, int], ...] = ()  # By shift.


@dataclass(frozen=True)
class Past:
    """What is open on the eve of the period. A run that began before the `known` days is never too
    short, as nobody can tell."""

    last: str | None = OFF
    run: int = 0
    work_run: int = 0
    known: int = 0
    # Already counted against the contract's limits.
    shifts: int = 0
    weekends: int = 0


@dataclass(frozen=True)
class Balance:
    """What earlier periods left above the target or the fair share."""

    minutes: int = 0
    nights: float = 0
    weekends: float = 0
    refusals: float = 0


class Wish(NamedTuple):
    """To work a shift, or not to. Without a shift, to have the day off."""

    day: int
    shift: str | None
    wanted: bool
    weight: float

    def is_met(self, shift: str | None) -> bool:
        return shift is None if self.shift is None else (shift == self.shift) == self.wanted


@dataclass(frozen=True)
class Person:
    name: str
    skills: tuple[str, ...] = ()
    contract: Contract = Contract()
    past: Past = Past()
    balance: Balance = Balance()
    leave: frozenset[int] = frozenset()
    pins: Mapping[int, str | None] = field(default_factory=dict)
    wishes: tuple[Wish, ...] = ()


class Need(NamedTuple):
    """One day's demand for a shift and skill, and the cost of each person off the ideal."""

    minimum: int
    ideal: int
    maximum: int | None
    under: float
    over: float


@dataclass(frozen=True)
class Ward:
    """Staff, shifts, demand, wishes and rules for one period, as `read_ward` returns them."""

    name: str
    days: int
    first_day: date | None  # Without one, the period starts on a Monday.
    _shifts: tuple[Shift, ...] = field(repr=False)
    _people: tuple[Person, ...] = field(repr=False)
    _needs: Mapping[tuple[int, str, str], Need] = field(repr=False)  # By (day, shift, skill).
    _weights: Mapping[Rule, float] = field(repr=False)  # A rule that is left out costs nothing.
    _rest: int = field(default=0, repr=False)
    _first_week: int = field(default=0, repr=False)  # For naming days that have no dates.

    @property
    def staff(self) -> tuple[str, ...]:
        return tuple(self._person)

    @cached_property
    def _person(self) -> dict[str, Person]:
        return {person.name: person for person in self._people}

    @cached_property
    def _shift(self) -> dict[str, Shift]:
        return {shift.name: shift for shift in self._shifts}

    @cached_property
    def _skills(self) -> list[str]:
        """With ANYONE, if some demand is open to all or somebody has no skill."""
        held = [skill for person in self._people for skill in person.skills or [ANYONE]]
        return list(dict.fromkeys([*(skill for _, _, skill in self._needs), *held]))

    def _held(self, person: Person) -> tuple[str, ...]:
        return (*person.skills, ANYONE) if ANYONE in self._skills else person.skills

    def _weight(self, rule: Rule) -> float:
        return MUST if rule in (Rule.LEAVE, Rule.PINS) else self._weights.get(rule, 0)

    def _need(self, day: int, shift: str, skill: str) -> Need:
        if need := self._needs.get((day, shift, skill)):
            return need
        over = 4 * self._weight(Rule.EXTRA_STAFF)
        others = (self._needs.get((day, shift, other)) for other in self._skills)
        if skill == ANYONE and any(need and need.maximum is not None for need in others):
            # Or anyone could slip past the maximum for their skill by counting as nobody.
            return Need(0, 0, 0, 0, over)
        return Need(0, 0, None, 0, over)

    def _clash(self, before: str | None, after: str | None) -> list[Rule]:
        """The rules that two days in a row break."""
        if before not in self._shift or after not in self._shift:
            return []
        rest = self._rest_between(str(before), str(after))
        broken = {
            Rule.REST: rest is not None and rest < self._rest,
            Rule.NOT_FOLLOWED_BY: after in self._shift[str(before)].not_followed_by,
        }
        return [rule for rule in broken if broken[rule]]

    def _rest_between(self, before: str, after: str) -> int | None:
        end, start = self._shift[before].end, self._shift[after].start
        return None if end is None or start is None else DAY + start - end

    def _weekday(self, day: int) -> int:
        return (day + (self.first_day.weekday() if self.first_day else 0)) % 7

    def _date(self, day: int) -> date | None:
        return self.first_day + timedelta(day) if self.first_day else None

    def _day_name(self, day: int) -> str:
        weekday = DAYS[self._weekday(day)]
        if when := self._date(day):
            return f"{weekday} {when.day} {MONTHS[when.month - 1]}"
        return f"Week {self._first_week + day // 7 + 1} {weekday}"

    def _span(self, days: range) -> str:
        if len(days) > 1:
            return f"{self._day_name(days[0])} to {self._day_name(days[-1])}"
        return self._day_name(days.start)

    @cached_property
    def _weekends(self) -> list[range]:
        """The days of each weekend that lie in the period."""
        saturdays = (day for day in range(-1, self.days) if self._weekday(day) == 5)
        return [range(max(day, 0), min(day + 2, self.days)) for day in saturdays]


def hours(minutes: float) -> str:
    return f"{round(minutes / 60, 2):g}"


def counted(number: float, noun: str, plural: str = "") -> str:
    return f"{number:g} {noun if number == 1 else plural or noun + 's'}"
