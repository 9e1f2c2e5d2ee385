"""results.csv: one row for each run."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from inrc2._support.files import write_whole
from inrc2._support.spreadsheet import CsvRow, read_rows
from inrc2._support.tables import csv_text
from inrc2.errors import InputError, warn
from inrc2.experiments.runs import RunFolder, RunRecord
from inrc2.experiments.runs.identity import content_digest
from inrc2.official.formats import read_instance
from inrc2.official.scoring.rules import SOFT_RULES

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
# Version 2 added the first three, and version 3 the others.
_LATER_COLUMNS = ("content", "code", "foresight", "weeks_without_lookahead", "official_files")
_VERSION = 3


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
    content: str | None = None  # The instance's digest.
    code: str | None = None  # The digest of our sources.
    foresight: bool = False  # All weeks were known.
    weeks_without_lookahead: int | None = None  # Known only of our own weekly solver.
    official_files: bool | None = None  # By their checksums.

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
            record.content,
            f"c{record.code.sources}" if record.code else None,
            record.settings.foresight,
            record.weeks_without_lookahead,
            record.official_files,
        )

    @property
    def valid_cost(self) -> int | None:
        """The cost, if the competition would have accepted the run."""
        return self.cost if self.status == "ok" else None


def write_results(path: Path, results: Iterable[Result]) -> None:
    rows: list[list[object]] = [[*_COLUMNS, *_LATER_COLUMNS]]
    for result in results:
        cells = vars(result) | result.costs
        cells |= {"feasible": result.cost is not None, "format_version": _VERSION}
        # With two decimals, no locale takes the point for a thousands mark.
        cells |= {key: round(cells[key], 2) for key in _SECONDS}
        row = map(cells.get, _COLUMNS + _LATER_COLUMNS)
        rows.append([str(cell).lower() if isinstance(cell, bool) else cell for cell in row])
    write_whole(path, csv_text(rows))


def read_results(path: Path) -> list[Result]:
    """`path` is a results file, or the folder that holds results.csv."""
    path = path / "results.csv" if path.is_dir() else path
    rows = read_rows(path, list(map(str.lower, _COLUMNS)), _LATER_COLUMNS, may_be_empty=True)
    for (name, seed), count in Counter((r.get("instance"), r.get("seed")) for r in rows).items():
        if count > 1:
            warn(f"lists seed {seed} of {name} {count} times, and each counts as a run", path)
    results = list(map(_result, rows))
    if len({result.foresight for result in results}) > 1:
        raise InputError("mixes results with all weeks known and week-by-week ones; split it", path)
    unknown = {result.instance: result for result in results if not result.content}
    contents = {name: _stored_content(path.parent, result) for name, result in unknown.items()}
    return [
        replace(result, content=result.content or contents[result.instance]) for result in results
    ]


def _stored_content(experiment: Path, result: Result) -> str | None:
    """Version 1 has no digests, but the run's folder beside it keeps the instance."""
    with suppress(InputError):
        folder, record = RunFolder.open(experiment / result.instance / f"seed-{result.seed}")
        return content_digest(read_instance(*folder.inputs(record.weeks)))
    return None


def read_seed(row: CsvRow) -> int:
    if not re.fullmatch(r"-?[0-9]{1,19}", row.get("seed")):
        raise row.error("seed must be a whole number")
    return int(row.get("seed"))


def _result(row: CsvRow) -> Result:
    if not 1 <= row.count("format_version") <= _VERSION:
        raise row.error(f"has format version {row.get('format_version')}; upgrade inrc2 to read it")
    seed = read_seed(row)
    status = row.name("status", ("ok", "overtime", "infeasible", "failed"))
    costed = status in ("ok", "overtime")
    return Result(
        row.name("instance"),
        seed,
        status,
        row.count("cost") if costed else None,
        {rule: row.count(rule.lower()) for rule in SOFT_RULES if costed},
        row.number("cpu_seconds"),
        row.number("timeout"),
        row.number("longest_week_seconds"),
        row.flag("repeatable") if row.get("repeatable") else None,
        row.get("content") or None,
        row.get("code") or None,
        row.flag("foresight"),
        row.count("weeks_without_lookahead") if row.get("weeks_without_lookahead") else None,
        row.flag("official_files") if row.get("official_files") else None,
    )
