"""The horizon problem: the plain arrays through which any kind of plan speaks to the engine.

A *value* is what a nurse does on one day, and 0 is a day off. A *schedule* is one nurse's values on
all days. A *cell* is one (day, value, skill), and its *cover* is the number of nurses in it. With
x[n] for the schedule of nurse n, the problem is to minimise

    sum over nurses of schedule_cost(n, x[n])
    + sum over cells of the demand's cost at their cover
    + the penalties of the linking constraints

Only the last two terms tie the nurses together. A hard constraint is a cost of HARD_COST or more.
The engine knows nothing of weeks, contracts or requests.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.cost_to_go import CostToGoTables

HARD_COST = 1e7  # The least cost of violating a hard constraint once.
TOLERANCE = 0.004  # Costs this close count as equal, as they are shown with two decimals.


@dataclass(frozen=True, eq=False)
class ScheduleRules:
    """A weighted automaton for the rules on a schedule. Tables are [type of day, state, value].

    A step also adds to the nurse's *counters*, such as shifts or weekends worked. These are the
    resources of the pricing problem, and ext/pricing.pyx explains its corridor and lanes.
    """

    day_type: Ints  # [day]
    next: Ints
    cost: Floats  # Infinity bars the step. A day's states that have no step must come last.
    counts: Ints  # [type of day, state, value, counter], from 0 up.
    corridor: tuple[int, ...]  # [counter]: how many lanes a search gives it.
    grain: tuple[int, ...] | None = None  # [counter]: the counts in one lane, if not 1.
    exact: bool = False  # The corridor holds every count, and stands still.
    # [counter]: its axis of the corridor, if some share one. Those must count on one stretch of
    # days after another, and have the same `corridor` and `grain`.
    axis: tuple[int, ...] | None = None
    advice: Floats | None = None  # The part of `cost` that only steers: no scorer charges it.


@dataclass(frozen=True, eq=False)
class CountingAutomaton:
    """For a count to which a day adds more or less, by the days before it, as with weekends worked.

    Tables are [type of day, state, value].
    """

    day_type: Ints  # [day from the first on]
    next: Ints
    counts: Ints
    start: int

    def count(self, values: Ints) -> int:
        """`values` are those of its days."""
        state, total = self.start, 0
        for day_type, value in zip(self.day_type.tolist(), values.tolist(), strict=False):
            total += self.counts[day_type, state, value]
            state = self.next[day_type, state, value]
        return int(total)


@dataclass(frozen=True)
class SideConstraint:
    """A cost on one nurse's count that is dualised, and so is no resource of the pricing problem.

    The search steers the count by a multiplier, and checks each new schedule's true cost.
    """

    counts: Ints | Floats  # [day from the first on, value]: what each adds.
    cost: Floats  # [count]
    convex: bool = True  # If not, it gets no multiplier, and is only checked.
    first_day: int = 0
    is_advice: bool = False  # It only steers: no scorer charges it.
    # If set, it does the counting. `counts` are then estimates, by which the multiplier steers.
    automaton: CountingAutomaton | None = None

    def cost_of(self, schedule: Ints) -> float:
        if self.automaton:
            return float(self.cost[self.automaton.count(schedule[self.first_day :])])
        days = np.arange(len(self.counts))
        count = self.counts[days, schedule[self.first_day + days]].sum()
        return float(self.cost[count])


@dataclass(frozen=True)
class LinkingConstraint:
    """Limits on a count over several nurses. None sets no limit."""

    first_day: int
    # By nurse, [day from the first on, value]: what each adds, 1, 0 or -1. All have the same days.
    amounts: Mapping[int, Ints]
    low: int | None
    high: int | None
    weight: float  # Of each one beyond a limit.
    is_advice: bool = False  # It only steers: no scorer charges it.


@dataclass(frozen=True)
class Member:
    """One nurse."""

    rules: ScheduleRules
    start: int  # The state on the first morning.
    cost: Floats  # [day, value]: wishes, and at a hard cost, leave and pins.
    count_cost: Floats  # [counter, count]: falls due at the end. It spans every possible count.
    skills: Bools
    side_constraints: tuple[SideConstraint, ...] = ()
    uncounted: Collection[int] = ()  # The days on which they meet no demand, whatever they do.
    # By day and value: the skills that they can fill there, in place of `skills`.
    other_skills: Mapping[tuple[int, int], Bools] = field(default_factory=dict)


@dataclass(frozen=True)
class Demand:
    """The cost of each cell's cover, which is convex and piecewise linear.

    It is a sum of *terms*, such as the minimum and the optimal cover. Tables are
    [term, day, value, skill].
    """

    target: Ints
    under: Floats  # The cost of each nurse below the target,
    over: Floats  # and above it.

    def segments(self, nurses: int) -> tuple[Ints, Floats]:
        """Each cell's linear pieces: how many nurses each takes, and what each of them saves.

        Both tables are [segment, day, value, skill].
        """
        targets = np.sort(self.target, axis=0)
        nobody = np.zeros_like(targets[:1])
        everyone = targets[-1:] + nurses
        breakpoints = np.concatenate([nobody, targets, everyone])
        savings = [self.cost(cover) - self.cost(cover + 1) for cover in breakpoints[:-1]]
        return np.diff(breakpoints, axis=0), np.array(savings)

    def cost(self, cover: Ints | int) -> Floats:
        """By cell. `cover` is [day, value, skill]."""
        shortfall = self.target - cover
        by_term = np.maximum(self.under * shortfall, -self.over * shortfall)
        return np.asarray(by_term.sum(axis=0))


class SkillSets(NamedTuple):
    """The distinct sets of skills that nurses can fill. A *kind* is the number of one."""

    held: Bools  # [kind, skill]
    usual: Ints  # [nurse]: their kind.
    by_value: Ints  # [nurse, day, value]: their kind there.


@dataclass(frozen=True)
class HorizonProblem:
    """On each shift, a member fills one skill that they hold."""

    members: tuple[Member, ...]
    demand: Demand
    unit: float  # What a nurse's shift is typically worth. The multipliers move on this scale.
    skill_cost: float = np.inf  # Of filling a skill that one lacks.
    scales: tuple[float, ...] = (1.0,)  # Multiples of the unit, among which a search finds its own.
    cost_to_go: CostToGoTables | None = None  # It needs exact rules, and replaces the count costs.
    linking_constraints: tuple[LinkingConstraint, ...] = ()
    # [value, layer]: the values whose demand it meets, filled up with 0. None: each meets its own.
    meets: Ints | None = None
    advice_days: int = 0  # On so many last days, the demand only steers: no scorer charges it.

    def skill_sets(self) -> SkillSets:
        members = self.members
        listed = [member.skills for member in members]
        listed += [skills for member in members for skills in member.other_skills.values()]
        distinct, numbers = np.unique(listed, axis=0, return_inverse=True)
        usual, others = np.split(numbers.ravel().astype(np.intc), [len(members)])
        by_value = np.empty((len(members), *members[0].cost.shape), np.intc)
        by_value[:] = usual[:, None, None]
        places = [
            (nurse, *at) for nurse, member in enumerate(members) for at in member.other_skills
        ]
        for place, number in zip(places, others, strict=True):
            by_value[place] = number
        return SkillSets(distinct, usual, by_value)

    def schedule_cost(self, nurse: int, schedule: Ints) -> float:
        """All that a schedule costs, apart from the cover."""
        member = self.members[nurse]
        rules = member.rules
        states = [member.start]
        for day_type, value in zip(rules.day_type[:-1].tolist(), schedule.tolist(), strict=False):
            states.append(rules.next[day_type, states[-1], value])
        steps = rules.day_type, states, schedule
        counts = rules.counts[steps].sum(axis=0)

        of_steps = rules.cost[steps].sum()
        of_days = member.cost[np.arange(len(schedule)), schedule].sum()
        of_counts = member.count_cost[np.arange(len(counts)), counts].sum()
        of_sides = sum(side.cost_of(schedule) for side in member.side_constraints)
        return float(of_steps + of_days + of_counts + of_sides)
