"""`inrc2 bench` and `sweep`."""

import os
import re
import signal
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2._support.files import read_text, write_whole
from inrc2._support.tables import csv_text, markdown_text, text_table
from inrc2.cli import messages, options, planning_options
from inrc2.cli.argv import unused
from inrc2.cli.files import fetch_missing
from inrc2.cli.own_method import parameters_for
from inrc2.cli.progress import duration, progress_bar
from inrc2.errors import InputError, warn
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets.location import cache_folder, data_folder
from inrc2.experiments.datasets.published import hidden_instances, late_instances
from inrc2.experiments.experiment import Experiment
from inrc2.experiments.job import Job
from inrc2.experiments.output_folder import claimed
from inrc2.experiments.results import Result
from inrc2.experiments.runs.machine import describe_machine
from inrc2.experiments.runs.protocol import solver_command
from inrc2.experiments.setup import Setup
from inrc2.experiments.summary import Summary
from inrc2.weekly.budget import PLANNED_SHARE

OutDir = Annotated[
    Path, Option("--outDir", "--out-dir", help="Folder for the results. Reuse it to resume.")
]
Seeds = Annotated[str, Option("--seeds", help="Such as 1-10 or 1,4,7.")]
Scheduler = Annotated[str | None, Option("--scheduler", help="A Dask scheduler's address.")]
Static = Annotated[
    bool, Option("--plan", help="Plan with all weeks known. --timeout is then for them all.")
]

_DEFAULT_TIME_SCALE = 0.1
_MOST_SEEDS = 100_000


def bench(
    out_dir: OutDir,
    suite: Annotated[str, Argument(help="'late', 'hidden', or a file of instance names.")] = "late",
    only: Annotated[list[str] | None, Option("--only", help='Keep names like "n030*".')] = None,
    time_scale: options.TimeScale = None,
    timeout: options.Timeout = None,
    seeds: Seeds = "1",
    jobs: options.Jobs = 1,
    data: options.Data = None,
    estimate: options.EstimateFunction = None,
    solver: options.Solver = None,
    form: options.Form = None,
    preset: options.Preset = None,
    config: options.Config = None,
    custom: options.Custom = True,
    scheduler: Scheduler = None,
    static: Static = False,
) -> None:
    """Run a suite, by default at a tenth of the limit, beside the published costs."""
    names = _suite(suite)
    names = [name for name in names if not only or any(fnmatchcase(name, glob) for glob in only)]
    if not names:
        raise InputError(f"{suite} has no instance{' that matches --only' if only else ''}")
    for glob in only or ():
        if not any(fnmatchcase(name, glob) for name in names):
            warn(f"--only {glob!r} matches no instance of {suite}")
    setup = chosen_setup(timeout, time_scale, solver, estimate, config, preset, custom, static)
    setup = replace(setup, extension=options.extension_of(form))
    _run("bench", names, seeds, setup, out_dir, data, jobs, scheduler)


def sweep(
    names: Annotated[list[str], Argument(metavar="INSTANCE...", help="Such as n030w4_1_6-2-9-1.")],
    out_dir: OutDir,
    seeds: Seeds = "1-10",
    time_scale: options.TimeScale = None,
    timeout: options.Timeout = None,
    jobs: options.Jobs = 1,
    data: options.Data = None,
    estimate: options.EstimateFunction = None,
    solver: options.Solver = None,
    form: options.Form = None,
    preset: options.Preset = None,
    config: options.Config = None,
    custom: options.Custom = True,
    scheduler: Scheduler = None,
    static: Static = False,
) -> None:
    """Run instances over many seeds, by default at a tenth of the limit."""
    setup = chosen_setup(timeout, time_scale, solver, estimate, config, preset, custom, static)
    setup = replace(setup, extension=options.extension_of(form))
    _run("sweep", names, seeds, setup, out_dir, data, jobs, scheduler)


def chosen_setup(
    timeout: float | None,
    time_scale: float | None,
    solver: str | None,
    estimate: str | None,
    config: Path | None,
    preset: str | None,
    custom: bool,
    static: bool = False,
) -> Setup:
    options.check_time_options(timeout, time_scale)
    if static:
        if (solver, estimate) != (None, None):
            cause = "--plan runs our own engine; it cannot be combined with --solver or --estimate"
            raise InputError(cause)
        unused("with --plan", "--preset", "--cus", "--no-cus")
        return Setup(
            timeout,
            time_scale,
            None,
            planning_options.plan_parameters(config).to_toml(),
            False,
            foresight=True,
        )
    scale = None if timeout else time_scale or _DEFAULT_TIME_SCALE
    parameters = parameters_for(solver, estimate, config, preset)
    return Setup(timeout, scale, solver, parameters, custom, estimate=estimate)


