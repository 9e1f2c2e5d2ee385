"""A planner's questions about the open roster. Each answer has *offers*, which can be accepted."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from inrc2.api.questions import wish_asked
from inrc2.planner.alternatives import alternatives_of, strengths
from inrc2.planner.changes import Difference
from inrc2.planner.evaluation import Breach
from inrc2.planner.planning import plan_ward
from inrc2.planner.questions.stepping_in import takers_of, ways_to_cover
from inrc2.planner.questions.swaps import Swap, exchange, swaps_for
from inrc2.planner.questions.why import answer_to
from inrc2.planner.replanning import WhatMayChange, plan_again
from inrc2.planner.results import Change, WardResult
from inrc2.planner.rules.cell import WISHES
from inrc2.planner.running import Options
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.words import counted, listed
from inrc2.report import answers
from inrc2.report.view import View
from inrc2.workbench.grid import Json, cells_so_far
from inrc2.workbench.revision import Revision

_MOST_LINES = 12


@dataclass(frozen=True)
class Offer:
    label: str  # For undo, such as "the swap".
    revision: Callable[[], Revision]


@dataclass
class Reply:
    heading: str
    lines: list[str] = field(default_factory=list)
    shown: list[Json] = field(default_factory=list)  # Of each offer,
    offers: list[Offer] = field(default_factory=list)  # and what it does.

    def add(self, offer: Offer, shown: Json) -> None:
        self.offers.append(offer)
        self.shown.append(shown)


def why(
    revision: Revision, name: str, day: int, want: str | None, first_day: int, options: Options
) -> Reply:
    scored = revision.require_roster()
    answer = answer_to(scored, wish_asked(scored, name, day, want), first_day, options)
    reply = Reply(answers.answer_headline(answer), list(filter(None, [answers.certainty(answer)])))
    if answer.changes:
        people = list(dict.fromkeys(change.person for change in answer.changes))
        title = f"Change {listed(people)}" if answer.feasible else "What stands in the way"
        shown = _shown(revision.view(), title, answer.changes, answer.cost_change, answer.breaches)
        reply.add(_offer(revision, "granting the wish", answer.changes), shown)
    return reply


def swaps(revision: Revision, name: str, day: int, other: tuple[str, int] | None) -> Reply:
    scored, view = revision.require_roster(), revision.view()
    found: list[Swap] = (
        [exchange(scored, (name, day), other)] if other else swaps_for(scored, name, day)
    )
    found = [swap for swap in found if swap.changes]
    reply = Reply(f"Swaps for {name} on {scored.ward.calendar.day_name(day)}")
    if not found:
        reply.lines.append("That would change nothing.")
    elif not found[0].feasible:
        reply.lines.append(
            "This swap would break a rule that must hold."
            if other
            else "Every swap would break a rule that must hold."
        )
    for swap in found:
        title = answers.swap_sentence(scored.ward, name, swap)
        shown = _shown(view, title, (), swap.cost_change, swap.breaches)
        reply.add(_offer(revision, "the swap", swap.changes), shown)
    return reply


def takers(revision: Revision, day: int, shift: str, skill: str) -> Reply:
    scored, view = revision.require_roster(), revision.view()
    role = f" as {skill}" if skill else ""
    reply = Reply(f"Who could take {shift}{role} on {scored.ward.calendar.day_name(day)}?")
    for name, taking in takers_of(scored, day, shift, skill).items():
        shown = _shown(view, name, (), taking.cost_change, taking.worse)
        reply.add(_offer(revision, f"calling {name} in", taking.changes), shown)
    if not reply.offers:
        reply.lines.append(
            "Nobody who could is off that day. Try Plan, changing as little as possible."
        )
    return reply


def sick_call(
    before: Revision, recorded: Revision, name: str, days: range, options: Options
) -> Reply:
    """`recorded` has the sickness, and nobody in the person's place."""
    scored, view = recorded.require_roster(), recorded.view()
    reply = Reply(f"{name} is sick: {scored.ward.calendar.span(days)}")
    ways: list[Difference] = ways_to_cover(scored, name, days, options)
    if all(way.changes for way in ways):
        ways.append(Difference(scored, scored.edited({})))
    for way in ways:
        to_ring = list(
            dict.fromkeys(change.person for change in way.changes if change.person != name)
        )
        after = scored.edited(way.edits)
        # Against the roster before the call, so that what stays open counts too.
        known = set(before.require_roster().verdict.breaches)
        new = [found for found in after.verdict.breaches if found not in known]
        worse = [found for found in new if found.binding or not found.person or found in way.worse]
        cost_change = after.verdict.total - before.require_roster().verdict.total
        title = f"Ring {', '.join(to_ring)}" if to_ring else "Ring nobody"
        shown = _shown(view, title, way.changes, cost_change, worse)
        shown["takesBack"] = [view.sentence(found) for found in way.worse if found.rule == WISHES]
        revision = partial(_changed, recorded, way.changes, marked_since=before)
        reply.add(Offer("the sick call", revision), shown)
    return reply


