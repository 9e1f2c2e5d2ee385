"""`inrc2 tune` and `inrc2 calibrate`."""

import signal
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2._support.files import check_writable, write_whole
from inrc2.cli import experiments, options
from inrc2.cli.argv import last_of_each, unused
from inrc2.cli.compare import print_comparison
from inrc2.cli.own_method import PARAMETERS_DO_NOT_REACH, OwnMethod
from inrc2.cli.progress import progress_bar
from inrc2.cli.settings import Settings
from inrc2.errors import InputError
from inrc2.experiments import calibration
from inrc2.experiments.comparing.pairwise import compare_results
from inrc2.experiments.drawing import draw_instances
from inrc2.experiments.output_folder import claimed
from inrc2.experiments.search_space import Space, parse_space, space_around
from inrc2.experiments.tuning import Tuner, starting_parameters
from inrc2.weekly.own_functions import keywords_of
from inrc2.weekly.parameters import Parameters


def tune(
    datasets: Annotated[
        list[str] | None, Argument(help="Default: the four of 30 and 40 nurses.")
    ] = None,
    out_dir: experiments.OutDir = Path("out/tune"),
    out: Annotated[Path | None, Option("--out", help="Default: OUTDIR/best.toml.")] = None,
    trials: Annotated[int, Option("--trials", min=1, help="In all, resumed ones included.")] = 30,
    sequences: Annotated[int, Option("--sequences", min=2, help="Instances in each trial.")] = 16,
    seed: options.Seed = 1,
    time_scale: options.TimeScale = None,
    timeout: options.Timeout = None,
    jobs: options.Jobs = 1,
    data: options.Data = None,
    preset: options.Preset = None,
    config: options.Config = None,
    scheduler: experiments.Scheduler = None,
    estimate: options.EstimateFunction = None,
    solver: options.SolverFunction = None,
    search: Annotated[
        list[str] | None, Option("--search", help="What to vary, as weight=0.5:20. Repeatable.")
    ] = None,
) -> None:
    """Search the parameters on fresh week sequences, and write a file for --config."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    datasets = datasets or ["n030w4", "n030w8", "n040w4", "n040w8"]
    out = out or out_dir / "best.toml"
    method = OwnMethod.load(solver, estimate)
    setup = experiments.chosen_setup(
        timeout, time_scale, solver, estimate, config, preset, custom=True
    )
    base = options.chosen_parameters(config, preset, starting_parameters(out_dir))
    setup = replace(setup, parameters=base.to_toml())
    space = _chosen_space(search or [], method, base)
    data = experiments.data_for(set(datasets), data)
    names = draw_instances(datasets, sequences, seed, data)
    unseen = draw_instances(datasets, sequences, seed + 1, data, avoid=names)
    if scheduler:
        unused("with --scheduler, whose workers decide", "--jobs")
    with claimed(out_dir, "tuning.json"):
        check_writable(out)
        tuner = Tuner(out_dir, setup, base, names, data, seed, jobs, scheduler, space)
        _tune_and_check(tuner, trials, unseen, out)


def _chosen_space(search: list[str], method: OwnMethod, base: Parameters) -> Space | None:
    if not search:
        return space_around(method.function, base) if method.function else None
    pairs = ((name, ends) for name, _, ends in (text.partition("=") for text in search))
    space = parse_space(last_of_each("--search", pairs).items(), method.function, base)
    varies_ours = any(not key.startswith("arguments.") for key in space)
    if varies_ours and method.solver and "parameters" not in keywords_of(method.solver):
        raise InputError(PARAMETERS_DO_NOT_REACH)
    return space


def _tune_and_check(tuner: Tuner, trials: int, unseen: list[str], out: Path) -> None:
    for key, (low, high) in (tuner.space or {}).items():
        print(f"Varying {key.removeprefix('arguments.')} from {low} to {high}", flush=True)
    with progress_bar("tune", trials) as bar:

        def show(number: int, cost: float) -> None:
            bar.advance(1)
            bar.note(f"trial {number}: geometric mean cost {cost:.1f}")

        best = tuner.tune(trials, show)
    # The rate belongs to this machine, not to the tuned parameters.
    lines = best.to_toml().splitlines(keepends=True)
    text = "".join(line for line in lines if not line.startswith("work_rate"))
    write_whole(out, text)
    print(f"Wrote {out}. Use it with --config.", flush=True)
    if best == tuner.base:
        print("No trial beat the starting parameters.")
        return
    print("The best of many trials is partly luck. On unseen sequences, start (A) and best (B):")
    label = f"check-{zlib.crc32(text.encode()):08x}"
    before, after = tuner.run("check-start", tuner.base, unseen), tuner.run(label, best, unseen)
    print_comparison(compare_results(before, after))


def calibrate(
    source: Annotated[
        Path | None, Option("--from", help="The official benchmark program's output.")
    ] = None,
) -> None:
    """Measure this machine, and store its time factor and work rate."""
    factor = calibration.official_time_factor(source) if source else None
    rate = calibration.measure_work_rate()
    if factor is None:
        estimate = min(round(calibration.REFERENCE_TIME_FACTOR / rate, 2), 100)
        settings = Settings(estimate, "estimate", rate)
    else:
        settings = Settings(factor, "official benchmark", rate)
    settings.save()
    print(f"Time factor: {settings.time_factor:g} ({settings.time_factor_source})")
    print(f"Work rate: {rate:g} times the reference machine's")
    print(f"Stored in {settings.path()}. The factor now scales the default --timeout.")
