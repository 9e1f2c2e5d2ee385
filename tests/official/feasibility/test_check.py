from collections import Counter
from itertools import product

import pytest

from inrc2 import check_week
from inrc2.official.model.scenario import by_name
from tests.helpers import random_instance, ward


def possible(instance, cells):
    """By brute force: every staffing of each day, after every staffing of the day before."""
    scenario = instance.scenario
    barred = {(shift.name, after) for shift in scenario.shifts for after in shift.forbidden_next}
    options = [
        [(None, None), *product(by_name(scenario.shifts), nurse.skills)]
        for nurse in scenario.nurses
    ]
    reachable = {tuple(past.last_shift for past in instance.history.nurses)}
    for day in range(7):
        need = Counter({(shift, skill): n for d, shift, skill, n in cells if d == day})
        todays = {
            tuple(s for s, _ in staffing)
            for staffing in product(*options)
            if need <= Counter(staffing)
        }
        reachable = {
            today
            for today in todays
            if any(barred.isdisjoint(zip(before, today, strict=True)) for before in reachable)
        }
    return bool(reachable)


def check(instance):
    return check_week(instance.scenario, instance.history, instance.weeks[0])


def test_feasibility_agrees_with_brute_force_and_conflicts_are_minimal():
    kinds = Counter()
    for seed in range(300):
        instance = random_instance(
            seed,
            nurses=3,
            shifts=2 + seed % 2,
            skills=1 + seed % 3 // 2,
            most=1,
            minimum_share=0.65,
        )
        rows = instance.weeks[0].requirements
        cells = [
            (day, row.shift, row.skill, n) for row in rows for day, n in enumerate(row.minimum)
        ]
        conflict = check(instance)
        assert (conflict is None) == possible(instance, cells), seed
        if conflict:
            assert set(conflict.cells) <= set(cells)
            assert not possible(instance, conflict.cells), seed
            assert all(possible(instance, set(conflict.cells) - {cell}) for cell in conflict.cells)
        kinds[conflict and min(len({cell[0] for cell in conflict.cells}), 2)] += 1
    assert min(kinds[None], kinds[1], kinds[2]) >= 5


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"demand": {(0, "E", "X"): (1, 1)}}, "Mon E needs 1 X; no nurse holds that skill"),
        (
            {"demand": {(1, "E", "K"): (1, 1), (1, "N", "K"): (2, 2)}},
            "Tue E needs 1 K and Tue N needs 2 K; only 2 nurses hold that skill",
        ),
        (
            {"demand": {(0, "E", "K"): (1, 1)}, "past": ("N", 1, 1, 0)},
            "Mon E needs 1 K; 2 nurses hold that skill, "
            "but last Sunday's shift blocks A (N) and B (N)",
        ),
        (
            {"demand": {(3, "N", "K"): (2, 2), (4, "E", "K"): (1, 1), (6, "E", "K"): (1, 1)}},
            "Thu N needs 2 K and Fri E needs 1 K; 2 nurses hold that skill, but E may not follow N",
        ),
    ],
)
def test_a_conflict_is_told_in_the_users_words(rules, words):
    assert str(check(ward(nurses="AB", **rules))) == words


def test_a_week_without_demand_is_feasible():
    assert check(ward()) is None
