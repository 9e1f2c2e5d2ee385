"""A ward's roster, or whatever a path holds, as a view."""

from datetime import date
from pathlib import Path

from inrc2.errors import InputError, warn
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.results import WardResult, model_of
from inrc2.planner.shortage import explained
from inrc2.planner.sources.benchmarks import is_benchmark
from inrc2.planner.ward_roster import Entry
from inrc2.report.answers import entry_before
from inrc2.report.runs import run_view
from inrc2.report.view import Research, View
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading.ward_file import WardFile, read_workbook


def ward_view(ward: WardModel, roster: Grid, memory: Memory) -> View:
    """A workbook's roster as it stands, edits by hand included."""
    evaluation = explained(ward, roster)
    return View(ward.name, ward, roster, evaluation, None, memory.changed, memory.revised)


def result_view(result: WardResult, memory: Memory) -> View:
    changed: dict[str, dict[int, Entry]] = {}
    for change in result.changes:
        changed.setdefault(change.person, {})[change.day] = entry_before(change)
    research = Research(curves={"All days": result.trace} if result.trace else {})
    ward = model_of(result.ward)
    return View(
        ward.name, ward, result.roster, result.score, None, changed, memory.revised, research
    )


def is_experiment(path: Path) -> bool:
    return (path / "experiment.json").exists()


def stored_view(path: Path, start: date | None) -> tuple[View, WardFile | None]:
    """Of a planned workbook, which is returned too, or of a run's folder."""
    if not path.is_dir() and is_benchmark(path):
        raise InputError("holds no roster; give its solution too, with --sols", path)
    if not path.is_dir() and path.suffix:
        if start:
            warn("has its own dates, so the start that was given is not used", path)
        workbook = read_workbook(path)
        return ward_view(workbook.ward, workbook.require_roster(), workbook.memory), workbook
    if not (path / "run.json").exists():
        raise InputError(
            "is no output folder of simulate, plan, bench or sweep; "
            "for another solver's files, give their instance and --sols",
            path,
        )
    return run_view(path, start), None
