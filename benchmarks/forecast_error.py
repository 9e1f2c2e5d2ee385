"""How well the forecast predicts the later weeks' optimal cover, for each of its constants.

    python benchmarks/forecast_error.py [NAME=VALUE ...]

Each argument changes one constant of `inrc2/weekly/estimate/patterns.py`, for one more row. The
figures are mean squared errors for each cell, over those of a forecast that pools all weekdays and
weeks. "shuffled" is demand with a trend whose weeks come in random order, and so only seem to have
one. No roster is solved, so this takes seconds where `weekly_trials.py` takes minutes.
"""

import random
import sys
from dataclasses import replace

import numpy as np
from demand_patterns import FAMILIES, draw_instance

from inrc2 import Instance, draw_instances, named_instance
from inrc2._support.tables import text_table
from inrc2.weekly.estimate import patterns
from inrc2.weekly.estimate.forecast import Forecast
from inrc2.weekly.team import WeekTeam, split_into_teams

SEQUENCES, SEED = 60, 2
DATASETS = ["n030w4", "n040w8", "n050w4", "n060w8", "n080w4", "n120w4"]

Sequence = tuple[Instance, list[WeekTeam]]


def draw_sequences() -> dict[str, list[Sequence]]:
    rng = random.Random(SEED)
    names = draw_instances(DATASETS, SEQUENCES, SEED)
    groups = {"official": [named_instance(name) for name in names]}
    for family in FAMILIES:
        groups[family] = [draw_instance(family, number, rng) for number in range(SEQUENCES)]
    groups["shuffled"] = [
        replace(instance, weeks=rng.sample(instance.weeks, len(instance.weeks)))
        for instance in groups["trend"]
    ]
    return {name: list(map(with_teams, instances)) for name, instances in groups.items()}


def with_teams(instance: Instance) -> Sequence:
    return instance, split_into_teams(instance.scenario, instance.history, instance.weeks[0])


def relative_error(sequences: list[Sequence]) -> float:
    ours = pooled = 0.0
    for instance, teams in sequences:
        for team in teams:
            cover = np.array([team.demand(week)[1] for week in instance.weeks])
            for seen in range(1, len(cover)):
                forecast = Forecast(team, instance.weeks[:seen])
                later = range(seen, len(cover))
                means = [forecast.mean_and_deviation(1 + week - seen)[0][1] for week in later]
                ours += ((cover[seen:] - means) ** 2).mean(axis=0).sum()
                for days in (patterns.WEEKDAYS, patterns.WEEKEND):
                    mean = cover[:seen, days].mean(axis=(0, 1, 2))
                    pooled += ((cover[seen:, days] - mean) ** 2).mean(axis=0).sum()
    return ours / pooled


if __name__ == "__main__":
    sequences = draw_sequences()
    defaults = dict(vars(patterns))
    rows: list[list[object]] = [["", *sequences]]
    for change in ["", *sys.argv[1:]]:
        vars(patterns).update(defaults)
        if change:
            name, value = change.split("=")
            assert name in defaults, f"patterns.py has no {name}"
            setattr(patterns, name, float(value))
        errors = [f"{relative_error(group):.3f}" for group in sequences.values()]
        rows.append([change or "defaults", *errors])
    print(text_table(rows))
