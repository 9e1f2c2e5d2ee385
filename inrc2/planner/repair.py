"""Mends a roster with as few changed cells as can be, then as few people, then the least cost.

To *improve* is to go on from there, and weigh each changed cell against the soft rules.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date, datetime
from math import inf

from inrc2.errors import InputError, quoted
from inrc2.official.model import checks
from inrc2.planner.anchoring import Anchor
from inrc2.planner.changes import changes_between
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import MUST, Grid, WardModel
from inrc2.planner.nearby import (
    NearbySearch,
    changed_cell_cost,
    short_settings,
    size_factor,
    without_shifts_on_leave,
)
from inrc2.planner.planning import WARD_PACE
from inrc2.planner.results import WardResult, public_ward
from inrc2.planner.roles import best_roles, entries_of, with_all_skills
from inrc2.planner.running import Options, Running
from inrc2.planner.scorer import check_grid, evaluate
from inrc2.planner.shortage import explained
from inrc2.planner.ward_roster import Entries, roster_of

# Of search: enough for the sick calls, the hire and the leaver of benchmarks/example_ward.py.
_MENDING_SECONDS = 0.5
_IMPROVING_SECONDS = 0.7
_GUARD_SECONDS = 30  # In all. On a slow machine, a late repair beats an empty shift.


@dataclass(frozen=True)
class RepairRequest:
    """Nothing before `first` changes. Without `last`, an absence is one day."""

    absent: Collection[str] = ()
    first: date | None = None
    last: date | None = None
    improve: bool = False
    edits: Collection[tuple[str, int]] = ()  # The cells that the planner changed by hand.


@dataclass(frozen=True)
class _Allowance:
    """Seconds: in all, and the most that each search is planned for."""

    timeout: float
    mending: float
    improving: float


def mend(ward: WardModel, roster: Grid, request: RepairRequest, options: Options) -> WardResult:
    check_grid(ward, roster)
    start = day_of(ward, request.first) if request.first else 0
    before = entries_of(ward, roster, best_roles(ward, roster))
    ward = with_sickness(ward, before, request)
    # The sick keep their other shifts, and so their balances, unless nothing else helps.
    spared = {(name, day) for name in request.absent for day in range(ward.days)}
    anchor = without_shifts_on_leave(ward, Anchor(before, start, {*request.edits, *spared}))
    after_absences = roster_of(ward, anchor.entries)

    allowed = _allowance(ward, options.timeout)
    cell_cost = changed_cell_cost(ward)
    improves = request.improve and cell_cost != MUST
    # Mending comes first. If improving follows, each has half of the work.
    share = 0.5 if improves else 1
    first = replace(options, timeout=share * allowed.timeout)
    mending = Running(ward, first, 0, WARD_PACE, allowed.mending)
    schedules, clocks, cut_short = after_absences, [mending.clock], ""
    if still_open(evaluate(ward, after_absences), start):
        search = NearbySearch(mending, anchor, short_settings(ward, anchor))
        schedules = search.run(anchor, after_absences)
        cut_short = mending.cut_short
    if improves:
        rest = replace(options, timeout=allowed.timeout, used=options.used + mending.clock.used())
        improving = Running(ward, rest, 0, WARD_PACE * share, allowed.improving)
        weighed = replace(anchor, cell_cost=cell_cost)
        search = NearbySearch(improving, weighed, short_settings(ward, weighed))
        better = search.run(weighed, schedules)
        schedules = min(
            schedules, better, key=lambda candidate: improvement_measure(ward, before, candidate)
        )
        clocks.append(improving.clock)
    return WardResult(
        public_ward(ward),
        with_all_skills(ward, schedules),
        explained(ward, schedules, start, cut_short),
        changes_between(ward, before, schedules),
        all(clock.repeatable for clock in clocks),
        any(clock.interrupted for clock in clocks),
    )


def _allowance(ward: WardModel, timeout: float | None) -> _Allowance:
    """A user's timeout is used in full. Without one, the searches are short."""
    if timeout is not None:
        checks.seconds(timeout)
        return _Allowance(timeout, mending=inf, improving=inf)
    size = size_factor(ward)
    return _Allowance(size * _GUARD_SECONDS, size * _MENDING_SECONDS, size * _IMPROVING_SECONDS)


def improvement_measure(ward: WardModel, before: Entries, after: Grid) -> tuple[float, float]:
    """What is broken of the hard rules; and the cost, with that of the changes."""
    evaluation = evaluate(ward, after)
    broken = sum(violation.amount for violation in evaluation.breaches if violation.binding)
    changes = len(changes_between(ward, before, after))
    return broken, evaluation.total + changed_cell_cost(ward) * changes


def still_open(evaluation: Verdict, start: int) -> bool:
    """Whether a hard rule is broken that is not wholly in the past."""
    return any(
        violation.binding and (not violation.days or violation.days.stop > start)
        for violation in evaluation.breaches
    )


def day_of(ward: WardModel, when: date) -> int:
    if not isinstance(when, date) or isinstance(when, datetime) or not ward.first_day:
        raise InputError(f"this needs a ward with dates, and a date, not {quoted(when)}")
    if not 0 <= (day := (when - ward.first_day).days) < ward.days:
        period = f"{ward.first_day} to {ward.calendar.date_of(ward.days - 1)}"
        raise InputError(f"{when} lies outside the period, {period}")
    return day


def with_sickness(ward: WardModel, entries: Entries, request: RepairRequest) -> WardModel:
    first, last = request.first, request.last or request.first
    if not request.absent:
        return ward
    if not first or not last:
        raise InputError("an absence needs its first day")
    if last < first:
        raise InputError(f"the absence ends on {last}, before it starts on {first}")
    start = day_of(ward, first)
    days = range(start, min(start + (last - first).days + 1, ward.days))
    people = dict(ward.people)
    for name in request.absent:
        checks.known(name, people, "person", None)
        person = people[name]
        missed = {day: entries[name][day].value for day in days if not person.is_away(day)}
        people[name] = replace(person, sick={**person.sick, **missed})
    return replace(ward, people=people)
