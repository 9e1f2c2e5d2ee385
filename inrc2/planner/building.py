"""Completes a ward that a reader has found: its people's standing, and all its rules."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from statistics import fmean

from inrc2.planner.model import MUST, ContractTerms, Person, Rule, WardModel
from inrc2.planner.named_rules import NAMED_RULES, RuleContext
from inrc2.planner.rules.cell import Avoid, KeepLeave, KeepPins
from inrc2.planner.rules.cover import ANYONE, SKILLS, CoverKey, Need, cover_rule
from inrc2.planner.words import either


def with_rules(
    ward: WardModel,
    needs: Mapping[CoverKey, Need],
    weights: Mapping[str, float],
    further: Iterable[Rule] = (),
) -> WardModel:
    """Give a ward its cover, its named rules at these weights, and any `further` such as wishes."""
    ward = replace(ward, weights=weights)
    skills_needed = {skill for _, _, skill in needs}
    people = {
        name: replace(
            person,
            workload=_workload(ward, person.terms),
            supernumerary=_is_supernumerary(ward, person, skills_needed),
        )
        for name, person in ward.people.items()
    }
    ward = replace(ward, people=people)
    rules: list[Rule] = [cover_rule(ward, needs, weights)]
    rules += [KeepLeave(who=ward.everyone), KeepPins(who=ward.everyone)]
    rules += _shift_restrictions(ward)
    for name, named_rule in NAMED_RULES.items():
        if named_rule.make:
            rules += named_rule.make(RuleContext(ward, name))
    return replace(ward, rules=(*rules, *further))


def _workload(ward: WardModel, terms: ContractTerms) -> float | None:
    """The period's minutes: by the weekly hours, or else by the most hours or shifts."""
    usual_shift = fmean(shift.minutes for shift in ward.shifts.values()) or 1
    by_week = (terms.minutes_per_week or 0) * ward.days / 7
    by_shifts = (terms.max_shifts or 0) * usual_shift
    return by_week or terms.max_minutes or by_shifts or None


def _is_supernumerary(ward: WardModel, person: Person, skills_needed: Collection[str]) -> bool:
    """By contract; or because they have hours to work and no demand can take them, as a trainee."""
    if person.terms.supernumerary:
        return True
    may_fill_any_skill = ward.weights.get(SKILLS) != MUST
    is_needed = any(skill in skills_needed for skill in (*person.skills, ANYONE))
    return bool(person.terms.minutes_per_week) and not is_needed and not may_fill_any_skill


def _shift_restrictions(ward: WardModel) -> Iterator[Rule]:
    """The rules that have no row in the sheet Rules, as their own column tells their weight."""
    on_request = frozenset(name for name, shift in ward.shifts.items() if shift.on_request)
    if on_request:
        yield Avoid(
            name="Only when asked",
            weight=MUST,
            who=ward.everyone,
            values=on_request,
            why=", which no wish or pin asks for",
            unless_asked=True,
        )
    for person in ward.people.values():
        who = frozenset({person.name})
        if shifts := person.terms.shifts:
            why = f", but works only {either(shifts)}"
            others = ward.work - set(shifts)
            yield Avoid(name="Shifts", weight=MUST, who=who, values=others, why=why)
        if cost := person.terms.cost_per_shift:
            why = ", and is paid by the shift"
            yield Avoid(name="Cost per shift", weight=cost, who=who, values=ward.work, why=why)
