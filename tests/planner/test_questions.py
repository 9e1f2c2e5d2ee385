"""Swaps, answers and ways to cover a sick call are what they claim, by the reference scorer."""

import random
from itertools import product

import orjson
import pytest

import inrc2
from inrc2.planner.questions.stepping_in import ways_to_cover
from inrc2.planner.repair import RepairRequest, with_sickness
from inrc2.planner.results import model_of
from inrc2.planner.running import Options
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.scorer import evaluate
from inrc2.planner.ward_roster import Entry, entries_in, roster_of
from tests.helpers import cli
from tests.planner.common import march, sheets


def with_changes(scored, changes):
    entries = {name: list(row) for name, row in scored.entries.items()}
    for change in changes:
        assert entries[change.person][change.day].value == (change.before or change.day_off_before)
        after = Entry(change.after or change.day_off_after, change.skill_after or "")
        entries[change.person][change.day] = after
    return roster_of(scored.ward, entries)


def check_claims(scored, outcome):
    before = evaluate(scored.ward, scored.roster)
    after = evaluate(scored.ward, with_changes(scored, outcome.changes))
    assert outcome.feasible == after.feasible == (not outcome.blocked_by)
    assert outcome.cost_change == pytest.approx(after.total - before.total, abs=0.011)
    assert set(outcome.breaches) <= set(after.breaches)
    return after


@pytest.fixture(scope="module")
def example(planned):
    ward, roster = inrc2.read_planned(planned[0])
    return ward, roster, ScoredRoster.of(model_of(ward), roster)


def date_of(ward, day):
    return model_of(ward).calendar.date_of(day)


@pytest.mark.parametrize("seed", range(3))
def test_each_swap_is_what_it_claims_and_the_best_comes_first(example, seed):
    ward, roster, scored = example
    rng = random.Random(seed)
    name = rng.choice(ward.staff)
    day = rng.choice([day for day, shift in enumerate(roster[name]) if shift])
    swaps = inrc2.swap(ward, roster, name, date_of(ward, day))
    assert {swap.who for swap in swaps} == {
        other for other in ward.staff if roster[other][day] != roster[name][day]
    }
    for swap in swaps:
        broken = {found.rule for found in check_claims(scored, swap).breaches if found.binding}
        assert set(swap.blocked_by) == broken
    ranks = [(not swap.feasible, swap.feasible and swap.cost_change) for swap in swaps]
    assert ranks == sorted(ranks)

    could_trade = {swap.who for swap in swaps if len({change.day for change in swap.changes}) == 2}
    for other in rng.sample(ward.staff, 6):
        all_swaps = inrc2.swap(ward, roster, name, date_of(ward, day), other)
        trades = [swap for swap in all_swaps if len({change.day for change in swap.changes}) == 2]
        assert any(trade.feasible for trade in trades) == (other in could_trade)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_each_answer_is_what_it_claims(example, seed):
    ward, roster, scored = example
    rng = random.Random(seed)
    name, day = rng.choice(ward.staff), rng.randrange(10, ward.days)
    want = rng.choice(sorted({"Off", "Night", "Early"} - {roster[name][day] or "Off"}))
    answer = inrc2.why(ward, roster, name, date_of(ward, day), want, first=date_of(ward, 7))
    check_claims(scored, answer)
    assert (answer.roster[name][day] or "Off") == want
    assert min(change.day for change in answer.changes) >= 7
    assert with_changes(scored, answer.changes) == answer.roster


THREE_DAYS = [["First day", march(1)], ["Last day", march(3)]]
SMALL = sheets(
    Period=THREE_DAYS,
    Staff=[["Name"], ["A"], ["B"], ["C"]],
    Demand=[["Shift", "Minimum"], ["Early", 1], ["Night", 1]],
    Wishes=[["Name", "From", "Wish"], ["C", march(3), "Leave"], ["A", march(1), "Off"]],
    Fixed=[["Name", march(2)], ["B", "Early"]],
    Limits=[["Who", "Count", "Max"], ["C", "Night", 0]],
)
SMALL_ROSTER = {"A": ["Night"] * 3, "B": ["Early"] * 3, "C": [None] * 3}


