"""Calls a solver week by week with the official flags, and evaluates what it writes."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module
from math import inf
from pathlib import Path

from inrc2._support.clock import never
from inrc2._support.files import write_whole
from inrc2._support.references import FunctionReference
from inrc2.errors import InputError
from inrc2.experiments.runs.folder import RunFolder, RunRecord, RunSettings
from inrc2.experiments.runs.identity import Code, content_digest
from inrc2.experiments.runs.process import checked_command, run_process
from inrc2.official.formats import read_roster, write
from inrc2.official.model import History, Instance, Roster
from inrc2.official.scoring import Score, next_history
from inrc2.official.scoring.validator import validator_report
from inrc2.weekly.simulator import chain, first_weeks

# -P: a folder called inrc2 in the working directory must not stand in for the package.
OURS = [sys.executable, "-P", "-m", "inrc2"]


class _NoSolutionError(Exception):
    pass


def run_protocol(
    name: str,
    instance: Instance,
    settings: RunSettings,
    folder: RunFolder,
    run_dir: Path | None = None,
    on_week: Callable[[Roster, bool, float], object] = lambda *_: None,
    stop: Callable[[], bool] = never,
) -> RunRecord:
    """`folder` holds no earlier run. Once `stop()` is true, the solver is killed.

    `on_week` gets each week's roster, whether it is feasible, and its CPU seconds.
    """
    folder = RunFolder(folder.path.absolute(), folder.extension)
    command = solver_command(settings.solver, settings.estimate, run_dir)
    record = begin(name, instance, settings, folder, run_dir)
    if command[: len(OURS)] == OURS:
        # After an install without bytecode, this compiles it, and so the first week need not.
        import_module("inrc2.weekly.solver")

    def solve(week: int, history: History) -> Roster:
        arguments = command + _flags(folder, settings, week)
        patience = inf if settings.replay else 10 * settings.timeout + 60
        finished = run_process(arguments, run_dir, patience, stop)
        write_whole(folder.console(week), finished.output)
        record.cpu_seconds.append(round(finished.cpu_seconds, 3))
        if log := folder.read_log(week):
            record.repeatable = log["repeatable"] and record.repeatable is not False
            dropped = bool(log.get("lookahead_dropped"))
            record.weeks_without_lookahead = (record.weeks_without_lookahead or 0) + dropped

        def failure(what: str) -> _NoSolutionError:
            last = f"Its last line was {finished.last_words!r}" if finished.last_words else ""
            log_name = folder.console(week).name
            output = f"{last}; all are in {log_name}" if last else "It printed nothing"
            return _NoSolutionError(f"week {history.week + 1}: the solver {what}. {output}")

        if finished.stopped and not stop():
            raise failure(f"was stopped after {patience:g} s on the wall clock")
        if finished.stopped or (log and log["interrupted"]):
            raise failure("was stopped by a signal")
        if finished.exit_code < 0:
            raise failure(f"was stopped by a signal, {finished.signal_name}")
        try:
            roster = read_roster(folder.solution(week), instance.scenario, history.week)
        except InputError as error:
            code = f"{finished.exit_code}"
            if finished.signal_name:
                code += f", as after {finished.signal_name}"
            cause = f"{folder.solution(week).name} {error.cause}"
            raise failure(f"exited with {code}, and {cause}") from None
        write(next_history(instance.scenario, history, roster), folder.history_after(week))
        record.weeks_solved += 1
        folder.save(record)
        return roster

    def tell(roster: Roster, feasible: bool) -> None:
        on_week(roster, feasible, record.cpu_seconds[-1])

    try:
        result = chain(instance, solve, tell)
        if record.code and Code.now(None) != replace(record.code, solver_files={}):
            raise _NoSolutionError("inrc2 itself was changed during the run")
    except _NoSolutionError as error:
        record.status = "failed"
        record.note = str(error)
    else:
        conclude(
            folder, record, first_weeks(instance, len(result.rosters)), result.rosters, result.score
        )
    folder.save(record)
    return record


def solver_command(solver: str | None, estimate: str | None, run_dir: Path | None) -> list[str]:
    """Our own program runs a user's function, and so speaks the protocol for it."""
    if solver is None:
        return OURS if estimate is None else [*OURS, "--estimate", estimate]
    if FunctionReference.parse(solver, run_dir):
        return [*OURS, "--solver", solver]
    return checked_command(solver, run_dir)


def begin(
    name: str, instance: Instance, settings: RunSettings, folder: RunFolder, run_dir: Path | None
) -> RunRecord:
    record = RunRecord(name, folder.extension, len(instance.weeks), settings)
    record.code = Code.now(settings.solver or settings.estimate, run_dir)
    record.content = content_digest(instance)
    folder.keep_inputs(instance, settings)
    folder.save(record)
    return record


def conclude(
    folder: RunFolder,
    record: RunRecord,
    solved: Instance,
    rosters: Sequence[Roster],
    evaluation: Score,
) -> None:
    """Writes the validator's report, and puts its verdict on record."""
    write_whole(folder.validator_results, validator_report(solved, rosters, evaluation))
    if evaluation.feasible:
        record.status = "ok"
        record.cost = evaluation.total
        record.costs = evaluation.costs
        check_time(record)
    else:
        day = min(violation.days[0] for violation in evaluation.violations if not violation.cost)
        week = solved.history.week + day // 7 + 1
        record.status = "infeasible"
        record.note = f"week {week} is infeasible"


def check_time(record: RunRecord) -> None:
    longest = max(record.cpu_seconds, default=0)
    timeout = record.settings.timeout
    if record.status == "ok" and longest > timeout and not record.settings.replay:
        what = "the plan" if record.settings.foresight else "a week"
        record.status = "overtime"
        record.note = f"{what} took {longest:.2f} s of CPU time, of {timeout:g}"


def _flags(folder: RunFolder, settings: RunSettings, week: int) -> list[str]:
    flags = {
        "--sce": folder.input("scenario"),
        "--his": folder.history_after(week - 1),
        "--week": folder.input(f"week{week}"),
        "--cusIn": folder.custom(week - 1) if settings.custom and week else None,
        "--cusOut": folder.custom(week) if settings.custom else None,
        "--rand": settings.seeds[week],
        "--sol": folder.solution(week),
        "--timeout": f"{settings.timeout:.10g}",
        "--config": folder.parameters if settings.parameters else None,
        "--replay": settings.replay[week] if settings.replay else None,
        "--log": folder.log(week) if settings.solver is None else None,
    }
    return [
        word for flag, value in flags.items() if value is not None for word in (flag, str(value))
    ]
