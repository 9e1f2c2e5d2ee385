"""Splits what the demand calls for, such as nights, among the people who can work it."""

from dataclasses import replace
from statistics import fmean, median_high

import numpy as np

from inrc2._support.arrays import Bools, Floats
from inrc2.planner.capacity import most_of, open_shifts, own_weekends
from inrc2.planner.model import Person, WardModel
from inrc2.planner.rules.count import tightest
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.measures import Measure, hours_paid, hours_worked, shifts_worked
from inrc2.planner.workload import present_share, size_of

_EVENING_OUT = 200  # Rounds of passing demand from the busy to the idle.
_TINY = 1e-9
_FIRST_CALL = 1e6  # As a weight: this person takes all they can before others get any.


def fair_shares(ward: WardModel, measure: Measure, evenly: bool) -> dict[str, float | None]:
    """In proportion to presence, and to contract unless `evenly`. None for those outside it.

    Someone who works nothing else, such as night staff, takes their part first.
    """
    weights, capacities, specialists = [], [], set()
    for name, person in ward.people.items():
        capacity = 0 if _has_no_share(ward, person) else most_of(ward, person, measure)
        size = 1 if evenly else size_of(ward, person)
        weight = size * _presence(ward, person, measure) if capacity else 0
        if capacity and _works_nothing_else(ward, person, measure):
            specialists.add(name)
            capacity = min(capacity, _whole_load(ward, person, measure))
            weight = _FIRST_CALL
        weights.append(weight)
        capacities.append(capacity)
    holds, need = _by_shift_and_skill(ward, measure) if evenly else _by_skill(ward, measure)
    loads = _evened_out(holds, need, np.array(weights), np.array(capacities))
    shares: dict[str, float | None] = {}
    for name, load in zip(ward.people, loads.tolist(), strict=True):
        is_outside = np.isnan(load) or name in specialists
        shares[name] = None if is_outside else max(load, _contract_minimum(ward, name, measure))
    return shares


def _has_no_share(ward: WardModel, person: Person) -> bool:
    """Bank staff and supernumeraries have none, and nor do casual staff.

    Someone without set hours counts as casual if most of the ward have them.
    """
    is_casual = (
        not person.workload
        and not _has_minimum(ward, person)
        and ward.derived(_most_have_set_hours)
    )
    is_bank = all(post.bank for post in person.posts_in(range(ward.days)))
    return is_bank or person.supernumerary or is_casual


def _has_minimum(ward: WardModel, person: Person) -> bool:
    return any(
        tightest(ward, person, total)[0] for total in (hours_paid(ward), shifts_worked(ward))
    )


def _most_have_set_hours(ward: WardModel) -> bool:
    with_hours = sum(person.terms.minutes_per_week is not None for person in ward.people.values())
    return 2 * with_hours > len(ward.people)


def _contract_minimum(ward: WardModel, name: str, measure: Measure) -> float:
    return tightest(ward, ward.people[name], measure)[0] or 0


def _works_nothing_else(ward: WardModel, person: Person, measure: Measure) -> bool:
    if measure.values == ward.work and measure.days is None and not measure.weekend:
        return False  # Nobody does.
    shifts = ward.derived(open_shifts, person.name)
    return all(
        shift in measure.values and all(measure.counts_on(ward, day) for day in days)
        for shift, days in shifts.items()
        if not ward.shifts[str(shift)].on_request
    )


def _whole_load(ward: WardModel, person: Person, measure: Measure) -> float:
    """All that the person is expected to work, in this measure."""
    shifts = ward.derived(open_shifts, person.name).keys() & measure.values
    length = fmean(hours_worked(ward).worth(ward, shift) for shift in shifts)
    if person.workload and length:
        count = person.workload / length
    else:
        count = float(_needed(ward, shifts_worked(ward)).sum()) / len(ward.people)
    return (
        count * present_share(ward, person) * fmean(measure.worth(ward, shift) for shift in shifts)
    )


def _by_skill(ward: WardModel, measure: Measure) -> tuple[Bools, Floats]:
    """[person, skill]: whether they hold it. And [skill]: what is needed."""
    cover = cover_of(ward)
    holds = [np.isin(cover.skills, cover.held(person)) for person in ward.people.values()]
    return np.array(holds), _needed(ward, measure)


def _by_shift_and_skill(ward: WardModel, measure: Measure) -> tuple[Bools, Floats]:
    """The same for each shift apart, so that it falls on those who may work it."""
    meets = cover_of(ward).meets
    of_skills, _ = _by_skill(ward, measure)
    holds, needs = [], []
    for shift in sorted(map(str, measure.values)):
        may_work = [
            any(shift in meets[str(worked)] for worked in ward.derived(open_shifts, name))
            for name in ward.people
        ]
        holds.append(of_skills & np.array(may_work)[:, None])
        needs.append(_needed(ward, replace(measure, values=frozenset({shift}))))
    return np.hstack(holds), np.concatenate(needs)


def _needed(ward: WardModel, measure: Measure) -> Floats:
    """[skill]: how much of this measure the ideal cover calls for."""
    cover = cover_of(ward)
    ideal = np.zeros((ward.days, len(cover.skills)))
    wanted = [(place, need.ideal) for place, need in cover.needs.items()]
    for (day, shift, skill), people in (*wanted, *cover.expected.items()):
        if measure.counts_on(ward, day):
            ideal[day, cover.skills.index(skill)] += people * measure.worth(ward, shift, day)
    if measure.weekend:
        by_weekend = [
            np.maximum(
                ideal[days].max(axis=0), ideal[days].sum(axis=0) / _usual_days_of(ward, days)
            )
            for days in own_weekends(ward)
        ]
        return sum(by_weekend, np.zeros(len(cover.skills)))
    return np.asarray(ideal.sum(axis=0))


def _usual_days_of(ward: WardModel, weekend: range) -> int:
    """How many of its days most people may work. Teams on alternate days have one of two."""
    open_days = [
        {day for days in ward.derived(open_shifts, name).values() for day in weekend if day in days}
        for name in ward.people
    ]
    return median_high([len(days) for days in open_days if days] or [len(weekend)])


def _presence(ward: WardModel, person: Person, measure: Measure) -> float:
    if measure.weekend:
        return sum(not person.leave.issuperset(days) for days in own_weekends(ward))
    return present_share(ward, person)


def _evened_out(holds: Bools, need: Floats, weights: Floats, capacities: Floats) -> Floats:
    """Splits each skill's need among its holders, so that loads follow the weights where they can.

    This is iterative proportional fitting of a table [person, skill], with an upper limit on each
    person's load. Those whom no need can reach get NaN.
    """
    portions = holds * weights[:, None] * (need > 0)  # [person, skill]
    able = portions.any(axis=1)
    weights = usual = np.maximum(weights, _TINY)
    for _ in range(_EVENING_OUT):
        portions = portions * need / np.maximum(portions.sum(axis=0), 1e-300)
        load = portions.sum(axis=1)
        # Someone at their limit counts as smaller, until their load is just that limit.
        weights = np.minimum(
            usual, weights * np.maximum(capacities, _TINY) / np.maximum(load, _TINY)
        )
        portions = portions / np.maximum(load / weights, _TINY)[:, None]
    return np.where(able, np.minimum(load, capacities).round(2), np.nan)
