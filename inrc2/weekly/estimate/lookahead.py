"""The default estimate: price the rest of the horizon, and read the end costs off the prices."""

import numpy as np

from inrc2.horizon.endings import Guard
from inrc2.weekly.budget import Budget
from inrc2.weekly.estimate.cohort import Cohort
from inrc2.weekly.estimate.crowding import crowding
from inrc2.weekly.estimate.demand_curves import demand_curves
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.market import Market
from inrc2.weekly.estimate.scope import Scope
from inrc2.weekly.parameters import LookaheadParameters
from inrc2.weekly.problem import WeekProblem, no_crowding

_WARM_UP = 2.5  # The first quarter of the iterations runs this much hotter, where steps are long.
_LATEST = 0.75  # Of the budget, once the clock rules it: the search needs the rest.


def by_lookahead(
    scope: Scope,
    forecast: Forecast,
    guard: Guard,
    parameters: LookaheadParameters,
    budget: Budget,
    rng: np.random.Generator,
) -> WeekProblem:
    team, work = scope.team, scope.iteration_work
    cohorts = [Cohort(team, outline, scope.samples) for outline in scope.outlines]
    curves = demand_curves(team, forecast, scope.samples, parameters.forecast_width, rng)
    market = Market(team, cohorts, curves)
    for iteration in range(scope.iterations):
        market.iterate(
            parameters.temperature * (_WARM_UP if iteration < scope.iterations // 4 else 1)
        )
        budget.spend(work)
        if late := budget.progress() > _LATEST and not budget.repeatable:
            break

    end_cost = np.zeros((team.size, team.states, 2, 8))
    for cohort in cohorts:
        costs = cohort.end_costs()
        end_cost[cohort.nurses, : costs.shape[1]] = costs
    crowded = no_crowding(team)
    if scope.crowding and not late:
        crowded = crowding(market, scope.samples[0], parameters.crowding)
    budget.spend(scope.closing_work)
    prices = market.prices[0]
    return WeekProblem(team, end_cost, crowded, guard, market.earnings(prices), prices)
