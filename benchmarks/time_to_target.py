"""Variants of the horizon engine, by the work that they need to reach a team's best known cost.

    python benchmarks/time_to_target.py "" only=0 "sweeps=1000;elite=1"

On four weeks nearly any variant finds the best cost in the end, so costs cannot tell them apart.
Variants are those of engine_trials.py. The targets come from a first run of the default, on drawn
sequences, and only the teams that it did not solve at once are kept.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product

import numpy as np
from engine_trials import strategy_of

from inrc2 import draw_instances, named_instance
from inrc2._support.clock import Clock
from inrc2.horizon.engine import Engine
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.sources.official import ward_of

DATASETS = [f"n{nurses:03}w4" for nurses in (30, 40, 50, 40, 80, 50)]
WORK_FOR_EACH_NURSE = 7e7
AT_ONCE = 0.12  # Of that work.
SEEDS = 2, 3, 4


def search(variant: str, case: tuple[tuple[str, int, float], int]) -> tuple[float, float]:
    """The cost reached, and the share of the work that it took."""
    (name, team, target), seed = case
    problem = parts_of(ward_of(named_instance(name)), EngineSettings())[team].problem
    engine = Engine(problem, np.random.default_rng(seed), strategy=strategy_of(variant))
    work = WORK_FOR_EACH_NURSE * len(problem.members)
    while not engine.exhausted and engine.best.cost > target:
        engine.advance(work - engine.meter.spent, Clock(np.inf))
    return engine.best.cost, engine.work_at_best / work


if __name__ == "__main__":
    teams = list(product(draw_instances(DATASETS, 30, 77), range(2)))
    with ProcessPoolExecutor(2) as pool:
        first = pool.map(partial(search, ""), [((*team, 0), 1) for team in teams])
        hard = [
            (*team, cost) for team, (cost, at) in zip(teams, first, strict=True) if at > AT_ONCE
        ]
        cases = list(product(hard, SEEDS))
        for variant in sys.argv[1:]:
            costs, shares = np.transpose(list(pool.map(partial(search, variant), cases)))
            missed = costs > [target for (*_, target), _ in cases]
            mean = np.where(missed, 1, shares).mean()
            print(
                f"{missed.sum()} of {len(cases)} missed, mean work {mean:.2f}:",
                variant or "default",
            )
