"""From a workbook to a roster, through a sick call, and on into the next months."""

import random
from collections import defaultdict
from dataclasses import replace
from datetime import date
from itertools import combinations, groupby, product

import openpyxl
import orjson
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

import inrc2
from inrc2.planner.days import PersonDays
from inrc2.planner.following import next_dates
from inrc2.planner.results import model_of
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.scorer import evaluate
from inrc2.planner.totals import targets_of, totals_of
from tests.helpers import cli
from tests.planner.common import ENOUGH, LITTLE, editing, march, model, save, sheets


def test_the_example_is_a_roster_that_one_would_work(planned):
    path, result = planned
    ward, roster = model_of(result.ward), result.roster
    assert result.score.feasible and inrc2.read_planned(path) == (result.ward, roster)
    assert not {"Min days in a row", "Whole weekends", "Extra staff"} & set(result.score.costs)
    equals = defaultdict(list)
    for person in ward.people.values():
        totals = totals_of(PersonDays(ward, person, roster[person.name]))
        assert abs(totals.minutes - targets_of(ward, person).minutes) <= 8 * 60
        assert not any(roster[person.name][day] for day in person.leave)
        assert all(roster[person.name][day] == shift for day, shift in person.pins.items())
        if not person.leave:
            equals[person.skills, person.contract].append((totals.nights, totals.weekends))
    assert all(
        max(own) - min(own) <= 2 for team in equals.values() for own in zip(*team, strict=True)
    )


@pytest.mark.slow
def test_three_months_keep_their_rules_across_the_borders(tmp_path, planned):
    path, result = planned
    results, owed = [result], []
    for month in (8, 9):
        inrc2.write_next(path, path := tmp_path / f"{month}.xlsx")
        if month == 8:  # Two people start far apart.
            book = openpyxl.load_workbook(path)
            column = next(cell.column for cell in book["Staff"][1] if cell.value == "Hours balance")
            for row, hours in ((4, 20), (5, -20)):
                book["Staff"].cell(row, column).value = hours
            book.save(path)
        results.append(inrc2.plan(inrc2.read_ward(path), **ENOUGH))
        inrc2.write_plan(results[-1], path, path)
        owed.append([person.balance for person in model_of(results[-1].ward).people.values()])
    assert [(period.ward.first_day, period.ward.days) for period in results[1:]] == [
        (date(2027, 8, 1), 31),
        (date(2027, 9, 1), 30),
    ]
    assert [max(abs(balance.minutes) for balance in month) <= 8 * 60 for month in owed] == [
        False,
        True,
    ]
    # Extra nights may be worked to fill up hours. The balances add up to just those of the last
    # month, as what everyone was above alike is dropped a period later.
    for before, month in zip(results, owed, strict=False):
        ward = model_of(before.ward)
        needs = cover_of(ward).needs.items()
        wanted = sum(need.ideal for (_, shift, _), need in needs if shift in ward.nights)
        worked = sum(shift in ward.nights for shifts in before.roster.values() for shift in shifts)
        total = sum(balance.shares.get("Nights", 0) for balance in month)
        assert abs(total - (worked - wanted)) < 1
    assert max(abs(balance.shares.get("Nights", 0)) for balance in owed[-1]) < 2

    # As one long period, in which the totals' limits mean nothing.
    book = openpyxl.load_workbook(planned[0])
    book["Period"]["B3"] = date(2027, 9, 30)
    del book["Roster"]
    book.save(tmp_path / "whole.xlsx")
    whole = model(tmp_path / "whole.xlsx")
    totals = ("Max hours", "Max of one shift")
    whole = replace(whole, rules=tuple(rule for rule in whole.rules if rule.name not in totals))
    roster = {name: [s for period in results for s in period.roster[name]] for name in whole.people}
    evaluation = evaluate(whole, roster)
    assert evaluation.feasible
    for rule in ("Min days in a row", "Whole weekends"):  # No border hides a breach, or adds one.
        by_month = sum(period.score.costs.get(rule, 0) for period in results)
        assert evaluation.costs.get(rule, 0) == by_month
    assert any(row[30] and row[31] for row in roster.values())  # July ends on a Saturday.
    for name, row in roster.items():
        monthly = [
            totals_of(
                PersonDays(
                    model_of(period.ward), model_of(period.ward).people[name], period.roster[name]
                )
            )
            for period in results
        ]
        assert (
            sum(t.weekends for t in monthly)
            == totals_of(PersonDays(whole, whole.people[name], row)).weekends
        )


