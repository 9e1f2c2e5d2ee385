"""Which changes to the look-ahead lower the true cost: a randomised trial on drawn sequences.

    python benchmarks/estimate_factorial.py [RUNS [2 | 8]]

Each run draws every factor at once, and a regression tells them apart. The last three are charges
added to the end costs, where benchmarks/where_cost_is_lost.py suspects a bias.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from unittest.mock import patch

import numpy as np

import inrc2
from inrc2._support.tables import text_table
from inrc2.experiments.datasets import load_named
from inrc2.experiments.datasets.official import data_folder
from inrc2.experiments.drawing import draw_instances
from inrc2.weekly import estimate
from inrc2.weekly.search import brkga

FACTORS = {
    "samples": (1, 16),
    "temperature": (1.5, 3.0),
    "forecast_width": (0.12, 0.4),
    "crowding": (0.8, 2.6),
    "for each day worked": (-1.0, 1.0),
    "for the weekend": (-3.0, 3.0),
    "for working on Sunday": (-2.5, 2.5),
}
# A second round follows up on the first, and a third is on eight weeks.
if sys.argv[2:] == ["2"]:
    FACTORS |= {"samples": (1, 24), "temperature": (2.0, 3.3), "forecast_width": (0.2, 0.7)}
    FACTORS |= {"crowding": (0.0, 1.7), "for the weekend": (-5.0, 0.0)}
DATASETS = ["n030w4", "n040w4", "n050w4", "n060w4"]
if sys.argv[2:] == ["8"]:
    FACTORS |= {"temperature": (1.7, 2.7), "crowding": (1.2, 2.8), "for each day worked": (-1.2, 1.2)}
    DATASETS = ["n030w8", "n040w8", "n060w8", "n100w8"]
RUNS_EACH = 8


def log_cost(name: str, levels: np.ndarray) -> float:
    chosen = {
        key: ends[int(level > 0)]
        for (key, ends), level in zip(FACTORS.items(), levels, strict=True)
    }
    day, weekend, sunday = (chosen.pop(key) for key in list(FACTORS)[-3:])
    usual = estimate.by_lookahead

    def charged(*arguments):
        problem = usual(*arguments)
        team = problem.team
        works = team.last_value[team.contract][..., None, None] > 0
        extra = day * np.arange(8) + weekend * np.arange(2)[:, None] + sunday * works
        return replace(problem, end_cost=problem.end_cost + (extra + 15) * (team.weeks_left > 1))

    parameters = inrc2.Parameters()._with({"lookahead": chosen | {"iterations": 28}})
    with patch.object(estimate, "by_lookahead", charged), patch.object(brkga, "_PATIENCE", 3):
        run = inrc2.simulate(load_named(name, data_folder(None)), timeout=20, parameters=parameters)
    return 100 * np.log(run.score.total)


if __name__ == "__main__":
    sequences = (int(sys.argv[1]) if sys.argv[1:] else 288) // RUNS_EACH
    names = draw_instances(DATASETS,
        sequences,
        77 + len(sys.argv[1:]),
        data_folder(None),
    )
    rng, two = np.random.default_rng(1), np.array([[1, 1], [1, -1]])
    # On each sequence the factors are balanced against each other, in an order of its own.
    design = np.kron(np.kron(two, two), two)[:, 1:]
    levels = np.concatenate(
        [rng.permutation(design, axis=1) * rng.choice([-1, 1], 7) for _ in names]
    )
    with ProcessPoolExecutor(2) as pool:
        costs = np.array(list(pool.map(log_cost, np.repeat(names, RUNS_EACH), levels)))
    effects = 2 * (levels * costs[:, None]).reshape(sequences, RUNS_EACH, -1).mean(axis=1)
    rows = [["factor", "from", "to", "cost, %", "standard error"]]
    for (key, ends), effect in zip(FACTORS.items(), effects.T, strict=True):
        rows.append(
            [key, *ends, f"{effect.mean():+.2f}", f"{effect.std(ddof=1) / sequences**0.5:.2f}"]
        )
    print(text_table(rows, markdown=True))
