"""The lower bound of a ward: never above the brute-force optimum, and mostly equal to it."""

import numpy as np
import pytest

from inrc2 import Parameters, plan, read_ward
from inrc2.horizon import relaxation
from inrc2.horizon.branch_and_price import BranchAndPrice
from inrc2.horizon.problem import HARD_COST
from inrc2.planner.compiling import automata
from inrc2.planner.compiling.part import EngineSettings, parts_of
from tests.planner import test_engine, test_house_rules_engine
from tests.planner.common import model
from tests.planner.drawn import house_sheets, tiny_ward

pytestmark = pytest.mark.filterwarnings("ignore::inrc2.errors.InputWarning")
SIZES = [(1, 6), (2, 4), (3, 3), (2, 3)]


def proved(ward, dead_end_cost=0):
    """Without a roster to go by, so that every case is worked to its end."""
    total = 0
    for part in parts_of(ward, EngineSettings(dead_end_cost=dead_end_cost)):
        tree = BranchAndPrice(part.problem)
        list(tree.solve_root())
        list(tree.branch(lambda _: None))
        total += tree.bound
    return total


def tight_share(wards, brute_force):
    pairs = [(proved(ward), best) for ward in wards if (best := brute_force(ward)) < HARD_COST]
    assert len(pairs) >= 8
    for bound, best in pairs:
        assert bound <= best + 0.01
    return np.mean([bound > best - 0.02 for bound, best in pairs])


@pytest.mark.slow
@pytest.mark.parametrize("lanes", [3000, 0], ids=["counted", "priced"])
def test_under_the_named_rules(monkeypatch, lanes):
    monkeypatch.setattr(relaxation, "_ROOM_FOR_MORE", lanes)
    monkeypatch.setattr(relaxation, "_MOST_LANES", lanes)
    wards = [tiny_ward(2000 + seed, *SIZES[seed % 4]) for seed in range(40)]
    assert tight_share(wards, test_engine.brute_force) > 0.8


@pytest.mark.slow
@pytest.mark.parametrize("room", [150, 0], ids=["in the automaton", "priced"])
def test_under_house_rules(monkeypatch, room):
    monkeypatch.setattr(automata, "_room", lambda _: room)
    wards = [model(house_sheets(3000 + seed, *SIZES[seed % 4])) for seed in range(28)]
    assert tight_share(wards, test_house_rules_engine.brute_force) > 0.8


def test_the_engines_care_for_the_next_period_is_no_part_of_it():
    advised = 0
    for seed in range(30):
        ward = model(house_sheets(4000 + seed, 1, 14))
        settings = EngineSettings(dead_end_cost=300)
        member = parts_of(ward, settings)[0].problem.members[0]
        if member.rules.advice.any() or any(side.is_advice for side in member.side_constraints):
            advised += 1
            assert proved(ward, 300) == pytest.approx(proved(ward), abs=0.02), seed
    assert advised >= 3


@pytest.mark.slow
@pytest.mark.parametrize(("number", "optimum"), [(1, 607), (4, 1716)])
def test_a_plan_stops_once_it_is_proved_best(official, number, optimum):
    """The first one's best prices prove only 558."""
    shares = []
    result = plan(
        read_ward(official("curtois-qu") / f"Instance{number}.txt"),
        timeout=600,
        parameters=Parameters(work_rate=0.1),
        on_progress=lambda share, _: shares.append(share),
    )
    assert (result.score.total, result.lower_bound) == (optimum, optimum)
    assert shares[-1] < 0.3
