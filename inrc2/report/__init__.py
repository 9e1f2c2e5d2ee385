"""Runs and experiments, for people to look at."""

from pathlib import Path

from inrc2._support.files import write_whole
from inrc2._support.tables import csv_text
from inrc2.errors import InputError
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.runs.folder import HORIZON
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.report.calendar import CalendarChoice, calendar
from inrc2.report.pages import experiment_page, run_page
from inrc2.report.view import RunView
from inrc2.report.workbook import workbook


def report_folder(path: Path, out: Path, choice: CalendarChoice | None = None) -> None:
    if (path / "experiment.json").exists():
        if out.suffix.lower() not in (".html", ".htm"):
            cause = "a bench or sweep is reported as .html; other forms take a run, INSTANCE/seed-N"
            raise InputError(cause, out)
        write_whole(out, experiment_page(path))
    elif (path / "run.json").exists():
        folder, record = RunFolder.open(path)
        if not record.weeks_solved:
            raise InputError(f"holds no solved week. {record.note}".strip(), path)
        searches = [HORIZON] if record.settings.foresight else range(record.weeks_solved)
        logs = list(map(folder.read_log, searches))
        report_run(
            RunView(record.instance, *folder.read(record.weeks_solved), record, logs), out, choice
        )
    else:
        raise InputError(
            "is no output folder of simulate, bench or sweep; "
            "for another solver's files, use --sce, --his, --weeks and --sols",
            path,
        )


def report_run(view: RunView, out: Path, choice: CalendarChoice | None = None) -> None:
    warn_if_unfinished(view.instance)
    match out.suffix.lower():
        case ".html" | ".htm":
            write_whole(out, run_page(view))
        case ".xlsx":
            write_whole(out, workbook(view))
        case ".csv":
            # Without the mark, spreadsheets misread accents.
            write_whole(out, csv_text(view.assignment_table()).encode("utf-8-sig"))
        case ".ics" if choice:
            write_whole(out, calendar(view, choice))
        case ".ics":
            raise InputError(
                "a calendar needs --nurse, and the first Monday's date as --start", out
            )
        case _:
            raise InputError("must end in .html, .xlsx, .csv or .ics", out)
