"""A verdict says what it is about."""

import openpyxl
import orjson
import pytest

import inrc2
from tests.helpers import cli, warnings_of
from tests.planner.common import LITTLE, case, march, save
from tests.planner.small_wards import small_ward

ROWS = ("Limits", "Sequences", "Together")


def test_rules_whose_dates_run_out_are_named(tmp_path):
    path = save(tmp_path / "w.xlsx", case("planner/dated-rule-after-next"))
    assert "to nothing" not in cli("plan", path, "--timeout", 1, "--out", path).stdout
    run_out = warnings_of(cli("next", path, "--out", path))
    assert [
        sum(f"{sheet}!" in text and "run out" in text for text in run_out) for sheet in ROWS
    ] == [1] * 3

    page = tmp_path / "w.html"
    done = cli("plan", path, "--timeout", 1, "--out", path, "--out", page)
    assert all(f"{sheet}!" in done.stderr for sheet in ROWS)
    findings = openpyxl.load_workbook(path)["inrc2 findings"]["D2"].value
    in_json = orjson.loads(cli("validate", path, "--json").stdout)["idle_rules"]
    for shown in (
        done.stdout,
        cli("repair", path).stdout,
        page.read_text("utf-8"),
        findings,
        str(in_json),
    ):
        assert all(f"{sheet} row 2, as its dates have all passed" in shown for sheet in ROWS)


@pytest.mark.filterwarnings("ignore::inrc2.InputWarning")
def test_only_hard_rules_are_named_beside_the_verdict():
    limits = [
        ["Name", "Who", "Count", "Day", "Max", "Weight"],
        ["Red days", None, "Work", "Holiday", 0],
        ["Soft", None, "Work", "Holiday", 0, 5],
        ["Bank", "Bank", "Work", None, 0],
    ]
    ward = inrc2.read_ward(small_ward(Limits=limits, Contracts=[["Contract"], ["Bank"]]))
    assert inrc2.validate(ward, {"A": [None] * 14}).idle_rules == (
        "Red days, as its Day names no day of this period",
        "Bank, as nobody in Staff is among these",
    )
    said = {statement.rule: statement for statement in inrc2.list_rules(ward)}
    assert (said["Red days"].days, said["Bank"].people) == ((), ())


def test_rules_says_each_one_back(tmp_path):
    path = save(tmp_path / "w.xlsx", case("wards/norway"))
    text = cli("rules", path).stdout
    assert (
        "35 hours of weekly rest: Each has at least 1 rest of 35 hours in each week from Monday."
        in text
    )
    assert "Who: RN 5, RN 6, RN 7, RN 8, RN 9, RN 10, RN 11, RN 12, HCA 4" in text
    assert "When: 6–7, 27–28 Mar." in text
    said = {
        rule["rule"]: rule for rule in orjson.loads(cli("rules", path, "--json").stdout)["rules"]
    }
    sheets = case("wards/norway")
    assert said.keys() >= {row[0] for title in ("Limits", "Sequences") for row in sheets[title][1:]}
    assert said["At most three days of Easter"]["dates"] == [
        str(march(day)) for day in range(25, 30)
    ]


@pytest.mark.parametrize(
    "name", ["registrars", "intensive-care", "care-home", "doubles", "brazil", "poland"]
)
def test_every_rule_that_is_turned_on_has_a_sentence(name):
    ward = inrc2.read_ward(case(f"wards/{name}"))
    broken = inrc2.validate(ward, {name: [None] * ward.days for name in ward.staff}).breaches
    sheets = case(f"wards/{name}")
    written = {
        row[0]
        for title in ROWS
        for row in sheets.get(title, [])[1:]
        if sheets[title][0][0] == "Name"
    }
    stated = {statement.rule for statement in inrc2.list_rules(ward)}
    assert stated >= written | {violation.rule for violation in broken}


def test_shifts_are_shared_where_nobody_has_hours():
    content = case("planner/no-hours-no-sharing")

    def shifts():
        roster = inrc2.plan(inrc2.read_ward(content), **LITTLE).roster
        return [row.count("Day") for row in roster.values()]

    assert shifts() == [5, 5, 5, 5]
    content["Staff"] = [["Name", "Max shifts"], ["A", 2], ["B", 10], ["C", 20], ["D"]]
    assert shifts() == [2, 6, 6, 6]
