"""Plans wards whose rules go by the clock and the calendar, over periods in a row.

    python benchmarks/wards_by_law.py tests/fixtures/cases/wards/norway.json --seeds 10

Each plan is the command `inrc2 plan` at its default timeout. Between two periods comes `next`, and
the only edit is a week of leave for one person, who is drawn at random.
"""

import argparse
import random
import sys
import tempfile
from datetime import timedelta
from pathlib import Path
from statistics import fmean

import orjson
from timed_command import run

import inrc2
from inrc2._support.xlsx.plain import workbook_of
from inrc2.planner.model import LEAVE
from inrc2.workbook.reading.ward_file import read_workbook
from inrc2.workbook.writing.absences import record_absence

_LEAVE_DAYS = 7
_NOTICE = 7  # Days. Leave that is entered after the last period was planned starts no sooner.


def add_leave(path: Path, rng: random.Random) -> None:
    source = read_workbook(path, with_roster=False)
    first = source.period.date_of(rng.randrange(_NOTICE, source.ward.days - _LEAVE_DAYS))
    name = rng.choice(list(source.ward.people))
    record_absence(source, name, first, first + timedelta(_LEAVE_DAYS - 1), LEAVE)
    path.write_bytes(source.book.to_bytes(path))


def chain(case: Path, seed: int, periods: int) -> list[tuple[bool, float, float]]:
    """For each period: whether every hard rule holds, the cost, and the CPU seconds."""
    results = []
    rng = random.Random(seed)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ward.xlsx")
        path.write_bytes(workbook_of(orjson.loads(case.read_bytes())).to_bytes(path))
        for period in range(periods):
            if period:
                inrc2.write_next(path, path)
                add_leave(path, rng)
            _, seconds = run("plan", path, "--seed", seed, "--out", path)
            verdict = run("validate", path)[0]
            results.append((verdict["feasible"], verdict["cost"], seconds))
            for broken in (found for found in verdict["violations"] if found["binding"]):
                print(
                    case.stem,
                    seed,
                    broken["when"],
                    broken["person"],
                    broken["reason"],
                    file=sys.stderr,
                )
    return results


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, nargs="+", help="Each sheet's rows, as JSON.")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--periods", type=int, default=3)
    options = parser.parse_args()
    print("| Ward | Period | Feasible | Mean cost | Most CPU seconds |\n|---|--:|--:|--:|--:|")
    for case in options.cases:
        chains = [chain(case, seed, options.periods) for seed in range(1, options.seeds + 1)]
        for period, results in enumerate(zip(*chains, strict=True), 1):
            feasible, costs, seconds = zip(*results, strict=True)
            figures = (
                f"{sum(feasible)} of {len(feasible)} | {fmean(costs):.0f} | {max(seconds):.1f}"
            )
            print(f"| {case.stem} | {period} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
