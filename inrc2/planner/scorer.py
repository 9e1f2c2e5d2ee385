"""A ward's reference scorer: each rule evaluates the roster, in plain Python."""

from collections.abc import Mapping

from inrc2.errors import InputError, quoted
from inrc2.official.model import checks
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.roles import best_roles, skills_filled
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cover import Roles, cover_of
from inrc2.planner.rules.presence import group_rules
from inrc2.planner.ward_roster import WardRoster, row_of


def evaluate(ward: WardModel, roster: Grid, roles: Roles | None = None) -> Verdict:
    """Without `roles`, people fill the best ones."""
    check_grid(ward, roster)
    roles = roles or best_roles(ward, roster)
    violations = list(cover_of(ward).evaluate(ward, roles))
    everyone = days_of(ward, roster, roles)
    for days in everyone.values():
        violations += person_violations(days)
    for rule in group_rules(ward):
        violations += rule.evaluate(everyone)
    return verdict_of(ward, violations)


def verdict_of(ward: WardModel, violations: list[Breach]) -> Verdict:
    broken = {violation.rule for violation in violations}
    idle = (f"{name}, as {why}" for name, why in ward.idle_rules.items() if name not in broken)
    return Verdict(tuple(violations), tuple(idle))


def days_of(ward: WardModel, roster: Grid, roles: Roles) -> dict[str, PersonDays]:
    return {
        name: PersonDays(
            ward, person, row_of(roster, name), skills_filled(ward, roster, roles, name)
        )
        for name, person in ward.people.items()
    }


def person_violations(days: PersonDays) -> list[Breach]:
    """All that depends on one person's row alone."""
    rules = [rule for rule in days.ward.rules_of(days.person.name, PersonalRule) if rule.weight]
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
    if isinstance(roster, WardRoster):
        _check_days_off_and_skills(ward, roster)


def _check_days_off_and_skills(ward: WardModel, roster: WardRoster) -> None:
    skills = [skill for skill in cover_of(ward).skills if skill]
    tables = ("day off", roster.days_off, ward.days_off), ("skill", roster.skills, skills)
    for what, table, known in tables:
        for name, row in table.items():
            checks.known(name, ward.people, "person", None)
            if len(row) != ward.days:
                raise InputError(f"{name!r} must have a {what} or None on {ward.days} days")
            for word in filter(None, row):
                checks.known(word, known, what, None)
    for name, person in ward.people.items():
        for day, kind in enumerate(row_of(roster, name)):
            if kind in ward.leave_values and day not in person.leave:
                when = ward.calendar.day_name(day)
                raise InputError(f"{name!r} has {kind} on {when}, but no wish or pin gives it")
