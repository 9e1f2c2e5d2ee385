from itertools import product

import numpy as np
import orjson
import pytest

from inrc2.companions.allocation import Postings, allocate, example_postings
from inrc2.companions.common import ImpossibleError
from tests.helpers import cli


def score(ward, plan):
    """None if the plan breaks a hard rule."""
    posts = list(
        zip(map(plan.count, range(len(ward.posts))), ward.minimum, ward.maximum, strict=True)
    )
    if all(low <= n <= high for n, low, high in posts) and all(
        ward.available[pair] for pair in enumerate(plan)
    ):
        wishes = sum(10 * ward.preference[pair] + ward.bonus[pair] for pair in enumerate(plan))
        return wishes - sum(abs(n - (low + high) / 2) for n, low, high in posts)
    return None


def score_of(ward, outcome):
    return score(ward, [ward.posts.index((sector, shift)) for _, sector, shift, _ in outcome.plan])


@pytest.mark.parametrize("seed", range(40))
def test_exact_agrees_with_brute_force(seed):
    rng = np.random.default_rng(seed)
    minimum, table = rng.integers(0, 3, 3), (5, 3)
    ward = Postings(
        list("abcde"),
        [("s", str(i)) for i in range(3)],
        minimum,
        minimum + rng.integers(0, 4, 3),
        rng.integers(-2, 5, table) / 8,
        rng.random(table) < 0.7,
        rng.integers(0, 2, table) * 2.0,
    )
    scores = {score(ward, plan) for plan in product(range(3), repeat=5)} - {None}
    if not scores:
        with pytest.raises(ImpossibleError):
            allocate(ward)
    else:
        outcome = allocate(ward)
        assert outcome.figures["score"] == score_of(ward, outcome) == max(scores)


@pytest.mark.slow
@pytest.mark.parametrize("scenario", [1, 2])
@pytest.mark.parametrize(("method", "least"), [("exact", 4880), ("tabu", 4000), ("ga", 1500)])
def test_every_method_gives_a_valid_plan_of_the_example(scenario, method, least):
    ward = example_postings(scenario)
    outcome = allocate(ward, method)
    assert (
        least
        <= outcome.figures["score"]
        == score_of(ward, outcome)
        <= outcome.figures["optimum"]
        == 4880
    )


def test_leave_unavailability_and_specialists_from_files(tmp_path):
    texts = {
        "staff": "name,leave,specialty\nA,,ICU\nB,no,\nC,yes,\n",
        "posts": "sector,shift,minimum,maximum\nICU,Day,1,1\nER,Day,1,1\n",
        "preferences": "name,sector,shift,preference\nA,ER,Day,2\nC,ER,Day,4\n",
    }
    flags = []
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
        flags += [f"--{name}", tmp_path / name]

    def sectors(*more):
        return {
            row["name"]: row["sector"]
            for row in orjson.loads(cli("models", "allocation", *flags, "--json", *more).stdout)[
                "plan"
            ]
        }

    assert sectors() == {"A": "ER", "B": "ICU"}
    assert sectors("--specialist-bonus", 25) == {"A": "ICU", "B": "ER"}
    (tmp_path / "preferences").write_text(
        "name,sector,shift,preference\nB,ER,Day,unavailable\nB,ICU,Day,Unavailable\n"
    )
    assert (
        "the posts that B can take have room for 0"
        in cli("models", "allocation", *flags, expect=1).stdout
    )
