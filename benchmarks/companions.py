"""The companion models' heuristics beside their optima, and the exact methods at scale."""

import time
from collections.abc import Callable
from statistics import fmean

from inrc2._support.tables import text_table
from inrc2.companions import allocation, month, rooms
from inrc2.companions.common import ModelResult
from inrc2.companions.month.model import Month, ShiftDemand

SEEDS = range(1, 11)
# Quadro 4 and Tabela 8 of Nascimento (2022): nurses, minima, maxima, the annealer's violations.
QUADRO_4 = [
    (11, (3, 2, 3), (8, 10, 8), 11),
    (11, (2, 2, 3), (10, 10, 10), 9),
    (12, (3, 3, 3), (7, 10, 6), 16),
    (12, (2, 3, 3), (6, 9, 6), 11),
    (9, (2, 3, 3), (8, 8, 10), 26),
    (11, (2, 3, 3), (10, 10, 9), 14),
    (11, (2, 2, 3), (8, 6, 10), 9),
    (11, (2, 3, 3), (9, 10, 6), 12),
    (8, (3, 3, 2), (10, 9, 7), 35),
    (8, (3, 2, 2), (9, 10, 8), 20),
]
# Above any number of assignments, so that the optimum has the fewest violations.
WEIGHTS = dict.fromkeys(month.RULES, 10_000.0)


def paper_month(index: int, scale: int = 1) -> Month:
    nurses, minima, maxima, _ = QUADRO_4[index]
    limits = enumerate(zip(minima, maxima, strict=True), 1)
    shifts = [ShiftDemand(str(i), 8, scale * low, scale * high) for i, (low, high) in limits]
    names = [f"N{number}" for number in range(scale * nurses)]
    return Month(range(1, 31), names, [208] * len(names), shifts)


def month_table() -> list[list[object]]:
    rows: list[list[object]] = [["instance", "the paper's annealer", "ours", "proven minimum"]]
    for index, (*_, published) in enumerate(QUADRO_4):
        annealed, exact = (
            month.roster(paper_month(index), WEIGHTS, m) for m in ("anneal", "exact")
        )
        counts = [sum(result.figures["violations"].values()) for result in (annealed, exact)]
        proof = "" if "optimum" in exact.figures else " (unproven)"
        rows.append([f"Inst_{index + 1}", published, counts[0], f"{counts[1]}{proof}"])
    return rows


def allocation_table() -> list[list[object]]:
    rows: list[list[object]] = [["scenario", "method", "mean", "worst", "best", "optimum"]]
    for scenario in (1, 2):
        data = allocation.example_postings(scenario)
        optimum = allocation.allocate(data).figures["score"]
        for method in ("ga", "tabu"):
            scores = [allocation.allocate(data, method, seed).figures["score"] for seed in SEEDS]
            rows.append([scenario, method, round(fmean(scores)), min(scores), max(scores), optimum])
    return rows


def scale_table() -> list[list[object]]:
    cases: dict[str, Callable[[], ModelResult]] = {
        "ward, 1,220 staff and 240 posts": lambda: allocation.allocate(
            allocation.example_postings(2, scale=10)
        ),
        "rooms, 280 classes and 380 rooms": lambda: rooms.allocate(rooms.example_campus(10), 5),
    }
    for index in range(len(QUADRO_4)):
        cases[f"month, Inst_{index + 1} with ten times the nurses and demand"] = (
            lambda index=index: month.roster(paper_month(index, 10), WEIGHTS)
        )
    rows: list[list[object]] = [["case", "seconds", "proven"]]
    for name, solve in cases.items():
        start = time.process_time()
        proven = "optimum" in solve().figures
        rows.append([name, f"{time.process_time() - start:.1f}", "yes" if proven else "no"])
    return rows


if __name__ == "__main__":
    for table in (allocation_table, month_table, scale_table):
        print(text_table(table(), markdown=True), end="\n\n", flush=True)
