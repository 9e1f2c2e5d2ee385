import numpy as np
import pytest

from inrc2 import example_instance, named_instance, score
from inrc2.official.generator import DemandPattern, generate
from inrc2.official.model.scenario import by_name
from tests.helpers import cli


@pytest.mark.parametrize("seed", range(12))
def test_instances_are_feasible_by_construction(seed):
    instance, rosters = generate(
        1 + 5 * seed, 1 + seed % 5, 1 + seed % 7, 1 + seed % 6, seed / 4, seed
    )
    assert score(instance, rosters).feasible


def test_tightness_is_the_demand_over_the_contracts_maxima():
    instance = generate(200, tightness=0.8)[0]
    scenario = instance.scenario
    demand = sum(sum(row.optimal) for week in instance.weeks for row in week.requirements)
    supply = sum(
        by_name(scenario.contracts)[nurse.contract].assignments.maximum for nurse in scenario.nurses
    )
    assert demand / supply == pytest.approx(0.8, abs=0.03)


def test_the_bundled_example_is_what_the_generator_makes(tmp_path):
    assert example_instance() == generate()[0]
    assert "g005w1_0_0" in cli("generate", "--nurses", 5, "--weeks", 1, "--outDir", tmp_path).stdout


def optimal_cover(instance):
    """[week, day]"""
    return np.array([[row.optimal for row in week.requirements] for week in instance.weeks]).sum(1)


@pytest.mark.parametrize("seed", range(24))
def test_instances_with_a_pattern_are_feasible_by_construction(seed):
    repeat = seed % 2 == 0
    scarce = (("Lead", seed % 7), ("Registered", (seed + seed // 7) % 7), ("Lead", 0))
    pattern = DemandPattern((2, 1, 0, 1, 3, 1, 2), 0 if repeat else 0.3, scarce, repeat)
    instance, rosters = generate(4 + seed, 3, 1 + seed % 5, 2 + seed % 3, 1.5, seed, pattern)
    assert score(instance, rosters).feasible
    assert (len({week.requirements for week in instance.weeks}) == 1) == repeat


def test_demand_follows_the_weekdays_and_the_trend():
    pattern = DemandPattern(weekdays=(2, 1, 1, 1, 1, 1, 0), trend=0.2)
    cover = optimal_cover(generate(1000, pattern=pattern)[0])
    assert 7 * cover.sum(axis=0) / cover.sum() == pytest.approx([2, 1, 1, 1, 1, 1, 0], abs=0.05)
    assert 4 * cover.sum(axis=1) / cover.sum() == pytest.approx([0.7, 0.9, 1.1, 1.3], abs=0.03)


def test_a_scarce_skills_day_needs_most_of_its_holders():
    instance = generate(60, pattern=DemandPattern(scarce=(("Lead", 3),)))[0]
    holders = sum("Lead" in nurse.skills for nurse in instance.scenario.nurses)
    for week in instance.weeks:
        minima = np.sum([row.minimum for row in week.requirements if row.skill == "Lead"], axis=0)
        assert minima[3] >= 0.8 * holders > np.delete(minima, 3).max()


def test_the_command_takes_a_pattern(tmp_path):
    flags = ["--weekdays", "2,1,1,1,1,0,0", "--trend", -0.1, "--scarce", "Aide:friday"]
    cli("generate", *flags, "--outDir", tmp_path)
    pattern = DemandPattern((2, 1, 1, 1, 1, 0, 0), -0.1, (("Aide", 4),))
    assert named_instance("g030w4_0_0-1-2-3", tmp_path) == generate(pattern=pattern)[0]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--weekdays", "1,1"], "seven numbers"),
        (["--weekdays", "1,1,1,1,1,1,nan"], "seven numbers"),
        (["--weekdays", "1;1"], "write it like"),
        (["--trend", "0.7"], "between -0.667 and 0.667"),
        (["--trend", "0.1", "--repeat"], "both repeat and"),
        (["--scarce", "Lead"], "as Lead:Mon"),
        (["--scarce", "Laed:Mon"], "did you mean 'Lead'"),
    ],
)
def test_a_pattern_that_cannot_be_made_is_refused(tmp_path, flags, cause):
    assert cause in cli("generate", *flags, "--outDir", tmp_path, expect=2).stderr
