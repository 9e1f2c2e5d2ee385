"""Small workbooks."""

from contextlib import contextmanager
from datetime import date, time, timedelta

import openpyxl
import orjson

from inrc2 import Parameters, read_ward
from inrc2._support.xlsx.book import Workbook
from inrc2.planner.results import model_of
from tests.helpers import FIXTURES

LITTLE = {"timeout": 100, "parameters": Parameters(work_rate=0.01)}
ENOUGH = LITTLE | {"timeout": 400}
MONDAY = date(2027, 3, 1)


def march(day):
    return MONDAY + timedelta(day - 1)


def sheets(**changes):
    """Four people for one week: an Early and a Night each day."""
    return {
        "Period": [["Ward", "East"], ["First day", march(1)], ["Last day", march(7)]],
        "Shifts": [
            ["Shift", "Start", "End"],
            ["Early", time(7), time(14, 30)],
            ["Night", time(22), time(7)],
        ],
        "Staff": [
            ["Name", "Skills", "Hours per week"],
            *([name, "Nurse", 30] for name in ("Zoë A", "B", "C", "D")),
        ],
        "Demand": [
            ["Shift", "Skill", "Day", "Minimum"],
            ["Early", "Nurse", None, 1],
            ["Night", "Nurse", None, 1],
        ],
    } | changes


def save(path, content):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in content.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@contextmanager
def editing(path, saved_as=None):
    """Unlike openpyxl, this keeps formulas' results."""
    yield (book := Workbook(path))
    (saved_as or path).write_bytes(book.to_bytes(saved_as or path))


def case(name):
    """The sheets of a case, such as "wards/doubles"."""
    return orjson.loads((FIXTURES / "cases" / f"{name}.json").read_bytes())


def model(content):
    """Of a path, or of sheets."""
    return model_of(read_ward(content))
