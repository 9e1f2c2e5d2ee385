"""`inrc2 report`."""

import re
from datetime import date, time
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2.cli import options
from inrc2.cli.argv import last_of_each, unused
from inrc2.errors import InputError


def report(
    out: Annotated[Path, Option("--out", help="Ends in .html, .xlsx, .csv or .ics.")],
    folder: Annotated[Path | None, Argument(help="The output of simulate, bench or sweep.")] = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    sols: options.Sols = None,
    nurse: Annotated[str | None, Option("--nurse", help="For .ics: whose shifts.")] = None,
    start: Annotated[str | None, Option("--start", help="For .ics: the first Monday.")] = None,
    hours: Annotated[
        list[str] | None, Option("--hours", help="For .ics: such as Night=22:00-06:00.")
    ] = None,
) -> None:
    """Write a run as a page, workbook, table or calendar; or a bench or sweep as a page."""
    from inrc2.official.formats.io import read_solved
    from inrc2.report import report_folder, report_run
    from inrc2.report.calendar import CalendarChoice
    from inrc2.report.view import RunView

    choice = None
    if nurse and start:
        choice = CalendarChoice(
            nurse, _date(start), last_of_each("--hours", map(_hours, hours or []))
        )
    if out.suffix.lower() != ".ics":
        unused(f"for {out.suffix} files, only for .ics", "--start", "--nurse", "--hours")
    if folder and not (sce or his or weeks or sols):
        report_folder(folder, out, choice)
    elif sce and his and weeks and sols and not folder:
        instance, rosters = read_solved(sce, his, weeks, sols)
        report_run(RunView(instance.scenario.name, instance, rosters), out, choice)
    else:
        raise InputError("give either a folder, or all of --sce, --his, --weeks and --sols")
    print(f"Wrote {out}")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise InputError(f"cannot read --start {text!r}; write it like 2027-01-04") from None


def _hours(text: str) -> tuple[str, tuple[time, time]]:
    clock = r"([01]?\d|2[0-3]):([0-5]\d)"
    if not (match := re.fullmatch(f"(.+)={clock}-{clock}", text)):
        raise InputError(f"cannot read --hours {text!r}; write it like Night=22:00-06:00")
    return match[1], (time(int(match[2]), int(match[3])), time(int(match[4]), int(match[5])))
