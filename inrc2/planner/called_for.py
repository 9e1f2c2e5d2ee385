"""Kinds of day off that are neither leave nor earned. They are placed only where called for.

That is no rule of the scorer's: a planner may give one wherever they like.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from inrc2.planner.compiling.tables import FIXED, PERSONAL, ScheduleTables
from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import OFF, Person, Value, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.cell import asked_for
from inrc2.planner.rules.measures import LIMIT_RANK, Measure
from inrc2.planner.scorer import person_violations
from inrc2.planner.ward_roster import Entry


def _kinds_on_call(ward: WardModel) -> list[str]:
    kinds = ward.days_off.values()
    return [kind.name for kind in kinds if not kind.is_leave and kind.earned_on is None]


def _calling_rules(ward: WardModel, person: Person, kind: str) -> list[PersonalRule]:
    rules = ward.rules_of(person.name, PersonalRule)
    return [rule for rule in rules if rule.weight and rule.calls_for(ward, kind)]


def _given_days(ward: WardModel, person: Person, kind: str, standing: Sequence[Entry]) -> set[int]:
    row = ((day, entry.value) for day, entry in enumerate(standing))
    given = {*asked_for(ward, person), *person.sick.items(), *row}
    return {day for day, value in given if value == kind}


def bar_uncalled(tables: ScheduleTables, standing: Sequence[Entry]) -> None:
    """Those in the person's `standing` row may stay."""
    ward, person = tables.ward, tables.person
    for kind in _kinds_on_call(ward):
        given = _given_days(ward, person, kind, standing)
        most = sum(rule.calls_for(ward, kind) for rule in _calling_rules(ward, person, kind))
        if not most:
            other_days = [day for day in range(ward.days) if day not in given]
            tables.cost[other_days] += FIXED * tables.among({kind})
        elif most < inf and ward.days_off[kind].minutes:  # Or it would be used to fill up hours.
            measure = Measure("day", frozenset({kind}))
            beyond = np.maximum(measure.possible_totals(ward) - most - len(given), 0)
            measure.add_cost(tables, PERSONAL * beyond, (LIMIT_RANK, most, kind))


def without_needless(
    ward: WardModel, person: Person, row: Sequence[Entry], standing: Sequence[Entry] = ()
) -> list[Entry]:
    """Makes each a plain day off, if that costs the rules which call for it nothing."""
    values = [entry.value for entry in row]
    for kind in _kinds_on_call(ward):
        given = _given_days(ward, person, kind, standing)
        for day in reversed(range(ward.days)):
            if values[day] == kind and day not in given:
                plain = [*values[:day], OFF, *values[day + 1 :]]
                values = plain if _is_as_good(ward, person, kind, plain, values) else values
    return [entry._replace(value=value) for entry, value in zip(row, values, strict=True)]


def _is_as_good(
    ward: WardModel, person: Person, kind: str, plain: list[Value], placed: list[Value]
) -> bool:
    """The next period may have no room for one, so none is left to it."""
    rules = _calling_rules(ward, person, kind)
    later = range(ward.days, ward.days + max((rule.looks_back for rule in rules), default=0))
    without = {day: ward.values - {kind} for day in later} | dict(person.future.possible)
    careful = replace(person, future=replace(person.future, possible=without))
    for rule in rules:
        after, before = (
            list(rule.evaluate(PersonDays(ward, careful, row))) for row in (plain, placed)
        )
        if _amount(after) > _amount(before):
            return False
    after, before = (person_violations(PersonDays(ward, person, row)) for row in (plain, placed))
    return _hard_amount(after) <= _hard_amount(before)


def _hard_amount(violations: Collection[Breach]) -> float:
    return _amount([violation for violation in violations if violation.binding])


def _amount(violations: Collection[Breach]) -> float:
    return sum(violation.amount for violation in violations)
