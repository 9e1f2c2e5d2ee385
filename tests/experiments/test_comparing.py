import random

import orjson
import pytest

import inrc2
from inrc2 import InputError, InputWarning
from inrc2.experiments.comparing.multiple import holm
from inrc2.experiments.comparing.pairwise import compare_results
from inrc2.experiments.datasets.published import hidden_instances, late_instances
from inrc2.experiments.results import write_results
from tests.experiments.common import result
from tests.helpers import cli, warnings_of

BASE = [1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000]


def table(path, costs):
    rows = [f"x_0_{index},1,{cost}" for index, cost in enumerate(costs)]
    path.write_text("\n".join(["instance,seed,cost", *rows]))
    return path


def as_json(*arguments):
    return orjson.loads(cli("compare", *arguments, "--json").stdout)


@pytest.fixture
def three(tmp_path):
    return [
        table(tmp_path / "base.csv", BASE),
        table(tmp_path / "good.csv", [cost - 100 for cost in BASE]),
        table(tmp_path / "mixed.csv", [1000, 2000, 2990, 4030, 5080, 6150, 7400, 8800]),
    ]


def test_the_figures_match_those_worked_out_by_hand(three):
    printed = as_json(*three)
    base, good, mixed = printed["methods"]
    assert [method["mean_rank"] for method in (base, good, mixed)] == [2.25, 1, 2.75]
    assert (good["wins"], good["ties"], good["losses"], good["verdict"]) == (8, 0, 0, "better")
    assert (mixed["wins"], mixed["ties"], mixed["losses"], mixed["verdict"]) == (1, 2, 5, None)
    # Of all 2^n ways to give the signs, 2 and 4 are as extreme as these.
    assert (good["p_value"], mixed["p_value"]) == pytest.approx((2 / 2**8, 4 / 2**6))
    assert (good["holm_p_value"], mixed["holm_p_value"]) == pytest.approx((4 / 2**8, 4 / 2**6))
    # The statistic is 13, over 15/16 for the ties. With 2 degrees of freedom, p is exp(-x/2).
    assert printed["friedman_p_value"] == pytest.approx(0.000975, abs=1e-6)
    assert "1 better, 0 worse, and 1 without" in cli("compare", *three).stdout


def test_holms_correction_never_falls_and_counts_missing_tests():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.02, None, 0.9]) == [0.06, None, 1]


def test_equal_results_have_p_values_of_1(three):
    printed = as_json(three[0], three[0], three[0])
    assert [method["name"] for method in printed["methods"]] == ["base (1)", "base (2)", "base (3)"]
    assert printed["friedman_p_value"] == printed["methods"][1]["p_value"] == 1


def test_a_bad_run_ranks_last_and_voids_its_tests(three, tmp_path):
    table(three[1], ["Infeasible", *(cost - 100 for cost in BASE[1:])])
    good = as_json(*three)["methods"][1]
    assert (good["wins"], good["losses"], good["mean_rank"]) == (7, 1, 1.25)
    assert good["mean_cost"] is good["gap"] is good["p_value"] is good["verdict"] is None
    assert "infeasible" in cli("compare", *three).stdout


def test_with_one_instance_the_table_holds_the_seeds_behind_the_verdict():
    a = [result("x_0_0", cost, seed) for seed, cost in enumerate([1000, 1010, 1020, 100])]
    b = [result("x_0_0", cost, seed) for seed, cost in enumerate([900, 910, 915])]
    comparison = compare_results(a, b)
    assert comparison.pairs[0][1:3] == pytest.approx((1010, 908.33), abs=0.01)
    assert (comparison.verdict, comparison.unpaired) == ("B is better.", ["x_0_0 seed 3"])


def test_a_bad_run_with_an_unshared_seed_is_not_left_out():
    runs = [result("x_0_0", 100, seed) for seed in range(3)]
    failed = result("x_0_0", None, 9, "failed")
    assert "failed" in compare_results(runs, [*runs, failed]).verdict


