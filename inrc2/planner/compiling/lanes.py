"""Chooses which of a person's counters are resources of the pricing problem, and so get lanes.

The others become dualised side constraints. ext/pricing.pyx explains the corridor and its lanes.
"""

from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from inrc2.planner.compiling.tables import PERSONAL, Counter, ScheduleTables

# A corridor's widths, in shifts. benchmarks/curtois_qu.py and engine_trials.py chose them.
WEEKEND_LANES = 4
_SPAN_OF_ALL_WORK = 8
_SPAN_OF_SOME_SHIFTS = 6
_MOST_LANES_PER_SHIFT = 6


class Lanes(NamedTuple):
    amounts: tuple[int, ...]  # [value]
    width: int
    grain: int  # The counts in one lane.


def lanes_for(tables: ScheduleTables, counter: Counter) -> Lanes:
    counted_values = np.array(counter.amounts) > 0
    counts_all_work = np.array_equal(counted_values, tables.among(tables.ward.work))
    span = _SPAN_OF_ALL_WORK if counts_all_work else _SPAN_OF_SOME_SHIFTS
    grain = ceil(max(counter.amounts) / _MOST_LANES_PER_SHIFT)
    lanes_per_shift = ceil(max(counter.amounts) / grain)
    if lanes_per_shift == 1:
        return Lanes(counter.amounts, span, grain)
    # Shifts of several lengths make do with two thirds as many of the longest, in an even width.
    width = span * lanes_per_shift * 2 // 3
    return Lanes(counter.amounts, width + width % 2, grain)


def split_counters(
    tables: ScheduleTables, most_lanes: float
) -> tuple[list[Counter], list[Counter]]:
    """The counters that get lanes, and those that are dualised. The first always gets lanes."""
    with_lanes: list[Counter] = []
    dualised: list[Counter] = []
    lanes = WEEKEND_LANES
    for counter in _merged_counters(tables):
        if not any(counter.amounts):
            dualised.append(counter)
            continue
        width = lanes_for(tables, counter).width
        if not with_lanes or lanes * width <= most_lanes:
            with_lanes.append(counter)
            lanes *= width
        else:
            dualised.append(counter)
    return with_lanes, dualised


def _merged_counters(tables: ScheduleTables) -> list[Counter]:
    """One for each total that can cost anything, in order of rank."""
    # Values that a hard constraint bars on every day never add to a total.
    cheapest = tables.cost.min(axis=1, keepdims=True)
    possible_values = (tables.cost < cheapest + PERSONAL / 2).any(axis=0)
    merged: dict[tuple[int, ...], Counter] = {}
    for counter in sorted(tables.counters, key=lambda counter: counter.rank):
        stays_zero = not np.dot(counter.amounts, possible_values)
        if stays_zero and not counter.cost[0]:
            continue
        if twin := merged.get(counter.amounts):
            counter = replace(twin, cost=twin.cost + counter.cost)
        merged[counter.amounts] = counter
    return list(merged.values())
