"""Any number of methods, each tested against the first, and all ranked together."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from inrc2._support import late
from inrc2.errors import InputError
from inrc2.experiments.comparing.methods import Design, Method
from inrc2.experiments.comparing.pairwise import SIGNIFICANCE, Comparison, compare_pair, favoured
from inrc2.experiments.ranking import mean_ranks, ranks


@dataclass(frozen=True)
class Standing:
    """One method's row. The first method has no comparison with itself."""

    name: str
    mean_cost: float | None  # None if a run is bad.
    mean_rank: float
    against_first: Comparison | None = None
    holm_p_value: float | None = None

    @property
    def verdict(self) -> str | None:
        """Whether it is "better" or "worse" than the first, if all its figures say the same."""
        if not self.against_first or self.holm_p_value is None:
            return None
        if self.holm_p_value >= SIGNIFICANCE:
            return None
        return {"A": "worse", "B": "better", None: None}[favoured(self.against_first)]


@dataclass(frozen=True)
class MultipleComparison:
    design: Design
    standings: list[Standing]  # In the design's order.
    friedman_p_value: float | None  # The test takes at least three methods.

    @property
    def verdict(self) -> str:
        first, *others = self.standings
        verdicts = [standing.verdict for standing in others]
        return (
            f"Against {first.name}, at the {SIGNIFICANCE:.0%} level after Holm's correction: "
            f"{verdicts.count('better')} better, {verdicts.count('worse')} worse, "
            f"and {verdicts.count(None)} without a verdict."
        )


def compare_many(design: Design) -> MultipleComparison:
    first, *others = methods = design.methods
    if len({method.foresight for method in methods}) > 1:
        knowing = ", ".join(method.name for method in methods if method.foresight)
        raise InputError(f"only {knowing} knew all weeks, so these results share no table")
    if not design.instances:
        raise InputError(f"the results are of different data under {design.other_content[0]}")
    contests = _contests(design)
    rank_of = mean_ranks(contests)
    comparisons = [compare_pair(design, first, method) for method in others]
    corrected = holm([comparison.p_value for comparison in comparisons])
    standings = [Standing(first.name, _mean_cost(first), rank_of[first.name])]
    for method, comparison, p_value in zip(others, comparisons, corrected, strict=True):
        rank = rank_of[method.name]
        standings.append(Standing(method.name, _mean_cost(method), rank, comparison, p_value))
    return MultipleComparison(design, standings, _friedman(contests))


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's (1979) step-down correction, which scipy lacks. A missing test still counts."""
    corrected: list[float | None] = [None] * len(p_values)
    ascending = sorted((p, index) for index, p in enumerate(p_values) if p is not None)
    highest = 0.0
    for smaller_ones, (p_value, index) in enumerate(ascending):
        highest = max(highest, (len(p_values) - smaller_ones) * p_value)
        corrected[index] = min(highest, 1.0)
    return corrected


def _contests(design: Design) -> list[dict[str, float | None]]:
    """Each method's cost on each instance; or, if seeds pair a single one, with each seed."""
    seeds: Sequence[int | None] = design.seeds or [None]
    return [
        {method.name: method.mean(instance, seed) for method in design.methods}
        for instance in design.instances
        for seed in seeds
    ]


def _mean_cost(method: Method) -> float | None:
    means = [method.mean(instance) for instance in method.runs]
    valid = [mean for mean in means if mean is not None]
    return fmean(valid) if len(valid) == len(means) else None


def _friedman(contests: list[dict[str, float | None]]) -> float | None:
    if len(contests[0]) < 3 or len(contests) < 2:
        return None
    if all(len(set(contest.values())) == 1 for contest in contests):
        return 1.0  # The statistic would be 0 / 0.
    by_contest = [list(ranks(contest).values()) for contest in contests]
    by_method = zip(*by_contest, strict=True)
    return float(late.scipy.stats.friedmanchisquare(*by_method).pvalue)
