"""The weekly solver on demand with weekday patterns, trends and scarce skills.

    python benchmarks/demand_patterns.py write D
    inrc2 bench D/suite.txt --data D --jobs 2 --timeout 5 --plan --out-dir static
    inrc2 bench D/suite.txt --data D --jobs 2 --timeout 2 --out-dir weekly
    python benchmarks/demand_patterns.py table static weekly [MORE ...]

The table gives the gap to the static plan, which knows all weeks, for each result folder. Seed 1
is the published benchmark. Tune on a suite with another seed.
"""

import argparse
import random
from dataclasses import replace
from math import exp, log
from pathlib import Path
from statistics import fmean

from inrc2 import Instance
from inrc2._support.tables import text_table
from inrc2.experiments.datasets import save_dataset
from inrc2.experiments.results import read_results
from inrc2.official.generator import DemandPattern, generate

FAMILIES = ("weekdays", "trend", "scarce", "repeat", "mixed")


def draw_pattern(family: str, weeks: int, rng: random.Random) -> DemandPattern:
    pattern = DemandPattern(repeat=family == "repeat")
    if family in ("weekdays", "repeat", "mixed"):
        weekdays = [rng.uniform(0.6, 1.5) for _ in range(5)]
        weekend = [rng.uniform(0.3, 0.8) for _ in range(2)]
        pattern = replace(pattern, weekdays=(*weekdays, *weekend))
    if family in ("trend", "mixed"):
        # From the first week to the last, demand changes by 30 to 70% of its mean.
        change = rng.choice((-1, 1)) * rng.uniform(0.3, 0.7)
        pattern = replace(pattern, trend=change / (weeks - 1))
    if family in ("scarce", "repeat", "mixed"):
        # Half of these days are Mondays, for which the week before must prepare.
        skills = rng.sample(["Lead", "Registered", "Aide", "Student"], 2)
        days = [rng.choice((0, rng.randint(1, 4))) for _ in skills]
        pattern = replace(pattern, scarce=tuple(zip(skills, days, strict=True)))
    return pattern


def draw_instance(family: str, number: int, rng: random.Random) -> Instance:
    """Every fourth of a family has eight weeks."""
    weeks = 8 if number % 4 == 3 else 4
    pattern = draw_pattern(family, weeks, rng)
    nurses = rng.randint(16, 40)
    tightness = rng.uniform(0.8, 1.05)
    return generate(nurses, weeks, 4, 4, tightness, rng.randrange(2**32), pattern)[0]


def renamed(instance: Instance, name: str) -> Instance:
    weeks = tuple(replace(week, scenario=name) for week in instance.weeks)
    history = replace(instance.history, scenario=name)
    return Instance(replace(instance.scenario, name=name), history, weeks)


def write_suite(folder: Path, seed: int, sequences: int) -> None:
    rng = random.Random(seed)
    names = []
    for number in range(sequences):
        family = FAMILIES[number % len(FAMILIES)]
        instance = draw_instance(family, number // len(FAMILIES), rng)
        names.append(save_dataset(renamed(instance, f"{family}-{number:03}"), folder, ".txt"))
    (folder / "suite.txt").write_text("".join(f"{name}\n" for name in names))


def costs_in(folder: Path) -> dict[str, int | None]:
    """By instance. An infeasible run has no cost."""
    return {result.instance: result.cost for result in read_results(folder)}


def print_table(static_folder: Path, weekly_folders: list[Path]) -> None:
    static = costs_in(static_folder)
    sides = [costs_in(folder) for folder in weekly_folders]
    rows: list[list[object]] = [["demand", "sequences", "feasible on all sides"]]
    for folder in weekly_folders:
        rows[0] += [f"{folder.stem}: infeasible", "gap"]
    for family in (*FAMILIES, ""):
        names = [name for name in static if name.startswith(family)]
        paired = [name for name in names if all(costs[name] for costs in (static, *sides))]
        row: list[object] = [family or "all", len(names), len(paired)]
        for costs in sides:
            infeasible = sum(costs[name] is None for name in names)
            ratio = exp(fmean(log(costs[name] / static[name]) for name in paired))
            row += [infeasible, f"{ratio - 1:.1%}"]
        rows.append(row)
    print(text_table(rows, markdown=True))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    writing = commands.add_parser("write")
    writing.add_argument("folder", type=Path)
    writing.add_argument("--seed", type=int, default=1)
    writing.add_argument("--sequences", type=int, default=100)
    tabulating = commands.add_parser("table")
    tabulating.add_argument("static", type=Path)
    tabulating.add_argument("weekly", type=Path, nargs="+")
    flags = parser.parse_args()
    if flags.command == "write":
        write_suite(flags.folder, flags.seed, flags.sequences)
    else:
        print_table(flags.static, flags.weekly)
