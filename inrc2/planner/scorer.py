"""A ward's reference scorer: each rule evaluates the roster, in plain Python."""

from collections.abc import Mapping, Sequence

from inrc2.errors import InputError, quoted
from inrc2.official.model import checks
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.model import Grid, Person, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cover import Roles, cover_of
from inrc2.planner.rules.presence import group_rules


def evaluate(ward: WardModel, roster: Grid, roles: Roles | None = None) -> Verdict:
    """Without `roles`, people fill the best ones."""
    check_grid(ward, roster)
    cover = cover_of(ward)
    violations = list(cover.evaluate(ward, roles or cover.best_roles(ward, roster)))
    for name, person in ward.people.items():
        violations += person_violations(ward, person, roster[name])
    everyone = days_of(ward, roster)
    for rule in group_rules(ward):
        violations += rule.evaluate(everyone)
    return Verdict(tuple(violations))


def days_of(ward: WardModel, roster: Grid) -> dict[str, PersonDays]:
    return {name: PersonDays(ward, person, roster[name]) for name, person in ward.people.items()}


def person_violations(
    ward: WardModel, person: Person, schedule: Sequence[str | None]
) -> list[Breach]:
    """All that depends on one person's row alone."""
    days = PersonDays(ward, person, schedule)
    rules = [rule for rule in ward.rules_of(person.name, PersonalRule) if rule.weight]
    return [violation for rule in rules for violation in rule.evaluate(days)]


def check_grid(ward: WardModel, roster: Grid) -> None:
    if not isinstance(roster, Mapping):
        raise InputError(f"a roster must give a list for each name, not {quoted(roster)}")
    for name in roster:
        checks.known(name, ward.people, "person", None)
    for name in ward.people:
        if len(roster.get(name, ())) != ward.days:
            raise InputError(f"the roster must give {name!r} a shift or None on {ward.days} days")
        for shift in filter(None, roster[name]):
            checks.known(shift, ward.shifts, "shift", None)
