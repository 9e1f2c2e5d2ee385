import random
from itertools import product

import numpy as np
import orjson
import pytest

from inrc2.companions.month import RULES, Month, generate_month, read_month, roster, write_month
from inrc2.companions.month.annealing import Flips
from inrc2.companions.month.exact import nurse_by_nurse
from inrc2.companions.month.model import ShiftDemand, violations
from inrc2.companions.month.pooled import pooled_roster
from tests.helpers import cli


def random_month(seed, nurses, days):
    rng = random.Random(seed)
    lows = [rng.randint(0, 2) for _ in range(3)]
    shifts = [
        ShiftDemand("s", rng.choice([7.4, 7.4, 6]), low, low + rng.randint(0, 1)) for low in lows
    ]
    month = Month(
        range(1, days + 1),
        ["n"] * nurses,
        [rng.randint(0, 30 * days) // 2 for _ in range(nurses)],
        shifts,
    )
    return month, {rule: rng.choice([0.5, 2, 5, 20]) for rule in RULES}


def cost(month, weights, works):
    return works.sum() + sum(weights[v.rule] * v.amount for v in violations(month, works))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_exact_agrees_with_brute_force(seed):
    shape = (2, 2) if seed % 2 else (1, 4)
    month, weights = random_month(seed, *shape)
    best = min(
        cost(month, weights, np.reshape(bits, (*shape, 3))) for bits in product((0, 1), repeat=12)
    )
    figures = roster(month, weights).figures
    assert figures["cost"] == figures["optimum"] == nurse_by_nurse(month, weights, 60)[1] == best


@pytest.mark.parametrize("seed", range(15))
def test_pooling_hours_gives_a_valid_bound(seed):
    month, weights = random_month(seed, 4, 6)
    works, bound = pooled_roster(month, weights, 60)
    optimum = nurse_by_nurse(month, weights, 60)[1]
    assert bound <= optimum <= cost(month, weights, works)
    assert roster(month, weights).figures["cost"] == optimum


@pytest.mark.parametrize("seed", range(5))
def test_a_flips_change_is_the_true_one(seed):
    month, weights = random_month(seed, 3, 7)
    flips, rng = Flips(month, weights, np.ones((3, 7, 3), int)), random.Random(seed)
    for _ in range(150):
        before, change = cost(month, weights, flips.snapshot()), flips.propose(rng)
        flips.accept()
        assert cost(month, weights, flips.snapshot()) - before == change


def test_each_rule_is_counted():
    month = Month(
        range(1, 6),
        ["n"],
        [40],
        [ShiftDemand("m", 8, 1, 1), ShiftDemand("a", 8, 0, 0), ShiftDemand("n", 8, 0, 1)],
    )
    found = violations(month, np.array([[[0, 0, 1]] * 4 + [[1, 1, 0]]]))
    counts = [sum(v.amount for v in found if v.rule == rule) for rule in RULES]
    assert counts == [4, 1, 2, 1, 1, 1]


def test_the_papers_small_case_needs_30_assignments(tmp_path):
    shifts = [ShiftDemand(label, 8, 2, 5) for label in ("Morning", "Afternoon", "Night")]
    write_month(Month(range(1, 6), list("ABCDEFG"), [40] * 7, shifts), tmp_path / "m.json")
    for method in ("exact", "anneal"):
        result = orjson.loads(
            cli("models", "month", tmp_path / "m.json", "--method", method, "--json").stdout
        )
        assert (result["assignments"], result["optimum"], result["feasible"]) == (30, 30, True)


def test_the_generator_and_both_spellings(tmp_path):
    path = tmp_path / "m.json"
    cli(
        "models", "month", "--generate", path, "--nurses", 9, "--days", 3, "--alpha", 2, "--rand", 4
    )
    path.write_text(path.read_text().replace('"Physician"', '"Physicians"'))
    assert read_month(path) == generate_month(9, 3, 2, 4)
    assert all(shift.minimum <= 2 * 9 / 3 for shift in read_month(path).shifts)
    assert (
        "No roster meets every rule: each day needs"
        in cli("models", "month", path, "--weight", "r1=2", expect=1).stdout
    )


def test_the_month_prints_as_a_grid():
    lines = cli("models", "month", "--example", "--nurses", 6, "--days", 8).stdout.splitlines()
    assert lines[0].split() == list(map(str, range(1, 9)))
    assert all(len(line.split()) == 9 and set(line[3:]) <= set("MAN. ") for line in lines[1:7])
