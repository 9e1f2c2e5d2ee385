"""The CPU seconds that `inrc2 plan --timeout T --out F` takes in all, on large workbooks."""

import tempfile
from datetime import timedelta
from pathlib import Path

import openpyxl
from timed_command import run

from inrc2._support.tables import text_table
from inrc2.workbook.writing.example import FIRST, example_workbook

TIMEOUTS = (2, 5, 10, 20)


def for_a_year(path: Path) -> None:
    book = openpyxl.load_workbook(path)
    for label, value, *_ in book["Period"].iter_rows():
        if label.value == "Last day":
            value.value = FIRST + timedelta(365)
    for title, *cells in book["Contracts"].iter_cols():
        if title.value in ("Max hours", "Max Night", "Max weekends"):
            for cell in cells:
                cell.value = cell.value and 12 * cell.value
    book.save(path)


if __name__ == "__main__":
    table: list[list[object]] = [["--timeout", *TIMEOUTS]]
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "ward.xlsx")
        for label, copies in (("25 people", 1), ("250 people", 10), ("366 days", 1)):
            path.write_bytes(example_workbook(copies))
            if label == "366 days":
                for_a_year(path)
            table.append([label])
            for timeout in TIMEOUTS:
                out = Path(scratch, "out.xlsx")
                fields, seconds = run("plan", path, "--timeout", timeout, "--out", out)
                cost = f"{fields['cost']:.0f}" if fields["feasible"] else "infeasible"
                table[-1].append(f"{seconds:.1f} s, {cost}")
    print(text_table(table, markdown=True))