def data_for(datasets: set[str], data: Path | None) -> Path:
    """The folder that the user named; or else the cache, with these datasets fetched."""
    if not data and not os.environ.get("INRC2_DATA"):
        fetch_missing(cache_folder(), None, datasets)
    return data_folder(data)


def parse_seeds(text: str) -> list[int]:
    seeds: list[int] = []
    for part in text.replace(" ", "").split(","):
        match = re.fullmatch(r"(-?\d{1,18})(?:-(-?\d{1,18}))?", part)
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else range(0)
        if not 0 < len(span) <= _MOST_SEEDS:
            raise InputError(f"cannot read --seeds {text!r}; write it like 1-10 or 1,4,7")
        seeds += span
    return seeds


def _suite(name: str) -> list[str]:
    if name == "late":
        return list(late_instances())
    # Earlier releases read a file of this name, so such a file comes first.
    if name == "hidden" and not Path(name).is_file():
        return list(hidden_instances())
    return _names_in(Path(name))


def _names_in(path: Path) -> list[str]:
    names = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        try:
            names += [str(InstanceName.parse(word)) for word in line.partition("#")[0].split()]
        except InputError as error:
            raise InputError(error.cause, path, number) from None
    return names


def _run(
    kind: str,
    names: list[str],
    seeds: str,
    setup: Setup,
    out_dir: Path,
    data: Path | None,
    at_a_time: int,
    scheduler: str | None,
) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if not scheduler:
        solver_command(setup.solver, setup.estimate, None)  # Fails now, and not in every run.
    chosen = parse_seeds(seeds)
    jobs = setup.jobs(names, chosen, data_for({InstanceName.parse(n).dataset for n in names}, data))
    if scheduler:
        unused("with --scheduler, whose workers decide", "--jobs")
    with claimed(out_dir, "experiment.json"):
        experiment = Experiment(out_dir, setup, jobs)
        _run_pending(kind, experiment, len(jobs), at_a_time, scheduler)
        _summarise(kind, experiment)
    if any(result.cost is None for result in experiment.results):
        raise Exit(1)


def _run_pending(
    kind: str, experiment: Experiment, runs: int, at_a_time: int, scheduler: str | None
) -> None:
    if experiment.earlier:
        print(f"{experiment.change}, so its results have moved to {experiment.earlier}")
    share = 1 if experiment.setup.solver else PLANNED_SHARE
    seconds = [share * job.seconds for job in experiment.pending]
    wall = max(sum(seconds) / at_a_time, max(seconds, default=0))
    print(
        f"{len(seconds)} of {runs} runs to do: about {duration(sum(seconds))} of CPU time"
        + ("." if scheduler else f", or {duration(wall)} with --jobs {at_a_time}."),
        flush=True,
    )
    with progress_bar(kind, sum(job.seconds for job in experiment.pending)) as bar:

        def show(job: Job, result: Result, note: str) -> None:
            bar.advance(job.seconds)
            outcome = f"{result.status}: {note}" if note else str(result.cost)
            if result.status == "failed":
                outcome += f". See {experiment.folder_of(job)}"
            bar.note(f"{job.name} seed {job.seed}: {outcome}")

        experiment.run(at_a_time, scheduler, show)


def _summarise(kind: str, experiment: Experiment) -> None:
    out_dir, setup = experiment.path, experiment.setup
    summary = Summary(experiment.results)
    table = summary.bench_table() if kind == "bench" else summary.sweep_table()
    lines = [*summary.verdict(), setup.describe(), f"Started on: {describe_machine()}."]
    notes = "".join(f"- {markdown_text(line)}\n" for line in lines)
    write_whole(out_dir / f"{kind}.md", f"{text_table(table, markdown=True)}\n\n{notes}")
    write_whole(out_dir / f"{kind}.csv", csv_text(table))
    print("", text_table(table), "", *lines, f"Saved in {out_dir}", sep="\n")
    if experiment.earlier:
        print(
            "Before and after:",
            messages.command("compare", experiment.earlier, out_dir),
        )
