"""The default estimate: price the rest of the horizon, and read the end costs off the prices."""

import numpy as np

from inrc2.estimate.cohort import Cohort
from inrc2.estimate.crowding import crowding
from inrc2.estimate.demand_curves import demand_curves
from inrc2.estimate.forecast import Forecast
from inrc2.estimate.market import Market
from inrc2.parameters import LookaheadParameters
from inrc2.problem import Crowding, Guard, Team, WeekProblem


def by_lookahead(team, forecast, guard, parameters, rng, debug=False):
    later = min(team.weeks_left, parameters.weeks) - 1
    samples = ([parameters.samples, parameters.samples2] + [parameters.samples3] * later)[:later]
    classes = team.kind * len(team.automata) + team.contract
    cohorts = [Cohort(team, np.flatnonzero(classes == c), samples) for c in np.unique(classes)]
    market = Market(team, cohorts, demand_curves(team, forecast, samples, parameters, rng), parameters)
    n = parameters.iterations
    for i in range(n):
        market.iterate(parameters.temperature * (2.5 if i < n // 4 else 1))
        if debug: debug(i, market)
    end_cost = np.zeros((team.size, team.states, 2, 8))
    for cohort in cohorts:
        costs = cohort.end_costs()
        end_cost[cohort.nurses, : costs.shape[1]] = costs
    crowded = crowding(market, samples[0], parameters) if later and parameters.crowding else Crowding.none(team)
    return WeekProblem(team, end_cost, crowded, guard, market.earnings(market.prices[0]), market.prices[0])
