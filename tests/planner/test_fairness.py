"""Properties of sickness, shares and repairs, over drawn wards; and hires and leavers."""

import random
from dataclasses import replace

import openpyxl
import pytest

import inrc2
from inrc2.planner.following import balances
from inrc2.planner.repair import improvement_measure
from inrc2.planner.results import model_of
from inrc2.planner.roles import best_roles, entries_of
from inrc2.planner.totals import targets_of
from tests.helpers import cli, warnings_of
from tests.planner.common import LITTLE, march, model, save, sheets

SEEDS = range(12)


def drawn(seed):
    """Two weeks, with enough people that one can be missed. Limits are tight, and runs may bind."""
    rng = random.Random(seed)
    names = [f"P{n}" for n in range(rng.randint(6, 8))]
    columns = [
        "Hours per week",
        "Max hours",
        "Min days in a row",
        "Max days in a row",
        "Shifts",
        "Nights balance",
    ]
    staff = [
        [
            name,
            hours := rng.choice([16, 24, 32]),
            2 * hours + 16,
            rng.choice([None, 2]),
            5,
            rng.choice([None, None, None, "Night", "Early"]),
            rng.choice([None, -2, 1]),
        ]
        for name in names
    ]
    return {
        "Period": [["First day", march(1)], ["Last day", march(14)]],
        "Shifts": [["Shift", "Start", "End"], ["Early", 7, 15], ["Night", 23, 7]],
        "Staff": [
            ["Name", *columns, "Cost per shift"],
            *staff,
            *([f"Bank {n}", *[None] * 6, 30] for n in (1, 2)),
        ],
        "Demand": [["Shift", "Minimum"], ["Early", rng.randint(1, 2)], ["Night", 1]],
        "Wishes": [
            ["Name", "From", "Wish"],
            *(
                [
                    rng.choice(names),
                    march(rng.randint(1, 14)),
                    rng.choice(["Off", "Early", "Leave"]),
                ]
                for _ in range(6)
            ),
        ],
        "Rules": [
            ["Rule", "Weight"],
            ["Min days in a row", rng.choice([80, "Must"])],
            ["Fair nights", rng.choice([20, 300])],
        ],
        "Sequences": [["After", "Then"], ["Night", "Free, Free"]],
    }


def planned(content):
    result = inrc2.plan(inrc2.read_ward(content), **LITTLE | {"timeout": 40})
    assert result.score.feasible
    return result


def some_day(result, seed, working):
    cells = [
        (name, day)
        for name, row in result.roster.items()
        for day in range(13)
        if bool(row[day]) == working and name[0] == "P"
    ]
    return random.Random(seed).choice(cells)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_an_absence_on_days_off_changes_nothing(seed):
    result = planned(drawn(seed))
    name, day = some_day(result, seed, working=False)
    mended = inrc2.repair(result.ward, result.roster, name, march(day + 1))
    assert (mended.changes, mended.score) == ((), result.score)
    assert balances(model_of(mended.ward), mended.roster) == balances(
        model_of(result.ward), result.roster
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_sick_call_leaves_that_persons_balances_and_other_shifts(seed):
    result = planned(drawn(seed))
    name, day = some_day(result, seed, working=True)
    mended = inrc2.repair(
        result.ward, result.roster, name, march(day + 1), march(day + 2), timeout=1
    )
    assert mended.score.feasible
    assert all(change.day in (day, day + 1) for change in mended.changes if change.person == name)
    before, after = (
        balances(model_of(outcome.ward), outcome.roster)[name] for outcome in (result, mended)
    )
    assert before == after


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_nobody_is_given_a_shift_only_to_meet_a_share(seed):
    """Without hours to fill or runs to keep, any shift beyond the demand would be such a one."""
    content = drawn(seed)
    for row in content["Staff"][1:]:
        row[1:4] = None, None, None
        row[6] = -6 if row[0][0] == "P" else None
    content["Wishes"] = content["Wishes"][:1]
    content["Rules"] += [
        [rule, 0] for rule in ("Lone shifts", "Day and night flips", "Day after nights")
    ]
    assert "Extra staff" not in planned(content).score.costs


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS[:4])
def test_improving_spares_the_past_and_is_no_worse_than_mending(seed):
    result = planned(drawn(seed))
    name, day = some_day(result, seed, working=True)
    call = result.ward, result.roster, name, march(day + 1), march(day + 2)
    plain, improved = inrc2.repair(*call), inrc2.repair(*call, improve=True)
    assert all(change.day >= day for change in improved.changes)
    ward = model_of(plain.ward)
    before = entries_of(ward, result.roster, best_roles(ward, result.roster))
    assert improvement_measure(ward, before, improved.roster) <= improvement_measure(
        ward, before, plain.roster
    )


def test_two_sick_calls_at_once(tmp_path):
    path = save(tmp_path / "w.xlsx", drawn(0))
    result = planned(path)
    inrc2.write_plan(result, path, path)
    sick = [name for name, row in result.roster.items() if row[4]][:2]
    done = cli(
        "repair", path, "--absent", sick[0], "--absent", sick[1], "--from", march(5), "--out", path
    )
    assert done.stdout.count("→ sick") == 2 and not done.stderr
    assert [list(model(path).people[name].sick) for name in sick] == [[4], [4]]


def test_a_hire_and_a_leaver(tmp_path):
    content = sheets(Wishes=[["Name", "From", "Wish"], ["D", "Monday", "Off"]])
    content["Staff"][0] += ["From", "Until"]
    content["Staff"][4] += [None, march(3)]
    content["Staff"].append(["E", "Nurse", 35, march(4)])
    path = save(tmp_path / "w.xlsx", content)
    result = planned(path)
    ward = model_of(result.ward)
    assert not any(result.roster["D"][3:] + result.roster["E"][:3]) and any(result.roster["E"])
    assert targets_of(ward, ward.people["E"]).minutes == pytest.approx(20 * 60)
    overstaying = replace(result, roster=result.roster | {"D": ["Early"] * 7})
    assert "outside their employment" in str(inrc2.validate(result.ward, overstaying.roster))
    inrc2.write_plan(result, path, path)
    assert "D has left" in warnings_of(cli("next", path, "--out", path))[0]
    assert inrc2.read_ward(path).staff == ("Zoë A", "B", "C", "E")
    assert "D" not in [
        row[0] for sheet in openpyxl.load_workbook(path) for row in sheet.values if row
    ]


def test_a_leaver_whom_a_house_rule_names_is_not_planned(tmp_path):
    content = sheets(Limits=[["Who", "Count", "Max"], ["C, D", "Night", 3]])
    content["Staff"][0].append("Until")
    content["Staff"][4].append(march(7))
    inrc2.write_plan(planned(path := save(tmp_path / "w.xlsx", content)), path, path)
    with pytest.warns(inrc2.InputWarning, match="keeps a row"):
        inrc2.write_next(path, path)
    assert inrc2.read_ward(path).staff == ("Zoë A", "B", "C")
