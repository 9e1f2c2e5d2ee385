"""Says why a shift lacks people: what holds each one back, and who could come at the least harm."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.model import FREE, MUST, Grid, Person, WardModel
from inrc2.planner.rules.cover import ANYONE, MINIMUM, cover_of
from inrc2.planner.rules.presence import Headcount, group_rules, present
from inrc2.planner.scorer import days_of, evaluate, person_violations
from inrc2.planner.words import counted, listed

OUT_OF_TIME = "Time ran out before the search could settle this, so a longer --timeout may fill it"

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
    binding: list[Breach]
    cost: float


def explained(ward: WardModel, roster: Grid, since: int = 0, was_short: bool = False) -> Verdict:
    """The scorer's verdict, with the reasons for each gap from that day on.

    If the search's time `was_short`, the people's obstacles show nothing, and are not given.
    """
    verdict = evaluate(ward, roster)
    if verdict.feasible:
        return verdict
    everyone = days_of(ward, roster)
    trials = 0
    breaches = []
    for breach in verdict.breaches:
        gap = _gap_of(ward, breach, everyone) if breach.binding else None
        if gap and gap.day >= since and was_short and _has_someone_at_hand(gap):
            breach = replace(breach, reason=f"{breach.reason}. {OUT_OF_TIME}")
        elif gap and gap.day >= since and trials < _MOST_TRIALS:
            trials += len(gap.people) * len(gap.shifts) * (1 + ward.days // _TRIAL_DAYS)
            breach = replace(breach, reason=f"{breach.reason}. {_why(ward, everyone, gap)}")
        breaches.append(breach)
    return Verdict(tuple(breaches))


def _gap_of(ward: WardModel, breach: Breach, everyone: dict[str, PersonDays]) -> _Gap | None:
    if breach.person or not breach.days:
        return None
    day, cover = breach.days.start, cover_of(ward)
    if breach.rule == MINIMUM and breach.skill is not None:
        people = [one for one in ward.people.values() if breach.skill in cover.held(one)]
        people = [one for one in people if not one.supernumerary]
        shifts = [shift for shift, met in cover.meets.items() if breach.shift in met]
        called = counted(len(people), "person", "people")
        return _Gap(
            day, shifts, people, called if breach.skill == ANYONE else f"{called} with that skill"
        )
    for rule in group_rules(ward):
        if not isinstance(rule, Headcount) or rule.name != breach.rule or not rule.low:
            continue
        for occasion in (one for one in rule.occasions if one.day == day and not one.values & FREE):
            if breach in rule.evaluate_occasion(occasion, everyone):
                absent = rule.who.difference(present(rule.who, occasion, everyone))
                people = [one for name, one in ward.people.items() if name in absent]
                return _Gap(
                    day, sorted(map(str, occasion.values)), people, counted(len(people), "other")
                )
    return None


def _has_someone_at_hand(gap: _Gap) -> bool:
    """Who is neither away nor pinned on that day."""
    return any(not person.is_away(gap.day) and gap.day not in person.pins for person in gap.people)


def _why(ward: WardModel, everyone: dict[str, PersonDays], gap: _Gap) -> str:
    if not gap.people:
        return "Nobody in Staff could fill it"
    names_by_obstacle = defaultdict(list)
    trials = []
    for person in gap.people:
        obstacle = _plain_obstacle(everyone[person.name], gap.day)
        if not obstacle:
            trial = min(
                (_trial(ward, everyone, person, gap.day, one) for one in gap.shifts), key=_harm
            )
            trials.append(trial)
            rules = " and ".join(dict.fromkeys(breach.rule for breach in trial.binding))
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
    return "pinned to Off" if day in days.person.pins else ""


def _trial(
    ward: WardModel, everyone: dict[str, PersonDays], person: Person, day: int, shift: str
) -> _Trial:
    row = list(everyone[person.name].schedule)
    before = list(_violations_around(ward, everyone, person, day))
    row[day] = shift
    changed = everyone | {person.name: PersonDays(ward, person, row)}
    after = list(_violations_around(ward, changed, person, day))
    growth: dict[str, float] = defaultdict(float)
    for sign, breaches in ((1, after), (-1, before)):
        for breach in breaches:
            if breach.binding:
                growth[breach.rule] += sign * breach.amount
    worse = [one for one in after if one.binding and growth[one.rule] > 0 and one not in before]
    cost = sum(one.cost for one in after) - sum(one.cost for one in before)
    return _Trial(person.name, worse, cost)


def _violations_around(
    ward: WardModel, everyone: dict[str, PersonDays], person: Person, day: int
) -> Iterator[Breach]:
    """The person's own, and those of their groups on that day."""
    yield from person_violations(ward, person, everyone[person.name].schedule)
    for rule in group_rules(ward):
        if rule.weight == MUST and person.name in rule.joins:
            for occasion in (one for one in rule.occasions if one.day == day):
                yield from rule.evaluate_occasion(occasion, everyone)


def _harm(trial: _Trial) -> tuple[int, float, float]:
    rules = {breach.rule for breach in trial.binding}
    return len(rules), sum(breach.amount for breach in trial.binding), trial.cost


def _offer(trial: _Trial) -> str:
    if not trial.binding:
        return f"{trial.name}, within every binding rule."
    worst = {breach.rule: breach for breach in sorted(trial.binding, key=lambda one: one.amount)}
    prices = [f"{rule} gives way ({breach.reason})" for rule, breach in worst.items()]
    return f"{trial.name}, if {' and '.join(prices)}."
