"""`inrc2 plan` on very large and very long horizons: its cost, time and peak memory."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from inrc2 import Instance, Range, named_instance
from inrc2._support.system import peak_megabytes
from inrc2._support.tables import text_table
from inrc2.experiments.runs import RunFolder, RunSettings
from inrc2.experiments.runs.static import run_plan
from inrc2.official.generator import generate

SECONDS = 60.0


def thirty_two_weeks() -> Instance:
    """n120w8 with its ten weeks over and over, and four times its contracts' totals."""
    instance = named_instance("n120w8_0_0-1-2-3-4-5-6-7")
    weeks = instance.weeks + named_instance("n120w8_0_8-9-0-1-2-3-4-5").weeks[:2]
    contracts = tuple(
        replace(
            contract,
            assignments=Range(4 * contract.assignments.minimum, 4 * contract.assignments.maximum),
            max_weekends=4 * contract.max_weekends,
        )
        for contract in instance.scenario.contracts
    )
    scenario = replace(instance.scenario, weeks=32, contracts=contracts)
    return Instance(scenario, instance.history, (4 * weeks)[:32])


CASES = {
    "1,200 nurses, 8 weeks, generated": lambda: generate(1200, 8, 4, 4)[0],
    "120 nurses, 32 weeks": thirty_two_weeks,
}


def measure(label: str) -> list[object]:
    instance = CASES[label]()
    settings = RunSettings(SECONDS, [1] * len(instance.weeks), foresight=True)
    with tempfile.TemporaryDirectory() as scratch:
        record = run_plan(label, instance, settings, RunFolder(Path(scratch), ".txt"), bool)
    megabytes = round(peak_megabytes(of_children=True))
    return [label, record.status, record.cost, record.cpu_seconds[0], megabytes]


if __name__ == "__main__":
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, CASES))
    print(text_table([["case", "status", "cost", "CPU s", "peak MB"], *rows], markdown=True))
