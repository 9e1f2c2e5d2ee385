import csv
from dataclasses import replace

import pytest

from inrc2.experiments.comparing.pairwise import compare_results
from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.ranking import mean_ranks, ranks
from inrc2.experiments.results import read_results, write_results
from inrc2.experiments.summary import US, Summary
from tests.experiments.common import result

FIRST, SECOND = list(late_instances())[:2]


def test_ties_share_a_rank_and_infeasible_comes_last():
    assert ranks({"a": 5, "b": None, "c": 5, "d": 1, "e": None}) == {
        "a": 2.5,
        "b": 4.5,
        "c": 2.5,
        "d": 1,
        "e": 4.5,
    }


def test_the_ranking_of_2015():
    order = list(
        mean_ranks([p.submitted | {"thesis": p.thesis} for p in late_instances().values()])
    )
    assert (order[0], order[1], order[8]) == ("NurseOptimizers", "Polytechnique Montreal", "thesis")


def test_our_table_restates_the_published_figures(official):
    def rows(name):
        return list(csv.DictReader((official("results") / name).read_text().splitlines()))

    for costs, bounds in zip(rows("late-2015.csv"), rows("late-bounds.csv"), strict=True):
        ours = late_instances()[costs.pop("instance")]
        assert ours.submitted | {"Caltabiano 2019": ours.thesis} == {
            k: int(v) for k, v in costs.items()
        }
        assert ours.best == int(bounds["best_submitted_2015"])
        assert ours.foresight_bound == int(bounds["foresight_lower_bound"])
    for row in rows("late-records.csv"):
        assert late_instances()[row["instance"]].foresight_record == int(row["foresight_record"])


@pytest.mark.parametrize(
    ("status", "cost"), [("infeasible", None), ("overtime", 1000), ("failed", None)]
)
def test_a_bad_run_is_never_averaged_away(tmp_path, status, cost):
    runs = [result(FIRST, 1700), result(FIRST, cost, 2, status), result(SECOND, 1900)]
    write_results(tmp_path / "results.csv", runs)
    assert read_results(tmp_path) == runs
    summary = Summary(runs)
    assert summary.bench_table()[1][1:4] == [f"1 of 2 {status}", 1745, None]
    assert any(line.startswith("No mean gap") for line in summary.verdict())
    assert summary.ranking[US] == ((1 + 16) / 2 + 1) / 2
    assert compare_results(runs, runs).verdict.startswith("No verdict")


def test_a_sweeps_figures():
    runs = [result("x_0_0", cost, seed) for seed, cost in enumerate([110, 100, 120], 1)]
    assert Summary(runs).sweep_table()[1] == ["x_0_0", 3, 100, 2, 110, 10]


def test_compare_tells_a_difference_from_noise():
    def runs(*costs):
        return [result(f"x_0_{index}", cost) for index, cost in enumerate(costs)]

    base = runs(1000, 2000, 4000)
    better = compare_results(base, runs(900, 1820, 3560))
    assert (better.verdict, better.gap) == ("B is better.", pytest.approx(-10.0, abs=0.01))
    assert better.interval == pytest.approx((-12.45, -7.48), abs=0.02)
    assert "3 pairs cannot tell" in compare_results(base, runs(950, 2100, 3900)).verdict
    assert "2 pairs cannot tell" in compare_results(base[:2], base[:2]).verdict
    assert compare_results(base, runs(1000, 2005, 3995)).verdict.startswith("No real difference")
    assert compare_results(base[:1], base[:1]).interval is None


def test_other_data_under_a_late_name_get_no_published_cost():
    summary = Summary([replace(result(FIRST, 900), content="edited")])
    assert not summary.late and "differs from the official instance" in summary.verdict()[-1]


def test_bench_ranks_the_best_seeds_apart_from_the_mean():
    summary = Summary([result(FIRST, cost, seed) for seed, cost in enumerate([1800, 1740, 1860])])
    assert [row[-2:] for row in summary.bench_table()] == [
        ["deviation", "best seed's cost"],
        [60, 1740],
    ]
    lines = summary.verdict()
    assert "Instances won: 0 of 1." in lines
    assert "With only the best seed of each instance: instances won: 1 of 1." in lines
    assert "best seed of each instance: mean rank: 1.00, place 1" in lines[-1]
