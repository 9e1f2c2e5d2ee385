"""The gap to the eight-week records against the time allowed, with all weeks known.

    python benchmarks/gap_against_time.py DATA 2 5 15 50
    python benchmarks/gap_against_time.py DATA 2 5 15 50 --other OTHER/bin/inrc2 --label theirs
    python benchmarks/gap_against_time.py DATA

It plans the six Late instances of eight weeks and up to 50 nurses at each timeout, with seed 1 and
two at a time, and adds them to results/gap-against-time.csv. A roster that beats a record is kept
under records/. Without timeouts, it draws that table, which takes matplotlib.
"""

import argparse
import csv
import os
import shutil
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean

from timed_command import run

from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.runs.protocol import OURS

HERE = Path(__file__).parent
TABLE = HERE / "results" / "gap-against-time.csv"
PLOT = HERE.parent / "docs" / "pictures" / "gap-against-time.png"
COLUMNS = "solver", "instance", "timeout", "cost", "lower_bound", "cpu_seconds", "repeatable"
NAMES = [name for name in late_instances() if name[:6] in ("n030w8", "n040w8", "n050w8")]


def measure(flags: argparse.Namespace, case: tuple[float, str]) -> list[object]:
    timeout, name = case
    with tempfile.TemporaryDirectory() as scratch:
        words = "plan", name, "--data", flags.data, "--timeout", timeout, "--outDir", scratch
        fields, seconds = run(*words, command=[flags.other] if flags.other else OURS)
        assert fields["feasible"], name
        if fields["cost"] < late_instances()[name].foresight_record:
            (kept := HERE / "records" / f"{name}.{fields['cost']}").mkdir(
                parents=True, exist_ok=True
            )
            for solution in Path(scratch).glob("sol-week*"):
                shutil.copy(solution, kept)
    figures = fields["cost"], fields["lower_bound"], round(seconds, 1), fields["repeatable"]
    return [flags.label, name, f"{timeout:g}", *figures]


def stored() -> list[dict[str, str]]:
    return list(csv.DictReader(TABLE.read_text().splitlines())) if TABLE.exists() else []


def store(row: list[object]) -> None:
    """In place of an earlier run of the same case."""
    rows = [list(row.values()) for row in stored()]
    with TABLE.open("w", newline="") as file:
        kept = [other for other in rows if other[:3] != row[:3]]
        csv.writer(file, lineterminator="\n").writerows([COLUMNS, *kept, row])


def draw() -> None:
    from matplotlib.figure import Figure

    gaps: dict[str, dict[float, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in stored():
        gap = late_instances()[row["instance"]].record_gap(int(row["cost"]))
        gaps[row["solver"]][float(row["timeout"])].append(gap)
    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for solver, by_timeout in gaps.items():
        timeouts = sorted(by_timeout)
        means = [fmean(by_timeout[timeout]) for timeout in timeouts]
        axes.semilogx(timeouts, means, marker="o", label=solver)
        print(solver, *(f"{t:g} s: {mean:+.2f}%" for t, mean in zip(timeouts, means, strict=True)))
    ticks = sorted({timeout for own in gaps.values() for timeout in own})
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.minorticks_off()
    axes.axhline(0, color="grey", linewidth=0.8)
    axes.set(xlabel="CPU seconds allowed", ylabel="Mean gap to the records, %")
    axes.legend(frameon=False)
    figure.savefig(PLOT, dpi=110, metadata={"Software": None})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("timeouts", type=float, nargs="*")
    parser.add_argument("--other")
    parser.add_argument("--label", default="inrc2")
    given = parser.parse_args()
    if given.other:
        os.environ.pop("PYTHONPATH", None)  # Or it would run our code.
    if not given.timeouts:
        draw()
    with ProcessPoolExecutor(2) as pool:
        for result in pool.map(partial(measure, given), product(given.timeouts, NAMES)):
            print(*result, flush=True)
            store(result)
