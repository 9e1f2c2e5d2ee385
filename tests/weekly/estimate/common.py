import numpy as np

from inrc2 import Parameters
from inrc2._support.clock import Clock
from inrc2.weekly.budget import PacedMeter, planned_work
from inrc2.weekly.estimate import team_problems
from inrc2.weekly.parameters import changed
from inrc2.weekly.team import WeekTeam


def team_of(instance):
    return WeekTeam(
        instance.scenario, instance.history, instance.weeks[0], instance.scenario.skills
    )


def problem_of(instance, **lookahead):
    parameters = changed(Parameters(), {"lookahead": {"samples": 4, "iterations": 12} | lookahead})
    meter = PacedMeter(planned_work(1e4, 0, 1), Clock(1e4))
    rng = np.random.default_rng(0)
    return team_problems([team_of(instance)], instance.weeks[:1], parameters, meter, rng)[0]
