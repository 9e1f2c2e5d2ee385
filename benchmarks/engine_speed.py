"""The horizon engine's time for one row on each instruction set, and the weights of its work."""

import time
from dataclasses import replace

import numpy as np

from inrc2._core.finder import Arena, RowFinder
from inrc2._core.processor import instruction_sets
from inrc2._support.tables import text_table
from inrc2.experiments.datasets import load_named
from inrc2.experiments.datasets.official import data_folder
from inrc2.horizon.cooling import Cooler, Schedule
from inrc2.official.generator import generate
from inrc2.planner.lowering.part import Effort, parts_of
from inrc2.planner.sources.official import ward_of

NAMED = ["n050w4_1_3-1-4-1", "n120w4_0_2-7-1-8", "n060w8_1_3-1-4-1-5-9-2-6"]
GENERATED = [(30, 8, 4, 4), (120, 8, 4, 4), (1200, 8, 4, 4), (60, 4, 8, 10), (10, 4, 2, 16)]
ROWS = 40_000


def sweep_seconds(problem, instruction_set: int) -> tuple[float, Cooler]:
    cooler = Cooler(problem)
    for finder in cooler.sweeper.finders:
        finder.instruction_set = instruction_set
    start = time.thread_time()
    work = sum(cooler.cool(ROWS // len(problem.members), Schedule()))
    return (time.thread_time() - start) * cooler.sweep_work / work, cooler


def exact_row_seconds(problem) -> float:
    """With every count in the lanes, and the call from Python."""
    member, days = problem.members[0], len(problem.members[0].cost)
    sizes = days + 1, days // 7 + 1
    finder = RowFinder(replace(member.rules, corridor=sizes, exact=True), 8, Arena())
    cost = np.random.default_rng(0).uniform(-30, 0, member.cost.shape)
    start = time.thread_time()
    for _ in range(500):
        finder.cheapest(member, cost)
    return (time.thread_time() - start) / 500


if __name__ == "__main__":
    cases = {name: load_named(name, data_folder(None)) for name in NAMED}
    for case in GENERATED:
        cases["{} nurses, {} weeks, {} shifts, {} skills".format(*case)] = generate(*case)[0]
    sets = instruction_sets()
    rows, terms = [["µs for a row", *sets, "every count", "time / work"]], []
    for label, instance in cases.items():
        problem = max(
            (one.problem for one in parts_of(ward_of(instance), Effort())),
            key=lambda p: len(p.members),
        )
        seconds, coolers = zip(*(sweep_seconds(problem, i) for i in range(len(sets))), strict=True)
        times = [*np.divide(seconds, len(problem.members)), exact_row_seconds(problem)]
        share = 1e9 * seconds[-1] / coolers[-1].sweep_work
        rows.append([label, *(f"{1e6 * one:.1f}" for one in times), f"{share:.2f}"])
        terms.append(np.divide(coolers[-1].work_terms, 1e9 * seconds[-1]))
    print(text_table(rows, markdown=True))
    print("Fitted weights:", np.linalg.lstsq(terms, np.ones(len(terms)))[0].round(2))
