from dataclasses import astuple, replace

import pytest

from inrc2 import Assignment, Range, Request, Roster, next_history, score
from tests.helpers import rosters_of, ward


@pytest.mark.parametrize(
    ("rules", "line", "costs"),
    [
        ({"demand": {(0, "E", "K"): (0, 3)}}, "EE-----", {"S1": 60}),
        ({"early": Range(2, 3)}, "E-EEEE-", {"S2": 30}),
        ({"early": Range(3, 9)}, "EN-----", {"S2": 30}),
        ({"work": Range(2, 3)}, "E-EENN-", {"S2": 60}),
        ({"rest": Range(2, 3)}, "E-E----", {"S3": 60}),
        # Only days inside the horizon are too many.
        ({"work": Range(1, 3), "past": ("E", 5, 5, 0)}, "E------", {"S2": 30}),
        ({"work": Range(1, 3), "past": ("E", 5, 5, 0)}, "-------", {}),
        ({"early": Range(1, 3), "past": ("E", 2, 2, 0)}, "EEE----", {"S2": 30}),
        ({"rest": Range(1, 3), "past": (None, 0, 0, 9)}, "--EEEEE", {"S3": 60}),
        # A short run of the history is charged when Monday breaks it, and counts on if not.
        ({"work": Range(3, 9), "past": ("E", 1, 1, 0)}, "-------", {"S2": 60}),
        ({"work": Range(3, 9), "past": ("E", 1, 1, 0)}, "EE-----", {}),
        ({"early": Range(3, 9), "past": ("E", 1, 4, 0)}, "N------", {"S2": 30}),
        ({"rest": Range(3, 9), "past": (None, 0, 0, 1)}, "EEEEEEE", {"S3": 60}),
        ({"rest": Range(3, 9), "past": (None, 0, 0, 0)}, "EEEEEEE", {}),
        # A run that is open on the last Sunday is never too short.
        ({"work": Range(3, 9), "early": Range(3, 9)}, "------E", {}),
        ({"rest": Range(3, 9)}, "EEEEEE-", {}),
        ({"work": Range(3, 4), "weeks": 2}, "-----EE EEE----", {"S2": 30}),
        ({"requests": [Request("A", 0), Request("A", 1, "N")]}, "EE-----", {"S4": 10}),
        ({"requests": [Request("A", 0), Request("A", 0, "E")]}, "E------", {"S4": 10}),
        ({"complete": True, "weeks": 3}, "-----E- ------E -----EE", {"S5": 60}),
        ({"total": Range(4, 5), "done": (1, 0)}, "E------", {"S6": 40}),
        ({"total": Range(1, 2)}, "EEEEE--", {"S6": 60}),
        ({"weekends": 1, "done": (0, 1), "weeks": 2}, "-----E- -----EE", {"S7": 60}),
    ],
)
def test_soft_costs(rules, line, costs):
    result = score(ward(**rules), rosters_of(line))
    assert result.feasible
    assert {rule: cost for rule, cost in result.costs.items() if cost} == costs
    assert result.total == sum(costs.values())


@pytest.mark.parametrize(
    ("rules", "rows", "hard"),
    [
        ({}, [(0, "E", "K"), (0, "N", "K")], {"H1": 1}),
        ({"demand": {(2, "E", "K"): (3, 3)}}, [(2, "E", "K")], {"H2": 2}),
        ({}, [(0, "N", "K"), (1, "E", "K")], {"H3": 1}),
        ({"past": ("N", 1, 1, 0)}, [(0, "E", "K")], {"H3": 1}),
        ({}, [(0, "E", "X")], {"H4": 1}),
    ],
)
def test_hard_rules(rules, rows, hard):
    result = score(ward(**rules), [Roster("w", 0, [Assignment("A", *row) for row in rows])])
    assert not result.feasible
    assert {rule: count for rule, count in result.hard.items() if count} == hard


def test_a_succession_is_forbidden_across_weeks():
    assert score(ward(weeks=2), rosters_of("------N E------")).hard["H3"] == 1


def test_totals_wait_for_the_horizons_end():
    instance = ward(weeks=2, total=Range(0, 1), weekends=0)
    assert score(replace(instance, weeks=instance.weeks[:1]), rosters_of("EEEEEEE")).total == 0


@pytest.mark.parametrize(
    ("past", "line", "after"),
    [
        ((None, 0, 0, 3), "-------", (0, 0, None, 0, 0, 10)),
        (("E", 2, 4, 0), "EEEEEEE", (7, 1, "E", 9, 11, 0)),
        (("E", 2, 4, 0), "NNNNNNN", (7, 1, "N", 7, 11, 0)),
        (("E", 2, 4, 0), "E--EENN", (5, 1, "N", 2, 4, 0)),
        ((None, 0, 0, 3), "-----E-", (1, 1, None, 0, 0, 1)),
    ],
)
def test_next_history(past, line, after):
    instance = ward(past=past)
    history = next_history(instance.scenario, instance.history, rosters_of(line)[0])
    assert (history.week, astuple(history.nurses[0])) == (1, ("A", *after))


@pytest.mark.parametrize(("minimum", "optimal", "cost"), [(3, 3, 0), (2, 4, 60), (1, 4, 90)])
def test_nurses_missing_from_a_minimum_cost_no_s1(minimum, optimal, cost):
    result = score(ward(demand={(0, "E", "K"): (minimum, optimal)}), rosters_of("E------"))
    assert (result.hard["H2"], result.total) == (minimum - 1, cost)
