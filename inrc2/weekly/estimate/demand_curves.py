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
        twice_sigmoid = 1 + np.tanh((self.centre - cover) / (2 * self.width))
        of_minimum, of_optimal = self.weight * twice_sigmoid
        return np.asarray((of_minimum + of_optimal) / 2)


def demand_curves(
    team: WeekTeam, forecast: Forecast, samples: list[int], spread: float, rng: np.random.Generator
) -> DemandCurves:
    """A later week with a single sample stands for all its outcomes, by a wider curve."""
    weeks = [_known(np.array([[team.minimum, team.optimal]], float))]
    for weeks_ahead, count in enumerate(samples, 1):
        if count > 1:
            weeks.append(_known(forecast.sample(count, rng)))
        else:
            mean, deviation = forecast.mean_and_deviation(weeks_ahead)
            width = np.maximum(spread * deviation, _SHARP)
            weeks.append(_sheets(mean[None], width, margin=0, minimum_weight=COVER_WEIGHT / 2))
    by_term = np.concatenate(weeks, axis=1).swapaxes(1, 2)
    centres, widths, weights = by_term.astype(np.float32, "C")
    return DemandCurves(centres, widths, weights)


def _known(demand: Floats) -> Floats:
    return _sheets(demand, _SHARP, _MINIMUM_MARGIN, minimum_weight=2 * COVER_WEIGHT)


def _sheets(demand: Floats, width: Floats | float, margin: float, minimum_weight: float) -> Floats:
    """The centres, widths and weights for a demand [sheet, term, day, shift, skill]."""
    by_term = (2, 1, 1, 1)
    centre = demand - np.reshape([margin, 0], by_term)
    weights = np.reshape([minimum_weight, COVER_WEIGHT], by_term) * (demand > 0)
    return np.stack(np.broadcast_arrays(centre, width, weights))
