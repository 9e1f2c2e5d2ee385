"""What one more nurse is worth in each cell, as a smooth function of its cover."""

from dataclasses import dataclass

import numpy as np

from inrc2.estimate.forecast import Forecast
from inrc2.parameters import LookaheadParameters
from inrc2.problem import Team
from inrc2.problem.arrays import Floats
from inrc2.scoring.rules import COVER_WEIGHT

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
        return np.asarray(terms[0] + terms[1]) / 2


def demand_curves(
    team: Team,
    forecast: Forecast,
    samples: list[int],
    parameters: LookaheadParameters,
    rng: np.random.Generator,
) -> DemandCurves:
    """A later week with a single sample stands for all its outcomes, by a wider curve."""

    def sheets(demand: Floats, margin: float, width: Floats | float, weight: float) -> Floats:
        centre = demand - np.reshape([margin, 0], (2, 1, 1, 1))
        weights = np.reshape([weight, COVER_WEIGHT], (2, 1, 1, 1)) * (demand > 0)
        return np.stack(np.broadcast_arrays(centre, width, weights))

    known = np.array([[team.minimum, team.optimal]], float)
    parts = [sheets(known, _MINIMUM_MARGIN, parameters.known_width, 2 * COVER_WEIGHT)]
    mean, deviation = forecast.mean_and_deviation()
    for count in samples:
        if count == 1:
            width = np.maximum(parameters.forecast_width * deviation, 0.05)
            parts.append(sheets(mean[None], 0, width, parameters.minimum_weight))
        else:
            drawn = forecast.sample(count, rng)
            parts.append(
                sheets(drawn, _MINIMUM_MARGIN, parameters.sample_width, parameters.sample_minimum_weight)
            )
    centre, width, weight = np.concatenate(parts, axis=1).swapaxes(1, 2).astype(np.float32, "C")
    centre[1, 1:] *= parameters.demand_scale
    return DemandCurves(centre, width, weight)
