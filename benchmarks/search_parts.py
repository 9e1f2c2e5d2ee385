"""What the BRKGA's first child, its breeding and RVND are each worth.

    python benchmarks/search_parts.py [SEQUENCES]

Each variant searches the same week problems: the largest team's first week, of drawn sequences of
30 to 120 nurses. The table has the mean objective above the whole search's at the whole limit, and
its standard error.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np
from threadpoolctl import threadpool_limits
from where_cost_is_lost import DEFAULTS, largest_team, meter_of

from inrc2 import draw_instances, named_instance
from inrc2._support.tables import text_table
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.estimate import team_problems
from inrc2.weekly.search import brkga

DATASETS = ["n030w4", "n040w8", "n050w4", "n060w8", "n080w4", "n100w8", "n120w4"]
SHARES = (0.025, 1)
WHOLE = "The whole search"


def search(problem, work: float, **changes) -> tuple[float, float, float]:
    """The best objective at the start, after the first child, and at the end."""
    meter = meter_of(1, 0)
    meter.limit = work
    parameters = SimpleNamespace(**vars(DEFAULTS.search) | changes)  # Past their usual ranges.
    solver = brkga.Brkga(problem, parameters, meter, 1, np.random.default_rng(1))
    start, first_child = solver.cost, None
    for _ in solver.steps():
        if first_child is None and solver.population.members:
            first_child = solver.cost
    assert not solver.violations
    return start, first_child, solver.cost


def variants(problem, work: float) -> dict[str, float]:
    start, first_child, whole = search(problem, work)
    with patch.object(brkga, "_NEAR_BEST", -np.inf):
        without_rvnd = search(problem, work)[-1]
    return {
        "The first twelve sweeps": start,
        "The first child": first_child,
        "No breeding: all children from random keys": search(problem, work, mutant_share=1)[-1],
        "No crossover: all schedules from the elite parent": search(problem, work, elite_bias=1)[
            -1
        ],
        "No RVND": without_rvnd,
        "A population of 6": search(problem, work, population=6)[-1],
        WHOLE: whole,
    }


def measure(name: str) -> dict[str, list[float]]:
    threadpool_limits(1)
    instance = named_instance(name)
    team, nurses = largest_team(instance), len(instance.scenario.nurses)
    rng = np.random.default_rng(1)
    (problem,) = team_problems([team], instance.weeks[:1], DEFAULTS, meter_of(30, nurses), rng)
    by_share = []
    for share in SHARES:
        work = meter_of(share * nominal_limit(nurses), nurses).limit * team.size / nurses
        by_share.append(variants(problem, (1 - DEFAULTS.lookahead.share) * work))
    print(name, file=sys.stderr, flush=True)
    reference = by_share[-1][WHOLE]
    return {variant: [costs[variant] - reference for costs in by_share] for variant in by_share[0]}


if __name__ == "__main__":
    names = draw_instances(DATASETS, int(sys.argv[1]) if sys.argv[1:] else 14, 23)
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(measure, names))
    rows = [[f"over {len(names)} weeks", *(f"at {share:.1%}" for share in SHARES)]]
    for variant in results[0]:
        losses = np.array([result[variant] for result in results])
        errors = losses.std(axis=0, ddof=1) / len(losses) ** 0.5
        pairs = zip(losses.mean(axis=0), errors, strict=True)
        rows.append([variant, *(f"{mean:.1f} ± {error:.1f}" for mean, error in pairs)])
    print(text_table(rows, markdown=True))
