"""CPU seconds to read a planned workbook and write it again, beside another install of inrc2.

    python benchmarks/workbook_speed.py OTHER/bin/python
    python benchmarks/workbook_speed.py --largest

The ward is the other install's example, ten times over: 250 people for a month.
--largest writes and reads a roster of 2,000 people over 366 days, with this checkout alone.
"""

import os
import subprocess
import sys
import tempfile
import time
from datetime import date
from pathlib import Path
from statistics import median

import inrc2
from inrc2._support.system import peak_megabytes
from inrc2._support.xlsx.plain import workbook_of
from inrc2.api.saving import Outputs
from inrc2.api.views import ward_view
from inrc2.workbook.reading.ward_file import read_workbook

MAKE = """
import pathlib, inrc2
from inrc2.planner.workbook.example import example_workbook
pathlib.Path("w.xlsx").write_bytes(example_workbook(10))
inrc2.write_plan(inrc2.plan(inrc2.read_ward("w.xlsx"), timeout=10), "w.xlsx", "w.xlsx")
"""
STEPS = {
    "read": 'inrc2.read_planned("w.xlsx")',
    "read, score and write": 'inrc2.write_report("w.xlsx", "out.xlsx")',
}
TIMED = "import time, inrc2; {}; print(time.process_time())"


def beside(other: str, folder: str) -> None:
    os.environ.pop("PYTHONPATH", None)  # Or both would run the same code.
    subprocess.run([other, "-c", MAKE], cwd=folder, check=True)
    for name, step in STEPS.items():
        seconds: dict[str, list[float]] = {sys.executable: [], other: []}
        for python in list(seconds) * 5:
            printed = subprocess.check_output([python, "-c", TIMED.format(step)], cwd=folder)
            seconds[python].append(float(printed))
        ours, theirs = map(median, seconds.values())
        print(f"{name}: ours {ours:.2f} s, the other's {theirs:.2f} s")


def largest(folder: str) -> None:
    names = [f"Nurse {number}" for number in range(2000)]
    sheets = {
        "Period": [["First day", date(2028, 1, 1)], ["Last day", date(2028, 12, 31)]],
        "Shifts": [["Shift", "Start", "End"], ["Day", "07:00", "15:00"]],
        "Staff": [["Name"], *([name] for name in names)],
        "Demand": [["Shift", "Minimum"], ["Day", 1]],
    }
    (path := Path(folder, "w.xlsx")).write_bytes(workbook_of(sheets).to_bytes())
    roster = {
        name: ["Day" if (day + number) % 7 < 5 else None for day in range(366)]
        for number, name in enumerate(names)
    }
    source = read_workbook(path)
    Outputs([path]).save_roster(ward_view(source.ward, roster, source.memory), source)
    del source
    assert inrc2.read_planned(path)[1] == roster
    usage = f"{time.process_time():.0f} s, {peak_megabytes():.0f} MB"
    print(f"Read back whole: a file of {path.stat().st_size >> 20} MB, {usage}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        if sys.argv[1] == "--largest":
            largest(scratch)
        else:
            beside(sys.argv[1], scratch)
