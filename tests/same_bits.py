"""Prints a digest of what each kernel computes. Builds by different compilers must agree."""

import hashlib

import numpy as np

import inrc2
from inrc2._support.clock import Clock
from inrc2.weekly.budget import PacedMeter, planned_work
from inrc2.weekly.estimate import team_problems
from inrc2.weekly.preparation import WeekOptions
from inrc2.weekly.simulator import first_weeks
from inrc2.weekly.solver import search_week
from inrc2.weekly.team import split_into_teams


def show(label, content):
    print(label, hashlib.sha256(content).hexdigest()[:16])


def main():
    instance = inrc2.example_instance()
    week = instance.scenario, instance.history, instance.weeks[0]
    # Little work under a long limit, so that the clock never decides.
    parameters = inrc2.Parameters(work_rate=0.01)
    meter = PacedMeter(planned_work(200, 30, parameters.work_rate), Clock(200))
    rng = np.random.default_rng(1)
    for problem in team_problems(split_into_teams(*week), week[2:], parameters, meter, rng):
        show("end costs", problem.cost_to_go.tobytes())
        show("footprints", problem.crowding.footprints.tobytes())
    for preset in ("default", "thesis"):
        parameters = inrc2.Parameters(preset=preset, work_rate=0.01)
        solved = search_week(first_weeks(instance, 1), WeekOptions(100, parameters=parameters))
        assert solved.result.repeatable
        show(preset, repr((solved.result.roster, solved.trace)).encode())
    result = inrc2.plan(instance, timeout=50, parameters=inrc2.Parameters(work_rate=0.01))
    assert result.repeatable
    show("plan", repr((result.rosters, result.trace)).encode())


if __name__ == "__main__":
    main()
