"""Variants of the weekly solver's parameters against the first, on drawn sequences.

    python benchmarks/weekly_trials.py --sequences 64 '' 'lookahead.samples=1;lookahead.guard=300'

Unlike `inrc2 bench`, it runs in one process for each core and ignores the clock, which is faster.
"""

import argparse
import time
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from inrc2 import Parameters, draw_instances, named_instance, simulate, solve_week
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.parameters import changed


def cost(variant: str, share: float, name: str) -> float:
    parameters, instance = Parameters(), named_instance(name)
    for path, value in (setting.split("=") for setting in variant.split(";") if setting):
        table, key = path.split(".")
        parameters = changed(parameters, {table: {key: literal_eval(value)}})
    options = {"timeout": share * nominal_limit(len(instance.scenario.nurses)), "replay": "none"}

    def solver(scenario, history, week):
        seen = instance.weeks[: history.week]
        return solve_week(
            scenario, history, week, earlier_weeks=seen, parameters=parameters, **options
        ).roster

    result = simulate(instance, solver=solver).score
    return result.total if result.feasible else np.nan


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("variants", nargs="+", help="'' is the default.")
    parser.add_argument("--datasets", nargs="+", default=["n030w4", "n040w4", "n050w4", "n060w4"])
    parser.add_argument("--sequences", type=int, default=48)
    parser.add_argument("--share", type=float, default=0.025, help="Of the nominal limit.")
    parser.add_argument("--seed", type=int, default=77, help="Of the drawn sequences.")
    flags = parser.parse_args()
    names = draw_instances(flags.datasets, flags.sequences, flags.seed)
    base = None
    with ProcessPoolExecutor(2) as pool:
        for variant in flags.variants:
            start = time.monotonic()
            logs = 100 * np.log(list(pool.map(partial(cost, variant, flags.share), names)))
            base = logs if base is None else base
            gaps, seconds = logs - base, time.monotonic() - start
            error = gaps.std(ddof=1) / len(gaps) ** 0.5
            mean = np.exp(logs.mean() / 100)
            print(
                f"{gaps.mean():+.2f}% ± {error:.2f}, mean {mean:.1f}, {seconds:.0f} s: {variant}",
                flush=True,
            )
