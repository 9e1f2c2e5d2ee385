"""Planning again, and planning several rosters."""

import orjson
import pytest

import inrc2
from inrc2.workbook.reading.tables import Reader
from tests.helpers import cli
from tests.planner.common import LITTLE, editing, march, save, sheets


@pytest.fixture
def reweighed(planned, tmp_path):
    """The example with its roster, after Ideal cover has come to matter a little more."""
    with editing(planned[0], path := tmp_path / "ward.xlsx") as book:
        table = Reader(book).table("Rules", ("Rule", "Weight"))
        (line,) = (line for line in table.lines if line.filled["Rule"].value == "Ideal cover")
        table.sheet.put(line.number, table.columns["Weight"], 40)
    return path


def changed_cells(before, after):
    return {
        (name, day) for name in before for day in range(31) if before[name][day] != after[name][day]
    }


def test_keep_alters_few_cells_after_a_small_change_of_a_weight(reweighed):
    ward, roster = inrc2.read_planned(reweighed)
    result = inrc2.plan(ward, start=roster, keep=True, **LITTLE)
    assert result.score.feasible
    assert len(result.changes) < 25 * 31 / 10
    assert result.score.total + 25 * len(result.changes) <= inrc2.validate(ward, roster).total


@pytest.mark.slow
def test_only_the_named_people_and_the_later_days_change(planned):
    ward, roster = inrc2.read_planned(planned[0])
    idle = ["Nurse 3", "Nurse 4"]
    emptied = dict(roster) | {name: [*roster[name][:14], *[None] * 17] for name in idle}
    first = ward.first_day.replace(day=15)
    result = inrc2.plan(ward, start=emptied, first=first, only=idle, **LITTLE)
    changed = changed_cells(emptied, result.roster)
    assert result.score.feasible and {name for name, _ in changed} == set(idle)
    assert min(day for _, day in changed) >= 14
    with pytest.raises(inrc2.InputError, match="need a ward, and its roster"):
        inrc2.plan(ward, keep=True)


def test_the_command_lists_the_changes_and_needs_a_roster(tmp_path, quick):
    path = save(tmp_path / "ward.xlsx", sheets())
    assert "has no roster yet" in cli("plan", path, "--keep", expect=2).stderr
    roster = orjson.loads(cli("plan", path, *quick, "--out", path, "--json").stdout)["roster"]
    day = next(day for day in range(3, 7) if roster["B"][day])
    with editing(path) as book:
        wishes = book.add_sheet("Wishes")
        for row, values in enumerate([["Name", "From", "Wish"], ["B", march(day + 1), "Leave"]], 1):
            for column, value in enumerate(values, 1):
                wishes.put(row, column, value)
    fields = orjson.loads(cli("plan", path, *quick, "--keep", "--from", march(3), "--json").stdout)
    assert fields["feasible"] and min(change["day"] for change in fields["changes"]) >= 2
    assert ("B", day, None) in [
        (one["name"], one["day"], one["after"]) for one in fields["changes"]
    ]


@pytest.mark.slow
def test_alternatives_differ_and_are_scored_by_the_true_weights(planned, tmp_path, quick):
    out = tmp_path / "july.xlsx"
    flags = "--alternatives", 3, *quick[:2], "--timeout", 150, "--out", out, "--json"
    listed = orjson.loads(cli("plan", planned[0], *flags).stdout)["alternatives"]
    assert len(listed) == 3
    for fields, name in zip(listed, ("july", "july-2", "july-3"), strict=True):
        scored = orjson.loads(cli("validate", tmp_path / f"{name}.xlsx", "--json").stdout)
        assert (scored["cost"], scored["roster"]) == (fields["cost"], fields["roster"])
        for rule in fields["best_at"]:
            assert fields["costs"].get(rule, 0) == min(one["costs"].get(rule, 0) for one in listed)
    for one, other in zip(listed, [*listed[1:], listed[0]], strict=True):
        assert len(changed_cells(one["roster"], other["roster"])) >= 25 * 31 / 20
