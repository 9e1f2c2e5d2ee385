"""`inrc2 plan` on the .ros instances of real hospitals, beside their best known costs.

    python benchmarks/hospitals.py FOLDER [NAME ...] [--seed 1]

FOLDER holds instances/NAME.ros, and best.csv with the columns instance and best_known. The three
largest get 300 CPU seconds, and the others 60. Each roster is scored again from its file.
"""

import argparse
import csv
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from timed_command import run

import inrc2
from inrc2._support.tables import text_table

LARGE = "CHILD", "ERRVH", "MER"


def measure(flags: argparse.Namespace, name: str, best: int) -> list[object]:
    path = flags.folder / "instances" / f"{name}.ros"
    timeout = 300 if name in LARGE else 60
    with TemporaryDirectory() as folder:
        out = Path(folder, "found.roster")
        fields, seconds = run(
            "plan", path, "--timeout", timeout, "--seed", flags.seed, "--out", out
        )
        ward, roster = inrc2.read_planned(path, out)
    evaluation = inrc2.validate(ward, roster)
    cost = evaluation.total if evaluation.feasible else float("nan")
    return [name, len(ward.staff), ward.days, best, cost, fields["lower_bound"], round(seconds, 1)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--seed", type=int, default=1)
    flags = parser.parse_args()
    with (flags.folder / "best.csv").open() as file:
        best = {row["instance"]: int(row["best_known"]) for row in csv.DictReader(file)}
    names = flags.names or sorted(best, key=lambda name: name not in LARGE)
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        rows = sorted(pool.map(partial(measure, flags), names, map(best.get, names)))
    header = ["instance", "staff", "days", "best known", "cost", "lower bound", "CPU s"]
    print(text_table([header, *rows], markdown=True))
    print(f"Best known costs reached: {sum(row[4] <= row[3] for row in rows)} of {len(rows)}")
