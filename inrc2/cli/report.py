"""`inrc2 report`."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2.api.forms import is_folder, write_experiment
from inrc2.api.saving import Outputs
from inrc2.api.views import is_experiment, stored_view, ward_view
from inrc2.cli import options, planning_options, sources
from inrc2.cli.argv import last_of_each, unused
from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.planner.sources.benchmarks import read_solved
from inrc2.report.paper.files import is_for_paper, is_plot, write_for_paper
from inrc2.report.runs import official_view
from inrc2.report.view import View
from inrc2.workbook.memory import Memory


def report(
    outs: Annotated[
        list[Path],
        Option(
            "--out",
            help="Ends in .html, .xlsx, .csv, .ics, .tex, .svg or .pdf; a folder gets calendars. "
            "Repeatable.",
        ),
    ],
    source: Annotated[
        Path | None,
        Argument(help="A workbook, a run's or experiment's folder, or an instance with --sols."),
    ] = None,
    data: options.Data = None,
    sce: options.MaybeSce = None,
    his: options.MaybeHis = None,
    weeks: options.Weeks = None,
    sols: options.Sols = None,
    nurse: Annotated[
        str | None, Option("--nurse", help="For calendars: only this person's.")
    ] = None,
    staff: Annotated[
        bool, Option("--staff", help="For a page: names and shifts alone, to hand out.")
    ] = False,
    start: options.Start = None,
    hours: Annotated[
        list[str] | None, Option("--hours", help="A shift's times, such as Night=22:00-06:00.")
    ] = None,
    plots: options.Plots = None,
) -> None:
    """Write a roster as a page, workbook, table or calendars; or results as tables and plots."""
    for_paper = [out for out in outs if is_for_paper(out)]
    outs = [out for out in outs if not is_for_paper(out)]
    monday = planning_options.day("--start", start)
    workbook = None
    planning_options.check_reports(source, outs)
    options.check_outputs([source], list(for_paper))
    if not any(map(is_plot, for_paper)):
        unused("without an .svg or .pdf as --out", "--plot")
    if not any(is_folder(out) or out.suffix.lower() == ".ics" for out in outs):
        unused("but for calendars", "--nurse")
    if not any(out.suffix.lower() in (".html", ".htm") for out in outs):
        unused("but for a page", "--staff")
    for out in for_paper:
        if sols:
            raise InputError("is made from a run's or an experiment's folder, and not --sols", out)
        write_for_paper(sources.check_no_instance(source, sce, his, weeks), out, plots or ())
        print(f"Wrote {out}")
    if not outs:
        unused("for a paper's tables and plots", "--start", "--hours")
        return
    outputs = Outputs(outs, source)
    if source and (solution := sources.benchmark_solution(source, sols, sce, his, weeks)):
        ward, roster = read_solved(source, solution)
        view = ward_view(planning_options.with_first_monday(ward, monday), roster, Memory())
    elif sols:
        instance, rosters = sources.solved_instance(source, data, sce, his, weeks, sols)
        view = official_view(str(source or instance.scenario.name), instance, rosters, monday)
    elif is_experiment(source := sources.check_no_instance(source, sce, his, weeks)):
        unused("for a bench or sweep", "--start", "--hours", "--staff")
        for out in outs:
            write_experiment(source, out)
            print(f"Wrote {out}")
        return
    else:
        view, workbook = stored_view(source, monday)
    if workbook:
        unused("with a workbook, which has its times", "--hours")
        hours = None
    planning_options.check_dates(outs, view.ward.first_day)
    outputs.save_roster(_with_times(replace(view, for_staff=staff), hours or []), workbook, nurse)
    print(f"Wrote {', '.join(map(str, outs))}")


def _with_times(view: View, texts: list[str]) -> View:
    """A scenario has no clock times. A shift without any lasts all day in a calendar."""
    shifts = dict(view.ward.shifts)
    for name, (start, end) in last_of_each("--hours", map(_times, texts)).items():
        checks.known(name, shifts, "shift", None)
        shifts[name] = replace(shifts[name], start=start, end=end if end > start else end + 24 * 60)
    return replace(view, ward=replace(view.ward, shifts=shifts))


def _times(text: str) -> tuple[str, tuple[int, int]]:
    clock = r"([01]?\d|2[0-3]):([0-5]\d)"
    if not (match := re.fullmatch(f"(.+)={clock}-{clock}", text)):
        raise InputError(f"cannot read --hours {text!r}; write it like Night=22:00-06:00")
    return match[1], (60 * int(match[2]) + int(match[3]), 60 * int(match[4]) + int(match[5]))
