"""Several rows of Staff for one person."""

import openpyxl
import pytest

import inrc2
from inrc2.planner.totals import targets_of
from tests.helpers import cli
from tests.planner.common import LITTLE, march, model, save
from tests.planner.small_wards import reasons, small_ward


def changing(title, before, after, **sheets):
    """On Monday 8 March."""
    staff = [
        ["Name", title, "From", "Until"],
        ["A", after, march(8)],
        ["A", before, None, march(7)],
    ]
    return small_ward(Staff=staff, **sheets)


def test_the_target_is_of_both_contracts():
    ward = model(changing("Hours per week", 16, 40))
    assert targets_of(ward, ward.people["A"]).minutes == 56 * 60


def test_each_contract_holds_on_its_own_days():
    assert reasons(changing("Shifts", None, "Day"), "L......L") == [
        "works Late, but works only Day"
    ]
    in_a_row = changing("Max days in a row", 5, 2)
    assert not reasons(in_a_row, "..DDDDD")
    assert reasons(in_a_row, ".....DDD") == ["has 3 working days in a row; at most 2 wanted"]
    hours = changing("Max hours", 32, 64)
    assert not reasons(hours, "DD.....DDDD")
    assert reasons(hours, "DDD") == ["works 24 hours; at most 16 wanted"]


def test_who_is_decided_day_by_day():
    limits = [["Who", "Count", "Max"], ["Expecting", "Night", 0]]
    together = [["Who", "Shift", "Max"], ["Expecting", "Late", 0]]
    sequences = [["Who", "Never"], ["Expecting", "Day, Day"]]
    ward = changing(
        "Groups", None, "Expecting", Limits=limits, Together=together, Sequences=sequences
    )
    assert not reasons(ward, "DDL.N")
    assert len(reasons(ward, ".......DDL.N")) == 3


def test_a_skill_is_held_from_its_day_on():
    demand = [["Shift", "Skill", "Minimum", "Ideal"], ["Day", "Nurse", 0, 1]]
    ward = changing("Skills", "Aide", "Nurse", Demand=demand)
    ward["Rules"] = [row for row in ward["Rules"] if row[0] not in ("Ideal cover", "Extra staff")]
    result = inrc2.plan(inrc2.read_ward(ward), **LITTLE)
    assert result.roster.skills["A"] == [None] * 7 + ["Nurse"] * 7


def test_the_rows_must_not_overlap():
    ward = changing("Groups", None, "G")
    ward["Staff"][1][2] = march(7)
    with pytest.raises(inrc2.InputError, match=r"Staff!A2: .*row 3; .* must not overlap"):
        model(ward)


def test_next_keeps_the_balance_in_the_last_row(tmp_path):
    ward = changing(
        "Hours per week", 16, 40, Roster=[["Name", *map(march, range(1, 15))], ["A", "Day"]]
    )
    ward["Staff"][0].append("Hours balance")
    ward["Staff"][2].append(3)
    cli("next", path := save(tmp_path / "w.xlsx", ward), "--out", path)
    assert [row[4] for row in openpyxl.load_workbook(path)["Staff"].values][1:] == [-45, None]
    assert model(path).people["A"].balance.minutes == -45 * 60
