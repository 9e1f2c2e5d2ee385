"""Runs in which all weeks are planned at once. Their folders are like any other run's."""

import shutil
from collections.abc import Callable

from inrc2.errors import InputError
from inrc2.experiments.runs.folder import HORIZON, RunFolder, RunRecord, RunSettings
from inrc2.experiments.runs.identity import Code
from inrc2.experiments.runs.process import run_process
from inrc2.experiments.runs.protocol import OURS, begin, check_time, conclude
from inrc2.official.formats import write
from inrc2.official.model import Instance
from inrc2.official.scoring import next_history
from inrc2.planner.static import PlanResult


def store_plan(
    folder: RunFolder, record: RunRecord, instance: Instance, result: PlanResult
) -> None:
    """Completes a run that `begin` has started, but for its time."""
    history = instance.history
    for week, roster in enumerate(result.rosters):
        history = next_history(instance.scenario, history, roster)
        write(roster, folder.solution(week))
        write(history, folder.history_after(week))
    if result.trace:
        log = {"repeatable": result.repeatable, "interrupted": result.interrupted}
        folder.write_log(HORIZON, log | {"trace": result.trace, "prices": []})
    record.weeks_solved = len(result.rosters)
    record.repeatable = result.repeatable
    record.lower_bound = result.lower_bound
    conclude(folder, record, instance, result.rosters, result.score)
    if result.conflict:
        record.note = f"this horizon cannot be staffed: {result.conflict}"
    elif result.interrupted:
        record.note = "interrupted"


def run_plan(
    name: str,
    instance: Instance,
    settings: RunSettings,
    folder: RunFolder,
    stop: Callable[[], bool],
) -> RunRecord:
    """Calls `inrc2 plan` as a process of its own, so that all its CPU time is measured."""
    record = begin(name, instance, settings, folder, None)
    sce, his, weeks = folder.inputs(len(instance.weeks))
    inner = folder.path / "plan"
    flags: list[object] = ["--sce", sce, "--his", his, "--weeks", *weeks, "--outDir", inner]
    flags += ["--rand", settings.seeds[0], "--timeout", f"{settings.timeout:.10g}"]
    if settings.parameters:
        flags += ["--config", folder.parameters]
    finished = run_process(
        [*OURS, "plan", *map(str, flags)], None, 10 * settings.timeout + 60, stop
    )
    try:
        _, planned = RunFolder.open(inner)
    except InputError:
        planned = record
    if planned.status == "running" or planned.note == "interrupted" or finished.stopped:
        record.status = "failed"
        record.note = f"the plan exited with {finished.exit_code}. {finished.last_words}".strip()
    elif record.code != Code.now(None):
        record.status, record.note = "failed", "inrc2 itself was changed during the run"
    else:
        shutil.copytree(inner, folder.path, dirs_exist_ok=True, ignore=lambda *_: [".lock"])
        record, record.instance = planned, name
    shutil.rmtree(inner, ignore_errors=True)
    record.cpu_seconds = [round(finished.cpu_seconds, 3)]
    check_time(record)
    folder.save(record)
    return record
