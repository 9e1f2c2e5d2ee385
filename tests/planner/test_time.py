"""A plan stops when it is done, and says when its time was short."""

import orjson
import pytest

import inrc2
from inrc2._support import speed
from inrc2._support.xlsx.plain import workbook_of
from inrc2.planner.shortage import OUT_OF_TIME
from tests.helpers import cli
from tests.planner.common import ENOUGH, LITTLE, case, march, save, sheets


@pytest.mark.slow
def test_a_workbooks_plan_says_that_no_roster_is_better(tmp_path):
    (path := tmp_path / "ward.xlsx").write_bytes(workbook_of(case("wards/care-home")).to_bytes())
    assert "No roster is better." in cli("plan", path, "--timeout", 60).stdout
    fields = orjson.loads(cli("plan", path, "--timeout", 60, "--bound", "--json").stdout)
    assert fields["cost"] == fields["lower_bound"] > 0


def test_a_bound_below_the_cost_is_no_claim():
    result = inrc2.plan(inrc2.read_ward(case("wards/registrars")), **LITTLE)
    assert result.score.feasible and 0 <= result.lower_bound < result.score.total


def gaps(result):
    return [
        violation.reason for violation in result.score.breaches if violation.rule == "Minimum cover"
    ]


@pytest.mark.slow
def test_a_gap_that_the_search_had_no_time_for_is_not_blamed_on_the_staff():
    ward = inrc2.read_ward(sheets(Demand=[["Shift", "Skill", "Minimum"], ["Early", "Nurse", 5]]))
    hurried, thorough = inrc2.plan(ward, timeout=1e-5), inrc2.plan(ward, **ENOUGH)
    assert gaps(hurried) and all(OUT_OF_TIME in reason for reason in gaps(hurried))
    assert gaps(thorough) and all("Of the 4 people" in reason for reason in gaps(thorough))
    assert hurried.lower_bound is thorough.lower_bound is None


def test_a_gap_that_nobody_could_fill_is_explained_however_short_the_time():
    demand = [["Shift", "Skill", "Day", "Minimum"], ["Early", "Nurse", march(2), 1]]
    leave = [["Name", "From", "Wish"], ["A", march(2), "Leave"]]
    content = sheets(Staff=[["Name", "Skills"], ["A", "Nurse"]], Demand=demand, Wishes=leave)
    (reason,) = gaps(inrc2.plan(inrc2.read_ward(content), timeout=1e-5))
    assert "on leave: A" in reason


def test_a_timeout_that_cannot_be_kept_is_owned_up_to(tmp_path):
    path = save(tmp_path / "ward.xlsx", sheets())
    assert "more than --timeout" in cli("plan", path, "--timeout", 0.01).stdout


@pytest.mark.parametrize("sets", [["plain"], ["plain", "neon"]])
def test_slower_lanes_get_less_work(monkeypatch, sets):
    monkeypatch.setattr(speed, "instruction_sets", lambda: sets)
    slower = speed.usual_work_rate()
    monkeypatch.setattr(speed, "instruction_sets", lambda: ["plain", "avx2"])
    assert slower < speed.usual_work_rate() == 1
