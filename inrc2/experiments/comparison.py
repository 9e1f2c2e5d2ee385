"""Whether two sets of runs really differ."""

from dataclasses import dataclass
from math import exp, log, sqrt
from pathlib import Path
from statistics import fmean, stdev

from inrc2._support import late
from inrc2._support.files import StrPath
from inrc2.errors import InputError, warn
from inrc2.experiments.results import Result, read_results
from inrc2.experiments.summary import Summary

_NEGLIGIBLE = 1  # Percent.
_FEWEST_FOR_EQUAL = 3  # Two pairs agree too easily by chance, as costs are multiples of 5.


@dataclass(frozen=True)
class Comparison:
    """Two sets of runs, paired by instance.

    Gaps are in percent of A, so a negative one means that B is better.

    Attributes
    ----------
    pairs
        Each instance, A's mean cost, B's, and the gap.
    gap
        The geometric mean gap.
    interval
        Its 95% confidence interval.
    troubles
        The runs that were infeasible, overtime or failed.
    unpaired
        Left out, as only one side ran them.
    other_content
        Left out, as the two sides ran different data under these names.
    sample
        The number of pairs behind the interval.
    foresight
        Whether each side knew all weeks.
    """

    pairs: list[tuple[str, float, float, float]]  # Instance, A's mean, B's mean, gap.
    gap: float | None
    interval: tuple[float, float] | None  # 95%
    troubles: list[str]
    unpaired: list[str]
    other_content: list[str]  # Left out: the two sides ran different data under these names.
    sample: int  # The pairs behind the interval.
    foresight: tuple[bool, bool]  # Whether each side knew all weeks.

    @property
    def verdict(self) -> str:
        if len(set(self.foresight)) > 1:
            return f"No verdict: only {'A' if self.foresight[0] else 'B'} knew all weeks."
        if self.troubles:
            return "No verdict: some runs are infeasible, overtime or failed."
        if not self.interval:
            return "No verdict: it takes at least two pairs."
        low, high = self.interval
        if not low <= 0 <= high:
            return "B is better." if high < 0 else "A is better."
        if max(-low, high) <= _NEGLIGIBLE and self.sample >= _FEWEST_FOR_EQUAL:
            return f"No real difference: it is within {_NEGLIGIBLE}% either way."
        return f"No verdict: {self.sample} pairs cannot tell either way. Run more instances."


def compare(a: StrPath, b: StrPath) -> Comparison:
    """Say whether two sets of runs really differ.

    Parameters
    ----------
    a, b
        Folders of `inrc2 bench` or `sweep`, or their results.csv.

    Returns
    -------
    Comparison
        The paired gaps, and a verdict.

    Raises
    ------
    InputError
        If a table cannot be read, or the two have no instance in common.
    """
    return compare_results(read_results(Path(a)), read_results(Path(b)))


def compare_results(first: list[Result], second: list[Result]) -> Comparison:
    """A t interval on log cost ratios. Instances are the sample; of a single one, its seeds are."""
    a, b = (
        {summary.name: summary for summary in Summary(side).instances} for side in (first, second)
    )
    if not (shared := [name for name in a if name in b]):
        raise InputError("the two results have no instance in common")
    other = [name for name in shared if len(a[name].contents | b[name].contents) > 1]
    shared = [name for name in shared if name not in other]
    if unchecked := sum(not (a[name].contents and b[name].contents) for name in shared):
        warn(f"{unchecked} instances are paired by name alone, as their content is not on record")
    troubles = [
        f"{label}: {name}: {side[name].trouble}"
        for label, side in (("A", a), ("B", b))
        for name in shared
        if side[name].trouble
    ]
    means = [(name, a[name].mean, b[name].mean) for name in shared]
    pairs = [
        (n, x, y, _percent(_log_ratio(x, y)))
        for n, x, y in means
        if x is not None and y is not None
    ]
    ratios = [_log_ratio(x, y) for _, x, y, _ in pairs]
    if len(shared) == 1 and pairs:
        by_seed = {run.seed: run.cost or 0 for run in a[shared[0]].runs}
        runs = [run for run in b[shared[0]].runs if run.seed in by_seed]
        ratios = [_log_ratio(by_seed[run.seed], run.cost or 0) for run in runs] or ratios
    interval = None
    if len(ratios) > 1:
        half = (
            float(late.scipy.special.stdtrit(len(ratios) - 1, 0.975))
            * stdev(ratios)
            / sqrt(len(ratios))
        )
        interval = _percent(fmean(ratios) - half), _percent(fmean(ratios) + half)
    gap = _percent(fmean(ratios)) if ratios else None
    unpaired = sorted(a.keys() ^ b.keys())
    foresight = (first[0].foresight, second[0].foresight)
    return Comparison(pairs, gap, interval, troubles, unpaired, other, len(ratios), foresight)


def _log_ratio(a: float, b: float) -> float:
    return log(max(b, 1) / max(a, 1))


def _percent(log_ratio: float) -> float:
    return 100 * (exp(log_ratio) - 1)
