"""Options that several commands share, and what they resolve to."""

import re
import shlex
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Annotated

from typer import Option

from inrc2._support.files import check_writable
from inrc2.cli.argv import unused
from inrc2.cli.settings import Settings
from inrc2.errors import InputError
from inrc2.official.model import Instance, Roster, checks
from inrc2.weekly.budget import nominal_limit
from inrc2.weekly.parameters import Parameters

_RECORDS = "run.json", "experiment.json"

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
Solver = Annotated[str | None, Option("--solver", help="Another solver's command. Default: ours.")]
Custom = Annotated[bool, Option("--cus/--no-cus", help="Pass custom files from week to week.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
TotalTimeout = Annotated[float | None, Option("--timeout", help="CPU seconds in all.")]
Outs = Annotated[
    list[Path] | None,
    Option(
        "--out", help="Ends in .xlsx, .html, .csv or .ics; a folder gets calendars. Repeatable."
    ),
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


def plan_parameters(config: Path | None) -> Parameters:
    from inrc2.api.wards import work_rate_of

    return Parameters(work_rate=work_rate_of(chosen_parameters(config, None)))


def parameters_for(solver: str | None, config: Path | None, preset: str | None) -> str | None:
    """Our solver's parameters as TOML. Another solver has none."""
    if solver is None:
        return chosen_parameters(config, preset).to_toml()
    if config or preset:
        raise InputError("--config and --preset are for our solver; put them inside --solver")
    return None


def check_time_options(timeout: float | None, time_scale: float | None) -> None:
    if timeout is not None and time_scale is not None:
        raise InputError("give --timeout or --time-scale, not both")
    for flag, value in (("--timeout", timeout), ("--time-scale", time_scale)):
        if value is not None:
            checks.seconds(value, flag)


def chosen_timeout(nurses: int, timeout: float | None, time_scale: float | None = None) -> float:
    check_time_options(timeout, time_scale)
    return timeout or round((time_scale or Settings.load().time_factor) * nominal_limit(nurses), 6)


def instance_files(
    name: str | None,
    data: Path | None,
    sce: Path | None,
    his: Path | None,
    weeks: list[Path] | None,
) -> tuple[Path, Path, list[Path]]:
    from inrc2.experiments.datasets import InstanceName
    from inrc2.experiments.datasets.official import data_folder

    if name and not (sce or his or weeks):
        return InstanceName.parse(name).files(data_folder(data))
    if sce and his and weeks and not name:
        unused("without an instance name", "--data")
        return sce, his, weeks
    raise InputError("give either an instance name, or all of --sce, --his and --weeks")


def solved_instance(
    name: Path | None,
    data: Path | None,
    sce: Path | None,
    his: Path | None,
    weeks: list[Path] | None,
    sols: list[Path],
) -> tuple[Instance, list[Roster]]:
    from inrc2.official.formats import read_instance
    from inrc2.official.formats.solutions import read_solutions

    instance = read_instance(*instance_files(str(name) if name else None, data, sce, his, weeks))
    return instance, read_solutions(instance, sols)


def check_no_instance(source: Path | None, *files: object) -> Path:
    """Without --sols, the source must hold all that there is to know."""
    if not source or any(files):
        raise InputError(
            "give a workbook or a run's folder; or --sols, with an instance name or with all of "
            "--sce, --his and --weeks"
        )
    unused("without --sols", "--data")
    if source.is_dir() and not any((source / name).exists() for name in _RECORDS):
        raise InputError(
            "is no output folder of simulate, plan, bench or sweep. For another program's "
            f"solutions, name their instance, as in: n030w4_1_6-2-9-1 --sols {source}",
            source,
        )
    return source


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


def check_reports(source: Path | None, outs: list[Path]) -> None:
    """Only a workbook may replace the file that it was read from."""
    from inrc2.api.forms import check_form, is_folder, is_workbook

    for out in outs:
        check_form(out, first_competition=source is not None and source.suffix.lower() == ".xml")
        if not is_folder(out):
            check_outputs([] if is_workbook(out) else [source], [out])


def check_dates(outs: list[Path], first_day: date | None) -> None:
    from inrc2.api.forms import is_folder

    for out in outs:
        if not first_day and (is_folder(out) or out.suffix.lower() == ".ics"):
            raise InputError("a calendar needs the first Monday's date as --start", out)


def day(flag: str, text: str | None) -> date | None:
    from inrc2.workbook.reading import cells

    try:
        with suppress(ValueError):
            return None if text is None else date.fromisoformat(text)
        return cells.day(text)
    except InputError as error:
        raise InputError(f"{flag}: {error.cause}") from None


def command(*words: object) -> str:
    """One that can be pasted into a shell."""
    return " ".join(["inrc2", *(_shell_word(str(word)) for word in words)])


def _shell_word(word: str) -> str:
    """In double quotes where those will do, as cmd.exe knows no others."""
    if re.fullmatch(r"[\w@+:./-]+", word):
        return word
    if sys.platform == "win32" or not re.search(r'["$`\\!]', word):
        return f'"{word}"'
    return shlex.quote(word)


def bound_notes(cost: float, bound: float | None, asked_for: bool) -> list[str]:
    if bound == cost:
        return ["No roster is better."]
    if bound is None or not asked_for:
        return []
    return [f"No roster costs less than {bound:.10g}, a gap of {100 * (1 - bound / cost):.2f}%."]


def clock_notes(repeatable: bool, interrupted: bool) -> list[str]:
    if interrupted:
        return ["Interrupted: the best roster so far is kept."]
    return (
        []
        if repeatable
        else ["The CPU clock took over, so this seed may not repeat. Try `inrc2 calibrate`."]
    )
