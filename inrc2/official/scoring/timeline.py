"""Rosters as one line of days for each nurse, and the runs in such a line."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from inrc2.official.model import Assignment, Roster, Scenario

Timeline = list[list[Assignment]]  # A day holds several assignments only if H1 is broken.


def timelines(scenario: Scenario, rosters: Sequence[Roster]) -> dict[str, Timeline]:
    lines: dict[str, Timeline] = {
        nurse.name: [[] for _ in range(7 * len(rosters))] for nurse in scenario.nurses
    }
    for week, roster in enumerate(rosters):
        for row in sorted(roster.assignments, key=lambda row: (row.shift, row.skill)):
            lines[row.nurse][7 * week + row.day].append(row)
    return lines


def working_weekends(line: Timeline) -> int:
    return sum(bool(line[saturday] or line[saturday + 1]) for saturday in range(5, len(line), 7))


@dataclass(frozen=True)
class Run:
    days: range
    length: int  # With the days that it lasted in the history.


def runs(active: Sequence[bool], carried: int) -> Iterator[Run]:
    """The stretches of active days. The history's run comes first, even if Monday ends it."""
    if carried and not active[0]:
        yield Run(range(0), carried)
    start = 0
    for is_active, days in groupby(active):
        stop = start + len(list(days))
        if is_active:
            yield Run(range(start, stop), stop - start + (carried if start == 0 else 0))
        start = stop
