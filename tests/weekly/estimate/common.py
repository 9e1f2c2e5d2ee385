import numpy as np

from inrc2 import Parameters
from inrc2.official.team import Team
from inrc2.weekly.budget import Budget
from inrc2.weekly.estimate import week_problems


def team_of(instance):
    return Team(instance.scenario, instance.history, instance.weeks[0], instance.scenario.skills)


def problem_of(instance, **lookahead):
    parameters = Parameters()._with({"lookahead": {"samples": 4, "iterations": 12} | lookahead})
    budget = Budget(1e4, 0, 0, 1, stop=bool)
    rng = np.random.default_rng(0)
    return week_problems([team_of(instance)], instance.weeks[:1], parameters, budget, rng)[0]
