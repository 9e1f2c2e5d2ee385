"""Whole wards with house rules, from tests/fixtures/cases/wards.

    python benchmarks/house_rules.py seeds|chain|large|cpsat [WARD ...] [--jobs 1]

seeds: the default time, on seeds 1 to 10.
chain: three periods with a sick call in each. Then all three are evaluated as one long period.
large: ten times the intensive-care ward, in 60 s.
cpsat: beside a CP-SAT model, at equal time. Building that model is not counted against it.
"""

import argparse
import random
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import orjson
from timed_command import run

import inrc2
from inrc2._support.system import peak_megabytes
from inrc2._support.xlsx.plain import workbook_of
from inrc2.planner.results import model_of
from inrc2.planner.rules.count import Limit
from inrc2.planner.scorer import evaluate

WARDS = Path(__file__).parents[1] / "tests" / "fixtures" / "cases" / "wards"
_WARDS = ("care-home", "doubles", "intensive-care", "on-call", "registrars", "two-teams")


def sheets_of(name: str) -> dict[str, list[list]]:
    return orjson.loads((WARDS / f"{name}.json").read_bytes())


def saved(sheets: dict[str, list[list]], folder: str) -> Path:
    (path := Path(folder, "ward.xlsx")).write_bytes(workbook_of(sheets).to_bytes())
    return path


def cost_of(fields: dict) -> str:
    return f"{fields['cost']:g}" if fields["feasible"] else "INFEASIBLE"


def seeds(name: str, folder: str) -> str:
    runs = [run("plan", saved(sheets_of(name), folder), "--rand", seed) for seed in range(1, 11)]
    costs = " ".join(cost_of(fields) for fields, _ in runs)
    return f"{costs}; at most {max(seconds for _, seconds in runs):.1f} s"


def chain(name: str, folder: str) -> str:
    sheets, rng = sheets_of(name), random.Random(1)
    path, steps, whole, absences = saved(sheets, folder), [], {}, []
    for _ in range(3):
        planned, _ = run("plan", path, "--out", path)
        first, day = inrc2.read_ward(path).first_day, rng.randrange(20)
        sick = rng.choice([who for who, row in planned["roster"].items() if row[day]])
        mended, _ = run(
            "repair", path, "--absent", sick, "--from", first + timedelta(day), "--out", path
        )
        absences.append((sick, len(whole.get(sick, ())) + day, planned["roster"][sick][day]))
        steps.append(
            f"{cost_of(planned)}, repaired {cost_of(mended)} ({len(mended['changes'])} cells)"
        )
        if not mended["feasible"]:
            first_breach = next(
                violation for violation in mended["violations"] if violation["binding"]
            )
            steps[-1] += f" [{sick}, {first_breach['when']}: {first_breach['reason']}]"
        for who, row in mended["roster"].items():
            whole.setdefault(who, []).extend(row)
        inrc2.write_next(path, path)
    sheets["Period"][2][1] = inrc2.read_ward(path).first_day - timedelta(1)
    ward = model_of(inrc2.read_ward(sheets))
    people = dict(ward.people)
    for name, day, missed in absences:
        people[name] = replace(people[name], sick={**people[name].sick, day: missed})
    by_period = {rule.name for rule in ward.rules if isinstance(rule, Limit)}
    violations = evaluate(replace(ward, people=people), whole).breaches
    broken = [
        violation.reason
        for violation in violations
        if violation.binding and violation.rule not in by_period
    ]
    return f"{'; '.join(steps)}. As one period, broken: {broken}"


def large(name: str, folder: str) -> str:
    sheets = sheets_of(name)
    names = {row[0] for row in sheets["Staff"][1:]}

    def copied(cell: object, copy: int) -> object:
        words = cell.split(", ") if isinstance(cell, str) else []
        return ", ".join(f"{word}/{copy}" for word in words) if names.intersection(words) else cell

    for title in ("Staff", "Wishes", "Together"):
        sheets[title][1:] = [
            [copied(cell, n) for cell in row] for n in range(10) for row in sheets[title][1:]
        ]
    for row in sheets["Demand"][1:]:
        row[2] *= 10
    fields, seconds = run("plan", saved(sheets, folder), "--timeout", 60)
    usage = f"{seconds:.1f} s, {peak_megabytes(of_children=True):.0f} MB"
    return f"{len(fields['roster'])} people: {cost_of(fields)}, {usage}"


def cpsat(name: str, folder: str) -> str:
    from ward_cpsat import solve

    ward, lines = inrc2.read_ward(sheets_of(name)), []
    for seconds in (10, 60):
        ours, _ = run("plan", saved(sheets_of(name), folder), "--timeout", seconds)
        roster = solve(model_of(ward), seconds)
        evaluation = roster and inrc2.validate(ward, roster)
        theirs = evaluation.total if evaluation and evaluation.feasible else "no roster"
        lines.append(f"{seconds} s: ours {cost_of(ours)}, CP-SAT {theirs}")
    return "; ".join(lines)


def measure(task: str, name: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        return f"{name}: {globals()[task](name, folder)}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["seeds", "chain", "large", "cpsat"])
    parser.add_argument("wards", nargs="*")
    parser.add_argument("--jobs", type=int, default=1)
    flags = parser.parse_args()
    usual = {"large": ["intensive-care"], "cpsat": ["two-teams", "registrars"]}
    wards = flags.wards or usual.get(flags.task) or _WARDS
    with ProcessPoolExecutor(flags.jobs) as pool:
        for line in pool.map(measure, [flags.task] * len(wards), wards):
            print(line, flush=True)
