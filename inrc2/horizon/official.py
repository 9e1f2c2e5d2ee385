"""An official instance, with all its weeks known, as horizon problems; and the way back."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2.errors import InputError
from inrc2.horizon.problem import BINDING, Demand, HorizonProblem, Member, Rules
from inrc2.official.automaton import Automaton
from inrc2.official.model import Assignment, Instance, NurseHistory, Roster
from inrc2.official.scoring import rules
from inrc2.official.team import Team, split_into_teams

WEEK = (0, 0, 0, 0, 0, 0, 1)  # Types of day. Sunday settles the weekend.
_CORRIDOR = (8, 4)  # Assignments and weekends: one vector of narrow lanes.
_EXACT_STATES = 500


class TeamHorizon:
    """One team's part of an instance."""

    def __init__(self, team: Team, instance: Instance) -> None:
        self.team, self._weeks = team, len(instance.weeks)
        pasts = [instance.history._of[nurse.name] for nurse in team.nurses]
        automata = [self._automaton(index, pasts) for index in range(len(team.automata))]
        own_rules = list(map(row_rules, automata))
        requests = np.concatenate(list(map(team.requests, instance.weeks)), axis=1)
        members = tuple(
            Member(
                own_rules[contract],
                automata[contract].start(pasts[nurse]),
                requests[nurse],
                self._count_cost(nurse),
                team.kind_skills[team.kind[nurse]],
            )
            for nurse, contract in enumerate(team.contract)
        )
        self.minimum, optimal = np.concatenate(list(map(team.demand, instance.weeks)), axis=1)
        demand = cover_demand(self.minimum, optimal)
        day_type = np.tile(WEEK, self._weeks)
        self.problem = HorizonProblem(members, demand, day_type, rules.COVER_WEIGHT, _CORRIDOR)

    def _automaton(self, contract: int, pasts: list[NurseHistory]) -> Automaton:
        """Exact over the whole horizon, unless far-off maxima make that huge."""
        team, usual = self.team, self.team.automata[contract]
        own = [past for past, index in zip(pasts, team.contract, strict=True) if index == contract]
        with suppress(InputError):
            days = 7 * self._weeks
            return Automaton(usual.contract, team.shifts, team.barred, own, _EXACT_STATES, days)
        return usual

    def _count_cost(self, nurse: int) -> Floats:
        """S6 and S7, if these weeks end the horizon."""
        team, counts = self.team, np.arange(7 * self._weeks + 1)
        contract, total = team.contracts[nurse], team.assignments[nurse] + counts
        limits = contract.assignments
        outside = np.maximum(total - limits.maximum, 0) + np.maximum(limits.minimum - total, 0)
        extra = np.maximum(team.weekends[nurse] + counts - contract.max_weekends, 0)
        cost = np.array([rules.TOTAL_WEIGHT * outside, rules.WEEKEND_WEIGHT * extra], float)
        return cost if self._weeks == team.weeks_left else np.zeros(cost.shape)

    def values_of(self, rosters: Sequence[Roster]) -> Ints:
        """[nurse, day]. Of two shifts on one day, the last is kept."""
        nurses = {nurse.name: index for index, nurse in enumerate(self.team.nurses)}
        shifts = {shift.name: value for value, shift in enumerate(self.team.shifts, 1)}
        values = np.zeros((self.team.size, 7 * self._weeks), np.intc)
        for week, roster in enumerate(rosters):
            for row in roster.assignments:
                if row.nurse in nurses:
                    values[nurses[row.nurse], 7 * week + row.day] = shifts[row.shift]
        return values

    def named(self, values: Ints, skills: Ints) -> list[list[Assignment]]:
        """Each week's assignments."""
        weeks = (np.split(table, self._weeks, axis=1) for table in (values, skills))
        return list(map(self.team.named, *weeks))


def team_horizons(instance: Instance) -> list[TeamHorizon]:
    teams = split_into_teams(instance.scenario, instance.history, instance.weeks[0])
    return [TeamHorizon(team, instance) for team in teams]


def cover_demand(minimum: Ints, optimal: Ints) -> Demand:
    """From tables [day, shift, skill]. A nurse missing from a minimum costs BINDING in all."""
    target = np.pad(np.array([optimal, minimum]), ((0, 0), (0, 0), (1, 0), (0, 0)))
    weights = np.reshape([rules.COVER_WEIGHT, BINDING - rules.COVER_WEIGHT], (2, 1, 1, 1))
    return Demand(target, weights * (target > 0), np.zeros(target.shape))


def row_rules(automaton: Automaton) -> Rules:
    """The counters are assignments and weekends."""
    cost = np.where(automaton.forbidden, np.inf, automaton.cost)
    worked = automaton.last_value[:, None] > 0
    works = np.broadcast_to(np.arange(cost.shape[1]) > 0, cost.shape)
    split = rules.SPLIT_WEEKEND_WEIGHT * automaton.contract.complete_weekends * (works != worked)
    counts = [np.stack([works, weekend], axis=2) for weekend in (0 * works, works | worked)]
    return Rules(np.array([automaton.next] * 2), np.array([cost, cost + split]), np.array(counts))
