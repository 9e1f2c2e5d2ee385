"""`inrc2 plan` on the instances of INRC-2010, against the best known costs.

    python benchmarks/first_competition.py DATA [PATTERN] [--seed 1] [--jobs 1]

DATA holds first-competition/ and results/first-competition.csv. A sprint instance gets 10 CPU
seconds, and any other 60. Each solution is written, read back and scored.
"""

import argparse
import csv
import tempfile
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from statistics import fmean

from timed_command import run

import inrc2
from inrc2._support.tables import text_table


def measure(flags: argparse.Namespace, name: str, best: int) -> list[object]:
    path = flags.data / "first-competition" / f"{name}.xml"
    timeout = 10 if name.startswith("sprint") else 60
    with tempfile.TemporaryDirectory() as scratch:
        solution = Path(scratch, "solution.xml")
        _, seconds = run(
            "plan", path, "--timeout", timeout, "--rand", flags.seed, "--out", solution
        )
        evaluation = inrc2.validate(*inrc2.read_planned(path, solution))
    cost = evaluation.total if evaluation.feasible else float("nan")
    return [name, best, cost, round(100 * (cost / best - 1), 2), round(seconds, 1)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("pattern", nargs="?", default="*")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=1)
    flags = parser.parse_args()
    with (flags.data / "results" / "first-competition.csv").open() as file:
        known = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    known = {name: best for name, best in known.items() if fnmatch(name, flags.pattern)}
    with ProcessPoolExecutor(flags.jobs) as pool:
        rows = list(pool.map(partial(measure, flags), known, known.values()))
    print(text_table([["instance", "best known", "cost", "gap %", "CPU s"], *rows], markdown=True))
    for label in ("sprint", "other"):
        if gaps := [
            row[3] for row in rows if str(row[0]).startswith("sprint") == (label == "sprint")
        ]:
            matched = sum(gap <= 0 for gap in gaps)
            print(
                f"{label}: {matched} of {len(gaps)} at the best known, mean gap {fmean(gaps):.2f}%"
            )
