"""`inrc2 plan` on Curtois and Qu's shift scheduling benchmark: its cost, time and peak memory.

    python benchmarks/curtois_qu.py FOLDER 1 2 3 [--seconds 60] [--cpsat]

FOLDER holds Instance1.txt and so on. With --cpsat, CP-SAT gets the same time on one worker, and
building its model is not counted against it. Instances 5, 10, 14 and 17 are our holdout.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from timed_command import run

import inrc2
from inrc2._support.system import peak_megabytes
from inrc2._support.tables import text_table
from inrc2.planner.results import model_of

# The benchmark's records. All but the last are given as optimal.
BEST_KNOWN = {
    **{1: 607, 2: 828, 3: 1001, 4: 1716, 6: 1950, 7: 1056, 8: 1300, 9: 439, 11: 3443, 12: 4040},
    **{13: 1348, 15: 3828, 16: 3225, 18: 4459, 19: 3149},
    **{20: 4769, 21: 21133, 22: 30241, 23: 17285, 24: 40439},
}


def measure(flags: argparse.Namespace, number: int) -> list[object]:
    path = flags.folder / f"Instance{number}.txt"
    ward = inrc2.read_ward(path)
    if flags.cpsat:
        from ward_cpsat import solve

        roster, usage = solve(model_of(ward), flags.seconds), []
    else:
        fields, seconds = run("plan", path, "--timeout", flags.seconds, "--rand", flags.seed)
        roster = fields["roster"]
        usage = [fields["lower_bound"], round(seconds, 1), round(peak_megabytes(of_children=True))]
        usage.append("yes" if fields["repeatable"] else "no")
    evaluation = roster and inrc2.validate(ward, roster)
    cost = evaluation.total if evaluation and evaluation.feasible else float("nan")
    gap = round(100 * (cost / BEST_KNOWN[number] - 1), 2)
    return [number, len(ward.staff), ward.days, BEST_KNOWN[number], cost, gap, *usage]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("numbers", type=int, nargs="+", choices=BEST_KNOWN)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cpsat", action="store_true")
    flags = parser.parse_args()
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        rows = list(pool.map(partial(measure, flags), flags.numbers))
    header = ["instance", "staff", "days", "best known", "cost", "gap %"]
    header += [] if flags.cpsat else ["bound", "CPU s", "peak MB", "repeatable"]
    print(text_table([header, *rows], markdown=True))
    gaps = [row[5] for row in rows]
    print(f"Mean gap {sum(gaps) / len(gaps):.2f}%, records matched: {gaps.count(0)}")