def plan(revision: Revision, scope: WhatMayChange, options: Options) -> Reply:
    _, scored = revision.require_ward()
    is_limited = scope != WhatMayChange() and revision.has_roster
    if is_limited:
        result = plan_again(scored.ward, scored.roster, scope, options)
    else:
        result = plan_ward(scored.ward, options)
    planned = _with_roster(revision, result, marks_changes=is_limited)
    reply = Reply(
        "The search was stopped. This is its best roster"
        if result.interrupted
        else "The new roster"
    )
    reply.add(
        Offer("the plan", lambda: planned),
        _shown_plan(revision, planned, result, "Use this roster"),
    )
    return reply


def alternatives(revision: Revision, count: int, options: Options) -> Reply:
    _, scored = revision.require_ward()
    results = alternatives_of(scored.ward, count, options)
    scores = [result.score for result in results]
    reply = Reply(f"{counted(len(results), 'roster')} to choose from")
    if len(results) < count:
        reply.lines.append("No further roster came out really different.")
    for place, result in enumerate(results):
        planned = _with_roster(revision, result, marks_changes=False)
        shown = _shown_plan(revision, planned, result, f"Roster {place + 1}") | {
            "bestAt": strengths(scores, place),
            "pointsByRule": result.score.costs,
            "cells": cells_so_far(scored.ward, planned.require_roster().entries),
        }
        reply.add(Offer("the plan", partial(replace, planned)), shown)
    return reply


def _with_roster(revision: Revision, result: WardResult, marks_changes: bool) -> Revision:
    scored = ScoredRoster.of(revision.require_ward()[1].ward, result.roster)
    planned = replace(revision, scored=scored, has_roster=True, is_written=False, earlier={})
    return planned.with_marks_since(revision) if marks_changes else planned


def _shown_plan(before: Revision, planned: Revision, result: WardResult, title: str) -> Json:
    old, new = before.require_ward()[1], planned.require_roster()
    broken = [violation for violation in result.score.breaches if violation.binding]
    cost_change = new.verdict.total - old.verdict.total if before.has_roster else None
    shown = _shown(planned.view(), title, result.changes, cost_change, broken)
    changed = len(old.edits_to(new.entries)) if before.has_roster else None
    return shown | {"points": new.verdict.total, "changedCells": changed}


def _offer(revision: Revision, label: str, changes: Sequence[Change]) -> Offer:
    return Offer(label, partial(_changed, revision, changes, marked_since=revision))


def _changed(revision: Revision, changes: Sequence[Change], marked_since: Revision) -> Revision:
    edits = {(change.person, change.day): answers.entry_after(change) for change in changes}
    return revision.with_edits(edits).with_marks_since(marked_since)


def _shown(
    view: View,
    title: str,
    changes: Sequence[Change],
    cost_change: float | None,
    worse: Sequence[Breach],
) -> Json:
    def sentences(is_binding: bool) -> list[str]:
        own = (found for found in worse if found.binding == is_binding)
        return _cut([f"{view.sentence(found)} ({found.rule})" for found in own])

    return {
        "title": title,
        "changes": _cut([answers.change_sentence(view.ward, change) for change in changes]),
        "pointsChange": None if cost_change is None else round(cost_change, 2),
        "broken": sentences(is_binding=True),
        "suffers": sentences(is_binding=False),
    }


def _cut(lines: list[str]) -> list[str]:
    more = len(lines) - _MOST_LINES
    return lines if more < 2 else [*lines[:_MOST_LINES], f"and {more} more"]
