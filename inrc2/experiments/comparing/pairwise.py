"""Whether two sets of runs really differ."""

from dataclasses import dataclass
from math import exp, log, sqrt
from pathlib import Path
from statistics import fmean, stdev

from inrc2._support import late
from inrc2._support.files import StrPath
from inrc2.experiments.comparing.methods import Design, Method, common_design, method_of
from inrc2.experiments.comparing.sources import read_method
from inrc2.experiments.ranking import ranks
from inrc2.experiments.results import Result

SIGNIFICANCE = 0.05
FEWEST_FOR_WILCOXON = 6  # With fewer unequal pairs, its p-value cannot fall below 0.05.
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
    wins, ties, losses
        The pairs in which B costs less than A, the same, or more. A bad run loses to any cost.
    p_value
        Of Wilcoxon's two-sided signed-rank test on the pairs' log ratios. None if a run is bad,
        or if only one side knew all weeks.
    """

    pairs: list[tuple[str, float, float, float]]  # Instance, A's mean, B's mean, gap.
    gap: float | None
    interval: tuple[float, float] | None  # 95%
    troubles: list[str]
    unpaired: list[str]
    other_content: list[str]  # Left out: the two sides ran different data under these names.
    sample: int  # The pairs behind the interval.
    foresight: tuple[bool, bool]  # Whether each side knew all weeks.
    wins: int = 0
    ties: int = 0
    losses: int = 0
    p_value: float | None = None

    @property
    def verdict(self) -> str:
        if len(set(self.foresight)) > 1:
            return f"No verdict: only {'A' if self.foresight[0] else 'B'} knew all weeks."
        if self.troubles:
            return "No verdict: some runs are infeasible, overtime or failed."
        if not self.interval:
            return "No verdict: it takes at least two pairs."
        low, high = self.interval
        testable = self.wins + self.losses >= FEWEST_FOR_WILCOXON
        significant = self.p_value is not None and self.p_value < SIGNIFICANCE
        disagreement = "No verdict: the interval, the wins and Wilcoxon's test do not all agree."
        if not low <= 0 <= high:
            if testable and not (significant and favoured(self)):
                return disagreement
            return "B is better." if high < 0 else "A is better."
        if max(-low, high) <= _NEGLIGIBLE and self.sample >= _FEWEST_FOR_EQUAL:
            return f"No real difference: it is within {_NEGLIGIBLE}% either way."
        if significant:
            return disagreement
        return f"No verdict: {self.sample} pairs cannot tell either way. Run more instances."


def favoured(comparison: Comparison) -> str | None:
    """The side, A or B, that both the gap and the wins speak for."""
    gap, lead = comparison.gap or 0, comparison.wins - comparison.losses
    if gap < 0 and lead > 0:
        return "B"
    return "A" if gap > 0 and lead < 0 else None


def compare(a: StrPath, b: StrPath) -> Comparison:
    """Say whether two sets of runs really differ.

    Parameters
    ----------
    a, b
        Folders of `inrc2 bench`, `sweep` or `simulate`; or CSV files of instance, seed and cost.

    Returns
    -------
    Comparison
        The paired gaps, and a verdict.

    Raises
    ------
    InputError
        If a table cannot be read, or the two have no instance in common.
    """
    design = common_design([read_method("A", Path(a)), read_method("B", Path(b))])
    return compare_pair(design, *design.methods)


def compare_results(first: list[Result], second: list[Result]) -> Comparison:
    design = common_design([method_of("A", first), method_of("B", second)])
    return compare_pair(design, *design.methods)


def compare_pair(design: Design, a: Method, b: Method) -> Comparison:
    """Instances are the sample; of a single one, its seeds are."""
    troubles = [
        f"{label}: {name}: {side.trouble(name)}"
        for label, side in (("A", a), ("B", b))
        for name in design.instances
        if side.trouble(name)
    ]
    means = [(name, a.mean(name), b.mean(name)) for name in design.instances]
    pairs = [
        (name, x, y, _percent(_log_ratio(x, y)))
        for name, x, y in means
        if x is not None and y is not None
    ]
    if design.seeds:
        (instance,) = design.instances
        matches = [(a.mean(instance, seed), b.mean(instance, seed)) for seed in design.seeds]
    else:
        matches = [(x, y) for _, x, y in means]
    sample = [(x, y) for x, y in matches if x is not None and y is not None]
    ratios = [_log_ratio(x, y) for x, y in sample]

    gap = interval = p_value = None
    if pairs:
        # The gap and its interval's centre come from the table's rows, so they cannot oppose it.
        centre = fmean(_log_ratio(x, y) for _, x, y, _ in pairs)
        gap = _percent(centre)
        if len(ratios) > 1:
            half = _half_interval(ratios)
            interval = _percent(centre - half), _percent(centre + half)
        if not troubles and a.foresight == b.foresight:
            p_value = _wilcoxon(ratios)
    ranked = [ranks({"A": x, "B": y}) for x, y in matches]
    wins = sum(rank["B"] < rank["A"] for rank in ranked)
    losses = sum(rank["B"] > rank["A"] for rank in ranked)
    return Comparison(
        pairs,
        gap,
        interval,
        troubles,
        design.unpaired,
        design.other_content,
        len(sample),
        (a.foresight, b.foresight),
        wins,
        len(matches) - wins - losses,
        losses,
        p_value,
    )


def _half_interval(ratios: list[float]) -> float:
    """Half the width of the 95% t interval of their mean."""
    quantile = float(late.scipy.special.stdtrit(len(ratios) - 1, 1 - SIGNIFICANCE / 2))
    return quantile * stdev(ratios) / sqrt(len(ratios))


def _wilcoxon(ratios: list[float]) -> float:
    # Rounded, so that equal ratios tie. Wilcoxon's rule leaves the zeros out.
    differences = [round(ratio, 12) for ratio in ratios if round(ratio, 12)]
    if not differences:
        return 1.0
    return float(late.scipy.stats.wilcoxon(differences).pvalue)


def _log_ratio(a: float, b: float) -> float:
    return log(max(b, 1) / max(a, 1))


def _percent(log_ratio: float) -> float:
    return 100 * (exp(log_ratio) - 1)
