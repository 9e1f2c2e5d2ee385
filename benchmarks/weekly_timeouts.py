"""Does the weekly solver keep a short timeout? Whole runs, one process a week, one at a time.

Each cell is the longest week's CPU seconds. A star marks a run that dropped the look-ahead.
"""

import tempfile
from pathlib import Path

from inrc2._support.tables import text_table
from inrc2.experiments.runs import RunFolder, RunSettings, run_protocol
from inrc2.official.generator import generate

WEEKS = 4
# Nurses, shifts and skills.
SIZES = [(30, 4, 4), (120, 4, 4), (1000, 4, 4), (60, 16, 30), (300, 20, 30), (200, 32, 64)]
SIZES += [(1000, 32, 64)]
TIMEOUTS = (1.0, 2.0, 4.0)


def longest_week(size: tuple[int, int, int], timeout: float) -> str:
    nurses, shifts, skills = size
    instance, _ = generate(nurses, WEEKS, shifts, skills, tightness=0.9)
    with tempfile.TemporaryDirectory() as scratch:
        folder = RunFolder(Path(scratch), ".txt")
        record = run_protocol("generated", instance, RunSettings(timeout, [1] * WEEKS), folder)
    star = "*" if record.weeks_without_lookahead else ""
    trouble = "" if record.status == "ok" else f", {record.status}"
    return f"{max(record.cpu_seconds):.2f}{star}{trouble}"


if __name__ == "__main__":
    rows: list[list[object]] = [["nurses", "shifts", "skills", *(f"{t:g} s" for t in TIMEOUTS)]]
    for size in SIZES:
        rows.append([*size, *(longest_week(size, timeout) for timeout in TIMEOUTS)])
    print(text_table(rows, markdown=True))
