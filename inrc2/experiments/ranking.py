"""The competition's ranking."""

from collections.abc import Mapping, Sequence
from math import inf
from statistics import fmean


def ranks(costs: Mapping[str, float | None]) -> dict[str, float]:
    """Ties share their mean rank. None, an infeasible run, comes last."""
    values = {name: inf if cost is None else cost for name, cost in costs.items()}
    ordered = sorted(values.values())
    # The first of some equals has the rank index + 1, and each further one adds a half to the mean.
    return {
        name: ordered.index(value) + (ordered.count(value) + 1) / 2
        for name, value in values.items()
    }


def mean_ranks(contests: Sequence[Mapping[str, float | None]]) -> dict[str, float]:
    """The winner comes first."""
    each = list(map(ranks, contests))
    means = {name: fmean(contest[name] for contest in each) for name in contests[0]}
    return dict(sorted(means.items(), key=lambda item: item[1]))
