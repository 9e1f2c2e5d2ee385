"""The horizon engine's time for one schedule on each instruction set, and the weights of its work.

    python benchmarks/engine_speed.py DATA

DATA holds text/, curtois-qu/, first-competition/ and ros/. Each "/ work" is the time taken over
what inrc2/horizon/work_model.py expects, and should be near 1. Run it with the other core busy.
"""

import sys
import time
from dataclasses import replace
from itertools import chain
from pathlib import Path

import numpy as np
from house_rules import WARDS, sheets_of
from scipy.optimize import nnls

import inrc2
from inrc2 import named_instance
from inrc2._core.processor import instruction_sets
from inrc2._support.clock import Clock
from inrc2._support.tables import text_table
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.augmented_lagrangian import AugmentedLagrangian
from inrc2.horizon.branch_and_price import BranchAndPrice
from inrc2.horizon.engine import Engine
from inrc2.official.generator import generate
from inrc2.planner.compiling.part import EngineSettings, parts_of
from inrc2.planner.planning import engine_settings_for
from inrc2.planner.results import model_of
from inrc2.planner.sources.official import ward_of

NAMED = ["n050w4_1_3-1-4-1", "n120w4_0_2-7-1-8", "n060w8_1_3-1-4-1-5-9-2-6"]
GENERATED = [(5, 8, 4, 4), (120, 8, 4, 4), (1200, 8, 4, 4), (60, 4, 8, 10), (10, 4, 2, 16)]
FILES = [f"curtois-qu/Instance{number}.txt" for number in (1, 7, 9, 13, 19, 22)]
FILES += [f"first-competition/{name}.xml" for name in ("sprint_late01", "long_late01")]
FILES += [f"ros/instances/{name}.ros" for name in ("MER", "ORTEC01", "BCV-3.46.2", "QMC-1")]
FILES += ["ros/instances/Ikegami-3Shift-DATA1.ros"]
# With a unit far below their weights, most of their schedules need wide lanes.
WIDE = "Instance7", "Instance13", "MER"
WORK = 1e9


def problems(data: Path):
    instances = {name: named_instance(name, data / "text") for name in NAMED}
    for case in GENERATED:
        instances["{} nurses, {} weeks, {} shifts, {} skills".format(*case)] = generate(*case)[0]
    wards = {Path(name).stem: inrc2.read_ward(data / name) for name in FILES}
    names = sorted(path.stem for path in WARDS.glob("*.json") if "witness" not in path.name)
    wards |= {name: inrc2.read_ward(sheets_of(name)) for name in names}
    for label, subject in (instances | wards).items():
        ward = ward_of(subject) if label in instances else model_of(subject)
        settings = EngineSettings() if label in instances else engine_settings_for(ward)
        start, meter = time.thread_time(), WorkMeter()
        parts = parts_of(ward, settings, meter=meter)
        compiling = f"{time.thread_time() - start:.2f}, {meter.spent / 1e9:.2f}"
        problem = max((part.problem for part in parts), key=lambda each: len(each.members))
        yield label, problem, compiling
        if label in WIDE:
            yield f"{label}, wide", replace(problem, unit=0.01, scales=(3000.0,)), compiling


def setup_time_over_work(problem) -> float:
    start = time.thread_time()
    AugmentedLagrangian(problem)
    return 1e9 * (time.thread_time() - start) / work_model.of_sweeper(problem)


def searched(problem, instruction_set: int, most_work: float) -> tuple[Engine, float]:
    engine = Engine(problem, np.random.default_rng(1))
    engine.least_violations = np.inf  # So that all rounds use the sweeper whose steps are counted.
    for pricing in engine.pricing_problems:
        pricing.instruction_set = instruction_set
    start = time.thread_time()
    while not engine.exhausted:
        engine.advance(most_work - engine.meter.spent, Clock(np.inf))
    return engine, 1e9 * (time.thread_time() - start)


def bound_time_over_work(engine: Engine) -> float:
    start, meter = time.thread_time(), WorkMeter(WORK)
    meter.charge(work_model.of_branch_and_price(engine.pricing_problems))
    tree = BranchAndPrice(engine.problem, meter)
    tree.best_cost = engine.best.cost
    for _ in chain(tree.solve_root(), tree.branch(lambda _: None)):
        if meter.is_exhausted():
            break
    return 1e9 * (time.thread_time() - start) / meter.spent


if __name__ == "__main__":
    sets = instruction_sets()
    header = ["", "μs for a schedule", "/ work", "plain C's", "the bound's", "setting up's"]
    rows, terms = [[*header, "s to compile, and the automata's work"]], []
    for label, problem, compiling in problems(Path(sys.argv[1])):
        engine, taken = searched(problem, len(sets) - 1, WORK)
        plain, plain_taken = searched(problem, 0, WORK / 3)
        turns = engine.counts().turn_days / len(problem.members[0].cost)
        shares = (
            taken / engine.meter.spent,
            plain_taken / plain.meter.spent,
            bound_time_over_work(engine),
            setup_time_over_work(problem),
        )
        rows.append([label, f"{taken / turns / 1000:.1f}", *(f"{share:.2f}" for share in shares)])
        rows[-1].append(compiling)
        terms.append(np.divide(engine.counts(), taken))
    print(text_table(rows, markdown=True))
    weights = nnls(np.array(terms), np.ones(len(terms)))[0]
    print(f"Fitted with {sets[-1]}:", work_model.SweepCounts(*weights.round(2).tolist()))
    print("They would give:", (1 / (terms @ weights)).round(2))
