"""Moves evaluated per second, and the time of one price iteration, on generated wards.

A move counts if its change in cost was computed. Tries that change nothing, find no partner or
break H3 do not.
"""

import time
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

from inrc2 import Parameters
from inrc2._core.annealing import Annealer
from inrc2._core.decoder import Decoder
from inrc2._core.state import State
from inrc2._support.tables import text_table
from inrc2.experiments.runs.machine import describe_machine
from inrc2.official.generator import generate
from inrc2.official.team import split_into_teams
from inrc2.weekly.budget import Budget
from inrc2.weekly.estimate import week_problems


def measure(nurses: int) -> list[object]:
    instance, _ = generate(nurses, weeks=8)
    parameters, rng = Parameters(), np.random.default_rng(1)
    search = parameters.search
    teams = split_into_teams(instance.scenario, instance.history, instance.weeks[0])
    team = max(teams, key=lambda team: team.size)
    laps: list[float] = []
    budget = Budget(1e6, 0, 0, 1, stop=lambda: bool(laps.append(time.thread_time())))
    (problem,) = week_problems([team], instance.weeks[:1], parameters, budget, rng)

    state = State(problem, search.hard_weight, seed=1)
    decoder, annealer = Decoder(state, problem, search.decoder_temperature), Annealer(state)
    rates = []
    for _ in range(5):
        menu = decoder.decode(rng.random((team.size, 64, 7)))
        state.load(menu[:, 0].copy())
        annealer.offer(menu)
        before, start = state.counts, time.thread_time()
        for temperature in np.geomspace(search.first_temperature, search.last_temperature, 50):
            annealer.run(temperature, 2e7)
        seconds = time.thread_time() - start
        counts = {key: count - before[key] for key, count in state.counts.items()}
        rates.append((counts["glances"] + counts["deltas"]) / seconds)
    rate = median(rates)
    return [
        nurses,
        f"{rate / 1e6:.1f}",
        f"{1e9 / rate:.0f}",
        f"{1e3 * np.median(np.diff(laps)):.0f}",
    ]


if __name__ == "__main__":
    header = ["nurses", "million moves/s", "ns per move", "ms per price iteration"]
    with threadpool_limits(1):
        print(text_table([header, *map(measure, (30, 120, 1200))], markdown=True, names=0))
    print(describe_machine())
