"""A ward that can be staffed is staffed, however tight it is."""

import pytest

import inrc2
from inrc2.horizon.scales import ScaleChoice
from tests.helpers import FIXTURES, parts
from tests.planner.common import LITTLE, case


@pytest.mark.slow
def test_two_teams_with_exact_cover_and_days_off():
    ward = inrc2.read_ward(case("engine/tight-teams"))
    costs = []
    result = inrc2.plan(
        ward,
        **LITTLE | {"timeout": 700},
        on_progress=lambda _, cost: costs.append(cost),
        stop=lambda: any(costs),
    )
    assert result.score.feasible


@pytest.mark.slow
def test_rare_skills_cost_less_than_week_by_week():
    folder = FIXTURES / "cases" / "weekly" / "rare-skills"
    weeks = sorted(folder.glob("WD-*.txt"))
    instance = inrc2.read_instance(folder / "Sc.txt", folder / "H0.txt", weeks)
    score = inrc2.plan(instance, **LITTLE | {"timeout": 170}).score
    optimum = 7295
    assert score.feasible and optimum <= score.total <= 1.01 * optimum


def test_larger_scales_come_only_once_most_rounds_fail():
    choice = ScaleChoice(parts(inrc2.example_instance())[0].problem)
    for failed in (True, False, False, True):
        choice.record(1.0, 100, 100, failed)
    assert {choice.next(rounds, is_feasible=True) for rounds in range(20)} == {1}
    choice.record(1.0, 100, 100, failed=True)
    assert choice.next(7, is_feasible=False) == 1000
