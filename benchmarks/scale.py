"""CPU time and peak memory of the solver process, on large and unusual wards.

Names of instances in INRC2_DATA, if given, join the generated ones.
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from inrc2 import named_instance
from inrc2._support.system import peak_megabytes
from inrc2._support.tables import text_table
from inrc2.experiments.runs import RunFolder, RunSettings, run_protocol
from inrc2.official.generator import generate

# Nurses, weeks, shifts and skills; and the seconds for each week.
GENERATED = {(1200, 8, 4, 4): 30.0, (120, 8, 4, 4): 3.0, (300, 4, 20, 30): 3.0}
NAMED_TIMEOUT = 8.0


def measure(case: str | tuple[int, int, int, int]) -> list[object]:
    if isinstance(case, str):
        label, instance, timeout = (
            case.split("_")[0],
            named_instance(case),
            NAMED_TIMEOUT,
        )
    else:
        label = "{} nurses, {} weeks, {} shifts, {} skills".format(*case)
        instance, timeout = generate(*case)[0], GENERATED[case]
    settings = RunSettings(timeout, [1] * len(instance.weeks))
    with tempfile.TemporaryDirectory() as scratch:
        record = run_protocol(label, instance, settings, RunFolder(Path(scratch), ".txt"))
    megabytes = peak_megabytes(of_children=True)
    return [label, record.status, record.cost, timeout, max(record.cpu_seconds), round(megabytes)]


if __name__ == "__main__":
    # A process for each case, because the peak memory of its children never falls.
    with ProcessPoolExecutor(2, max_tasks_per_child=1) as pool:
        rows = list(pool.map(measure, [*GENERATED, *sys.argv[1:]]))
    header = ["case", "status", "cost", "timeout", "longest week, s", "peak MB"]
    print(text_table([header, *rows], markdown=True))
