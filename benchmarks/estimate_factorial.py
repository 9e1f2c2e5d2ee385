"""Which changes to the look-ahead lower the true cost: a randomised trial on drawn sequences.

    python benchmarks/estimate_factorial.py --datasets n030w8 n040w8 temperature=2,3 crowding=0,2

Each run draws every factor at once, up to seven, and a regression tells them apart. The search is
kept short, as it hardly bears on the cost.
"""

import argparse
from ast import literal_eval
from concurrent.futures import ProcessPoolExecutor

import numpy as np

import inrc2
from inrc2 import draw_instances, named_instance
from inrc2._support.tables import text_table
from inrc2.weekly.parameters import changed

RUNS_EACH = 8


def log_cost(name: str, chosen: dict[str, float]) -> float:
    lookahead = {"iterations": 28, "samples": 12} | chosen
    search = {"population": 2, "child_work": 0.2}
    parameters = changed(inrc2.Parameters(), {"lookahead": lookahead, "search": search})
    run = inrc2.simulate(named_instance(name), timeout=20, parameters=parameters)
    return 100 * np.log(run.score.total)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("factors", nargs="+", help="Such as temperature=2,3.")
    parser.add_argument("--datasets", nargs="+", default=["n030w4", "n040w4", "n050w4", "n060w4"])
    parser.add_argument("--sequences", type=int, default=36)
    parser.add_argument("--seed", type=int, default=77, help="Of the drawn sequences.")
    flags = parser.parse_args()
    factors = {key: literal_eval(ends) for key, ends in (f.split("=") for f in flags.factors)}
    names = draw_instances(flags.datasets, flags.sequences, flags.seed)
    rng, two = np.random.default_rng(1), np.array([[1, 1], [1, -1]])
    # On each sequence the factors are balanced against each other, in an order of its own.
    design = np.kron(np.kron(two, two), two)[:, 1:]
    levels = np.concatenate(
        [rng.permutation(design, axis=1) * rng.choice([-1, 1], 7) for _ in names]
    )
    levels = levels[:, : len(factors)]
    choices = [
        {key: ends[level > 0] for (key, ends), level in zip(factors.items(), row, strict=True)}
        for row in levels.tolist()
    ]
    with ProcessPoolExecutor(2) as pool:
        costs = np.array(list(pool.map(log_cost, np.repeat(names, RUNS_EACH), choices)))
    effects = 2 * (levels * costs[:, None]).reshape(len(names), RUNS_EACH, -1).mean(axis=1)
    rows = [["factor", "from", "to", "cost, %", "standard error"]]
    for (key, ends), effect in zip(factors.items(), effects.T, strict=True):
        error = effect.std(ddof=1) / len(names) ** 0.5
        rows.append([key, *ends, f"{effect.mean():+.2f}", f"{error:.2f}"])
    print(text_table(rows, markdown=True))
