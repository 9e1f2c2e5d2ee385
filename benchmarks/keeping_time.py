"""The CPU seconds that `inrc2 plan --timeout T --out F` and `inrc2 repair` take in all."""

import tempfile
from collections.abc import Iterator
from datetime import timedelta
from io import BytesIO
from pathlib import Path
from statistics import median

import openpyxl
import orjson
from timed_command import run

import inrc2
from inrc2._support.tables import text_table
from inrc2._support.xlsx.plain import workbook_of
from inrc2.workbook.writing.example import FIRST, example_workbook

TIMEOUTS = (1, 2, 5)
CASES = Path(__file__).parents[1] / "tests" / "fixtures" / "cases" / "engine"


def for_a_year(content: bytes) -> bytes:
    book = openpyxl.load_workbook(BytesIO(content))
    for label, value, *_ in book["Period"].iter_rows():
        if label.value == "Last day":
            value.value = FIRST + timedelta(365)
    for title, *cells in book["Contracts"].iter_cols():
        if title.value in ("Max hours", "Max Night", "Max weekends"):
            for cell in cells:
                cell.value = cell.value and 12 * cell.value
    book.save(saved := BytesIO())
    return saved.getvalue()


def workbooks() -> Iterator[tuple[str, bytes]]:
    yield "The example", example_workbook()
    yield "Ten times its staff", example_workbook(10)
    yield "Its staff over 366 days", for_a_year(example_workbook())
    for name in ("long-windows", "many-limits"):
        yield name, workbook_of(orjson.loads((CASES / f"{name}.json").read_bytes())).to_bytes()


def timed(*words: object) -> str:
    """The median of three runs. A star marks that one of them broke a hard rule."""
    runs = [run(*words) for _ in range(3)]
    is_feasible = all(fields["feasible"] for fields, _ in runs)
    return f"{median(seconds for _, seconds in runs):.1f}{'' if is_feasible else '*'}"


if __name__ == "__main__":
    table: list[list[object]] = [["--timeout", *TIMEOUTS, "a sick call"]]
    with tempfile.TemporaryDirectory() as scratch:
        path, planned, repaired = (Path(scratch, f"{name}.xlsx") for name in "abc")
        for label, content in workbooks():
            path.write_bytes(content)
            row = [label]
            for timeout in TIMEOUTS:
                planned.unlink(missing_ok=True)
                row.append(timed("plan", path, "--timeout", timeout, "--out", planned))
            ward, roster = inrc2.read_planned(planned)
            sick = next(name for name in ward.staff if roster[name][12] == "Night")
            call = "--absent", sick, "--from", ward.first_day + timedelta(12)
            table.append([*row, timed("repair", planned, *call, "--out", repaired)])
    print(text_table(table, markdown=True))
