"""The incremental evaluation against the reference scorer."""

import random
from collections import Counter

import pytest

from inrc2.planner.scored_roster import ScoredRoster
from inrc2.planner.scorer import evaluate
from inrc2.planner.ward_roster import Entry
from tests.planner.common import model
from tests.planner.drawn import house_sheets, whole_ward_sheets

pytestmark = pytest.mark.filterwarnings("ignore::inrc2.errors.InputWarning")


def drawn_edits(ward, rng):
    values = sorted(ward.work | ward.off_values, key=str)
    edits = {}
    for _ in range(rng.choice([1, 1, 2, 6])):
        person, value = rng.choice(list(ward.people.values())), rng.choice(values)
        skill = rng.choice(["", *person.skills]) if value in ward.shifts else ""
        edits[person.name, rng.randrange(ward.days)] = Entry(value, skill)
    return edits


@pytest.mark.parametrize("draw", [house_sheets, whole_ward_sheets])
@pytest.mark.parametrize("seed", range(12))
def test_any_edits_leave_the_violations_that_the_scorer_finds(draw, seed):
    rng = random.Random(seed)
    ward = model(draw(seed, 3 + seed % 3, 5 + seed % 6))
    scored = ScoredRoster.of(ward, {name: [None] * ward.days for name in ward.people})
    for _ in range(25):
        before = Counter(scored.verdict.breaches)
        scored = scored.edited(drawn_edits(ward, rng))
        after = Counter(evaluate(ward, scored.roster).breaches)
        assert Counter(scored.verdict.breaches) == after
        assert (Counter(scored.gained), Counter(scored.lost)) == (after - before, before - after)
