"""The horizon problem: the plain arrays through which any kind of plan speaks to the engine.

A *value* is what a nurse does on one day; 0 is a day off. A *row* is a nurse's values, and a
*cell* is one (day, value, skill). The engine knows nothing of weeks, contracts or requests.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2.horizon.endings import EndCosts

BINDING = 1e7  # The least cost of breaking a rule that must hold, once.
TOLERANCE = 0.004  # Costs this close count as equal, as they are shown with two decimals.


@dataclass(frozen=True, eq=False)
class RowRules:
    """An automaton for the rules on a row. Tables are [type of day, state, value].

    A step also adds to the nurse's *counters*, such as shifts or weekends worked.
    """

    day_type: Ints  # [day]
    next: Ints
    cost: Floats  # Infinity bars the step. A day's states that have no step must come last.
    counts: Ints  # [type of day, state, value, counter], from 0 up.
    corridor: tuple[int, ...]  # [counter]: how many lanes a search gives it.
    grain: tuple[int, ...] | None = None  # [counter]: the counts in one lane, if not 1.
    exact: bool = False  # The corridor holds every count, and stands still.
    advice: Floats | None = None  # The part of `cost` that only steers: no scorer charges it.


@dataclass(frozen=True)
class Side:
    """A counter that has no lanes. The search steers it by a price, and checks its true cost."""

    counts: Ints  # [day from the first on, value]
    cost: Floats  # [count]
    convex: bool = True  # If not, it gets no price.
    first_day: int = 0
    is_advice: bool = False

    def cost_of(self, row: Ints) -> float:
        days = np.arange(len(self.counts))
        return float(self.cost[self.counts[days, row[self.first_day + days]].sum()])


@dataclass(frozen=True)
class Tally:
    """A count over several nurses on one day, which is priced as a cell is. None sets no limit."""

    day: int
    amounts: Mapping[int, Ints]  # By nurse: what each value adds, 1, 0 or -1.
    low: int | None
    high: int | None
    weight: float  # Of each one beyond a limit.


@dataclass(frozen=True)
class Member:
    """One nurse."""

    rules: RowRules
    start: int  # The state on the first morning.
    cost: Floats  # [day, value]: wishes, and at the cost BINDING, leave and pins.
    count_cost: Floats  # [counter, count]: falls due at the end. It spans every possible count.
    skills: Bools
    sides: tuple[Side, ...] = ()
    uncounted: Collection[int] = ()  # The days on which they meet no demand, whatever they do.


@dataclass(frozen=True)
class Demand:
    """The cost of the cells' cover, as a sum of terms. Tables are [term, day, value, skill]."""

    target: Ints
    under: Floats  # For each nurse below the target,
    over: Floats  # and above it.

    def places(self, nurses: int) -> tuple[Ints, Floats]:
        """[stretch, day, value, skill]: each cell's cost falls in straight stretches.

        Returns how many nurses each takes, and what each of them saves.
        """
        edges = np.sort(self.target, axis=0)
        edges = np.concatenate([0 * edges[:1], edges, edges[-1:] + nurses])
        worth = [self.cost(cover) - self.cost(cover + 1) for cover in edges[:-1]]
        return np.diff(edges, axis=0), np.array(worth)

    def cost(self, cover: Ints | int) -> Floats:
        """By cell. `cover` is [day, value, skill]."""
        short = self.target - cover
        return np.asarray(np.maximum(self.under * short, -self.over * short).sum(axis=0))


@dataclass(frozen=True)
class HorizonProblem:
    """Minimise the members' costs and the demand's. A member fills one skill that they hold."""

    members: tuple[Member, ...]
    demand: Demand
    unit: float  # What a nurse's shift is typically worth. Prices move on this scale.
    skill_cost: float = np.inf  # Of filling a skill that one lacks.
    scales: tuple[float, ...] = (1.0,)  # Multiples of the unit, among which a search finds its own.
    end_costs: EndCosts | None = None  # They need exact rules, and replace the count costs.
    tallies: tuple[Tally, ...] = ()
    # [value, layer]: the values whose demand it meets, filled up with 0. None: each meets its own.
    meets: Ints | None = None

    def row_cost(self, nurse: int, row: Ints) -> float:
        """All that a row costs, apart from the cover."""
        member = self.members[nurse]
        rules = self.members[nurse].rules
        states = [member.start]
        for day_type, value in zip(rules.day_type[:-1].tolist(), row.tolist(), strict=False):
            states.append(rules.next[day_type, states[-1], value])
        steps = rules.day_type, states, row
        counts = rules.counts[steps].sum(axis=0)
        own = member.cost[np.arange(len(row)), row].sum()
        ending = member.count_cost[np.arange(len(counts)), counts].sum()
        sides = sum(side.cost_of(row) for side in member.sides)
        return float(rules.cost[steps].sum() + own + ending + sides)
