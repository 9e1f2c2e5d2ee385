"""Checks that a roster does not take the place of a better one, or of what was entered since."""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from inrc2.api.forms import is_workbook
from inrc2.errors import InputError, InputWarning, warn
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import WardModel
from inrc2.planner.results import WardResult, model_of
from inrc2.planner.scorer import evaluate
from inrc2.workbook.reading.ward_file import WardFile, read_workbook


def with_feasible_roster(paths: Iterable[Path], ward: WardModel) -> Path | None:
    """The first of these files that is a workbook whose roster keeps this ward's hard rules."""
    for path in filter(is_workbook, paths):
        with suppress(InputError), warnings.catch_warnings(action="ignore", category=InputWarning):
            other = read_workbook(path)
            same_period = other.ward.first_day == ward.first_day
            if same_period and evaluate(ward, other.require_roster()).feasible:
                return path
    return None


def check_still_fits(result: WardResult, source: WardFile) -> None:
    """A program may hold a result for long, while the workbook that it is of changes."""
    planned = model_of(result.ward)
    stored = source.ward
    same_dates = (planned.first_day, planned.days) == (stored.first_day, stored.days)
    if not same_dates or list(planned.people) != list(stored.people):
        raise InputError("has other staff or dates than this roster", source.book.path)
    if unknown := _unknown_violations(result, stored):
        first = unknown[0]
        when = stored.calendar.span(first.days) if first.days else ""
        what = " ".join(filter(None, [when, first.person]))
        raise InputError(
            "has changed since the ward was read, and the roster now breaks a binding rule: "
            f"{what} {first.reason}. Read it again",
            source.book.path,
        )
    if source.roster:
        _warn_of_lost_edits(result, source, source.roster)


def _unknown_violations(result: WardResult, stored: WardModel) -> list[Breach]:
    """The hard ones that the workbook will show, once it has the result's absences too."""
    planned = model_of(result.ward).people
    people = {
        name: replace(
            person,
            leave=person.leave | planned[name].leave,
            sick={**person.sick, **planned[name].sick},
        )
        for name, person in stored.people.items()
    }
    known = {(found.rule, found.person, found.days) for found in result.score.breaches}
    return [
        found
        for found in evaluate(replace(stored, people=people), result.roster).breaches
        if found.binding and (found.rule, found.person, found.days) not in known
    ]


def _warn_of_lost_edits(
    result: WardResult, source: WardFile, roster: dict[str, list[str | None]]
) -> None:
    """An edit by hand that the repair neither kept nor lists as changed was made after it began."""
    listed = {(change.person, change.day) for change in result.changes}
    for name, day in sorted(source.memory.edits(roster) - listed):
        if roster[name][day] != result.roster[name][day]:
            when = source.ward.calendar.day_name(day)
            cause = f"the edit by hand for {name} on {when} is overwritten"
            warn(f"{cause}, as the repair did not know of it", source.book.path)