@pytest.mark.parametrize(
    ("first", "last", "following"),
    [
        ("2028-01-01", "2028-01-31", ("2028-02-01", "2028-02-29")),
        ("2027-03-01", "2027-03-28", ("2027-03-29", "2027-04-25")),
        ("2027-01-01", "2027-02-28", ("2027-03-01", "2027-04-28")),
    ],
)
def test_the_next_periods_dates(first, last, following):
    assert tuple(map(str, next_dates(*map(date.fromisoformat, (first, last))))) == following


def test_a_night_in_which_the_clocks_change_counts_its_usual_hours():
    period = [["First day", march(27)], ["Last day", march(28)]]
    ward = model(sheets(Period=period))
    assert totals_of(PersonDays(ward, ward.people["B"], ["Night", None])).minutes == 9 * 60


def fewest_changes(ward, roster, start):
    cells = [
        (name, day)
        for name in ward.people
        for day in range(start, ward.days)
        if not ward.people[name].is_away(day)
    ]
    for count in range(5):
        for chosen in combinations(cells, count):
            others = [[s for s in (None, *ward.shifts) if s != roster[n][d]] for n, d in chosen]
            for shifts in product(*others):
                trial = {name: list(row) for name, row in roster.items()}
                for (name, day), shift in zip(chosen, shifts, strict=True):
                    trial[name][day] = shift
                if holds(trial, ward.days):
                    return count
    return None


def holds(roster, days):
    """The small ward's binding rules, written out again."""
    rows = list(roster.values())
    return (
        all({"Early", "Night"} <= {row[day] for row in rows} for day in range(days))
        and not any(row[d : d + 2] == ["Night", "Early"] for row in rows for d in range(days))
        and all(len(list(run)) <= 3 for row in rows for works, run in groupby(row, bool) if works)
    )


@pytest.mark.slow
def test_a_repair_changes_as_few_cells_as_an_exhaustive_search(tmp_path):
    staff = [["Name", "Skills", "Max days in a row"], *([name, "Nurse", 3] for name in "ABCD")]
    ward, counts = inrc2.read_ward(save(tmp_path / "w.xlsx", sheets(Staff=staff))), []
    for seed in range(16):
        roster, rng = (
            inrc2.plan(ward, seed=seed, **LITTLE | {"timeout": 5}).roster,
            random.Random(seed),
        )
        day = rng.randrange(1, 5)
        name = rng.choice([name for name, row in roster.items() if row[day]])
        result = inrc2.repair(
            ward, roster, name, march(day + 1), march(day + 1 + seed % 2), timeout=1
        )
        assert all(result.roster[n][:day] == roster[n][:day] for n in roster)
        away = model_of(result.ward).people[name].sick
        cleared = roster | {name: [None if d in away else s for d, s in enumerate(roster[name])]}
        made = sum(change.person != name or change.day not in away for change in result.changes)
        counts.append(fewest_changes(model_of(result.ward), cleared, day))
        assert (made if result.score.feasible else None) == counts[-1], seed
    assert len(set(counts)) > 2


def test_a_sick_call_from_the_command_line(tmp_path, planned):
    (path, result), out = planned, tmp_path / "repaired.xlsx"
    name = next(name for name, row in result.roster.items() if row[15] == "Night")
    before, flags = (
        path.read_bytes(),
        ["--absent", name.upper(), "--from", "16.7.2027", "--out", out],
    )
    fields = orjson.loads(cli("repair", path, *flags, "--json").stdout)
    ward, roster = inrc2.read_planned(out)
    assert (
        fields["feasible"] and fields["roster"] == roster and 15 in model_of(ward).people[name].sick
    )
    assert {
        "name": name,
        "date": "2027-07-16",
        "day": 15,
        "before": "Night",
        "after": None,
    } in fields["changes"]
    assert 2 <= len(fields["changes"]) <= 4 and path.read_bytes() == before
    assert orjson.loads(cli("validate", out, "--json").stdout)["cost"] == fields["cost"]
    assert (
        "outside the period"
        in cli("repair", path, "--absent", name, "--from", "2027-08-01", expect=2).stderr
    )


