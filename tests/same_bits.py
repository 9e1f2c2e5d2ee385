"""Prints a digest of what each kernel computes. Builds by different compilers must agree."""

import hashlib

import numpy as np

import inrc2
from inrc2.official.team import split_into_teams
from inrc2.weekly.budget import Budget
from inrc2.weekly.estimate import week_problems


def show(label, content):
    print(label, hashlib.sha256(content).hexdigest()[:16])


def main():
    instance = inrc2.example_instance()
    week = instance.scenario, instance.history, instance.weeks[0]
    # Little work under a long limit, so that the clock never decides.
    parameters = inrc2.Parameters(work_rate=0.01)
    budget = Budget(200, 0, 30, parameters.work_rate, bool)
    rng = np.random.default_rng(1)
    for problem in week_problems(split_into_teams(*week), week[2:], parameters, budget, rng):
        show("end costs", problem.end_cost.tobytes())
        show("footprints", problem.crowding.footprints.tobytes())
    for preset in ("default", "thesis"):
        parameters = inrc2.Parameters(preset=preset, work_rate=0.01)
        result = inrc2.solve_week(*week, timeout=100, parameters=parameters)
        assert result.repeatable
        show(preset, repr((result.roster, result._trace)).encode())
    result = inrc2.plan(instance, timeout=50, parameters=inrc2.Parameters(work_rate=0.01))
    assert result.repeatable
    show("plan", repr((result.rosters, result._trace)).encode())


if __name__ == "__main__":
    main()
