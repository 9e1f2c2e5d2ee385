"""Options that several commands share, and what they resolve to."""

import signal
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Option

from inrc2._support.files import check_writable
from inrc2.cli.settings import Settings
from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.parameters import Parameters

Sce = Annotated[Path, Option("--sce", help="Scenario file.")]
His = Annotated[Path, Option("--his", help="History file.")]
WeekFile = Annotated[Path, Option("--week", help="This week's demand and requests.")]
MaybeSce = Annotated[Path | None, Option("--sce", help="Scenario file.")]
MaybeHis = Annotated[Path | None, Option("--his", help="Initial history file.")]
Weeks = Annotated[list[Path] | None, Option("--weeks", help="Week files, in order.")]
Sols = Annotated[list[Path] | None, Option("--sols", help="Solution files, or their folder.")]
Data = Annotated[
    Path | None, Option("--data", help="Folder of datasets. Default: INRC2_DATA, else the cache.")
]
Seed = Annotated[int, Option("--rand", "--seed", help="Random seed.")]
Timeout = Annotated[float | None, Option("--timeout", help="CPU seconds for each week.")]
TimeScale = Annotated[float | None, Option("--time-scale", help="Share of the nominal limit.")]
Preset = Annotated[str | None, Option("--preset", help="'default' or 'thesis'.")]
Config = Annotated[Path | None, Option("--config", help="Parameters, as a TOML file.")]
Solver = Annotated[
    str | None, Option("--solver", help="Another solver: file.py:function, or a command.")
]
SolverFunction = Annotated[
    str | None, Option("--solver", help="Your own solver, as file.py:function.")
]
EstimateFunction = Annotated[
    str | None, Option("--estimate", help="Your own cost-to-go, as file.py:function.")
]
Sol = Annotated[Path, Option("--sol", help="Solution file to write.")]
CusIn = Annotated[Path | None, Option("--cusIn", "--cus-in", help="Last week's custom file.")]
CusOut = Annotated[Path | None, Option("--cusOut", "--cus-out", help="Custom file to write.")]
Custom = Annotated[bool, Option("--cus/--no-cus", help="Pass custom files from week to week.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
TotalTimeout = Annotated[float | None, Option("--timeout", help="CPU seconds in all.")]
Outs = Annotated[
    list[Path] | None,
    Option(
        "--out", help="Ends in .xlsx, .html, .csv or .ics; a folder gets calendars. Repeatable."
    ),
]
Plots = Annotated[
    list[str] | None,
    Option("--plot", help="gap, week, constraint or convergence. Repeatable. Default: all."),
]
Start = Annotated[str | None, Option("--start", help="The first Monday, for files without dates.")]
Form = Annotated[
    str | None, Option("--format", help="txt, json or xml, for the solver. Default: the data's.")
]
Jobs = Annotated[int, Option("--jobs", min=1, help="Runs at a time.")]


def chosen_parameters(
    config: Path | None, preset: str | None, defaults: Parameters | None = None
) -> Parameters:
    parameters = defaults or Parameters(work_rate=Settings.load().work_rate)
    if config:
        parameters = Parameters.load(config, parameters)
    return replace(parameters, preset=preset) if preset else parameters


def check_time_options(timeout: float | None, time_scale: float | None) -> None:
    if timeout is not None and time_scale is not None:
        raise InputError("give --timeout or --time-scale, not both")
    for flag, value in (("--timeout", timeout), ("--time-scale", time_scale)):
        if value is not None:
            checks.seconds(value, flag)


def chosen_timeout(nurses: int, timeout: float | None, time_scale: float | None = None) -> float:
    check_time_options(timeout, time_scale)
    return timeout or round((time_scale or Settings.load().time_factor) * nominal_limit(nurses), 6)


def extension_of(form: str | None) -> str | None:
    if form not in (None, "txt", "json", "xml"):
        raise InputError(f"--format must be txt, json or xml, not {form!r}")
    return f".{form}" if form else None


def stop_on_signals() -> Callable[[], bool]:
    """From now on, Ctrl-C and SIGTERM only make the returned function true."""
    received: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda which, _: received.append(which))
    return lambda: bool(received)


def check_outputs(inputs: list[Path | None], outputs: list[Path | None]) -> None:
    taken = {path.resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if path.resolve() in taken and not path.is_char_device():
            raise InputError("is named twice, and writing it would destroy the other file", path)
        taken.add(path.resolve())
        check_writable(path)
