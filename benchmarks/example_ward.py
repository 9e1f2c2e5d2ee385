"""The planner's commands on the example ward: a plan, sick calls, a hire, a leaver, and more.

Each is a process of its own, so the seconds include starting, reading and writing the workbook.
"""

import random
import statistics
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from datetime import timedelta
from functools import partial
from pathlib import Path

import openpyxl
from timed_command import run

import inrc2
from inrc2.planner.following import balances
from inrc2.planner.results import model_of
from inrc2.workbook.writing.example import FIRST, example_workbook

CALLS = 50


def plan(label: str, path: Path, *flags: object) -> None:
    fields, seconds = run("plan", path, "--out", path, *flags)
    ward, roster = inrc2.read_planned(path)
    owed = balances(model_of(ward), roster).values()
    print(
        f"{label}: feasible {fields['feasible']}, {seconds:.1f} s, cost {fields['cost']}",
        f"  {fields['costs']}",
        f"  largest balances: {max(abs(balance.minutes) for balance in owed) / 60:.1f} hours, "
        f"{max(abs(balance.shares.get('Nights', 0)) for balance in owed)} nights, "
        f"{max(abs(balance.shares.get('Weekends', 0)) for balance in owed)} weekends",
        sep="\n",
        flush=True,
    )


def sick_call(planned: Path, seed: int) -> tuple[int, float, bool, bool]:
    """Someone who should work that day is away for one to three days."""
    roster, rng = inrc2.read_planned(planned)[1], random.Random(seed)
    day = rng.randrange(29)
    name = rng.choice([name for name, row in roster.items() if row[day]])
    dates = "--from", FIRST + timedelta(day), "--to", FIRST + timedelta(day + rng.randrange(3))
    out = planned.with_stem(f"repaired-{seed}")
    fields, seconds = run("repair", planned, "--absent", name, *dates, "--out", out)
    others = sum(change["name"] != name for change in fields["changes"])
    past_kept = all(fields["roster"][person][:day] == roster[person][:day] for person in roster)
    return others, seconds, fields["feasible"], past_kept


def mid_month(planned: Path, case: str) -> None:
    book, fifteenth = openpyxl.load_workbook(planned), FIRST + timedelta(14)
    staff = book["Staff"]
    column = {cell.value: cell.column for cell in staff[1]}
    if case == "hire":
        name = "Nurse 11"
        staff.append({1: name, 2: "Nurse", 3: "Full time", column["From"]: fifteenth})
    else:
        name = "Nurse 3"
        row = next(cell.row for cell in staff["A"] if cell.value == name)
        staff.cell(row, column["Until"], fifteenth - timedelta(1))
    book.save(path := planned.with_stem(case))
    fields, seconds = run("repair", path, "--from", fifteenth, "--improve", "--out", path)
    own = sum(change["name"] == name for change in fields["changes"])
    print(
        f"A {case} on the 15th: feasible {fields['feasible']}, {seconds:.1f} s, "
        f"cost {fields['cost']}, {own} own cells and {len(fields['changes']) - own} of others"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (ward := Path(scratch, "ward.xlsx")).write_bytes(example_workbook())
        plan("July", ward)
        with ProcessPoolExecutor(2) as pool:
            calls = pool.map(partial(sick_call, ward), range(CALLS))
            changed, seconds, feasible, past_kept = zip(*calls, strict=True)
        print(
            f"{CALLS} sick calls: {sum(feasible)} feasible, the past kept in {sum(past_kept)}",
            f"  at most {max(seconds):.1f} s",
            f"  cells of others, median {statistics.median(changed)}",
            f"  calls by cells changed: {dict(sorted(Counter(changed).items()))}",
            sep="\n",
        )
        for case in ("hire", "leaver"):
            mid_month(ward, case)
        for month in ("August", "September"):
            inrc2.write_next(ward, ward)
            plan(month, ward)
        ward.write_bytes(example_workbook(10))
        plan("250 staff", ward, "--timeout", 60)
