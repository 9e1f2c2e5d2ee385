"""The plan's reference scorer: plain Python, which shares only the targets with the engine."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from inrc2.errors import InputError, quoted
from inrc2.official.model import checks
from inrc2.official.scoring.timeline import runs
from inrc2.planner.cover import Skills, best_skills, cover_breaches
from inrc2.planner.model import LEAVE, OFF, Grid, Limits, Person, Ward, counted, hours
from inrc2.planner.rules import MUST, Rule
from inrc2.planner.targets import Targets, off_share, targets_of
from inrc2.planner.verdict import Breach, Verdict, breach

Row = Sequence[str | None]
HOURS_SCALE = 8 * 60  # Missing the target by this much costs the rule's weight.


def validate(ward: Ward, roster: Grid, _skills: Skills | None = None) -> Verdict:
    """Scores a roster: for each name, each day's shift or None. People fill the best skills."""
    checks.instance_of(ward, Ward, "the ward")
    check_grid(ward, roster)
    found = list(cover_breaches(ward, roster, _skills or best_skills(ward, roster)))
    for name, targets in targets_of(ward).items():
        found += person_breaches(ward, ward._person[name], targets, roster[name])
    return Verdict(tuple(found))


def check_grid(ward: Ward, roster: Grid) -> None:
    if not isinstance(roster, Mapping):
        raise InputError(f"a roster must give a list for each name, not {quoted(roster)}")
    for name in roster:
        checks.known(name, ward._person, "person", None)
    for name in ward._person:
        if len(roster.get(name, ())) != ward.days:
            raise InputError(f"the roster must give {name!r} a shift or None on {ward.days} days")
        for shift in filter(None, roster[name]):
            checks.known(shift, ward._shift, "shift", None)


@dataclass(frozen=True)
class Totals:
    shifts: int
    minutes: int
    nights: int
    weekends: int
    refused: int  # Of the wishes that are not binding.
    wishes: int


def totals_of(ward: Ward, person: Person, row: Row) -> Totals:
    worked = [ward._shift[shift] for shift in row if shift]
    # A weekend that the period's start splits was counted if its Saturday was worked.
    counted_before = ward._weekday(0) == 6 and person.past.last in ward._shift
    weekends = sum(any(row[day] for day in days) for days in ward._weekends[counted_before:])
    wishes = [
        wish for wish in person.wishes if wish.weight != MUST and wish.day not in person.leave
    ]
    return Totals(
        len(worked),
        sum(shift.minutes for shift in worked),
        sum(shift.night for shift in worked),
        weekends,
        sum(not wish.is_met(row[wish.day]) for wish in wishes),
        len(wishes),
    )


def person_breaches(ward: Ward, person: Person, targets: Targets, row: Row) -> list[Breach]:
    """All that depends on one person's row alone."""
    found = [*_cells(ward, person, row), *_runs(ward, person, row), *_weekends(ward, person, row)]
    found += _totals(ward, person, targets, row)
    return [
        one
        for rule, weight, amount, reason, days, shift in found
        for one in breach(
            rule,
            ward._weight(rule) if weight is None else weight,
            amount,
            reason,
            days,
            person.name,
            shift,
        )
    ]


# The rule, a weight of its own, the amount, the reason, the days, and the shift.
_Found = Iterator[tuple[Rule, float | None, float, str, range, str | None]]


def _cells(ward: Ward, person: Person, row: Row) -> _Found:
    def on(day: int) -> range:
        return range(day, day + 1)

    for day, (before, shift) in enumerate(pairwise([person.past.last, *row])):
        has = f"works {shift}" if shift else "is off"
        if shift and day in person.leave:
            yield Rule.LEAVE, None, 1, f"{has} while on leave", on(day), shift
        if (pin := person.pins.get(day, shift)) != shift:
            has = "is on leave" if day in person.leave and not shift else has
            yield Rule.PINS, None, 1, f"{has}, but is pinned to {pin or 'Off'}", on(day), shift
        for rule in ward._clash(before, shift):
            reason = f"works {shift} after {before}, which it may not follow"
            if rule == Rule.REST:
                rest = hours(max(ward._rest_between(str(before), str(shift)) or 0, 0))
                reason = f"has {rest} hours of rest between {before} and {shift}"
                reason += f", not {hours(ward._rest)}"
            if day in person.pins and (not day or day - 1 in person.pins):
                reason += "; both days are fixed"
            yield rule, None, 1, reason, on(day), shift
        if shift and ward._shift[shift].night and day + 1 in person.leave:
            yield Rule.NIGHT_BEFORE_LEAVE, None, 1, f"{has} into a day of leave", on(day), shift
    for wish in person.wishes:
        if wish.day not in person.leave and not wish.is_met(shift := row[wish.day]):
            asked = f"{'for' if wish.wanted else 'not to work'} {wish.shift}"
            reason = f"asked {asked if wish.shift else 'for the day off'}"
            yield Rule.WISHES, wish.weight, 1, reason, on(wish.day), shift


