"""Checks on the options of the commands that plan and report."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import overload

from inrc2.api.forms import check_form, is_folder, is_workbook
from inrc2.api.wards import work_rate_of
from inrc2.cli.options import check_outputs, chosen_parameters
from inrc2.errors import InputError, warn
from inrc2.planner.model import WardModel
from inrc2.report.runs import check_monday
from inrc2.weekly.parameters import Parameters
from inrc2.workbook.reading import cells


def plan_parameters(config: Path | None) -> Parameters:
    return Parameters(work_rate=work_rate_of(chosen_parameters(config, None)))


def check_reports(source: Path | None, outs: list[Path]) -> None:
    """Only a workbook may replace the file that it was read from."""
    for out in outs:
        check_form(out, first_competition=source is not None and source.suffix.lower() == ".xml")
        if not is_folder(out):
            check_outputs([] if is_workbook(out) else [source], [out])


def check_dates(outs: list[Path], first_day: date | None) -> None:
    for out in outs:
        if not first_day and (is_folder(out) or out.suffix.lower() == ".ics"):
            raise InputError("a calendar needs the first Monday's date as --start", out)


@overload
def day(flag: str, text: str) -> date: ...
@overload
def day(flag: str, text: str | None) -> date | None: ...
def day(flag: str, text: str | None) -> date | None:
    try:
        with suppress(ValueError):
            return None if text is None else date.fromisoformat(text)
        return cells.day(text)
    except InputError as error:
        raise InputError(f"{flag}: {error.cause}") from None


def with_first_monday(ward: WardModel, monday: date | None) -> WardModel:
    """Gives dates to a ward that has none."""
    if monday and ward.first_day:
        warn("--start is not used with a workbook or an instance that has its dates")
    elif monday:
        check_monday(monday)
        return replace(ward, first_day=monday)
    return ward
