"""`inrc2 simulate` and `inrc2 demo`: a whole horizon."""

import signal
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from inrc2.api.forms import write_view
from inrc2.cli import options, sources
from inrc2.cli.argv import unused
from inrc2.cli.own_method import parameters_for
from inrc2.errors import InputError, warn
from inrc2.experiments.datasets.names import EXAMPLE, bundled
from inrc2.experiments.output_folder import claimed
from inrc2.experiments.runs import RunFolder, RunRecord, RunSettings, run_protocol
from inrc2.experiments.runs.identity import Code
from inrc2.experiments.runs.replacing import run_into
from inrc2.official.formats import read_instance
from inrc2.official.model import Roster
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.report.runs import run_view
from inrc2.weekly.budget import LOOKAHEAD_DROPPED

OutDir = Annotated[Path, Option("--outDir", "--out-dir", help="Folder for the run's files.")]


def simulate(
    name: Annotated[str | None, Argument(help="Such as n030w4_1_6-2-9-1.")] = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    estimate: options.EstimateFunction = None,
    solver: options.Solver = None,
    form: options.Form = None,
    run_dir: Annotated[
        Path | None, Option("--runDir", "--run-dir", help="The solver's working folder.")
    ] = None,
    out_dir: OutDir = Path("out/run"),
    custom: options.Custom = True,
    seeds: Annotated[
        list[int] | None, Option("--rand", "--seed", help="One seed, or one a week.")
    ] = None,
    timeout: options.Timeout = None,
    time_scale: options.TimeScale = None,
    preset: options.Preset = None,
    config: options.Config = None,
    replay: Annotated[
        Path | None, Option("--replay", help="A run's folder: repeat it, however long that takes.")
    ] = None,
) -> None:
    """Solve week after week, one solver process each, as the official Simulator does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the solver ends with us.
    if replay:
        unused(
            "with --replay", "--data", "--sce", "--his", "--weeks", "--solver", "--cus", "--no-cus"
        )
        unused("with --replay", "--rand", "--timeout", "--time-scale", "--preset", "--config")
        unused("with --replay", "--estimate")
        if name:
            raise InputError("give an instance name or --replay, not both")
        name, files, settings = _replayed(replay, run_dir)
        instance = read_instance(*files)
    else:
        files = sources.instance_files(name, data, sce, his, weeks)
        instance = read_instance(*files)
        seeds = seeds or [1]
        if len(seeds) not in (1, len(instance.weeks)):
            raise InputError(f"--rand takes one seed or {len(instance.weeks)}, not {len(seeds)}")
        settings = RunSettings(
            options.chosen_timeout(len(instance.scenario.nurses), timeout, time_scale),
            seeds * (len(instance.weeks) // len(seeds)),
            solver,
            parameters_for(solver, estimate, config, preset, run_dir),
            custom,
            estimate=estimate,
        )
    name = name or instance.scenario.name
    folder = RunFolder(out_dir, options.extension_of(form) or files[0].suffix.lower())
    print(f"{name}: {len(instance.weeks)} weeks, up to {settings.timeout:g} s each", flush=True)
    warn_if_unfinished(instance)
    show = partial(_show_week, instance.scenario.weeks)
    with claimed(out_dir, "run.json"):
        folder, record = run_into(
            folder,
            len(instance.weeks),
            lambda draft: run_protocol(name, instance, settings, draft, run_dir, show),
        )
        _show_run(folder, record, out_dir)
    if record.status in ("infeasible", "failed"):
        raise Exit(1)


def _show_run(folder: RunFolder, record: RunRecord, out_dir: Path) -> None:
    if record.status != "failed":
        print(f"\n{folder.validator_results.read_text(encoding='utf-8')}")
    if record.status == "infeasible":
        print(folder.console(record.weeks_solved - 1).read_text("utf-8", errors="replace")[-2000:])
    if record.note:
        print(f"{record.status.capitalize()}: {record.note}")
    if weeks := record.weeks_without_lookahead:
        warn(f"in {weeks} of the weeks, {LOOKAHEAD_DROPPED}")
    kept = "" if folder.path == out_dir else f". The earlier run stays in {out_dir}"
    print(f"The run's files are in {folder.path}{kept}")


def _replayed(
    path: Path, run_dir: Path | None
) -> tuple[str, tuple[Path, Path, list[Path]], RunSettings]:
    folder, record = RunFolder.open(path)
    if record.settings.solver is not None or record.settings.foresight:
        raise InputError("holds no run of our weekly solver, and only those can be replayed", path)
    code = Code.now(record.settings.estimate, run_dir)
    if not record.code or record.code.sources != code.sources or code.changed_files(record.code):
        warn("was made by other code, so the replay may differ", path)
    settings = replace(record.settings, replay=folder.clock_decisions(record.weeks))
    return record.instance, folder.inputs(record.weeks), settings


def _show_week(weeks: int, roster: Roster, feasible: bool, seconds: float) -> None:
    outcome = "solved in" if feasible else "is infeasible, after"
    print(f"  week {roster.week + 1} of {weeks} {outcome} {seconds:.1f} s", flush=True)


def demo(out_dir: OutDir = Path("inrc2-demo")) -> None:
    """Solve the bundled four-week example week by week, and write its page."""
    simulate(EXAMPLE, bundled("example"), out_dir=out_dir, timeout=3)
    page = out_dir / "roster.html"
    write_view(run_view(out_dir), page)
    print(f"Open the roster in a browser: {page.absolute()}")
