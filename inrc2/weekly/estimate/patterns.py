"""Finds a trend and weekday patterns in the demand seen, and tells them from noise.

Each estimate is a positive-part James-Stein estimate: it is shrunk towards "no pattern" by the
share of its size that noise could explain. So demand without a pattern is forecast as if we had
never looked for one. `cover` is always the optimal cover, [week, day, shift, skill].
"""

from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Floats

WEEKDAYS, WEEKEND = slice(0, 5), slice(5, 7)

# An effect counts once its square is this many times its variance. benchmarks/forecast_error.py
# chose the margins, the damping and the odds.
_TREND_MARGIN = 1.5
_DAY_MARGIN = 2.0
_SHIFT_MARGIN = 3.0
_OUTLIER_MARGIN = 3.0
_RECURRING_MARGIN = 1.3
_DAMPING = 0.7  # Each further week adds this share of the change that the one before it did.
# The odds against recurring demand after one week. Each further week divides them by as much.
_COINCIDENCE_ODDS = 10.0
_LEVELS = (0.2, 3.0)  # A trend is not followed beyond these multiples of the mean.
_ROUNDING_VARIANCE = 0.25  # The most that rounding a mean up or down can add.
_TINY = 1e-9


def _shrinkage(square: Floats, variance: Floats, margin: float) -> Floats:
    """The share of an effect to believe, given its square and the variance of its estimate."""
    return np.asarray(np.maximum(1 - margin * variance / np.maximum(square, _TINY), 0))


@dataclass(frozen=True)
class Trend:
    """A damped linear trend. Levels are multiples of the mean demand of the weeks seen."""

    weeks_seen: int
    slope: float

    @classmethod
    def fit(cls, cover: Floats) -> "Trend":
        """By least squares on the weeks' totals."""
        weeks = len(cover)
        cells = cover.reshape(weeks, -1)
        totals = cells.sum(axis=1)
        if weeks < 2 or not totals.any():
            return cls(weeks, 0.0)
        times = np.arange(weeks) - (weeks - 1) / 2
        slope = times @ totals / (times @ times)

        # A total is at least as noisy as its cells, and more so if whole weeks go up and down.
        expected = np.outer(totals, cells.sum(axis=0)) / totals.sum()
        variance = ((cells - expected) ** 2).sum() / (weeks - 1)
        if weeks > 2:
            off_the_line = totals - totals.mean() - slope * times
            variance = max(variance, (off_the_line**2).sum() / (weeks - 2))
        believed = _shrinkage(slope**2, variance / (times @ times), _TREND_MARGIN)
        return cls(weeks, float(believed * slope / totals.mean()))

    def past_levels(self) -> Floats:
        times = np.arange(self.weeks_seen) - (self.weeks_seen - 1) / 2
        return np.asarray(np.clip(1 + self.slope * times, *_LEVELS))

    def level(self, weeks_ahead: int) -> float:
        steps = sum(_DAMPING**week for week in range(weeks_ahead))
        return float(np.clip(self.past_levels()[-1] + self.slope * steps, *_LEVELS))


def day_factors(cover: Floats) -> Floats:
    """[day]: its demand over that of the mean weekday, or of the mean weekend day."""
    weeks, _, shifts, skills = cover.shape
    factors = np.ones(7)
    for days in (WEEKDAYS, WEEKEND):
        cells = cover[:, days].reshape(weeks, -1, shifts * skills)
        totals = cells.mean(axis=0).sum(axis=1)
        freedom = weeks * len(totals) * (shifts * skills - 1) - shifts * skills + 1
        if not totals.any() or freedom <= 0:
            continue
        expected = np.outer(totals, cells.mean(axis=(0, 1))) / totals.mean()
        cell_variance = ((cells - expected) ** 2).sum() / freedom
        variance = cell_variance * shifts * skills / weeks
        believed = _shrinkage(totals.var(ddof=1), variance, _DAY_MARGIN)
        factors[days] += believed * (totals / totals.mean() - 1)
    return np.clip(factors, *_LEVELS)


def shift_shares(cover: Floats) -> Floats:
    """[skill]: near 1 if its shifts differ by far more than their daily noise, and else 0."""
    days = np.concatenate(cover[:, WEEKDAYS])
    _, shifts, skills = days.shape
    if shifts == 1:
        return np.ones(skills)
    between = days.mean(axis=0).var(axis=0, ddof=1)
    noise = days.var(axis=0, ddof=1).mean(axis=0) / len(days)
    return _shrinkage(between, noise, _SHIFT_MARGIN)


def outlier_shares(cover: Floats) -> Floats:
    """[day, skill]: near 1 if that day stands out from the others, as a clinic day does."""
    mean = cover.mean(axis=0)
    squares = np.zeros((7, cover.shape[3]))
    for days in (WEEKDAYS, WEEKEND):
        usual = _median(mean[days])
        squares[days] = ((mean[days] - usual) ** 2).mean(axis=1)
    # The median keeps the day that stands out from passing for noise.
    noise = np.maximum(_median(squares[WEEKDAYS]), _ROUNDING_VARIANCE / len(cover))
    return _shrinkage(squares, noise, _OUTLIER_MARGIN)


def _median(values: Floats) -> Floats:
    """Along the first axis. `np.median` would import `numpy.ma`, which is slow."""
    ordered = np.sort(values, axis=0)
    below, above = ordered[(len(values) - 1) // 2], ordered[len(values) // 2]
    return np.asarray((below + above) / 2)


def recurring_share(cover: Floats) -> float:
    """Near 1 if each cell's demand is much the same from one week to the next."""
    weeks = len(cover)
    # Two weeks may be alike by coincidence, as when a sequence draws one file twice.
    credibility = 1 / (1 + _COINCIDENCE_ODDS ** (2 - weeks))
    if weeks == 1:
        return float(credibility)
    within_cells = cover.var(axis=0, ddof=1).mean()
    mean = cover.mean(axis=0)
    between_days = 5 / 7 * mean[WEEKDAYS].var(axis=0, ddof=1).mean()
    between_days += 2 / 7 * mean[WEEKEND].var(axis=0, ddof=1).mean()
    return float(credibility * _shrinkage(between_days, within_cells / weeks, _RECURRING_MARGIN))