@pytest.mark.parametrize(
    ("who", "day", "want", "blocked_by"),
    [
        ("B", 2, "Off", "Pins"),
        ("C", 3, "Early", "Leave"),
        ("C", 1, "Night", "Limits row 2"),
        ("B", 1, "Night", "Rest hours"),
        ("A", 3, "Not Night", None),
        ("A", 3, None, "Minimum cover"),
        ("A", 1, None, None),
        ("B", 1, None, ""),
    ],
)
def test_a_proof_is_claimed_only_where_brute_force_agrees(who, day, want, blocked_by):
    ward = inrc2.read_ward(SMALL)
    answer = inrc2.why(ward, SMALL_ROSTER, who, march(day), want, timeout=1)
    rows = list(product([None, "Early", "Night"], repeat=3))
    granting = {None: [None], "Off": [None], "Not Night": [None, "Early"]}.get(want, [want])
    rosters = (
        {"A": a, "B": b, "C": c}
        for a, b, c in product(rows, [row for row in rows if row[1] == "Early"], rows)
        if all({"Early", "Night"} <= set(column) for column in zip(a, b, c, strict=True))
    )
    is_possible = any(
        roster[who][day - 1] in granting and inrc2.validate(ward, roster).feasible
        for roster in rosters
    )
    assert answer.feasible == is_possible
    if blocked_by:
        assert answer.proved and answer.blocked_by == (blocked_by,)


def test_a_wish_that_is_granted_needs_no_change_and_a_free_day_needs_a_wish():
    ward = inrc2.read_ward(SMALL)
    answer = inrc2.why(ward, SMALL_ROSTER, "A", march(2), "night")
    assert (answer.feasible, answer.changes, answer.proved) == (True, (), True)
    for want, cause in ((None, "say which shift"), ("Leave", "always holds"), ("Nite", "Night")):
        with pytest.raises(inrc2.InputError, match=cause):
            inrc2.why(ward, SMALL_ROSTER, "C", march(1), want)


@pytest.mark.slow
@pytest.mark.parametrize("length", [1, 3])
def test_the_ways_to_cover_a_sick_call_differ_and_keep_the_hard_rules(example, length):
    ward, roster, scored = example
    name = next(name for name in ward.staff if roster[name][12] == "Night")
    request = RepairRequest([name], date_of(ward, 12), date_of(ward, 11 + length))
    sick_ward = with_sickness(scored.ward, scored.entries, request)
    entries = entries_in(sick_ward, scored.roster)
    entries[name][12 : 12 + length] = [Entry(None)] * length
    open_roster = ScoredRoster.of(sick_ward, roster_of(sick_ward, entries))
    ways = ways_to_cover(open_roster, name, range(12, 12 + length), Options())
    assert len({frozenset(change.person for change in way.changes) for way in ways}) >= 2
    for way in ways:
        assert evaluate(sick_ward, with_changes(open_roster, way.changes)).feasible
        assert min(change.day for change in way.changes) >= 12


def test_the_commands_print_the_documented_fields(planned, tmp_path):
    path, result = planned
    day = next(day for day in range(12, 31) if result.roster["Nurse 3"][day])
    asked = [path, "--who", "nurse 3", "--on", f"2027-07-{day + 1}"]
    options = orjson.loads(cli("swap", *asked, "--json").stdout)["options"]
    assert {"who", "changes", "feasible", "cost_change", "blocked_by"} <= options[0].keys()
    assert f"{options[0]['who']} takes" in cli("swap", *asked).stdout
    assert "needs --with" in cli("swap", *asked, "--for", "2027-07-20", expect=2).stderr

    out = tmp_path / "granted.xlsx"
    answer = orjson.loads(cli("why", *asked, "--want", "Off", "--out", out, "--json").stdout)
    assert (answer["feasible"], answer["blocked_by"]) == (True, [])
    granted = orjson.loads(cli("validate", out, "--json").stdout)
    assert granted["roster"]["Nurse 3"][day] is None
    assert granted["cost"] == pytest.approx(result.score.total + answer["cost_change"], abs=0.011)
