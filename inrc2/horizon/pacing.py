"""A first roster, in which each nurse's counts grow at about the pace that their rules want.

A sweep moves a count only by its corridor's width. From an empty roster, a year would take dozens
of sweeps to reach anyone's hours.
"""

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import HorizonProblem, Member

_TIE = 1e-3


def paced_roster(problem: HorizonProblem, rng: np.random.Generator) -> Ints:
    """[nurse, day]. It pays no heed to the demand."""
    members = problem.members
    roster = np.zeros((len(members), len(members[0].cost)), np.intc)
    for rules in dict.fromkeys(member.rules for member in members):
        team = [nurse for nurse, member in enumerate(members) if member.rules is rules]
        roster[team] = _paced_rows([members[nurse] for nurse in team], problem.unit, rng)
    return roster


def _paced_rows(team: list[Member], unit: float, rng: np.random.Generator) -> Ints:
    """They share their rules. Each day they take the cheapest step, at a cost for straying."""
    rules = team[0].rules
    days = len(rules.day_type)
    wanted = np.array([list(map(_cheapest, member.count_cost)) for member in team])
    lowest, highest = wanted[..., 0], wanted[..., 1]
    costs = np.array([member.cost for member in team])
    costs += _TIE * rng.random(costs.shape)
    stride = np.maximum(rules.counts.max(axis=(0, 1, 2)), 1)
    states = np.array([member.start for member in team])
    counts = np.zeros(lowest.shape)  # [nurse, counter]
    rows = np.zeros((len(team), days), np.intc)
    for day, day_type in enumerate(rules.day_type.tolist()):
        share = (day + 1) / days
        reached = counts[:, None] + rules.counts[day_type, states]  # [nurse, value, counter]
        astray = np.maximum(share * lowest[:, None] - reached, reached - share * highest[:, None])
        cost = unit * ((astray.clip(min=0) / stride) ** 2).sum(axis=2)
        rows[:, day] = values = (cost + rules.cost[day_type, states] + costs[:, day]).argmin(axis=1)
        counts += rules.counts[day_type, states, values]
        states = rules.next[day_type, states, values]
    return rows


def _cheapest(cost: Floats) -> tuple[int, int]:
    """The lowest and the highest count that cost least."""
    counts = np.flatnonzero(cost == cost.min())
    return int(counts[0]), int(counts[-1])
