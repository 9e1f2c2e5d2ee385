"""Demand in the weeks to come, judged from the weeks seen.

The trend and each day's factor are divided out of the demand seen, and multiplied in again for the
week that is forecast. What remains is pooled: all weekdays lend each other their demand, as do the
weekend days and the shifts. A day or a shift keeps its own demand as far as it proves to differ.
"""

from collections.abc import Sequence
from math import ceil

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.official.model import Week
from inrc2.weekly.estimate import patterns
from inrc2.weekly.estimate.patterns import WEEKDAYS, WEEKEND, Trend
from inrc2.weekly.team import WeekTeam

_MINIMUM, _OPTIMAL = 0, 1
_GOLDEN = 0.618  # Its multiples spread evenly between 0 and 1.
_LEAST_WEIGHT = 1e-3  # So that a pool is never empty.


class Forecast:
    """Tables are [minimum or optimal, day, shift, skill]. The last of `weeks` is this one."""

    def __init__(self, team: WeekTeam, weeks: Sequence[Week]) -> None:
        # A small team alone would show too little of a pattern that the whole ward follows.
        ward_cover = _optimal_cover(weeks)
        self._trend = Trend.fit(ward_cover)
        levels = self._trend.past_levels()
        self._day_factors = patterns.day_factors(ward_cover / levels[:, None, None, None])

        seen = np.array([team.demand(week) for week in weeks])
        self.recurring_minima: Ints = seen[:, _MINIMUM].min(axis=0)  # Every week needed these.
        factors = np.outer(levels, self._day_factors)
        self._steady = seen / factors[:, None, :, None, None]  # [week, ...]
        cover = self._steady[:, _OPTIMAL]
        outliers = patterns.outlier_shares(cover)
        self._pool_weights = np.maximum(1 - outliers, _LEAST_WEIGHT)  # [day, skill]
        # How much of its forecast is its own demand, and not the pool's.
        self._shift_share = patterns.shift_shares(cover)  # [skill]
        self._day_share = np.maximum(outliers, patterns.recurring_share(cover))  # [day, skill]

    def mean_and_deviation(self, weeks_ahead: int = 1) -> tuple[Floats, Floats]:
        by_cell = self._steady.mean(axis=0)
        mean, deviation = np.zeros((2, *by_cell.shape))
        for days in (WEEKDAYS, WEEKEND):
            weights = self._pool_weights[days, None]
            by_shift = (weights * by_cell[:, days]).sum(axis=1, keepdims=True) / weights.sum(axis=0)
            pooled = _blend(by_shift, by_shift.mean(axis=2, keepdims=True), self._shift_share)
            mean[:, days] = _blend(by_cell[:, days], pooled, self._day_share[days, None])
            squares = (self._steady[:, :, days] - mean[:, days]) ** 2
            deviation[:, days] = np.sqrt(squares.mean(axis=(0, 2, 3)))[:, None, None]
        factors = self._factors(weeks_ahead)[:, None, None]
        return factors * mean, factors * deviation

    def sample(self, count: int, rng: np.random.Generator) -> Floats:
        """`count` outcomes of next week, made of the days seen."""
        _, _, _, shifts, skills = self._steady.shape
        weeks = np.zeros((count, 2, 7, shifts, skills))
        for day in range(7):
            for skill in range(skills):
                weeks[:, :, day, :, skill] = self._sample_day(day, skill, count, rng)
        weeks *= self._factors(1)[:, None, None]
        # Rounding both terms with one number keeps the minimum under the optimal cover.
        steps = _GOLDEN * np.arange(count).reshape(-1, 1, 1, 1, 1)
        rounding = (steps + rng.random((7, shifts, skills))) % 1
        return np.asarray(np.floor(weeks + rounding))

    def _sample_day(self, day: int, skill: int, count: int, rng: np.random.Generator) -> Floats:
        """[sample, minimum or optimal, shift]. Draws are stratified, to keep their mean close."""
        weeks, _, _, shifts, _ = self._steady.shape
        days = WEEKDAYS if day < 5 else WEEKEND
        pool = np.concatenate(self._steady[:, :, days, :, skill].swapaxes(1, 2))
        weights = np.tile(self._pool_weights[days, skill], weeks)

        # Each stratum draws one day, which serves once in every rotation of its shifts.
        turn = rng.permutation(count)
        stratum = turn // shifts
        by_size = np.argsort(pool[:, _OPTIMAL].sum(axis=1) + rng.random(len(pool)))
        cumulative = np.cumsum(weights[by_size]) / weights.sum()
        quantile = (stratum + rng.random()) / ceil(count / shifts)
        drawn = pool[by_size[np.searchsorted(cumulative[:-1], quantile)]]
        rotates = (stratum * _GOLDEN + rng.random()) % 1 >= self._shift_share[skill]
        shift_order = (np.arange(shifts) + (turn * rotates)[:, None]) % shifts
        pooled = np.take_along_axis(drawn, shift_order[:, None], axis=2)

        turn = rng.permutation(count)
        same_weekday = self._steady[turn % weeks, :, day, :, skill]
        takes_same_weekday = (turn + rng.random()) / count < self._day_share[day, skill]
        return np.where(takes_same_weekday[:, None, None], same_weekday, pooled)

    def monday_minima(self) -> tuple[Floats, Floats]:
        """The chances [shift, skill, minimum] of next Monday's minima, on two assumptions.

        The first is that Monday is as forecast. The second is that it is like the Mondays seen.
        """
        minima = self._factors(1)[0] * self._steady[:, _MINIMUM, WEEKDAYS]
        by_day = _chances(minima)  # [day, shift, skill, minimum]
        weights = self._pool_weights[WEEKDAYS, None, :, None]
        by_shift = (weights * by_day).sum(axis=0) / weights.sum(axis=0)
        pooled = _blend(by_shift, by_shift.mean(axis=0), self._shift_share[:, None])
        return _blend(by_day[0], pooled, self._day_share[0, :, None]), by_day[0]

    def _factors(self, weeks_ahead: int) -> Floats:
        """[day]"""
        return self._trend.level(weeks_ahead) * self._day_factors


def _optimal_cover(weeks: Sequence[Week]) -> Floats:
    """[week, day, shift, skill], of all teams."""
    tables = []
    for week in weeks:
        rows = sorted(week.requirements, key=lambda row: (row.shift, row.skill))
        shifts = len({row.shift for row in rows})
        tables.append(np.transpose([row.optimal for row in rows]).reshape(7, shifts, -1))
    return np.array(tables, float)


def _blend(specific: Floats, pooled: Floats, specific_share: Floats) -> Floats:
    return specific_share * specific + (1 - specific_share) * pooled


def _chances(seen: Floats) -> Floats:
    """The share of the weeks, on the first axis, with each whole number, on a new last axis.

    A fraction is shared between the two whole numbers around it.
    """
    counts = np.arange(ceil(seen.max()) + 1)
    shares = sum(np.maximum(1 - abs(week[..., None] - counts), 0) for week in seen)
    return np.asarray(shares / len(seen))
