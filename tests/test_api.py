"""Reports, the bound and comparing, as a program reaches them."""

from datetime import date

import pytest

import inrc2
from tests.helpers import FIXTURES, QUICK, cli

RELEASE = FIXTURES / "release-1"


def test_a_report_is_the_commands(tmp_path):
    monday = date(2027, 1, 4)
    inrc2.write_report(RELEASE / "run", tmp_path / "a.csv", monday)
    cli("report", RELEASE / "run", "--out", tmp_path / "b.csv", "--start", monday)
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    inrc2.write_report(RELEASE / "experiment", tmp_path / "e.html")
    assert "east_0_0-1" in (tmp_path / "e.html").read_text()


def test_a_report_of_a_workbook_or_of_rosters_in_memory(small, planned, tmp_path):
    inrc2.write_report((small.instance, small.rosters), tmp_path / "a.csv")
    rows = (tmp_path / "a.csv").read_text().splitlines()[1:]
    assert len(rows) == sum(len(roster.assignments) for roster in small.rosters)
    with pytest.warns(inrc2.InputWarning, match="its own dates"):
        inrc2.write_report(planned[0], tmp_path / "calendars", date(2027, 1, 4))
    assert len(list((tmp_path / "calendars").iterdir())) == 25


def test_the_bound_lies_below_a_plan(small):
    bound = inrc2.lower_bound(small.instance)
    assert bound.converged and 0 < bound.relaxation <= bound.lower_bound
    assert bound.lower_bound <= inrc2.plan(small.instance, **QUICK).score.total
    with pytest.raises(inrc2.InputError):
        inrc2.lower_bound(small.instance, timeout=-1)


def test_comparing_takes_paths():
    result = inrc2.compare(str(RELEASE / "experiment"), RELEASE / "experiment" / "results.csv")
    assert (result.pairs, result.gap) == ([("east_0_0-1", 300, 300, 0)], 0)
