from dataclasses import replace

import inrc2
from inrc2.experiments.results import read_results
from inrc2.weekly.custom import remembered
from tests.helpers import QUICK, cli, many_skills


def test_a_dropped_lookahead_is_told_everywhere(tmp_path, small):
    (config := tmp_path / "slow.toml").write_text("work_rate = 0.01")
    flags = ["--config", config, "--timeout", 2]
    told = "the look-ahead did not fit"
    assert told in cli(*small.week_flags, "--sol", tmp_path / "sol.txt", *flags).stderr
    named = [small.name, "--data", small.folder, *flags, "--outDir"]
    assert f"in 1 of the weeks, {told}" in cli("simulate", *named, tmp_path / "run").stderr
    assert f"1 of them, {told}" in cli("sweep", *named, tmp_path / "out", "--seeds", 1).stdout
    assert read_results(tmp_path / "out")[0].weeks_without_lookahead == 1


def test_a_timeout_that_was_not_kept_is_told(tmp_path, small):
    done = cli(*small.week_flags, "--sol", tmp_path / "sol.txt", "--timeout", 0.001)
    assert "the timeout of 0.001 s was not kept. Starting and reading alone took" in done.stderr


def test_a_result_says_whether_the_lookahead_was_dropped(small):
    week = small.instance.scenario, small.instance.history, small.instance.weeks[0]
    assert not inrc2.solve_week(*week, **QUICK).lookahead_dropped
    assert inrc2.solve_week(*week, timeout=0.001, replay="none").lookahead_dropped
    never_wanted = replace(QUICK["parameters"], estimate="thesis")
    assert not inrc2.solve_week(*week, timeout=0.001, parameters=never_wanted).lookahead_dropped


def test_a_custom_file_keeps_no_more_weeks_than_there_is_time_to_read(small):
    weeks = many_skills(60, 16, 30, 4).weeks * 20
    assert [len(remembered(weeks, timeout)) for timeout in (1, 3, 100)] == [0, 2, 12]
    assert len(remembered(small.instance.weeks * 20, 1)) == 12
