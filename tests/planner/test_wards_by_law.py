"""Whole wards whose rules go by the clock and the calendar."""

from datetime import date, timedelta

import openpyxl
import pytest

import inrc2
from tests.helpers import cli
from tests.planner.common import case, save
from tests.workbook.common import needs_office, through_office

WARDS = ["brazil", "norway", "poland"]


def with_witness(name):
    sheets, witness = case(f"wards/{name}"), case(f"wards/{name}.witness")
    first = date.fromisoformat(sheets["Period"][1][1])
    rows = []
    for person, shifts in witness["roster"].items():
        cells = zip(shifts, witness["days_off"][person], witness["skills"][person], strict=True)
        rows.append(
            [
                person,
                *(f"{shift}:{skill}" if skill else shift or kind for shift, kind, skill in cells),
            ]
        )
    dates = [first + timedelta(day) for day in range(len(rows[0]) - 1)]
    return sheets | {"Roster": [["Name", *dates], *rows]}


@pytest.mark.parametrize("name", WARDS)
def test_the_witness_passes_as_a_sheet_and_as_a_roster(tmp_path, name):
    cli("validate", path := save(tmp_path / "w.xlsx", with_witness(name)))
    ward, read = inrc2.read_planned(path)
    verdict = inrc2.validate(ward, inrc2.WardRoster(**case(f"wards/{name}.witness")))
    assert verdict == inrc2.validate(ward, read)
    assert verdict.feasible and not verdict.idle_rules


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::inrc2.InputWarning")
def test_a_weekend_team_is_ready_for_a_month_that_starts_on_saturday(tmp_path):
    path = save(tmp_path / "w.xlsx", with_witness("norway"))
    for _ in range(2):
        inrc2.write_next(path, path)
        parameters = inrc2.Parameters(work_rate=0.02)
        result = inrc2.plan(inrc2.read_ward(path), timeout=100, parameters=parameters)
        assert result.score.feasible
        inrc2.write_plan(result, path, path)


@pytest.mark.slow
@needs_office
def test_the_rosters_formulas_give_what_we_stored(tmp_path):
    paths = [save(tmp_path / f"{name}.xlsx", with_witness(name)) for name in WARDS]
    for path in paths:
        cli("report", path, "--out", path)
    bare = [path.with_stem(f"bare-{path.stem}") for path in paths]
    for path, without_results in zip(paths, bare, strict=True):
        openpyxl.load_workbook(path).save(without_results)
    for ours, theirs in zip(paths, through_office(bare, tmp_path), strict=True):
        stored, calculated = (
            list(openpyxl.load_workbook(path, data_only=True)["Roster"].values)
            for path in (ours, theirs)
        )
        assert stored == calculated
        assert inrc2.validate(*inrc2.read_planned(theirs)).feasible
