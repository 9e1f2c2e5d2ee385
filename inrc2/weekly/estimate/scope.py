"""How much look-ahead the budget and the memory allow."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from inrc2.weekly.estimate.cohort import Outline
from inrc2.weekly.estimate.crowding import DIRECTIONS
from inrc2.weekly.parameters import LookaheadParameters
from inrc2.weekly.team import WeekTeam

_FEWEST_ITERATIONS = 12
_USEFUL_ITERATIONS = 26
_ENOUGH_ITERATIONS = 40  # Past this, samples are worth more than iterations.
_FEWEST_SAMPLES = 12  # Fewer are noisier than the smooth forecast.
_BYTES = 70e6  # And for each nurse:
_BYTES_PER_NURSE = 3e5
# What the prices' and crowding's tables take, as counted from their code, for each sheet and slot.
_DOUBLE = 8
_BYTES_PER_SKILL = 300
_BYTES_PER_KIND = 40
_CROWDING_MATRICES = 8
# The reference machine's nanoseconds for each term, as fitted by benchmarks/work_model.py.
_ITERATION_WEIGHTS = (3.3e5, 140, 160, 5.0, 4.5, 650)
_CLOSING_WEIGHTS = (3e6, 2e5, 2.2e5, 1.4e6, 22, 48, 2.0)


@dataclass(frozen=True)
class Scope:
    team: WeekTeam
    outlines: list[Outline]
    samples: list[int]  # For each later week.
    iterations: int
    crowding: bool

    @property
    def iteration_terms(self) -> list[float]:
        """What one iteration does, in the order of its weights."""
        calls = 1
        first_week_steps = later_steps = later_entries = border_entries = 0
        for outline in self.outlines:
            steps = int((~outline.automaton.forbidden).sum())
            first_week_steps += len(outline.nurses) * steps
            for box, count in zip(outline.boxes, self.samples, strict=False):
                later_steps += count * steps
                later_entries += count * steps * box.entries
                border_entries += len(outline.automaton) * box.entries
        cells = (1 + sum(self.samples)) * self.team.optimal.size
        return [calls, first_week_steps, later_steps, later_entries, border_entries, cells]

    @property
    def closing_terms(self) -> list[float]:
        """What setting up and finishing do, in the order of their weights."""
        calls = 1
        stages = len(self.outlines) * (1 + len(self.samples))
        is_sampled = max(self.samples, default=1) > 1
        sampled_skills = len(self.team.skills) if is_sampled else 0
        entries = nodes = algebra = 0.0  # Of crowding.
        if self.crowding:
            slots = 7 * len(self.team.shifts)
            cells = self.team.optimal.size
            algebra = cells**3 + len(self.outlines) * cells**2 * slots / 10
            for outline in self.outlines:
                entries += slots * len(outline.automaton) * outline.boxes[0].entries
                nodes += slots * len(outline.automaton) * outline.boxes[0].nodes
        return [calls, self.team.size, stages, sampled_skills, entries, nodes, algebra]

    @property
    def iteration_work(self) -> float:
        return float(np.dot(self.iteration_terms, _ITERATION_WEIGHTS))

    @property
    def closing_work(self) -> float:
        """Setting up, the cost-to-go, and crowding."""
        return float(np.dot(self.closing_terms, _CLOSING_WEIGHTS))

    @property
    def work(self) -> float:
        return self.iterations * self.iteration_work + self.closing_work

    @property
    def memory(self) -> float:
        """In bytes. The cohorts share one arena, but keep their Mondays and their footprints."""
        arena = kept = 0.0
        for outline in self.outlines:
            states = len(outline.automaton)
            weeks = zip(outline.boxes, self.samples, strict=False)
            entries = sum((7 * count + 6) * (box.entries + 12) for box, count in weeks)
            arena = max(arena, _DOUBLE * states * entries)
            kept += 2 * _DOUBLE * states * sum(box.nodes for box in outline.boxes)
            if self.crowding:
                footprint = _DOUBLE * (7 * len(self.team.shifts) + DIRECTIONS)
                kept += states * outline.boxes[0].nodes * footprint
        sheets = (1 + sum(self.samples)) * 7 * self.team.values
        prices = sheets * (
            _BYTES_PER_SKILL * len(self.team.skills) + _BYTES_PER_KIND * len(self.team.kind_skills)
        )
        algebra = _CROWDING_MATRICES * _DOUBLE * self.team.optimal.size**2 if self.crowding else 0
        return arena + kept + prices + algebra


def make_scope(
    team: WeekTeam, parameters: LookaheadParameters, work: float, most: float
) -> Scope | None:
    """The best look-ahead within `work`; its essentials may take `most`. Else None."""

    def fits(scope: Scope) -> bool:
        essential = scope.iterations <= _USEFUL_ITERATIONS and max(scope.samples, default=1) == 1
        allowed = max(work, most) if essential else work
        return scope.work <= allowed and scope.memory <= _BYTES + _BYTES_PER_NURSE * team.size

    cohort_of = team.kind * len(team.automata) + team.contract
    cohorts = [np.flatnonzero(cohort_of == cohort) for cohort in sorted(set(cohort_of.tolist()))]
    # First as many weeks as fit, in their plainest form. Then each refinement, in order of worth.
    longest = min(team.weeks_left, parameters.weeks)
    for weeks in sorted({min(longest, limit) for limit in (longest, 4, 3, 2)}, reverse=True):
        outlines = [Outline(team, nurses, weeks) for nurses in cohorts]
        fewest = min(_FEWEST_ITERATIONS, parameters.iterations)
        scope = Scope(team, outlines, [1] * (weeks - 1), fewest, crowding=False)
        if fits(scope):
            break
    else:
        return None

    def grow(scope: Scope, field: str, sizes: list[Any]) -> Scope:
        """Takes the first of these sizes that fits."""
        candidates = (replace(scope, **{field: size}) for size in sizes)
        return next(filter(fits, candidates), scope)

    if scope.samples and parameters.crowding:
        scope = grow(scope, "crowding", [True])
    enough = min(_ENOUGH_ITERATIONS, parameters.iterations)
    scope = grow(scope, "iterations", [*range(enough, fewest, -2)])
    if scope.samples:
        counts = range(parameters.samples, min(_FEWEST_SAMPLES, parameters.samples) - 1, -4)
        scope = grow(scope, "samples", [[count, *scope.samples[1:]] for count in counts])
    return grow(scope, "iterations", [*range(parameters.iterations, scope.iterations, -4)])
