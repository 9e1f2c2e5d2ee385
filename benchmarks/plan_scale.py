"""`inrc2 plan` on very large and very long horizons: its cost, time and peak memory."""

import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from inrc2 import named_instance
from inrc2._support.system import peak_megabytes
from inrc2._support.tables import text_table
from inrc2.experiments.runs import RunFolder, RunSettings
from inrc2.experiments.runs.static import run_plan
from inrc2.official.generator import generate

SECONDS = 60.0
CASES = {
    "1,200 nurses, 8 weeks, generated": lambda: generate(1200, 8, 4, 4)[0],
    "n120w32": lambda: named_instance("n120w32_0_" + "-".join(map(str, range(32)))),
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
