"""A relaxation whose size does not grow with the staff: all nurses share one pool of hours.

Nurses then differ only in their run of nights, and flow through (day, run) nodes. If the flow can
be dealt out so that nobody's own hours cost more than the pool's did, that roster is optimal.
"""

from itertools import product

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2._support.highs import INFINITY, LinearProgram
from inrc2.companions.month.model import MOST_NIGHTS, NIGHT, Month

_DAYS = np.array(list(product((0, 1), repeat=3)))  # Every set of shifts on one day.
_RUNS = range(MOST_NIGHTS + 1)
_MOST_SWAPS_PER_NURSE = 20


def _run_after(run: int, day: int) -> int:
    return min(run + 1, MOST_NIGHTS) if _DAYS[day, NIGHT] else 0


def pooled_roster(
    month: Month, weights: dict[str, float], seconds: float
) -> tuple[Ints, float] | None:
    """A roster, and a lower bound on any roster's cost. None if time runs out."""
    program = LinearProgram()
    unit = month.longest_shift
    lengths = np.array([shift.hours for shift in month.shifts])
    limits = np.array(month.usable_hours)
    # Each shift's assignments are totalled, and the totals draw on the pool.
    totals = [program.constraint(0, 0) for _ in lengths]
    pool = program.constraint(-INFINITY, limits.sum())
    for total, length in zip(totals, lengths, strict=True):
        program.variable([pool], [total], scale=length)
    program.variable([pool], cost=weights["R4"], integer=True, scale=-unit)

    flows = np.zeros((len(month.days), len(_RUNS), len(_DAYS)), int)
    nodes = [program.constraint(-n, -n) for n in (len(limits), *[0] * MOST_NIGHTS)]
    for number, today in enumerate(flows, 1):
        cover = [program.constraint(shift.minimum, shift.maximum) for shift in month.shifts]
        for row in cover:
            program.variable([row], cost=weights["R1"])
            program.variable([], [row], cost=weights["R2"])
        following = [program.constraint(0, INFINITY if number == len(flows) else 0) for _ in _RUNS]
        for run, day in np.ndindex(today.shape):
            shifts = np.flatnonzero(_DAYS[day])
            cost = len(shifts) + weights["R6"] * max(len(shifts) - 1, 0)
            if run:
                cost += weights["R3"] * _DAYS[day, :NIGHT].sum()
            if run == MOST_NIGHTS:
                cost += weights["R5"] * _DAYS[day, NIGHT]
            rows = [
                following[_run_after(run, day)],
                *(r[s] for r in (cover, totals) for s in shifts),
            ]
            today[run, day] = program.variable(rows, [nodes[run]], cost, integer=True)
        nodes = following
    if not program.solve(seconds):
        return None
    days, runs = _deal(np.rint(program.values[flows]).astype(int), len(limits))
    _even_out(days, runs, _DAYS @ lengths, limits)
    return _DAYS[days], round(program.objective, 4)


def _deal(flow: Ints, nurses: int) -> tuple[Ints, Ints]:
    """Each [nurse, day]'s set of shifts, and the run of nights before it."""
    rng = np.random.default_rng(0)
    days, runs = np.zeros((2, nurses, len(flow) + 1), int)
    for today, run in np.ndindex(flow.shape[:2]):
        dealt = rng.permutation(np.arange(len(_DAYS)).repeat(flow[today, run]))
        here = runs[:, today] == run
        days[here, today] = dealt
        runs[here, today + 1] = [_run_after(run, day) for day in dealt]
    return days[:, :-1], runs


def _even_out(days: Ints, runs: Ints, hours: Floats, limits: Floats) -> None:
    """Two nurses can trade the days between two mornings on which their runs agree, at no cost."""
    rng = np.random.default_rng(0)
    worked = np.pad(hours[days].cumsum(axis=1), ((0, 0), (1, 0)))
    for _ in range(_MOST_SWAPS_PER_NURSE * len(days)):
        excess = (worked[:, -1] - limits).round(6)
        if excess.max() <= 0 or excess.min() >= 0:
            return
        pair = [rng.choice(np.flatnonzero(side)) for side in (excess > 0, excess < 0)]
        agree = runs[pair[0]] == runs[pair[1]]
        agree[-1] = True  # Nothing follows the last day.
        mornings = np.flatnonzero(agree)
        lead = (worked[pair[0]] - worked[pair[1]])[mornings]
        moved = np.triu(lead - lead[:, None]).round(6)
        fitting = np.argwhere((moved > 0) & (moved <= np.abs(excess[pair]).min()))
        if len(fitting):
            first, stop = mornings[rng.choice(fitting)]
            for table in (days, runs):
                table[pair, first:stop] = table[pair[::-1], first:stop]
            worked[pair, 1:] = hours[days[pair]].cumsum(axis=1)
