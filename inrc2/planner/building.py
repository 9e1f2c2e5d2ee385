"""Completes a ward that a reader has found: its people's standing, and all its rules."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from inrc2.planner.clock_demand import ClockNeed, WantedStaff, later_stretches_of, stretches_of
from inrc2.planner.membership import by_term
from inrc2.planner.model import MUST, ContractTerms, Person, Post, Rule, WardModel
from inrc2.planner.named_rules import NAMED_RULES, RuleContext
from inrc2.planner.rules.cell import Avoid, KeepLeave, KeepPins
from inrc2.planner.rules.clock_cover import ClockCover
from inrc2.planner.rules.cover import ANYONE, MINIMUM, SKILLS, CoverKey, Need, cover_rule
from inrc2.planner.rules.earned import EarnedFirst, with_days_owed
from inrc2.planner.words import either


def with_rules(
    ward: WardModel,
    needs: Mapping[CoverKey, Need],
    weights: Mapping[str, float],
    further: Iterable[Rule] = (),
    by_the_clock: Sequence[ClockNeed] = (),
) -> WardModel:
    """Give a ward its cover, its named rules at these weights, and any `further` such as wishes."""
    ward = replace(ward, weights=weights)
    skills_needed = {skill for day, _, skill in needs if day < ward.days} | {
        row.skill for row in by_the_clock
    }
    people = {
        name: _with_standing(ward, with_days_owed(ward, person), skills_needed)
        for name, person in ward.people.items()
    }
    ward = replace(ward, people=people)
    rules = list(_cover_rules(ward, needs, by_the_clock))
    rules += [KeepLeave(who=ward.everyone), KeepPins(who=ward.everyone)]
    rules += _restrictions(ward)
    for name, named_rule in NAMED_RULES.items():
        if named_rule.make:
            rules += named_rule.make(RuleContext(ward, name))
    return replace(ward, rules=(*rules, *further))


def _cover_rules(
    ward: WardModel, needs: Mapping[CoverKey, Need], by_the_clock: Sequence[ClockNeed]
) -> Iterator[Rule]:
    cover = cover_rule(ward, needs, ward.weights)
    if not by_the_clock:
        yield cover
        return
    wanted = WantedStaff(ward, by_the_clock, needs)
    skills = tuple(dict.fromkeys([*cover.skills, *(row.skill for row in by_the_clock), ANYONE]))
    yield replace(
        cover, skills=skills, by_the_clock=wanted.shifts, expected=wanted.expected_cover()
    )
    stretches = [stretch for row in by_the_clock for stretch in stretches_of(ward, row)]
    stretches += wanted.stretches(cover.extra_weight)
    last_rows = (row for row in by_the_clock if row.day >= ward.days - 1)
    later = tuple(stretch for row in last_rows for stretch in later_stretches_of(ward, row))
    yield ClockCover(
        name=MINIMUM, weight=MUST, who=ward.everyone, stretches=tuple(stretches), later=later
    )


def _with_standing(ward: WardModel, person: Person, skills_needed: Collection[str]) -> Person:
    posts = [
        replace(
            post,
            workload=_workload(ward, post.terms),
            supernumerary=_is_supernumerary(ward, post, skills_needed),
        )
        for post in person.posts
    ]
    if not person.several_posts:
        return replace(person, workload=posts[0].workload, supernumerary=posts[0].supernumerary)
    person = replace(person, several_posts=tuple(posts))
    by_day = list(map(person.post_on, range(max(ward.days, 1))))
    workloads = [post.workload for post in by_day if post.workload]
    return replace(
        person,
        workload=fmean(workloads) if workloads else None,
        supernumerary=all(post.supernumerary for post in by_day),
    )


def _workload(ward: WardModel, terms: ContractTerms) -> float | None:
    """The period's minutes: by the weekly hours, or else by the most hours or shifts."""
    usual_shift = fmean(shift.minutes for shift in ward.shifts.values()) or 1
    by_week = (terms.minutes_per_week or 0) * ward.days / 7
    by_shifts = (terms.max_shifts or 0) * usual_shift
    return by_week or terms.max_minutes or by_shifts or None


def _is_supernumerary(ward: WardModel, post: Post, skills_needed: Collection[str]) -> bool:
    """By contract; or because they have hours to work and no demand can take them, as a trainee."""
    if post.terms.supernumerary:
        return True
    may_fill_any_skill = ward.weights.get(SKILLS) != MUST
    is_needed = any(skill in skills_needed for skill in (*post.skills, ANYONE))
    return bool(post.terms.minutes_per_week) and not is_needed and not may_fill_any_skill


def _restrictions(ward: WardModel) -> Iterator[Rule]:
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
    for fields, shifts, _ in by_term(ward, "Shifts", MUST, lambda post: post.terms.shifts or None):
        why = f", but works only {either(shifts)}"
        yield Avoid(**fields, values=ward.work - set(shifts), why=why)
    costs = by_term(ward, "Cost per shift", 0, lambda post: post.terms.cost_per_shift or None)
    for fields, cost, _ in costs:
        fields["weight"] = cost
        yield Avoid(**fields, values=ward.work, why=", and is paid by the shift")
    for kind in ward.days_off.values():
        if kind.earned_on is not None:
            yield EarnedFirst(name=f"{kind.name} is earned first", who=ward.everyone, kind=kind)
