"""Mends a roster with as few changed cells as can be, then as few people, then the least cost.

To *improve* is to go on from there, and weigh each changed cell against the soft rules.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from math import inf

from inrc2.errors import InputError, quoted
from inrc2.official.model import checks
from inrc2.planner.anchoring import CELL, Anchor, anchored
from inrc2.planner.compiling.part import EngineSettings
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import MUST, OFF, Grid, Person, WardModel
from inrc2.planner.named_rules import CHANGED_CELL, NAMED_RULES
from inrc2.planner.planning import WARD_PACE, dead_end_cost, engine_settings_for
from inrc2.planner.results import Change, WardResult, public_ward
from inrc2.planner.roles import best_roles, entries_of, with_all_skills
from inrc2.planner.running import Options, Running
from inrc2.planner.scorer import check_grid, evaluate
from inrc2.planner.shortage import explained
from inrc2.planner.ward_roster import Entries, Entry, WardRoster, roster_of

# Of search: enough for the sick calls, the hire and the leaver of benchmarks/example_ward.py.
_MENDING_SECONDS = 0.5
_IMPROVING_SECONDS = 0.7
_GUARD_SECONDS = 30  # In all. On a slow machine, a late repair beats an empty shift.
_DEFAULT_CELLS = 2000  # A larger roster gets more time in proportion.
_LANES = 64
_MENDING_SETTINGS = EngineSettings(unit=4 * CELL, scales=(1.0, 0.4, 2.5), lanes=_LANES)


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
    ward = _with_sickness(ward, before, request)
    standing = {
        name: [
            Entry(OFF) if day in person.sick or (day >= start and person.is_away(day)) else entry
            for day, entry in enumerate(before[name])
        ]
        for name, person in ward.people.items()
    }
    after_absences = roster_of(ward, standing)
    # The sick keep their other shifts, and so their balances, unless nothing else helps.
    spared = {(name, day) for name in request.absent for day in range(ward.days)}
    anchor = Anchor(standing, start, {*request.edits, *spared})

    allowed = _allowance(ward, options.timeout)
    cell_cost = changed_cell_cost(ward)
    improves = request.improve and cell_cost != MUST
    # Mending comes first. If improving follows, each has half of the work.
    share = 0.5 if improves else 1
    first = replace(options, timeout=share * allowed.timeout)
    mending = Running(ward, first, 0, WARD_PACE, allowed.mending)
    schedules, clocks, cut_short = after_absences, [mending.clock], ""
    if still_open(evaluate(ward, after_absences), start):
        schedules, cut_short = _search(mending, anchor, after_absences, _MENDING_SETTINGS)
    if improves:
        rest = replace(options, timeout=allowed.timeout, used=options.used + mending.clock.used())
        improving = Running(ward, rest, 0, WARD_PACE * share, allowed.improving)
        settings = replace(engine_settings_for(ward), lanes=_LANES)
        weighed = replace(anchor, cell_cost=cell_cost)
        better, _ = _search(improving, weighed, schedules, settings)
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
    size = max(ward.days * len(ward.people) / _DEFAULT_CELLS, 1)
    return _Allowance(size * _GUARD_SECONDS, size * _MENDING_SECONDS, size * _IMPROVING_SECONDS)


def _search(
    running: Running,
    anchor: Anchor,
    start_from: Grid,
    settings: EngineSettings,
) -> tuple[WardRoster, str]:
    """Also why the search was cut short, if it was."""
    ward = running.ward
    # The past is pinned for the engine, which then allows whatever succession it holds.
    pinned = {
        name: _with_past(ward, person, anchor.entries[name][: anchor.start])
        for name, person in ward.people.items()
    }
    settings = replace(settings, dead_end_cost=dead_end_cost(ward, settings.unit))
    parts = running.compile(replace(ward, people=pinned), settings, anchor.entries)
    for part in parts:
        part.problem = anchored(part, anchor, roster_of(ward, anchor.entries))
    running.begin(parts)
    running.adopt(start_from)
    running.run(1)
    searched = running.entries(anchor.entries)
    schedules = {
        name: [*anchor.entries[name][: anchor.start], *schedule[anchor.start :]]
        for name, schedule in searched.items()
    }
    return roster_of(ward, schedules), running.cut_short


def changed_cell_cost(ward: WardModel) -> float:
    return ward.weights.get(CHANGED_CELL, NAMED_RULES[CHANGED_CELL].default)


def improvement_measure(ward: WardModel, before: Entries, after: Grid) -> tuple[float, float]:
    """What is broken of the hard rules; and the cost, with that of the changes."""
    evaluation = evaluate(ward, after)
    broken = sum(violation.amount for violation in evaluation.breaches if violation.binding)
    changes = len(changes_between(ward, before, after))
    return broken, evaluation.total + changed_cell_cost(ward) * changes


def changes_between(ward: WardModel, before: Entries, after: Grid) -> tuple[Change, ...]:
    def shift_in(entry: Entry) -> str | None:
        return entry.value if entry.value in ward.shifts else None

    def day_off_in(entry: Entry) -> str | None:
        return entry.value if entry.value in ward.days_off else None

    return tuple(
        Change(
            *(name, day, shift_in(old), shift_in(new)),
            *(day_off_in(old), day_off_in(new), old.skill or None, new.skill or None),
        )
        for name, row in entries_of(ward, after, best_roles(ward, after)).items()
        for day, (old, new) in enumerate(zip(before[name], row, strict=True))
        if old != new
    )


def still_open(evaluation: Verdict, start: int) -> bool:
    """Whether a hard rule is broken that is not wholly in the past."""
    return any(
        violation.binding and (not violation.days or violation.days.stop > start)
        for violation in evaluation.breaches
    )


def day_of(ward: WardModel, when: date) -> int:
    if not isinstance(when, date) or isinstance(when, datetime) or not ward.first_day:
        raise InputError(f"a repair needs a ward with dates, and a date, not {quoted(when)}")
    if not 0 <= (day := (when - ward.first_day).days) < ward.days:
        period = f"{ward.first_day} to {ward.calendar.date_of(ward.days - 1)}"
        raise InputError(f"{when} lies outside the period, {period}")
    return day


def _with_sickness(ward: WardModel, entries: Entries, request: RepairRequest) -> WardModel:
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


def _with_past(ward: WardModel, person: Person, past: Sequence[Entry]) -> Person:
    """A day of leave on which someone did work counts as worked."""
    worked = {day for day, entry in enumerate(past) if entry.value in ward.shifts}
    pins = {**person.pins, **{day: entry.value for day, entry in enumerate(past)}}
    skills = {day: skill for day, skill in person.pinned_skills.items() if day >= len(past)}
    return replace(person, pins=pins, pinned_skills=skills, leave=person.leave - worked)
