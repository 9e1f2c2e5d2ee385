"""The forms in which a roster is written. A path's extension picks one."""

import re
from pathlib import Path

from inrc2._support.files import StrPath, comparable, make_folder, write_whole
from inrc2._support.tables import csv_text
from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.planner.sources import curtois_qu
from inrc2.planner.sources.first_competition.files import solution_text
from inrc2.report.calendar import calendar
from inrc2.report.pages import experiment_page, roster_page
from inrc2.report.text import assignment_table
from inrc2.report.view import PersonRow, View
from inrc2.workbook.writing.standalone import standalone_workbook

FORMS = (".html", ".htm", ".xlsx", ".xlsm", ".csv", ".ics", ".roster")


def is_workbook(path: StrPath) -> bool:
    return Path(path).suffix.lower() in (".xlsx", ".xlsm")


def is_folder(out: Path) -> bool:
    """A folder gets one calendar for each person."""
    return not out.suffix or out.is_dir()


def check_form(out: Path, first_competition: bool = False) -> None:
    if out.suffix.lower() == ".xml" and first_competition:
        return
    if out.suffix.lower() not in FORMS and not is_folder(out):
        raise InputError(
            "must end in .html, .xlsx, .csv or .ics, or be a folder for calendars", out
        )


def write_view(view: View, path: StrPath, person: str | None = None) -> None:
    """The path's extension picks the form. Calendars can be for one `person` alone."""
    check_form(out := Path(path), view.ward.first_competition)
    if is_folder(out) or out.suffix.lower() == ".ics":
        _write_calendars(view, out, person)
    elif is_workbook(out):
        write_whole(out, standalone_workbook(view, out))
    elif out.suffix.lower() == ".xml":
        write_whole(out, solution_text(view.ward, view.roster, view.evaluation.total))
    elif out.suffix.lower() == ".roster":
        write_whole(out, curtois_qu.solution_text(view.ward, view.roster))
    elif out.suffix.lower() == ".csv":
        # Without the mark, spreadsheets misread accents.
        write_whole(out, csv_text(assignment_table(view)).encode("utf-8-sig"))
    else:
        write_whole(out, roster_page(view))


def write_experiment(folder: Path, out: Path) -> None:
    if out.suffix.lower() not in (".html", ".htm"):
        cause = (
            "a bench or sweep is reported as .html, .tex, .svg or .pdf; "
            "other forms take a run, INSTANCE/seed-N"
        )
        raise InputError(cause, out)
    write_whole(out, experiment_page(folder))


def _write_calendars(view: View, out: Path, person: str | None) -> None:
    rows = view.rows
    if person is not None:
        named = {comparable(row.name): row for row in rows}
        checks.known(comparable(person), named, "nurse", None)
        rows = [named[comparable(person)]]
    if not is_folder(out):
        write_whole(out, calendar(view, rows, out, shared=person is None))
        return
    files = {out / name: row for name, row in _file_names(view.rows).items() if row in rows}
    contents = {path: calendar(view, [row], path, shared=False) for path, row in files.items()}
    make_folder(out)
    for path, content in contents.items():
        write_whole(path, content)


def safe_stem(name: str) -> str:
    """For a file's name, on every system."""
    stem = re.sub(r"[^\w -]", "_", name)[:50].strip(" -") or "_"
    is_device = re.fullmatch(r"(?i)con|prn|aux|nul|com\d|lpt\d", stem)  # On Windows.
    return f"{stem}_" if is_device else stem


def _file_names(rows: list[PersonRow]) -> dict[str, PersonRow]:
    """They are distinct also where capitals do not count."""
    names: dict[str, PersonRow] = {}
    for row in rows:
        stem = safe_stem(row.name)
        while f"{stem}.ics".casefold() in map(str.casefold, names):
            stem += "_"
        names[f"{stem}.ics"] = row
    return names