@pytest.mark.slow
def test_an_edit_by_hand_is_judged_and_mended_but_not_undone(tmp_path, planned):
    (path, result), edited = planned, tmp_path / "edited.xlsx"
    row, name = next(
        (n, name) for n, name in enumerate(result.roster, 5) if result.roster[name][15] == "Night"
    )
    book = openpyxl.load_workbook(path)
    book["Roster"].cell(row, 17).value = None
    book.save(edited)
    assert "Fri 16 Jul: Night has" in cli("validate", edited, expect=1).stdout
    assert "Tell: " in cli("repair", edited, "--out", edited).stdout
    assert inrc2.read_planned(edited)[1][name][15] is None
    cli("validate", edited)


def test_what_cannot_hold_is_told_in_the_planners_terms(tmp_path):
    content = sheets(
        Wishes=[["Name", "From", "To", "Wish"], *([n, march(3), march(3), "Leave"] for n in "BCD")],
        Fixed=[
            ["Name", march(3), march(5), march(6)],
            ["B", "Early"],
            ["C", None, "Night", "Early"],
        ],
    )
    done = cli(
        "plan",
        save(tmp_path / "w.xlsx", content),
        "--timeout",
        2,
        "--out",
        tmp_path / "p.xlsx",
        expect=1,
    )
    assert "Wed 3 Mar: B is on leave, but is pinned to Early" in done.stdout
    assert (
        "Sat 6 Mar: C has 0 hours of rest between Night and Early, not 11, which holds where "
        "Period gives no Rest hours; both days are fixed" in done.stdout
    )
    assert "has 0 Nurse; the minimum is 1. Of the 4 people with that skill, " in done.stdout
    assert "on leave: B, C, D; working that day: Zoë A" in done.stdout
    roster = inrc2.read_planned(tmp_path / "p.xlsx")[1]
    assert roster["C"][4:6] == ["Night", "Early"] and roster["B"][2] is None


def test_the_planners_own_things_are_kept(tmp_path):
    content, path = sheets(Mine=[["=B1*2", 15]]), tmp_path / "w.xlsx"
    content["Staff"][2][0] = "x"
    book = openpyxl.load_workbook(save(path, content))
    staff = book["Staff"]
    staff["A3"].value, staff["A3"].data_type = "=1+1", "s"
    staff["A2"].comment, staff["A2"].fill = (
        Comment("Ask first", "me"),
        PatternFill("solid", fgColor="FFFF00"),
    )
    book.save(path)
    cli("plan", path, "--timeout", 1, "--out", path)
    book = openpyxl.load_workbook(path)
    roster = book["Roster"]
    roster["B5"].comment, roster["C5"].fill = (
        Comment("Swapped. Cost two favours", "me"),
        PatternFill("solid", fgColor="00FF00"),
    )
    roster["P4"], roster["P6"] = "Note", "Rings back"
    book.save(path)
    with editing(path) as book:
        book.find("Staff").put_formula(2, 3, "Mine!A1", 30)
        book.find("Mine").put_formula(1, 1, "B1*2", 30)
    cli("repair", path, "--absent", "=1+1", "--from", march(7), "--out", path)
    cli("next", path, "--out", tmp_path / "next.xlsx")

    for file in (path, tmp_path / "next.xlsx"):
        saved = openpyxl.load_workbook(file)
        assert (saved["Mine"]["A1"].value, saved["Staff"]["C2"].value) == ("=B1*2", "=Mine!A1")
        assert (saved["Staff"]["A2"].comment.text, saved["Staff"]["A2"].fill.fgColor.rgb) == (
            "Ask first",
            "00FFFF00",
        )
        named = [
            cell
            for sheet in saved
            for row in sheet.iter_rows()
            for cell in row
            if cell.value == "=1+1"
        ]
        assert len(named) >= 3 and all(cell.data_type == "s" for cell in named)
        ward = model(file)
        assert ward.people["Zoë A"].workload == 30 * 60
    roster = openpyxl.load_workbook(path)["Roster"]
    assert (roster["B5"].comment.text, roster["C5"].fill.fgColor.rgb) == (
        "Swapped. Cost two favours",
        "0000FF00",
    )
    assert "Rings back" in [cell.value for cell in roster[6]]


def test_new_never_replaces_and_a_later_format_is_refused(tmp_path):
    cli("new", path := tmp_path / "ward.xlsx")
    assert "exists already" in cli("new", path, "--example", expect=2).stderr
    assert "Shifts!A2: this sheet needs at least one row" in cli("plan", path, expect=2).stderr
    book = openpyxl.load_workbook(path)
    assert book["Demand"].data_validations.count and book["Demand"]["C1"].comment
    book["inrc2"]["B1"] = 4
    book.save(path)
    assert "upgrade inrc2" in cli("plan", path, expect=2).stderr
