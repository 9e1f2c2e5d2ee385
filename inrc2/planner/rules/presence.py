"""Rules on who of a group is present together, in any role. They become linking constraints."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Ints
from inrc2.horizon.problem import HARD_COST, LinkingConstraint
from inrc2.planner.compiling.tables import ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import MUST, Rule, Values, WardModel
from inrc2.planner.rules.base import new_violation, one_day
from inrc2.planner.words import either, listed

PRESENCE = 10 * HARD_COST  # Between cover, which gives way first, and a person's own rules.
_FEW_TO_SPARE = 1
_DAYS_KEPT_READY = 2  # The usual rest after nights.


class Occasion(NamedTuple):
    day: int
    values: Values  # Who has one of these is present.
    called: str  # Such as "on Night".
    overnight: Values = frozenset()  # So is who had one of these on the day before.

    def amounts(self, tables: ScheduleTables) -> Ints:
        """[day from its first on, value]: 1 where the person is present."""
        today = tables.presence(self.day, self.values)
        if not self.overnight:
            return today[None]
        return np.array([tables.presence(self.day - 1, self.overnight), today])

    @property
    def first_day(self) -> int:
        return self.day - 1 if self.overnight else self.day


@dataclass(frozen=True, kw_only=True)
class GroupRule(Rule):
    @property
    def joins(self) -> frozenset[str]:
        """The people who must be planned together."""
        return self.who

    def evaluate(
        self, everyone: Mapping[str, PersonDays], days: Collection[int] | None = None
    ) -> Iterator[Breach]:
        """With `days`, only what the values on those bear on."""
        raise NotImplementedError

    def compile(self, staff_tables: list[ScheduleTables]) -> Iterator[LinkingConstraint]:
        raise NotImplementedError

    def look_ahead(self, staff_tables: list[ScheduleTables]) -> None:
        """Asks people to end the period so that the next can keep this rule."""


@dataclass(frozen=True, kw_only=True)
class _OnOccasions(GroupRule):
    occasions: tuple[Occasion, ...]
    hard_cost: float = PRESENCE

    def evaluate_occasion(
        self, occasion: Occasion, everyone: Mapping[str, PersonDays]
    ) -> Iterator[Breach]:
        raise NotImplementedError

    def evaluate(
        self, everyone: Mapping[str, PersonDays], days: Collection[int] | None = None
    ) -> Iterator[Breach]:
        for occasion in self.occasions:
            if days is None or occasion.day in days or occasion.first_day in days:
                yield from self.evaluate_occasion(occasion, everyone)

    def _constraint_weight(self) -> float:
        return self.hard_cost if self.weight == MUST else self.weight


def present(
    names: frozenset[str], occasion: Occasion, everyone: Mapping[str, PersonDays]
) -> list[str]:
    def is_present(days: PersonDays) -> bool:
        if days.seen_on(occasion.day) in occasion.values:
            return True
        return bool(occasion.overnight) and days.seen_on(occasion.day - 1) in occasion.overnight

    return sorted(name for name in names if is_present(everyone[name]))


@dataclass(frozen=True, kw_only=True)
class Headcount(_OnOccasions):
    """None sets no limit."""

    group: str  # What the planner called `who`.
    low: int | None = None
    high: int | None = None
    planned_with: frozenset[str] = frozenset()  # Those who are of the group on other days.

    @property
    def joins(self) -> frozenset[str]:
        return self.who | self.planned_with

    def evaluate_occasion(
        self, occasion: Occasion, everyone: Mapping[str, PersonDays]
    ) -> Iterator[Breach]:
        names = present(self.who, occasion, everyone)
        too_few = 0 if self.low is None else self.low - len(names)
        too_many = 0 if self.high is None else len(names) - self.high
        for limit, beyond, bound in ((self.low, too_few, "least"), (self.high, too_many, "most")):
            if beyond <= 0:
                continue
            if names:
                has = f"{listed(names)} {'is' if len(names) == 1 else 'are'} {occasion.called}"
                reason = f"{has}; at {bound} {limit} of {self.group} wanted"
            else:
                reason = f"Nobody of {self.group} is {occasion.called}; at least {limit} wanted"
            violation = new_violation(self.name, self.weight, beyond, reason, one_day(occasion.day))
            yield replace(violation, people=tuple(names))

    def look_ahead(self, staff_tables: list[ScheduleTables]) -> None:
        """All of a small group could end the period needing rest. So enough of them must not."""
        members = [tables for tables in staff_tables if tables.person.name in self.who]
        if self.weight != MUST or not self.low:
            return
        to_spare = len(members) - self.low
        if not 0 < to_spare <= _FEW_TO_SPARE:
            return
        ward = members[0].ward
        # They take it in turn, from period to period.
        turn = ward.first_day.toordinal() // ward.days if ward.first_day else 0
        for ahead in range(_DAYS_KEPT_READY):
            week_before = ward.days + ahead - 7
            like_it = [occasion for occasion in self.occasions if occasion.day == week_before]
            if len(like_it) != 1:  # One person cannot stand ready for several shifts.
                continue
            for place in range(self.low):
                tables = members[(turn + place) % len(members)]
                tables.bar_ahead(ward.days + ahead, ~tables.among(like_it[0].values))

    def compile(self, staff_tables: list[ScheduleTables]) -> Iterator[LinkingConstraint]:
        members = _tables_by_nurse(staff_tables, self.who)
        weight = self._constraint_weight()
        for occasion in self.occasions:
            amounts = {nurse: occasion.amounts(tables) for nurse, tables in members.items()}
            yield LinkingConstraint(occasion.first_day, amounts, self.low, self.high, weight)


@dataclass(frozen=True, kw_only=True)
class Escort(_OnOccasions):
    """Each person of `who` is present only if one of the `escorts` is."""

    escorts: frozenset[str]
    escort_words: tuple[str, ...]

    @property
    def joins(self) -> frozenset[str]:
        return self.who | self.escorts

    def evaluate_occasion(
        self, occasion: Occasion, everyone: Mapping[str, PersonDays]
    ) -> Iterator[Breach]:
        escorts = present(self.escorts, occasion, everyone)
        for name in present(self.who, occasion, everyone):
            if escorts in ([], [name]):
                reason = f"is {occasion.called} without {either(self.escort_words)}"
                shift = everyone[name].schedule[occasion.day]
                yield new_violation(
                    self.name, self.weight, 1, reason, one_day(occasion.day), name, shift
                )

    def compile(self, staff_tables: list[ScheduleTables]) -> Iterator[LinkingConstraint]:
        """The person, less their escorts, is at most 0."""
        escorts = _tables_by_nurse(staff_tables, self.escorts)
        escorted = _tables_by_nurse(staff_tables, self.who)
        weight = self._constraint_weight()
        for occasion in self.occasions:
            against = {nurse: -occasion.amounts(tables) for nurse, tables in escorts.items()}
            for nurse, tables in escorted.items():
                amounts = against | {nurse: occasion.amounts(tables)}
                yield LinkingConstraint(occasion.first_day, amounts, None, 0, weight)


def _tables_by_nurse(
    staff_tables: list[ScheduleTables], names: frozenset[str]
) -> dict[int, ScheduleTables]:
    """Of these people, by their place in the horizon problem."""
    numbered = enumerate(staff_tables)
    return {nurse: tables for nurse, tables in numbered if tables.person.name in names}


def group_rules(ward: WardModel) -> list[GroupRule]:
    """Those that are turned on, and name anyone."""
    rules = (rule for rule in ward.rules if isinstance(rule, GroupRule))
    return [rule for rule in rules if rule.weight and rule.joins]
