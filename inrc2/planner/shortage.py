"""Says why a shift lacks people: what holds each one back, and who could come at the least harm."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.model import MUST, Grid, Person, WardModel, value_name
from inrc2.planner.roles import best_roles
from inrc2.planner.rules.clock_cover import ClockCover, counts_for
from inrc2.planner.rules.cover import ANYONE, MINIMUM, cover_of
from inrc2.planner.rules.presence import Headcount, group_rules, present
from inrc2.planner.scorer import days_of, evaluate, person_violations
from inrc2.planner.words import counted, listed

OUT_OF_TIME = "Time ran out before the search could settle this, so a longer --timeout may fill it"
INTERRUPTED = "The search was interrupted before it could settle this"

_MOST_TRIALS = 1500  # Of giving one person one shift, in a period of up to
_TRIAL_DAYS = 40  # this many days.
_MOST_OFFERS = 3


class _Gap(NamedTuple):
    day: int
    shifts: list[str]  # Any of these would close it.
    people: list[Person]  # Who could, by skill or group.
    called: str  # Those people.


class _Trial(NamedTuple):
    """What would get worse if a person took the shift."""

    name: str
    hard: list[Breach]
    cost: float


def explained(ward: WardModel, roster: Grid, since: int = 0, cut_short: str = "") -> Verdict:
    """The scorer's verdict, with the reasons for each gap from that day on.

    If the search was `cut_short`, the people's obstacles show nothing, and this text is the reason.
    """
    roles = best_roles(ward, roster)
    evaluation = evaluate(ward, roster, roles)
    if evaluation.feasible:
        return evaluation
    everyone = days_of(ward, roster, roles)
    trials = 0
    violations = []
    for violation in evaluation.breaches:
        gap = _gap_of(ward, violation, everyone) if violation.binding else None
        if gap and gap.day >= since and cut_short and _has_someone_at_hand(gap):
            violation = replace(violation, reason=f"{violation.reason}. {cut_short}")
        elif gap and gap.day >= since and trials < _MOST_TRIALS:
            trials += len(gap.people) * len(gap.shifts) * (1 + ward.days // _TRIAL_DAYS)
            violation = replace(
                violation, reason=f"{violation.reason}. {_why(ward, everyone, gap)}"
            )
        violations.append(violation)
    return replace(evaluation, breaches=tuple(violations))


def _gap_of(ward: WardModel, violation: Breach, everyone: dict[str, PersonDays]) -> _Gap | None:
    if violation.person or not violation.days:
        return None
    day, cover = violation.days.start, cover_of(ward)
    if violation.rule == MINIMUM and violation.skill is not None:
        people = [
            person for person in ward.people.values() if violation.skill in cover.held(person, day)
        ]
        people = [person for person in people if not person.post_on(day).supernumerary]
        shifts = [shift for shift, met in cover.meets.items() if violation.shift in met]
        called = counted(len(people), "person", "people")
        return _Gap(
            day,
            shifts,
            people,
            called if violation.skill == ANYONE else f"{called} with that skill",
        )
    for rule in group_rules(ward):
        if isinstance(rule, ClockCover) and violation.rule == MINIMUM:
            return _gap_by_the_clock(ward, rule, violation, everyone)
        if not isinstance(rule, Headcount) or rule.name != violation.rule or not rule.low:
            continue
        for occasion in (
            occasion
            for occasion in rule.occasions
            if occasion.day == day and not occasion.values & ward.free
        ):
            if violation in rule.evaluate_occasion(occasion, everyone):
                absent = rule.who.difference(present(rule.who, occasion, everyone))
                people = [person for name, person in ward.people.items() if name in absent]
                return _Gap(
                    day, sorted(map(str, occasion.values)), people, counted(len(people), "other")
                )
    return None


def _gap_by_the_clock(
    ward: WardModel, rule: ClockCover, violation: Breach, everyone: dict[str, PersonDays]
) -> _Gap | None:
    """Of the days whose shifts could close it, the one that has the most."""
    for stretch in rule.stretches:
        is_near = abs(stretch.day - violation.days.start) <= 1
        if is_near and stretch.row and violation in rule.evaluate_stretch(stretch, everyone):
            days = [day for day, _ in sorted(stretch.shifts) if 0 <= day < ward.days]
            day = max(days, key=days.count, default=violation.days.start)
            shifts = sorted(shift for shift_day, shift in stretch.shifts if shift_day == day)
            able = [p for p in ward.people.values() if counts_for(p, day, stretch.skill)]
            called = counted(len(able), "person", "people")
            return _Gap(day, shifts, able, f"{called} with that skill" if stretch.skill else called)
    return None


def _has_someone_at_hand(gap: _Gap) -> bool:
    """Who is neither away nor pinned on that day."""
    return bool(gap.shifts) and any(
        not person.is_away(gap.day) and gap.day not in person.pins for person in gap.people
    )


def _why(ward: WardModel, everyone: dict[str, PersonDays], gap: _Gap) -> str:
    if not gap.shifts:
        return "No shift is on duty then"
    if not gap.people:
        return "Nobody in Staff could fill it"
    names_by_obstacle = defaultdict(list)
    trials = []
    for person in gap.people:
        obstacle = _plain_obstacle(everyone[person.name], gap.day)
        if not obstacle:
            trial = min(
                (_trial(ward, everyone, person, gap.day, shift) for shift in gap.shifts), key=_harm
            )
            trials.append(trial)
            rules = " and ".join(dict.fromkeys(violation.rule for violation in trial.hard))
            obstacle = f"held back by {rules}" if rules else "free"
        names_by_obstacle[obstacle].append(person.name)
    reasons = [f"{why}: {listed(names)}" for why, names in sorted(names_by_obstacle.items())]
    why = f"Of the {gap.called}, {'; '.join(reasons)}"
    if offers := sorted(trials, key=_harm)[:_MOST_OFFERS]:
        why += f". At the least harm: {' '.join(map(_offer, offers))}".removesuffix(".")
    return why


def _plain_obstacle(days: PersonDays, day: int) -> str:
    if day in days.person.unemployed:
        return "not employed then"
    if days.person.is_away(day):
        return "on leave"
    if days.schedule[day]:
        return "working that day"
    return f"pinned to {value_name(days.person.pins[day])}" if day in days.person.pins else ""


def _trial(
    ward: WardModel, everyone: dict[str, PersonDays], person: Person, day: int, shift: str
) -> _Trial:
    before = list(_violations_around(ward, everyone, person, day))
    changed = everyone | {person.name: everyone[person.name].with_value(day, shift)}
    after = list(_violations_around(ward, changed, person, day))
    growth: dict[str, float] = defaultdict(float)
    for sign, violations in ((1, after), (-1, before)):
        for violation in violations:
            if violation.binding:
                growth[violation.rule] += sign * violation.amount
    worse = [
        violation
        for violation in after
        if violation.binding and growth[violation.rule] > 0 and violation not in before
    ]
    cost = sum(violation.cost for violation in after) - sum(violation.cost for violation in before)
    return _Trial(person.name, worse, cost)


def _violations_around(
    ward: WardModel, everyone: dict[str, PersonDays], person: Person, day: int
) -> Iterator[Breach]:
    """The person's own, and those of their groups on that day."""
    yield from person_violations(everyone[person.name])
    for rule in group_rules(ward):
        if rule.weight == MUST and person.name in rule.joins:
            yield from rule.evaluate(everyone, [day])


def _harm(trial: _Trial) -> tuple[int, float, float]:
    rules = {violation.rule for violation in trial.hard}
    return len(rules), sum(violation.amount for violation in trial.hard), trial.cost


def _offer(trial: _Trial) -> str:
    if not trial.hard:
        return f"{trial.name}, within every binding rule."
    worst = {
        violation.rule: violation
        for violation in sorted(trial.hard, key=lambda violation: violation.amount)
    }
    prices = [f"{rule} gives way ({violation.reason})" for rule, violation in worst.items()]
    return f"{trial.name}, if {' and '.join(prices)}."
