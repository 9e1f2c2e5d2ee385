"""Chooses which of a person's counters are resources of the pricing problem, and so get lanes.

The others become dualised side constraints. ext/pricing.pyx explains the corridor and its lanes.
"""

from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from inrc2.planner.compiling.tables import PERSONAL, Counter, ScheduleTables

# A corridor's widths, in shifts. benchmarks/curtois_qu.py and engine_trials.py chose them.
_WEEKEND_LANES = 4
_SPAN_OF_ALL_WORK = 8
_SPAN_OF_SOME_SHIFTS = 6
_MOST_LANES_PER_SHIFT = 6
_MOST_IF_ALONE = 12  # For someone with one counter, and no count of weekends.
_MOST_INCREMENTS = 255


class Lanes(NamedTuple):
    amounts: tuple[int, ...]  # [value]
    days: frozenset[int]  # Those that count.
    width: int
    grain: int  # The counts in one lane.
    axis: int = (
        0  # Counters share one if they are alike, and one's days end before the other's begin.
    )

    def can_share_with(self, other: "Lanes") -> bool:
        are_apart = max(self.days) < min(other.days) or max(other.days) < min(self.days)
        return are_apart and (self.width, self.grain) == (other.width, other.grain)


def weekend_lanes(tables: ScheduleTables) -> int:
    return _WEEKEND_LANES if tables.weekend_cost.any() else 1


def _lanes_for(tables: ScheduleTables, counter: Counter, most_per_shift: int) -> Lanes:
    counted_values = np.array(counter.amounts) > 0
    counts_all_work = np.array_equal(counted_values, tables.among(tables.ward.work))
    span = _SPAN_OF_ALL_WORK if counts_all_work else _SPAN_OF_SOME_SHIFTS
    grain = ceil(max(counter.amounts) / most_per_shift)
    lanes_per_shift = ceil(max(counter.amounts) / grain)
    if lanes_per_shift == 1:
        return Lanes(counter.amounts, counter.days, span, grain)
    # Shifts of several lengths make do with two thirds as many of the longest, in an even width.
    width = span * lanes_per_shift * 2 // 3
    return Lanes(counter.amounts, counter.days, width + width % 2, grain)


def split_counters(
    tables: ScheduleTables, most_lanes: float
) -> tuple[list[tuple[Counter, Lanes]], list[Counter]]:
    """The counters that get lanes, and those that are dualised. The first always gets lanes."""
    with_lanes: list[tuple[Counter, Lanes]] = []
    dualised: list[Counter] = []
    counters = _merged_counters(tables)
    total = weekend_lanes(tables)
    is_alone = total == len({counter.amounts for counter in counters}) == 1
    axes: list[list[Lanes]] = []
    for counter in counters:
        if not any(counter.amounts) or not _increments_fit(tables, with_lanes, counter):
            dualised.append(counter)
            continue
        lanes = _lanes_for(tables, counter, _MOST_IF_ALONE if is_alone else _MOST_LANES_PER_SHIFT)
        free = [place for place, axis in enumerate(axes) if all(map(lanes.can_share_with, axis))]
        if not free:
            if axes and total * lanes.width > most_lanes:
                dualised.append(counter)
                continue
            free.append(len(axes))
            axes.append([])
            total *= lanes.width
        axes[free[0]].append(lanes)
        with_lanes.append((counter, lanes._replace(axis=free[0])))
    return with_lanes, dualised


def _increments_fit(
    tables: ScheduleTables, with_lanes: list[tuple[Counter, Lanes]], further: Counter
) -> bool:
    """Whether the kernels can name each way in which a step adds to the counters."""
    counters = [*(counter for counter, _ in with_lanes), further]
    days = range(tables.ward.days)
    if all(len(counter.days) == len(days) for counter in counters):
        return True
    kinds_of_day = len({tuple(day in counter.days for counter in counters) for day in days})
    kinds_of_value = len(set(zip(*(counter.amounts for counter in counters), strict=True)))
    return (kinds_of_day + 1) * kinds_of_value * min(weekend_lanes(tables), 2) <= _MOST_INCREMENTS


def _merged_counters(tables: ScheduleTables) -> list[Counter]:
    """One for each total that can cost anything. The longest come first, and then by rank."""
    # Values that a hard constraint bars on every day never add to a total.
    cheapest = tables.cost.min(axis=1, keepdims=True)
    possible_values = (tables.cost < cheapest + PERSONAL / 2).any(axis=0)
    merged: dict[tuple[tuple[int, ...], frozenset[int]], Counter] = {}
    for counter in sorted(tables.counters, key=lambda each: (-len(each.days), each.rank)):
        stays_zero = not np.dot(counter.amounts, possible_values)
        if stays_zero and not counter.cost[0]:
            continue
        if twin := merged.get(key := (counter.amounts, counter.days)):
            counter = replace(twin, cost=twin.cost + counter.cost)
        merged[key] = counter
    return list(merged.values())
