"""What one more nurse is worth in each cell, as a smooth function of its cover."""

from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.official.scoring.rules import COVER_WEIGHT
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.team import WeekTeam

_SHARP = 0.06  # The width, in nurses, of a demand that is known.
_MINIMUM_MARGIN = 0.2  # Centred a little low, a minimum stops pulling once it is met.


@dataclass(frozen=True)
class DemandCurves:
    """p(c) = sum of weight * sigmoid((centre - c) / width), over the minimum and the optimal term.

    Tables are [term, sheet, day, shift, skill]. Sheet 0 is this week; each later week has one sheet
    for each of its samples.
    """

    centre: Floats
    width: Floats
    weight: Floats

    def price(self, cover: Floats) -> Floats:
        terms = self.weight * (1 + np.tanh((self.centre - cover) / (2 * self.width)))
        return np.asarray((terms[0] + terms[1]) / 2)


def demand_curves(
    team: WeekTeam, forecast: Forecast, samples: list[int], spread: float, rng: np.random.Generator
) -> DemandCurves:
    """A later week with a single sample stands for all its outcomes, by a wider curve."""

    def sheets(demand: Floats, margin: float, width: Floats | float, weight: float) -> Floats:
        centre = demand - np.reshape([margin, 0], (2, 1, 1, 1))
        weights = np.reshape([weight, COVER_WEIGHT], (2, 1, 1, 1)) * (demand > 0)
        return np.stack(np.broadcast_arrays(centre, width, weights))

    def exactly(demand: Floats) -> Floats:
        return sheets(demand, _MINIMUM_MARGIN, _SHARP, 2 * COVER_WEIGHT)

    def typical(weeks_ahead: int) -> Floats:
        mean, deviation = forecast.mean_and_deviation(weeks_ahead)
        return sheets(mean[None], 0, np.maximum(spread * deviation, _SHARP), COVER_WEIGHT / 2)

    parts = [exactly(np.array([[team.minimum, team.optimal]], float))]
    for weeks_ahead, count in enumerate(samples, 1):
        parts.append(exactly(forecast.sample(count, rng)) if count > 1 else typical(weeks_ahead))
    return DemandCurves(*np.concatenate(parts, axis=1).swapaxes(1, 2).astype(np.float32, "C"))
