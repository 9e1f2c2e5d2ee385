"""Fits the nanoseconds that each counted operation takes on this machine.

Run it after changing a kernel, and copy the weights to `State.spent` in ext/state.pyx and to
inrc2/weekly/estimate/scope.py. Names of instances in INRC2_DATA, if given, join the generated ones.
"""

import sys
import time
from dataclasses import replace

import numpy as np
from scipy.optimize import nnls
from threadpoolctl import threadpool_limits

from inrc2 import Instance, Parameters, named_instance
from inrc2._core.decoder import Decoder
from inrc2._core.rvnd import Descent
from inrc2._core.state import RosterState
from inrc2._support.clock import Clock
from inrc2.official.generator import generate
from inrc2.weekly.budget import PacedMeter
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.estimate.guard import monday_guard
from inrc2.weekly.estimate.lookahead import by_lookahead
from inrc2.weekly.estimate.scope import make_scope
from inrc2.weekly.team import split_into_teams

# Nurses, weeks, shifts, skills.
SHAPES = [
    (12, 4, 3, 2),
    (30, 1, 4, 4),
    (30, 4, 4, 4),
    (120, 8, 4, 4),
    (400, 2, 4, 4),
    (80, 4, 8, 10),
]

Sample = tuple[list[float], float]


def measure(instance: Instance, samples: dict[str, list[Sample]]) -> None:
    parameters, rng, week = Parameters(), np.random.default_rng(1), instance.weeks[0]
    laps: list[float] = []
    # The look-ahead asks once in each iteration whether to stop.
    meter = PacedMeter(1e15, Clock(1e6, stop=lambda: bool(laps.append(time.thread_time()))))
    for team in split_into_teams(instance.scenario, instance.history, week):
        forecast = Forecast(team, [week])
        guard = monday_guard(team, forecast, parameters.lookahead.guard)
        for count in (1, 32):
            scope = make_scope(team, replace(parameters.lookahead, samples=count), np.inf, np.inf)
            assert scope
            laps.clear()
            start = time.thread_time()
            short = replace(scope, iterations=10)
            problem = by_lookahead(short, forecast, guard, parameters.lookahead, meter, rng)
            each = np.diff(laps)
            closing = time.thread_time() - start - each.sum() - each.min()
            samples["iteration"].append((scope.iteration_terms, float(np.median(each))))
            samples["closing"].append((scope.closing_terms, closing))

        state = RosterState(problem, 1000, 1)
        for draws in (1, 20):
            before, start = state.counts, time.thread_time()
            rows = Decoder(state, problem, 3).decode(rng.random((team.size, draws, 7)))
            state.load(rows[:, 0].copy())
            Descent(state).run(1e9)
            counts = {key: count - before[key] for key, count in state.counts.items()}
            counts["matching sizes"] = counts["matchings"] * team.kind_skills.size
            label = f"decoder and RVND ({', '.join(counts)})"
            samples.setdefault(label, []).append(
                (list(counts.values()), time.thread_time() - start)
            )


def main() -> None:
    instances = [generate(*shape)[0] for shape in SHAPES]
    instances += [named_instance(name) for name in sys.argv[1:]]
    samples: dict[str, list[Sample]] = {"iteration": [], "closing": []}
    with threadpool_limits(1):
        for instance in instances:
            measure(instance, samples)
    for label, rows in samples.items():
        relative = np.array([np.divide(terms, 1e9 * seconds) for terms, seconds in rows])
        weights, _ = nnls(relative, np.ones(len(rows)), maxiter=1000)
        fit = relative @ weights
        print(f"{label}: {[float(f'{weight:.3g}') for weight in weights]}")
        print(f"  predicted over measured: {fit.min():.2f} to {fit.max():.2f}")


if __name__ == "__main__":
    main()
