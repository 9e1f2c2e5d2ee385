"""results.csv: one row for each run."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from inrc2._files import write_whole
from inrc2._spreadsheet import Row, read_rows
from inrc2._tables import csv_text
from inrc2.runs import RunRecord
from inrc2.scoring.rules import SOFT_RULES

_SECONDS = ("cpu_seconds", "timeout", "longest_week_seconds")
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
        # With two decimals, no locale takes the point for a thousands mark.
        cells |= {key: round(cells[key], 2) for key in _SECONDS}
        row = map(cells.get, _COLUMNS)
        rows.append([str(cell).lower() if isinstance(cell, bool) else cell for cell in row])
    write_whole(path, csv_text(rows))


def read_results(path: Path) -> list[Result]:
    """`path` is a results file, or the folder that holds results.csv."""
    path = path / "results.csv" if path.is_dir() else path
    return list(map(_result, read_rows(path, list(map(str.lower, _COLUMNS)), may_be_empty=True)))


def _result(row: Row) -> Result:
    if row.count("format_version") != 1:
        raise row.error(f"has format version {row.get('format_version')}; upgrade inrc2 to read it")
    if not re.fullmatch(r"-?[0-9]{1,19}", row.get("seed")):
        raise row.error("seed must be a whole number")
    status = row.name("status", ("ok", "overtime", "infeasible", "failed"))
    costed = status in ("ok", "overtime")
    return Result(
        row.name("instance"),
        int(row.get("seed")),
        status,
        row.count("cost") if costed else None,
        {rule: row.count(rule.lower()) for rule in SOFT_RULES if costed},
        row.number("cpu_seconds"),
        row.number("timeout"),
        row.number("longest_week_seconds"),
        row.flag("repeatable") if row.get("repeatable") else None,
    )
