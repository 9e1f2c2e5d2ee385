"""The default estimate of the cost-to-go: a stochastic look-ahead.

The later weeks' demand is forecast, and next week's is sampled. Dual decomposition prices the cover
of all weeks left. At those prices, each nurse's value function on Sunday night is their cost-to-go.
"""

import numpy as np

from inrc2.horizon.cost_to_go import Guard
from inrc2.weekly.budget import PacedMeter
from inrc2.weekly.estimate.cohort import Cohort
from inrc2.weekly.estimate.crowding import crowding
from inrc2.weekly.estimate.demand_curves import demand_curves
from inrc2.weekly.estimate.dual_decomposition import DualDecomposition
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.scope import Scope
from inrc2.weekly.parameters import LookaheadParameters
from inrc2.weekly.team_problem import TeamProblem, no_crowding

_WARM_UP = 2.5  # The first quarter of the iterations runs this much hotter, where steps are long.
_LATEST = 0.75  # Of the work, if the time limit has cut it: the search needs the rest.


def by_lookahead(
    scope: Scope,
    forecast: Forecast,
    guard: Guard,
    parameters: LookaheadParameters,
    meter: PacedMeter,
    rng: np.random.Generator,
) -> TeamProblem:
    team, work = scope.team, scope.iteration_work
    cohorts = [Cohort(team, outline, scope.samples) for outline in scope.outlines]
    curves = demand_curves(team, forecast, scope.samples, parameters.forecast_width, rng)
    decomposition = DualDecomposition(team, cohorts, curves)
    for iteration in range(scope.iterations):
        is_warming_up = iteration < scope.iterations // 4
        decomposition.iterate(parameters.temperature * (_WARM_UP if is_warming_up else 1))
        meter.charge(work)
        late = meter.progress() > _LATEST and not meter.repeatable
        if late:
            break

    cost_to_go = np.zeros((team.size, team.states, 2, 8))
    for cohort in cohorts:
        costs = cohort.cost_to_go()
        cost_to_go[cohort.nurses, : costs.shape[1]] = costs
    quadratic_term = no_crowding(team)
    if scope.crowding and not late:
        quadratic_term = crowding(decomposition, scope.samples[0], parameters.crowding)
    meter.charge(scope.closing_work)
    prices = decomposition.prices[0]
    return TeamProblem(
        team, cost_to_go, quadratic_term, guard, decomposition.earnings(prices), prices
    )
