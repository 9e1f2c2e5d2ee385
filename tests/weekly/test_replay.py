import re
import time
from itertools import count

import pytest

from inrc2 import InputError, Parameters, Range, solve_week
from inrc2.experiments.runs import RunFolder
from inrc2.official.generator import generate
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.simulator import first_weeks
from inrc2.weekly.solver import search_week
from tests.helpers import cli, contents, ward

INSTANCE = generate(16)[0]
WEEK = first_weeks(INSTANCE, 1)


@pytest.mark.parametrize("preset", ["default", "thesis"])
def test_a_week_that_the_time_limit_ended_replays_on_any_clock(monkeypatch, preset):
    def tick(seconds):
        monkeypatch.setattr(time, "thread_time", count(0, seconds).__next__)

    hurried = {"timeout": 1, "parameters": Parameters(preset=preset, work_rate=5)}
    tick(0.01)
    first = search_week(WEEK, WeekOptions(**hurried))
    assert not first.result.repeatable
    tick(3600)
    again = search_week(WEEK, WeekOptions(**hurried, replay=first.result.clock))
    assert again == first
    assert search_week(WEEK, WeekOptions(**hurried)).result.roster != first.result.roster


def test_an_abandoned_exact_model_stays_abandoned():
    instance = ward(nurses="AB", demand={(0, "E", "K"): (3, 3)}, total=Range(0, 0))
    week = instance.scenario, instance.history, instance.weeks[0]
    assert solve_week(*week, timeout=0.2, replay="none").conflict
    abandoned = solve_week(*week, timeout=0.2, replay="x0")
    assert abandoned.conflict is None and abandoned.clock == "x0"
    with pytest.raises(InputError, match="cannot replay"):
        solve_week(*week, replay="3:101")


@pytest.mark.slow
def test_a_run_folder_replays_byte_for_byte(tmp_path, small):
    first, again = tmp_path / "first", tmp_path / "again"
    (tmp_path / "p.toml").write_text("work_rate = 20\n[search]\nchild_work = 30")
    hurried = ["--timeout", 1, "--config", tmp_path / "p.toml"]
    cli("simulate", *small.flags, *hurried, "--outDir", first)
    assert RunFolder.open(first)[1].repeatable is False
    cli("simulate", "--replay", first, "--outDir", again)
    files = [
        {k: v for k, v in contents(f).items() if not k.startswith(("r", "."))}
        for f in (first, again)
    ]
    assert files[0] == files[1] and "sol-week1.txt" in files[0]

    flag = re.search(r"add: (--replay \S+)", (first / "result-week0.txt").read_text())[1].split()
    cli(*small.week_flags, *hurried, *flag, "--sol", tmp_path / "sol.txt")
    assert (tmp_path / "sol.txt").read_bytes() == files[0]["sol-week0.txt"]
