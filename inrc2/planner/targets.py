"""What each person should work in this period: the contract less leave, and a fair share."""

from dataclasses import dataclass
from math import ceil, floor

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.planner.model import Limits, Person, Ward

_EVENING_OUT = 200  # Rounds of passing demand from the busy to the idle.


@dataclass(frozen=True)
class Targets:
    size: float  # Of the contract, against the ward's mean.
    minutes: float | None  # The target, after leave and balance.
    slack: float  # How far from it is as good as on it.
    minute_limits: Limits
    shift_limits: Limits
    # The fair shares, less the balance. None for someone who cannot work any.
    nights: float | None
    weekends: float | None


def off_share(count: int, share: float) -> int:
    """How far a count lies outside the whole numbers around a share."""
    return max(count - max(ceil(share - 1e-6), 0), floor(share + 1e-6) - count, 0)


def targets_of(ward: Ward) -> dict[str, Targets]:
    people, sizes = ward._people, _sizes(ward)
    present = np.array([1 - len(person.leave) / ward.days for person in people])
    nights = [shift.name for shift in ward._shifts if shift.night]

    def ideal(days: range, shifts: list[str]) -> Floats:
        """[day, skill]"""
        table = [
            [
                sum(need.ideal for s in shifts if (need := ward._needs.get((day, s, skill))))
                for skill in ward._skills
            ]
            for day in days
        ]
        return np.array(table, float)

    # Those who work a first Sunday mostly began that weekend in the last period.
    weekends = [days for days in ward._weekends if ward._weekday(days.start) == 5]
    weekend_need = sum(ideal(days, list(ward._shift)).max(axis=0) for days in weekends)
    free_weekends = [
        sum(not person.leave.issuperset(days) for days in weekends)
        * (person.contract.max_weekends != 0)
        for person in people
    ]
    night_shares = _shares(
        ward,
        ideal(range(ward.days), nights).sum(axis=0),
        sizes * present * [_most_nights(ward, person) > 0 for person in people],
        [_most_nights(ward, person) for person in people],
    )
    most_weekends = [
        min(free, person.contract.max_weekends or free)
        for person, free in zip(people, free_weekends, strict=True)
    ]
    weekend_shares = _shares(ward, weekend_need, sizes * free_weekends, most_weekends)
    slack = min(shift.minutes for shift in ward._shifts) / 2

    def one(person: Person, size: float, share: float, night: float, weekend: float) -> Targets:
        contract, balance, weekly = (
            person.contract,
            person.balance,
            person.contract.minutes_per_week,
        )
        return Targets(
            size,
            None if weekly is None else weekly * ward.days / 7 * share - balance.minutes,
            slack,
            _lowered(contract.minutes, share),
            _lowered(contract.shifts, share),
            None if np.isnan(night) else night - balance.nights,
            None if np.isnan(weekend) else weekend - balance.weekends,
        )

    columns = (table.tolist() for table in (sizes, present, night_shares, weekend_shares))
    return {row[0].name: one(*row) for row in zip(people, *columns, strict=True)}


def _lowered(limits: Limits, share: float) -> Limits:
    low, high = limits
    return Limits(low and floor(low * share + 1e-6), high and ceil(high * share - 1e-6))


def _most_nights(ward: Ward, person: Person) -> int:
    caps = dict(person.contract.max_of)
    barred = [wish for wish in person.wishes if wish.weight == np.inf and not wish.wanted]
    return sum(
        min(
            caps.get(shift.name, ward.days),
            ward.days - len({w.day for w in barred if w.shift == shift.name}),
        )
        for shift in ward._shifts
        if shift.night
    )


def _sizes(ward: Ward) -> Floats:
    """By the weekly hours, else the most hours or shifts. Who has none counts as average."""
    shift = np.mean([shift.minutes for shift in ward._shifts]) or 1

    def size(person: Person) -> float:
        contract = person.contract
        weekly = (contract.minutes_per_week or 0) * ward.days / 7
        return float(weekly or contract.minutes.high or (contract.shifts.high or np.nan) * shift)

    sizes = np.array(list(map(size, ward._people)))
    if np.isnan(sizes).all():
        return np.ones(len(sizes))
    return np.asarray(np.nan_to_num(sizes / np.nanmean(sizes), nan=1.0))


def _shares(ward: Ward, need: Floats | int, weights: Floats, most: list[int]) -> Floats:
    """Splits each skill's need among its holders, so that loads follow the weights where they can.

    Those whom no need can reach get NaN.
    """
    holds = np.array([[skill in ward._held(one) for skill in ward._skills] for one in ward._people])
    parts = holds * weights[:, None] * (np.asarray(need) > 0)
    able = parts.any(axis=1)
    weights = usual = np.maximum(weights, 1e-9)
    for _ in range(_EVENING_OUT):
        parts = parts * need / np.maximum(parts.sum(axis=0), 1e-300)
        load = parts.sum(axis=1)
        # Someone at their limit counts as smaller, until their load is just that limit.
        weights = np.minimum(usual, weights * np.maximum(most, 1e-9) / np.maximum(load, 1e-9))
        parts = parts / np.maximum(load / weights, 1e-9)[:, None]
    return np.where(able, np.minimum(load, most).round(2), np.nan)
