"""What we do ourselves so that a command starts fast, beside the libraries that also do it."""

import random
import subprocess
import sys
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.styles import numbers
from openpyxl.utils import datetime as excel_dates
from openpyxl.utils import get_column_letter
from scipy.optimize import linear_sum_assignment

from inrc2._support.assignment import cheapest_assignment
from inrc2._support.xlsx import times
from inrc2._support.xlsx.areas import LAST_COLUMN, LAST_ROW, Area, letter, place_of
from inrc2._support.xlsx.formulas import words_of


def test_assignments_are_as_cheap_as_scipys():
    rng = np.random.default_rng(1)
    for _ in range(300):
        rows = int(rng.integers(1, 12))
        cost = rng.integers(-9, rng.choice([2, 100]), (rows, rows + rng.integers(9))).astype(float)
        cost[rng.random(cost.shape) < 0.3] += 1e10
        columns = cheapest_assignment(cost)
        assert len(set(columns)) == rows
        assert cost[np.arange(rows), columns].sum() == cost[linear_sum_assignment(cost)].sum()


def test_columns_have_their_letters():
    for column in (*range(1, 800), LAST_COLUMN):
        assert letter(column) == get_column_letter(column)
        assert place_of(f"{letter(column)}12") == (12, column)
    assert Area.named("$C$9:b2") == (2, 2, 9, 3)
    assert Area.named("B:C") == (1, 2, LAST_ROW, 3)
    assert Area.named("4:5") == (4, 1, 5, LAST_COLUMN)


@pytest.mark.parametrize("epoch", [times.EPOCH_1900, times.EPOCH_1904])
def test_serial_numbers_are_read_and_written_as_openpyxl_does(epoch):
    rng = random.Random(1)
    minutes = [rng.randrange(1440 * days) for days in (1, 3, 70, 60_000) for _ in range(200)]
    for days in (0, 1, 59, 60, 61, -1.5, *(minute / 1440 for minute in minutes)):
        for is_duration in (False, True):
            expected = excel_dates.from_excel(days, epoch, is_duration)
            assert times.from_serial(days, epoch, is_duration) == expected
    for value in (date(2027, 3, 1), datetime(1900, 2, 3, 6), time(7, 30), timedelta(hours=37.5)):
        assert times.to_serial(value, epoch) == pytest.approx(excel_dates.to_excel(value, epoch))


def test_formats_show_times_as_openpyxl_says():
    own = ['0" days"', "[Red]0.0", "[$-F800]dddd", r"0\h", "[hh]:mm", "0_m", "DD.MM.YYYY", "0;d"]
    for code in (*numbers.BUILTIN_FORMATS.values(), *own):
        assert times.shows_time(code) == numbers.is_date_format(code), code
        assert times.shows_duration(code) == numbers.is_timedelta_format(code), code
    builtin = numbers.BUILTIN_FORMATS.items()
    assert {key: code for key, code in builtin if times.shows_time(code)} == times.TIME_FORMATS


@pytest.mark.parametrize(
    "formula",
    [
        'IF(1<=COUNTA(Shifts!$A:$A)-1,"Not ""A1"" "&B2,#N/A)',
        "SUM('Zoë''s (list)'!A1:B2,3:4,Größe)*1.5E+3%",
        "SUM(Staff[[#This Row],[Hours '[net']]],Staff[Name])+[1]Other!A1",
        "_xlfn.LET(_xlpm.x,{1,2;3,4},_xlpm.x=TRUE,TRUE(),-A1^2,LOG10(A1 B1:C2))",
    ],
)
def test_a_formula_names_what_openpyxl_finds_in_it(formula):
    expected = [
        (token.value.removesuffix("("), token.type == Token.FUNC)
        for token in Tokenizer(f"={formula}").items
        if token.subtype == Token.RANGE or (token.type, token.subtype) == (Token.FUNC, Token.OPEN)
    ]
    assert words_of(formula) == expected


def test_a_plan_and_a_repair_load_neither_library(planned, tmp_path):
    for words in (["plan"], ["repair", "--absent", "Nurse 1", "--from", "2027-07-13"]):
        command = [sys.executable, "-X", "importtime", "-m", "inrc2", *words, planned[0]]
        command += ["--timeout", "1", "--out", tmp_path / "out.xlsx"]
        loaded = subprocess.run(command, capture_output=True, text=True).stderr
        assert "numpy" in loaded and "scipy" not in loaded and "openpyxl" not in loaded
