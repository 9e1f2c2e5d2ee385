"""`inrc2 plan`: a ward's period, or an official horizon with all weeks known."""

import re
import time
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import json_text
from inrc2.api.forms import write_view
from inrc2.cli import messages, options, planning_options, sources
from inrc2.cli.argv import unused
from inrc2.cli.plan_ward import Again, plan_file, plan_several
from inrc2.cli.progress import cost_bar
from inrc2.errors import InputError
from inrc2.experiments.output_folder import claimed
from inrc2.experiments.runs import RunFolder, RunRecord, RunSettings
from inrc2.experiments.runs.protocol import begin
from inrc2.experiments.runs.replacing import run_into
from inrc2.experiments.runs.static import store_plan
from inrc2.official.formats import read_instance
from inrc2.official.formats.solutions import read_solutions
from inrc2.official.model import Instance
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.official.scoring.timeline import timelines
from inrc2.planner.running import Options
from inrc2.planner.sources.benchmarks import is_benchmark
from inrc2.planner.static import PlanResult, default_timeout, plan_instance
from inrc2.report.runs import run_view


def plan(
    name: Annotated[
        str | None,
        Argument(help="A workbook, a benchmark's file, or an instance such as n030w4_1_6-2-9-1."),
    ] = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    out_dir: Annotated[
        Path, Option("--outDir", "--out-dir", help="Folder for an instance's run.")
    ] = Path("out/plan"),
    outs: options.Outs = None,
    first_monday: options.Start = None,
    timeout: options.TotalTimeout = None,
    seed: options.Seed = 1,
    start: Annotated[
        list[str] | None,
        Option(
            "--from",
            help="For a workbook, the first day that may change. "
            "For an instance, a run's folder or solution files to improve.",
        ),
    ] = None,
    keep: Annotated[
        bool, Option("--keep", help="Change a workbook's roster as little as pays.")
    ] = False,
    only: Annotated[
        list[str] | None, Option("--only", help="Whose days in a workbook may change. Repeatable.")
    ] = None,
    alternatives: Annotated[
        int | None,
        Option("--alternatives", min=1, max=5, help="Plan so many different rosters of a ward."),
    ] = None,
    jobs: Annotated[int, Option("--jobs", min=1, help="Cores that share the CPU seconds.")] = 1,
    bound: Annotated[bool, Option("--bound", help="Spend more on the lower bound.")] = False,
    config: options.Config = None,
    as_json: options.Json = False,
) -> None:
    """Roster a ward's whole period, or an official horizon with all weeks known."""
    stop = options.stop_on_signals()
    outs = outs or []
    options.check_time_options(timeout, None)
    parameters = planning_options.plan_parameters(config)
    monday = planning_options.day("--start", first_monday)
    chosen = Options(timeout, seed, jobs, parameters.work_rate, stop, bound=bound)
    if name and (Path(name).is_file() or re.search(r"\.[A-Za-z]\w{1,3}$", name)):
        unused(
            "with a workbook or benchmark file", "--data", "--sce", "--his", "--weeks", "--outDir"
        )
        again = Again(keep, _first_day(Path(name), start), only)
        if alternatives and any(again):
            raise InputError("--alternatives plans afresh, so give no --keep, --from or --only")
        if alternatives:
            plan_several(Path(name), outs, monday, chosen, alternatives, as_json)
        else:
            plan_file(Path(name), outs, monday, chosen, again, as_json)
        return

    unused("with an official instance", "--keep", "--only", "--alternatives")
    if outs:
        planning_options.check_reports(None, outs)
        planning_options.check_dates(outs, monday)
    else:
        unused("without --out", "--start")
    files = sources.instance_files(name, data, sce, his, weeks)
    instance = read_instance(*files)
    warn_if_unfinished(instance)
    start_rosters = read_solutions(instance, list(map(Path, start))) if start else None
    timeout = timeout or default_timeout(instance)
    seeds = [seed] * len(instance.weeks)
    settings = RunSettings(timeout, seeds, None, parameters.to_toml(), False, True, jobs)
    results = []

    def run(folder: RunFolder) -> RunRecord:
        record = begin(name or instance.scenario.name, instance, settings, folder, None)
        with cost_bar() as show:
            timed = replace(chosen, on_progress=show, used=time.process_time())
            result = plan_instance(instance, timed, start_rosters)
        store_plan(folder, record, instance, result)
        record.cpu_seconds = [round(time.process_time(), 3)]
        folder.save(record)
        results.append(result)
        return record

    with claimed(out_dir, "run.json"):
        _, record = run_into(RunFolder(out_dir, files[0].suffix.lower()), len(instance.weeks), run)
        for out in outs:
            write_view(run_view(out_dir, monday), out)
    if as_json:
        print(json_text(_fields(instance, results[0], record)), end="")
    else:
        print(*_lines(results[0], record, bound), f"The run's files are in {out_dir}", sep="\n")
    if not results[0].score.feasible:
        raise Exit(1)


def _first_day(ward: Path, words: list[str] | None) -> date | None:
    """With a ward, a folder or a file after --from gets only a warning."""
    if not words or is_benchmark(ward) or Path(words[-1]).exists():
        unused("with a benchmark's file, and takes a date with a workbook", "--from")
        return None
    return planning_options.day("--from", words[-1])


def _fields(instance: Instance, result: PlanResult, record: RunRecord) -> dict[str, object]:
    lines = timelines(instance.scenario, result.rosters)
    return {
        "feasible": result.score.feasible,
        "cost": result.score.total,
        "foresight": True,
        "costs": result.score.costs,
        "hard": result.score.hard,
        "lower_bound": result.lower_bound,
        "gap_percent": None if result.gap is None else round(result.gap, 2),
        "conflict": result.conflict,
        "repeatable": result.repeatable,
        "interrupted": result.interrupted,
        "cpu_seconds": record.cpu_seconds[0],
        "roster": {n: [day[0].shift if day else None for day in line] for n, line in lines.items()},
    }


def _lines(result: PlanResult, record: RunRecord, with_bound: bool) -> list[str]:
    score = result.score
    lines = messages.clock_notes(result.repeatable, result.interrupted)
    if result.conflict:
        lines.append(f"This horizon cannot be staffed: {result.conflict}.")
        lines.append(f"The least bad roster is written. Nurses missing: {score.hard['H2']}.")
    elif not score.feasible:
        lines.append("No feasible roster was found in time, but one may exist: raise --timeout.")
    evaluation = messages.evaluation(score)
    seconds = f"{record.cpu_seconds[0]:.1f} of {record.settings.timeout:g} CPU seconds"
    lines.append(f"{record.instance}, with all weeks known: {evaluation}, {seconds}")
    lines.append(messages.costs(score))
    if score.feasible:
        lines += messages.bound_notes(score.total, result.lower_bound, with_bound)
    return lines
