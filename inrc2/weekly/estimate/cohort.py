"""The nurses' subproblems in the dual decomposition: soft dynamic programs over the weeks left.

A *cohort* is the nurses of equal contract and skills. They share the passes over the later weeks,
which ext/passes.pyx computes. A *stage* is one week of those passes.
"""

from itertools import accumulate, pairwise

import numpy as np

from inrc2._core.passes import Stage, TransitionWeights
from inrc2._support.arrays import Floats, Ints
from inrc2.weekly.estimate.totals import Box, TotalsModel
from inrc2.weekly.team import WeekTeam

_TINY = 1e-300  # So that an unreachable node has a logarithm.


class Outline:
    """The sizes of a cohort's tables, which tell its cost before anything is allocated."""

    def __init__(self, team: WeekTeam, nurses: Ints, weeks: int) -> None:
        self.nurses = nurses
        self.automaton = team.automata[team.contract[nurses[0]]]
        share_of_horizon = (team.week_number + weeks) / team.horizon
        self.totals = TotalsModel(team.contracts[nurses[0]], weeks, share_of_horizon)
        self.first_boxes = [
            self.totals.first_box(int(team.weekends[nurse]), int(team.assignments[nurse]))
            for nurse in nurses
        ]
        # One for each later Monday. The last only marks the end.
        self.boxes = [self.totals.next_box(self.first_boxes, weeks_done=1)]
        for weeks_done in range(2, weeks + 1):
            self.boxes.append(self.totals.next_box(self.boxes[-1:], weeks_done))


class Cohort:
    """Each nurse has a first stage of their own for this week, which leads into the shared ones."""

    def __init__(self, team: WeekTeam, outline: Outline, samples: list[int]) -> None:
        """`samples` is the number of sheets of each later week."""
        nurses, automaton = outline.nurses, outline.automaton
        self.team = team
        self.nurses = nurses
        self.kind = int(team.kind[nurses[0]])
        self._outline = outline
        self._weights = TransitionWeights(automaton, team.split_cost[nurses[0]])
        first_sheets = accumulate(samples, initial=1)  # Sheet 0 is this week's.
        self._sheets = [slice(first, stop) for first, stop in pairwise(first_sheets)]

        self._starts = team.start[nurses].tolist()
        reachable = {start: automaton.reachable(start) for start in set(self._starts)}
        self._first_stages = [
            Stage(self._weights, weekends=1, totals=1, samples=1, live=reachable[start])
            for start in self._starts
        ]
        everywhere = np.ones((8, len(automaton)), bool)
        self.stages = [
            Stage(self._weights, len(box.weekends), len(box.totals), count, everywhere)
            for box, count in zip(outline.boxes, [*samples, 0], strict=True)
        ]
        self._later_weeks = self.stages[:-1]
        self.space = self._first_stages[0].space + sum(stage.space for stage in self._later_weeks)

    def connect(self, arena: Floats) -> None:
        """Links each stage to the next, and gives it its part of the memory that cohorts share."""
        self._first_links = [self._link(box, 0) for box in self._outline.first_boxes]
        for stage, (nodes, costs) in zip(self._first_stages, self._first_links, strict=True):
            stage.connect(self.stages[0], nodes, costs, arena)
        arena = arena[self._first_stages[0].space :]
        for week, stage in enumerate(self._later_weeks):
            nodes, costs = self._link(self._outline.boxes[week], week + 1)
            stage.connect(self.stages[week + 1], nodes, costs, arena)
            arena = arena[stage.space :]

    def _link(self, box: Box, following: int) -> tuple[Ints, Floats]:
        boxes = self._outline.boxes
        return self._outline.totals.link(box, boxes[following], last=following == len(boxes) - 1)

    def set_temperature(self, temperature: float) -> None:
        self._temperature = temperature
        self._weights.heat(temperature)
        request_costs = self.team.request_cost[self.nurses]
        self._request_factors = np.exp(-request_costs / temperature)[:, None]
        for stage in self._first_stages + self._later_weeks:
            stage.heat(temperature)

    def respond(self, gains: Floats, cover: Floats) -> None:
        """Adds the cohort's expected cover at these gains. Both are [sheet, day, value]."""
        later_weeks = list(zip(self._later_weeks, self._sheets, strict=True))
        for stage, sheets in reversed(later_weeks):
            stage.backward(gains[sheets])
        gains_by_nurse = self._request_factors * gains[0]
        for nurse, stage in enumerate(self._first_stages):
            stage.alone(self._starts[nurse], gains_by_nurse[nurse], cover)
        for stage, sheets in later_weeks:
            stage.forward(gains[sheets], cover[sheets])

    def next_nodes(self) -> Ints:
        """[nurse, weekend worked, days worked]: the node on next Monday."""
        return np.array([nodes for nodes, _ in self._first_links])

    def cost_to_go(self) -> Floats:
        """[nurse, state, weekend worked, days worked], at the gains last responded to."""
        from_monday = -self._temperature * np.log(np.asarray(self.stages[0].value) + _TINY)
        by_ending = from_monday[:, self.next_nodes()].swapaxes(0, 1)
        due_on_sunday = np.array([costs for _, costs in self._first_links])
        costs = by_ending + due_on_sunday[:, None]
        return np.asarray(costs - costs.min(axis=(1, 2, 3), keepdims=True))