def test_a_verdict_never_contradicts_the_table():
    rng, verdicts = random.Random(1), set()
    for _ in range(150):
        names = [f"x_0_{index}" for index in range(rng.choice([1, 1, 3, 16]))]
        a, b = (
            [
                result(name, round(level * rng.lognormvariate(0, spread)), seed)
                for name in names
                for seed in rng.sample(range(6), rng.randint(2, 6))
            ]
            for level, spread in ((1000, 0.02), (rng.uniform(900, 1100), rng.choice([0.02, 0.2])))
        )
        comparison = compare_results(a, b)
        verdicts.add(comparison.verdict)
        if len(names) == 1:
            assert comparison.gap == pytest.approx(comparison.pairs[0][3])
        if sign := {"A is better.": 1, "B is better.": -1}.get(comparison.verdict):
            assert sign * comparison.gap > 0 and sign * (comparison.losses - comparison.wins) > 0
            assert comparison.p_value < 0.05 or comparison.wins + comparison.losses < 6
    assert {"A is better.", "B is better."} < verdicts


def test_there_is_no_verdict_if_the_interval_and_the_test_disagree(tmp_path):
    b = table(tmp_path / "b.csv", [900, 1790, 2710, 3580, 4520, 6030])
    comparison = inrc2.compare(table(tmp_path / "a.csv", BASE[:6]), b)
    assert comparison.interval[1] < 0 and comparison.p_value == pytest.approx(4 / 2**6)
    assert "do not all agree" in comparison.verdict


def test_the_teams_join_on_the_late_instances_with_a_word_on_their_time(tmp_path):
    runs = [result(name, known.best - 5) for name, known in late_instances().items()]
    write_results(tmp_path / "results.csv", [*runs, result("x_0_0", 5)])
    done = cli("compare", f"Ours={tmp_path}", "--teams", "all", "--json")
    printed = orjson.loads(done.stdout)
    ours, winner, *others = printed["methods"]
    assert (ours["name"], ours["mean_rank"], len(others)) == ("Ours", 1, 14)
    assert (winner["name"], winner["losses"], winner["verdict"]) == ("NurseOptimizers", 28, "worse")
    assert winner["holm_p_value"] == pytest.approx(15 * 2 / 2**28)
    assert printed["unpaired"] == ["x_0_0"]
    assert "4 s for Ours, but 40 s for the published methods" in warnings_of(done)[0]
    assert len(as_json(tmp_path, "--teams", "sshh")["methods"]) == 2
    assert "did you mean 'ORTEC'" in cli("compare", tmp_path, "--teams", "ortek", expect=2).stderr


def test_the_finalists_join_on_the_hidden_instances(tmp_path):
    name, known = next(iter(hidden_instances().items()))
    (tmp_path / "ours.csv").write_text(f"instance,cost\n{name},{known.best}\n")
    methods = as_json(tmp_path / "ours.csv", "--teams", "all")["methods"]
    costs = [known.best, known.best, known.median, known.mischek_musliu]
    assert [method["mean_cost"] for method in methods] == costs


def test_teams_without_a_cost_on_the_instances_are_refused(three):
    assert "bench late" in cli("compare", three[0], "--teams", "all", expect=2).stderr


def test_other_time_limits_get_a_warning(tmp_path):
    write_results(tmp_path / "results.csv", [result("x_0_0", 100)])
    (tmp_path / "theirs.csv").write_text("Instance;Cost;Timeout\nx_0_0;97,5;60\n")
    with pytest.warns(InputWarning, match="4 s for A, but 60 s for B"):
        assert inrc2.compare(tmp_path, tmp_path / "theirs.csv").pairs[0][2] == 97.5


def test_results_with_all_weeks_known_share_no_ranking_with_others(three):
    three[2].write_text("instance,cost,foresight\nx_0_0,5,yes\n")
    assert "only mixed knew all weeks" in cli("compare", *three, expect=2).stderr
    assert inrc2.compare(three[0], three[2]).p_value is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("instance,seed,costs\nx,1,5", "t.csv:1: the column 'costs' should be called 'cost'"),
        ("instance,seed,cost\nx,1,5\nx,2,", "t.csv:3: cost is empty"),
        ("instance,seed,cost\nx,one,5", "t.csv:2: seed must be a whole number"),
        ("instance,cost\nx,nan", "t.csv:2: cost must be a number"),
        ("instance,cost,foresight\nx,5,yes\ny,5,no", "t.csv:3: mixes results"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        inrc2.compare(tmp_path / "t.csv", tmp_path / "t.csv")