def _runs(ward: Ward, person: Person, row: Row) -> _Found:
    def judge(
        rules: tuple[Rule, Rule],
        limits: Limits,
        active: list[bool],
        carried: int,
        noun: str,
        plural: str,
        shift: str | None = None,
    ) -> _Found:
        for run in runs(active, carried) if limits != Limits() else ():
            length = f"has {counted(run.length, noun, plural)} in a row"
            # A run may go on after the period, and may have begun before the days that we know.
            whole = run.days.stop < ward.days and run.length != past.known + run.days.stop
            if limits.low and whole:
                reason = f"{length}; at least {limits.low} wanted"
                yield rules[0], None, limits.low - run.length, reason, run.days or range(1), shift
            if limits.high is not None:
                # The past has paid for its own days.
                extra = min(run.length - limits.high, len(run.days))
                reason = f"{length}; at most {limits.high} wanted"
                yield rules[1], None, extra, reason, run.days, shift

    past, contract = person.past, person.contract
    for shift in ward._shifts:
        active, carried = [one == shift.name for one in row], past.run * (past.last == shift.name)
        rules, nouns = (Rule.MIN_IN_A_ROW, Rule.MAX_IN_A_ROW), (f"{shift.name} shift", "")
        yield from judge(rules, shift.run, active, carried, *nouns, shift.name)
    rules, working = (Rule.MIN_DAYS, Rule.MAX_DAYS), list(map(bool, row))
    yield from judge(rules, contract.work_run, working, past.work_run, "working day", "")
    off = [not shift and day not in person.leave for day, shift in enumerate(row)]
    rules, carried = (Rule.MIN_DAYS_OFF, Rule.MAX_DAYS_OFF), past.run * (past.last is OFF)
    yield from judge(rules, contract.rest_run, off, carried, "day off", "days off")


def _weekends(ward: Ward, person: Person, row: Row) -> _Found:
    line = {day: shift or (LEAVE if day in person.leave else OFF) for day, shift in enumerate(row)}
    line[-1] = person.past.last if person.past.known else LEAVE
    for days in ward._weekends if person.contract.whole_weekends else ():
        both = [line[day] for day in (days[-1] - 1, days[-1])]
        if ward._weekday(days[-1]) == 6 and LEAVE not in both and both.count(OFF) == 1:
            day = days[-1] if both[1] else days[0]
            reason = f"works {'Sunday' if both[1] else 'Saturday'}, but not the whole weekend"
            yield Rule.WHOLE_WEEKENDS, None, 1, reason, range(day, day + 1), None


def _totals(ward: Ward, person: Person, targets: Targets, row: Row) -> _Found:
    own, contract, whole = totals_of(ward, person, row), person.contract, range(0)

    def within(
        rules: tuple[Rule, Rule], count: int, limits: Limits, unit: int, noun: str
    ) -> _Found:
        works = f"works {counted(round(count / unit, 2), noun)}"
        for rule, limit, sign, word in zip(rules, limits, (-1, 1), ("least", "most"), strict=True):
            if limit is not None:
                reason = f"{works}; at {word} {round(limit / unit, 2):g} wanted"
                yield rule, None, sign * (count - limit) / unit, reason, whole, None

    shifts, weekends = person.past.shifts + own.shifts, person.past.weekends + own.weekends
    yield from within(
        (Rule.MIN_HOURS, Rule.MAX_HOURS), own.minutes, targets.minute_limits, 60, "hour"
    )
    yield from within((Rule.MIN_SHIFTS, Rule.MAX_SHIFTS), shifts, targets.shift_limits, 1, "shift")
    yield from within(
        (Rule.MAX_WEEKENDS,) * 2, weekends, Limits(None, contract.max_weekends), 1, "weekend"
    )
    for shift, most in contract.max_of:
        count, noun = list(row).count(shift), f"{shift} shift"
        yield from within((Rule.MAX_OF_A_SHIFT,) * 2, count, Limits(None, most), 1, noun)
    if targets.minutes is not None:
        miss = max(abs(own.minutes - targets.minutes) - targets.slack, 0) / HOURS_SCALE
        reason = f"works {hours(own.minutes)} hours; the target is {targets.minutes / 60:.1f}"
        yield Rule.HOURS_PER_WEEK, None, miss**2 / targets.size, reason, whole, None
    for rule, count, share, noun in (
        (Rule.FAIR_NIGHTS, own.nights, targets.nights, "night"),
        (Rule.FAIR_WEEKENDS, own.weekends, targets.weekends, "weekend"),
    ):
        if share is not None:
            reason = f"works {counted(count, noun)}; a fair share is {max(share, 0):.1f}"
            yield rule, None, off_share(count, share) ** 2, reason, whole, None
    beyond = max(own.refused + person.balance.refusals - 1, 0) if own.refused else 0
    reason = f"has {own.refused} of {counted(own.wishes, 'wish', 'wishes')} refused"
    yield Rule.FAIR_WISHES, None, beyond**2 / targets.size, reason, whole, None
