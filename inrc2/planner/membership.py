"""Whom a rule is about, day by day. That changes where a person changes their post."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from inrc2.planner.model import Person, Post, RuleFields, WardModel

T = TypeVar("T")


@dataclass(frozen=True)
class Members:
    days: Mapping[str, frozenset[int] | None]  # By name: when they are members. None is always.

    @property
    def names(self) -> frozenset[str]:
        return frozenset(self.days)

    def on(self, day: int) -> frozenset[str]:
        return frozenset(name for name, days in self.days.items() if days is None or day in days)

    def rule_fields(self, name: str, weight: float) -> Iterator[RuleFields]:
        """Of one rule for each set of people who are members on the same days."""
        by_days = defaultdict(set)
        for member, days in self.days.items():
            by_days[days].add(member)
        for days, who in by_days.items():
            yield RuleFields(name=name, weight=weight, who=frozenset(who), during=days)


def members_of(ward: WardModel, is_member: Callable[[Person, Post], bool]) -> Members:
    """Those who are members on some day of the period."""
    days: dict[str, frozenset[int] | None] = {}
    for name, person in ward.people.items():
        if all(is_member(person, post) for post in person.posts):
            days[name] = None
        elif any(is_member(person, post) for post in person.posts_in(range(ward.days))):
            reach = ward.calendar.in_reach
            days[name] = frozenset(day for day in reach if is_member(person, person.post_on(day)))
    return Members(days)


def days_in_post(
    ward: WardModel, person: Person, holds: Callable[[Post], bool]
) -> frozenset[int] | None:
    """For a contract's rules. None if every post in the period holds it."""
    if all(map(holds, person.posts_in(range(ward.days)))):
        return None
    return frozenset(day for day in ward.calendar.in_reach if holds(person.post_on(day)))


def by_term(
    ward: WardModel, name: str, weight: float, term: Callable[[Post], T | None]
) -> Iterator[tuple[RuleFields, T, Person]]:
    """One rule's fields for each person, and each value that their posts give this term."""
    for person in ward.people.values():
        for value in dict.fromkeys(map(term, person.posts_in(range(ward.days)))):
            if value is not None:
                during = days_in_post(ward, person, partial(_gives, term, value))
                who = frozenset({person.name})
                yield RuleFields(name=name, weight=weight, who=who, during=during), value, person


def _gives(term: Callable[[Post], object], value: object, post: Post) -> bool:
    return term(post) == value
