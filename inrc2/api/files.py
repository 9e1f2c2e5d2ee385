"""The library's way to read a ward, and to write its roster, its next period and any report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from inrc2._support.files import StrPath
from inrc2._support.xlsx.plain import Sheets, workbook_of
from inrc2.api.forms import write_experiment, write_view
from inrc2.api.guards import check_still_fits
from inrc2.api.saving import Outputs
from inrc2.api.views import is_experiment, result_view, stored_view
from inrc2.errors import InputError
from inrc2.official.model import Instance, Roster, checks
from inrc2.planner.model import LEAVE, SICK, WardModel
from inrc2.planner.results import Ward, WardResult, model_of, public_ward
from inrc2.planner.sources.benchmarks import is_benchmark, read_benchmark, read_solved
from inrc2.planner.ward_roster import WardRoster
from inrc2.report.paper.files import is_for_paper, write_for_paper
from inrc2.report.runs import official_view
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading.ward_file import WardFile, read_sheets, read_workbook
from inrc2.workbook.writing.absences import record_days
from inrc2.workbook.writing.next_period import move_on


def read_source(path: StrPath) -> tuple[WardModel, WardFile | None]:
    """A ward to plan, and its workbook if it has one."""
    if is_benchmark(path):
        return read_benchmark(path), None
    source = read_workbook(path, with_roster=False)
    return source.ward, source


def read_ward(path: StrPath | Sheets) -> Ward:
    """Read a ward.

    Parameters
    ----------
    path
        A planner's workbook, a .txt of the Curtois–Qu benchmark, an .xml of INRC-2010, or a .ros
        file. In place of a path, it takes a workbook's content: for each sheet's name, its rows.

    Returns
    -------
    Ward
        The staff, shifts, demand and rules.

    Raises
    ------
    InputError
        If the file has mistakes. The error lists them, each with its cell or line.
    """
    if isinstance(path, Mapping):
        return public_ward(read_sheets(workbook_of(path), with_roster=False).ward)
    return public_ward(read_source(path)[0])


def read_planned(path: StrPath, solution: StrPath | None = None) -> tuple[Ward, WardRoster]:
    """Read a ward with its roster.

    Parameters
    ----------
    path
        A workbook with its Roster sheet, or a benchmark's instance.
    solution
        The solution file, for a benchmark's instance.

    Returns
    -------
    ward : Ward
        The staff, shifts, demand and rules.
    roster : WardRoster
        For each name, each day's shift or None. It also has the `days_off` and the `skills`.

    Raises
    ------
    InputError
        If a file has mistakes, or there is no roster.
    """
    if is_benchmark(path):
        ward, roster = read_solved(path, solution)
        return public_ward(ward), roster
    if solution is not None:
        raise InputError("holds its own roster, so no solution can be given", path)
    source = read_workbook(path)
    return public_ward(source.ward), source.require_roster()


def write_plan(result: WardResult, path: StrPath, workbook: StrPath | None = None) -> None:
    """Write a ward's roster.

    Parameters
    ----------
    result
        What `plan` or `repair` returned.
    path
        An .xlsx, .html, .csv or .ics file, or a folder for calendars. A benchmark's solution is a
        .roster file, or for INRC-2010 an .xml.
    workbook
        The one that the ward was read from. An .xlsx is then a copy of it with the roster, and with
        any absence that a repair added.

    Raises
    ------
    InputError
        If the file cannot be written, or the workbook has other staff or dates, or has changed so
        that the roster breaks a hard rule.
    """
    checks.instance_of(result, WardResult, "the result")
    if workbook is None:
        write_view(result_view(result, Memory()), path)
        return
    outputs = Outputs([path], workbook)
    source = read_workbook(workbook, with_roster=bool(result.changes))
    check_still_fits(result, source)
    ours, theirs = model_of(result.ward), source.ward
    for name, person in ours.people.items():
        record_days(source, name, person.leave - theirs.people[name].leave, LEAVE)
        record_days(source, name, person.sick.keys() - theirs.people[name].sick, SICK)
    outputs.save_roster(result_view(result, source.memory), source)


def write_next(planned: StrPath, path: StrPath) -> None:
    """Write the following period's workbook, with the past and the balances carried over.

    Parameters
    ----------
    planned
        A workbook with its Roster sheet.
    path
        The workbook to write.

    Raises
    ------
    InputError
        If the first has no roster, or the second cannot be written.
    """
    outputs = Outputs([path], planned)
    source = read_workbook(planned)
    move_on(source)
    outputs.save_workbook(source)


def write_report(
    source: StrPath | tuple[Instance, Sequence[Roster]],
    path: StrPath,
    start: date | None = None,
    *,
    for_staff: bool = False,
    plots: Sequence[str] = (),
) -> None:
    """Write a roster or an experiment, as `inrc2 report` does.

    Parameters
    ----------
    source
        A planned workbook, a command's output folder, or an instance with its rosters.
    path
        An .html, .xlsx, .csv or .ics file, or a folder for calendars. A command's output folder
        also gives tables as .tex, and plots as .svg or .pdf.
    start
        The first Monday, for a source without dates.
    for_staff
        If true, a page holds names and shifts alone.
    plots
        Any of "gap", "week", "constraint" and "convergence". By default, all of them.

    Raises
    ------
    InputError
        If the source cannot be read, or the report cannot be written.
    """
    checks.instance_of(start or date.min, date, "the start")
    if isinstance(source, tuple):
        instance, rosters = source
        checks.instance_of(instance, Instance, "the instance")
        view = official_view(instance.scenario.name, instance, list(rosters), start)
        write_view(replace(view, for_staff=for_staff), path)
    elif is_for_paper(Path(path)):
        write_for_paper(Path(source), Path(path), plots)
    elif is_experiment(source := Path(source)):
        write_experiment(source, Path(path))
    else:
        outputs = Outputs([path], source)
        view, workbook = stored_view(source, start)
        outputs.save_roster(replace(view, for_staff=for_staff), workbook)
