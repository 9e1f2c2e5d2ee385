"""The library's way to read a ward, and to write its roster, its next period and any report."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from inrc2._support.files import StrPath, write_whole
from inrc2._support.xlsx.plain import Sheets, workbook_of
from inrc2.api.forms import write_experiment, write_view
from inrc2.api.saving import save
from inrc2.api.views import is_experiment, result_view, stored_view
from inrc2.errors import InputError
from inrc2.official.model import Instance, Roster, checks
from inrc2.planner.model import WardModel
from inrc2.planner.results import Ward, WardResult, model_of, public_ward
from inrc2.planner.sources import curtois_qu
from inrc2.planner.sources.first_competition import files as first_competition
from inrc2.report.runs import official_view
from inrc2.workbook.memory import Memory
from inrc2.workbook.reading.ward_file import WardFile, read_sheets, read_workbook
from inrc2.workbook.writing.absences import record_days
from inrc2.workbook.writing.next_period import move_on


def read_source(path: StrPath) -> tuple[WardModel, WardFile | None]:
    """A ward to plan, and its workbook if it has one."""
    if Path(path).suffix.lower() == ".txt":
        return curtois_qu.read_benchmark(path), None
    if Path(path).suffix.lower() == ".xml":
        return first_competition.read_instance(path), None
    source = read_workbook(path, with_roster=False)
    return source.ward, source


def read_ward(path: StrPath | Sheets) -> Ward:
    """Reads a planner's workbook, a .txt of the Curtois–Qu benchmark, or an .xml of INRC-2010.

    In place of a path, it takes a workbook's content: for each sheet's name, its rows.
    """
    if isinstance(path, Mapping):
        return public_ward(read_sheets(workbook_of(path), with_roster=False).ward)
    return public_ward(read_source(path)[0])


def read_planned(
    path: StrPath, solution: StrPath | None = None
) -> tuple[Ward, dict[str, list[str | None]]]:
    """Reads a workbook with its Roster sheet, or a benchmark's instance with a `solution`.

    The roster has, for each name, each day's shift or None.
    """
    if Path(path).suffix.lower() == ".xml":
        ward = first_competition.read_instance(path)
        if solution is None:
            raise InputError("holds no roster; give its solution too, as --sols FILE.xml", path)
        return public_ward(ward), first_competition.read_solution(ward, solution)
    if Path(path).suffix.lower() == ".txt":
        ward = curtois_qu.read_benchmark(path)
        if solution is None:
            raise InputError("holds no roster; give its solution too, as --sols FILE.roster", path)
        return public_ward(ward), curtois_qu.read_solution(ward, solution)
    if solution is not None:
        raise InputError("holds its own roster, so no solution can be given", path)
    source = read_workbook(path)
    return public_ward(source.ward), source.require_roster()


def write_plan(result: WardResult, path: StrPath, workbook: StrPath | None = None) -> None:
    """Writes .xlsx, .html, .csv or .ics, or a folder of calendars.

    `workbook` is the one that the ward was read from. An .xlsx is then a copy of it with the
    roster, and with any absence that a repair added.
    """
    checks.instance_of(result, WardResult, "the result")
    if workbook is None:
        write_view(result_view(result, Memory()), path)
        return
    source = read_workbook(workbook, with_roster=bool(result.changes))
    ours, theirs = model_of(result.ward), source.ward
    same_dates = (ours.first_day, ours.days) == (theirs.first_day, theirs.days)
    if not same_dates or list(ours.people) != list(theirs.people):
        raise InputError("has other staff or dates than this roster", workbook)
    for name, person in ours.people.items():
        record_days(source, name, person.leave - theirs.people[name].leave, sick=False)
        record_days(source, name, person.sick.keys() - theirs.people[name].sick, sick=True)
    save(result_view(result, source.memory), [path], source)


def write_next(planned: StrPath, path: StrPath) -> None:
    """Writes the following period's workbook, with the past and the balances carried over."""
    move_on(source := read_workbook(planned))
    write_whole(path, source.book.to_bytes(path))


def write_report(
    source: StrPath | tuple[Instance, Sequence[Roster]],
    path: StrPath,
    start: date | None = None,
    *,
    for_staff: bool = False,
) -> None:
    """Writes .html, .xlsx, .csv or .ics, or a folder of calendars, as `inrc2 report` does.

    `source` is a planned workbook, a command's output folder, or an instance with its rosters.
    `start` is the first Monday, for a source without dates. A page `for_staff` holds names and
    shifts alone.
    """
    checks.instance_of(start or date.min, date, "the start")
    if isinstance(source, tuple):
        instance, rosters = source
        checks.instance_of(instance, Instance, "the instance")
        view = official_view(instance.scenario.name, instance, list(rosters), start)
        write_view(replace(view, for_staff=for_staff), path)
    elif is_experiment(source := Path(source)):
        write_experiment(source, Path(path))
    else:
        view, workbook = stored_view(source, start)
        save(replace(view, for_staff=for_staff), [path], workbook)
