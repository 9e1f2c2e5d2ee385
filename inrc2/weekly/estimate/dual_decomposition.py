"""Dual decomposition of the remaining weeks, with entropic smoothing.

The cover constraints are priced, so each nurse's subproblem stands alone. At temperature T, a nurse
takes each schedule with a probability proportional to

    exp(-(its cost - the dual prices that it earns) / T)

which makes the dual function smooth. The prices p are optimal when each cell's price is what one
more nurse is worth at the expected cover: p = curve(cover(p)). `iterate` solves this fixed point by
damped diagonal Newton steps, with Anderson acceleration.

A *sheet* is one week's table of prices: this week's, or one sample of a later week's.
"""

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.weekly.estimate.anderson import Anderson
from inrc2.weekly.estimate.cohort import Cohort
from inrc2.weekly.estimate.demand_curves import DemandCurves
from inrc2.weekly.team import WeekTeam

SKILL_TEMPERATURE = 1.0  # Of the soft maximum by which a nurse picks a skill.
_DAMPING = 4.0  # A price also moves the cover of neighbouring days, so steps are cut by this.
_DAMPING_GROWTH = 1.1  # After a step that overshot.
_LEAST_COVER = 0.1  # So that an empty cell's supply still has a slope.
_BISECTIONS = 10
_TOP_PRICE = 4 * COVER_WEIGHT


class DualDecomposition:
    """`prices` and `cover` are [sheet, day, shift, skill]. `cover` is expected at `prices`."""

    def __init__(self, team: WeekTeam, cohorts: list[Cohort], curves: DemandCurves) -> None:
        self.team = team
        self.cohorts = cohorts
        self.curves = curves
        self._damping = _DAMPING
        self._holds = team.kind_skills.astype(float)
        self.temperature = 0.0
        self.prices: Floats = COVER_WEIGHT / 2 * (curves.weight[1] > 0)
        self._anderson = Anderson()
        self._residual = np.inf
        self.cover: Floats | None = None
        arena = np.zeros(max(cohort.space for cohort in cohorts) + 8)
        # A vector load is fastest from the start of a cache line.
        arena = arena[-arena.ctypes.data % 64 // 8 :]
        for cohort in cohorts:
            cohort.connect(arena)

    def iterate(self, temperature: float) -> None:
        if self.cover is not None:
            self._move_prices(self.cover)
        if temperature != self.temperature:
            self.temperature = temperature
            self._anderson = Anderson()
            self._residual = np.inf
            for cohort in self.cohorts:
                cohort.set_temperature(temperature)
        self.cover = self._expected_cover()

    def skill_weights(self, prices: Floats) -> tuple[Floats, Floats]:
        """Each skill's weight in the soft maximum, and their sum for each kind (the last axis)."""
        weights = np.exp(prices / SKILL_TEMPERATURE)
        return weights, weights @ self._holds.T

    def earnings(self, prices: Floats) -> Floats:
        """[kind, ..., day, value]: what a nurse earns, as a soft maximum over their skills."""
        _, weight_sums = self.skill_weights(prices)
        by_shift = SKILL_TEMPERATURE * np.log(np.moveaxis(weight_sums, -1, 0))
        earnings = np.zeros((*by_shift.shape[:-1], self.team.values))
        earnings[..., 1:] = by_shift  # A day off earns nothing.
        return earnings

    def gains(self, prices: Floats) -> Floats:
        """The earnings as Boltzmann factors, scaled so that each day's largest is 1."""
        earnings = self.earnings(prices)
        below_best = earnings - earnings.max(axis=-1, keepdims=True)
        return np.asarray(np.exp(below_best / self.temperature))

    def _expected_cover(self) -> Floats:
        """Solves the nurses' subproblems, and splits those on each shift among their skills."""
        gains = self.gains(self.prices)
        nurses = np.zeros_like(gains)  # [kind, sheet, day, value]
        for cohort in self.cohorts:
            cohort.respond(gains[cohort.kind], nurses[cohort.kind])
        on_shift = np.moveaxis(nurses[..., 1:], 0, -1)  # [sheet, day, shift, kind]
        weights, weight_sums = self.skill_weights(self.prices)
        return np.asarray(weights * ((on_shift / weight_sums) @ self._holds))

    def _move_prices(self, cover: Floats) -> None:
        """Steps to where each demand curve meets a linear model of the cell's cover."""
        slope = (self._damping * (cover + _LEAST_COVER) / self.temperature).astype(np.float32)
        prices = self.prices.astype(np.float32)
        cover = cover.astype(np.float32)

        # Bisection, between the present price and the worth of the present cover.
        stride = (self.curves.price(cover) - prices) / 2
        step = stride
        for _ in range(_BISECTIONS):
            stride = np.abs(stride) / 2
            still_short = self.curves.price(cover + slope * step) - prices - step
            step = step + np.copysign(stride, still_short)

        residual = float((slope * step * step).sum())
        if residual > 2 * self._residual:  # The last step overshot.
            self._anderson = Anderson()
            self._damping *= _DAMPING_GROWTH
        self._residual = residual
        extrapolated = self._anderson.extrapolate(self.prices, step, slope)
        self.prices = np.clip(extrapolated, 0, _TOP_PRICE)
