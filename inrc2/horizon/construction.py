"""A greedy construction heuristic, in which each nurse's counts grow at the pace their rules want.

A sweep moves a count only by its corridor's width. From an empty roster, a year would take dozens
of sweeps to reach anyone's hours.
"""

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.horizon.problem import HorizonProblem, Member

_TIE_NOISE = 1e-3


def initial_roster(problem: HorizonProblem, rng: np.random.Generator) -> Ints:
    """[nurse, day]. It pays no heed to the demand."""
    members = problem.members
    roster = np.zeros((len(members), len(members[0].cost)), np.intc)
    for rules in dict.fromkeys(member.rules for member in members):
        nurses = [nurse for nurse, member in enumerate(members) if member.rules is rules]
        roster[nurses] = _paced_schedules([members[nurse] for nurse in nurses], problem.unit, rng)
    return roster


def _paced_schedules(members: list[Member], unit: float, rng: np.random.Generator) -> Ints:
    """The members share their rules. Each day takes the cheapest step, at a cost for straying."""
    rules = members[0].rules
    days = len(rules.day_type)
    wanted = np.array([list(map(_cheapest_counts, member.count_cost)) for member in members])
    lowest, highest = wanted[:, None, :, 0], wanted[:, None, :, 1]  # [nurse, 1, counter]
    day_costs = np.array([member.cost for member in members])
    day_costs += _TIE_NOISE * rng.random(day_costs.shape)
    largest_increment = np.maximum(rules.counts.max(axis=(0, 1, 2)), 1)  # [counter]

    states = np.array([member.start for member in members])
    counts = np.zeros(wanted.shape[:2])  # [nurse, counter]
    schedules = np.zeros((len(members), days), np.intc)
    for day, day_type in enumerate(rules.day_type.tolist()):
        elapsed = (day + 1) / days
        reached = counts[:, None] + rules.counts[day_type, states]  # [nurse, value, counter]
        off_pace = np.maximum(elapsed * lowest - reached, reached - elapsed * highest).clip(min=0)
        pace_cost = unit * ((off_pace / largest_increment) ** 2).sum(axis=2)
        values = (pace_cost + rules.cost[day_type, states] + day_costs[:, day]).argmin(axis=1)
        schedules[:, day] = values
        counts += rules.counts[day_type, states, values]
        states = rules.next[day_type, states, values]
    return schedules


def _cheapest_counts(cost: Floats) -> tuple[int, int]:
    """The lowest and the highest count that cost least."""
    counts = np.flatnonzero(cost == cost.min())
    return int(counts[0]), int(counts[-1])
