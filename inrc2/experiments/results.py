"""results.csv: one row for each run."""

import csv
import io
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from inrc2._files import read_text, write_whole
from inrc2._tables import csv_text
from inrc2.errors import InputError
from inrc2.runs import RunRecord
from inrc2.scoring.rules import SOFT_RULES

_COLUMNS = (
    "instance",
    "seed",
    "cost",
    "feasible",
    "cpu_seconds",
    "status",
    "timeout",
    "longest_week_seconds",
    "repeatable",
    *SOFT_RULES,
    "format_version",
)


@dataclass(frozen=True)
class Result:
    instance: str
    seed: int
    status: str
    cost: int | None  # None unless every week is feasible.
    costs: dict[str, int]
    cpu_seconds: float
    timeout: float
    longest_week_seconds: float
    repeatable: bool | None

    @classmethod
    def of(cls, record: RunRecord) -> "Result":
        return cls(
            record.instance,
            record.settings.seeds[0],
            record.status,
            record.cost,
            record.costs,
            round(sum(record.cpu_seconds), 2),
            record.settings.timeout,
            max(record.cpu_seconds, default=0),
            record.repeatable,
        )

    @property
    def valid_cost(self) -> int | None:
        """The cost, if the competition would have accepted the run."""
        return self.cost if self.status == "ok" else None


def write_results(path: Path, results: Iterable[Result]) -> None:
    rows: list[list[object]] = [list(_COLUMNS)]
    for result in results:
        cells = (
            vars(result) | result.costs | {"feasible": result.cost is not None, "format_version": 1}
        )
        row = map(cells.get, _COLUMNS)
        rows.append([str(cell).lower() if isinstance(cell, bool) else cell for cell in row])
    write_whole(path, csv_text(rows))


def read_results(path: Path) -> list[Result]:
    """`path` is a results file, or the folder that holds results.csv."""
    path = path / "results.csv" if path.is_dir() else path
    text = read_text(path)
    separator = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.DictReader(io.StringIO(text), delimiter=separator, restval="")
    try:
        if missing := [column for column in _COLUMNS if column not in (reader.fieldnames or ())]:
            raise InputError(f"is no inrc2 result table: it has no column {missing[0]!r}", path, 1)
        return [_result(row) for row in reader if row["instance"].strip()]
    except InputError:
        raise
    except (ValueError, csv.Error) as error:
        raise InputError(f"cannot read this row: {error}", path, reader.line_num) from None


def _result(row: dict[str, str]) -> Result:
    cells = {column: row[column].strip() for column in _COLUMNS}
    if cells["format_version"] != "1":
        raise ValueError(f"its format version is {cells['format_version']!r}, and ours is 1")
    seconds = (cells[key] for key in ("cpu_seconds", "timeout", "longest_week_seconds"))
    cpu, timeout, longest = (float(text.replace(",", ".")) for text in seconds)
    return Result(
        cells["instance"],
        int(cells["seed"]),
        cells["status"],
        int(cells["cost"]) if cells["cost"] else None,
        {rule: int(cells[rule]) for rule in SOFT_RULES if cells[rule]},
        cpu,
        timeout,
        longest,
        {"true": True, "false": False}.get(cells["repeatable"].lower()),
    )
