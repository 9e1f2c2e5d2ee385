"""What the page is sent agrees with `validate` of the saved workbook."""

import random
from contextlib import suppress

import pytest

import inrc2
from tests.workbench.common import verdict_of


def check_against_validate(planner, path):
    planner.do("save")
    findings = planner.grid["findings"]
    verdict = verdict_of(path, not any(found["isBinding"] for found in findings))
    assert planner.grid["points"] == pytest.approx(verdict["cost"])
    assert sorted((found["rule"], found["days"], found["points"]) for found in findings) == sorted(
        (found["rule"], found["days"], found["cost"]) for found in verdict["violations"]
    )
    # The grid, put together from many updates, is what a fresh tab gets.
    assert planner.grid == planner.session.whole()["grid"]
    return verdict


def random_step(planner, rng):
    name = rng.choice(planner.names)
    first = rng.randrange(len(planner.cells(name)) - 2)
    days = range(first, first + rng.randint(1, 3))
    layer, words = rng.choice(
        [
            *[("shifts", ["Early", "Night", "Night", "", "Leave", "Sick"])] * 4,
            ("wishes", ["Off", "Night", "Not Early", "Leave", ""]),
            ("pins", ["Early", "Off", ""]),
        ]
    )
    action = rng.choice(["type"] * 7 + ["undo", "undo", "redo", "save"])
    if action != "type":
        planner.do(action)
        return
    with suppress(inrc2.InputError):  # Such as a pin on a day of leave.
        planner.type(name, days, rng.choice(words), layer, must=rng.random() < 0.2)


@pytest.mark.parametrize("seed", range(4))
def test_the_findings_are_those_of_validate_after_any_edits(week, planner_of, seed):
    planner, rng = planner_of(week), random.Random(seed)
    for _ in range(3):
        for _ in range(8):
            random_step(planner, rng)
        check_against_validate(planner, week)


def test_undo_reaches_back_past_a_plan_and_a_save(week, planner_of):
    planner, rng = planner_of(week), random.Random(7)
    first = planner.grid
    for _ in range(8):
        random_step(planner, rng)
    planner.do("accept", offer=planner.ask("plan")["offers"][0]["number"])
    planner.do("save")
    while planner.status["undo"]:
        planner.do("undo")
    assert planner.grid == first
    check_against_validate(planner, week)


QUESTIONS = {
    "swaps": {"name": "Nurse 5", "day": 12},
    "why": {"name": "Nurse 5", "day": 12, "want": "Night"},
    "sick": {"name": "Senior 3", "day": 10, "lastDay": 14},
    "takers": {"day": 9, "shift": "Long", "skill": "Nurse"},
    "plan": {"keep": True, "firstDay": 20},
}


@pytest.mark.slow
@pytest.mark.parametrize("question", QUESTIONS)
def test_an_accepted_offer_does_what_its_card_says(example, planner_of, question):
    planner = planner_of(example)
    before = verdict_of(example, is_feasible=True)
    for place in (0, -1):
        offer = planner.ask(question, **QUESTIONS[question])["offers"][place]
        preview = planner.session.preview(planner.fields(offer=offer["number"]))["grid"]
        accepted = planner.do("accept", offer=offer["number"])["grid"]
        assert (preview["cover"], preview["findings"]) == (accepted["cover"], accepted["findings"])
        after = check_against_validate(planner, example)
        assert after["feasible"] == (not offer["broken"])
        assert after["cost"] - before["cost"] == pytest.approx(offer["pointsChange"], abs=0.011)
        planner.do("undo")


def test_an_answer_cannot_be_accepted_once_the_roster_has_changed(week, planner_of):
    planner = planner_of(week)
    offer = planner.ask("swaps", name="B", day=2)["offers"][0]
    planner.type("C", [2], "Night")
    with pytest.raises(inrc2.InputError, match="out of date"):
        planner.do("accept", offer=offer["number"])


def test_ringing_nobody_tells_what_stays_open(week, planner_of):
    planner = planner_of(week)
    name = next(name for name in planner.names if planner.words(name)[6] == "Night")
    offers = planner.ask("sick", name=name, day=6, lastDay=6)["offers"]
    (nobody,) = (offer for offer in offers if offer["title"] == "Ring nobody")
    assert len(nobody["broken"]) == 1 and "Minimum cover" in nobody["broken"][0]


def test_each_undo_gives_back_the_grid_as_it_was(week, planner_of):
    """Also after the step was packed away."""
    planner = planner_of(week)
    grids = []
    for day in range(5):
        for text, layer in (("Night", "shifts"), ("Off", "wishes")):
            grids.append(planner.grid)
            planner.type("C", [day], text, layer)
    for grid in reversed(grids):
        planner.do("undo")
        assert planner.grid == grid
