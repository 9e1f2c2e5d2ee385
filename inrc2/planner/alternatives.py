"""Several rosters that really differ, for a planner to choose from.

The first is the usual plan. Each further one is planned as if one of the first's dearest rules
mattered more. All are scored by the ward's true weights.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from inrc2.official.model import checks
from inrc2.planner.evaluation import Verdict
from inrc2.planner.model import Grid, Rule, WardModel
from inrc2.planner.planning import default_seconds, plan_ward
from inrc2.planner.results import WardResult, public_ward
from inrc2.planner.rules.cover import EXTRA, IDEAL, MAXIMUM, Cover
from inrc2.planner.running import Options
from inrc2.planner.shortage import explained

MOST_ALTERNATIVES = 5
_EMPHASIS = 5
_LEAST_DIFFERENCE = 0.05  # The share of cells in which any two differ.


def alternatives_of(ward: WardModel, count: int, options: Options) -> list[WardResult]:
    """There may be fewer. None breaks more of the hard rules than the first."""
    checks.count(count, "the number of alternatives", low=1, high=MOST_ALTERNATIVES)
    timeout = count * default_seconds(ward) if options.timeout is None else options.timeout
    checks.seconds(timeout)

    def report(number: int, share: float, cost: float | None) -> None:
        if options.on_progress:
            options.on_progress((number + share) / count, None if number else cost)

    def options_for(number: int) -> Options:
        return replace(
            options,
            timeout=timeout / count,
            seed=options.seed + number,
            used=0 if number else options.used,
            on_progress=partial(report, number),
        )

    results = [first := plan_ward(ward, options_for(0))]
    dearest = list(first.score.costs)
    for number in range(1, count):
        if options.stop and options.stop():
            break
        rules = tuple(_emphasised(rule, dearest[number - 1 : number]) for rule in ward.rules)
        found = plan_ward(replace(ward, rules=rules), options_for(number))
        score = explained(ward, found.roster)
        is_new = all(
            _share_changed(found.roster, other.roster) >= _LEAST_DIFFERENCE for other in results
        )
        if is_new and _hard_amount(score) <= _hard_amount(first.score):
            results.append(
                replace(found, ward=public_ward(ward), score=score, trace=[], lower_bound=None)
            )
    return results


def strengths(scores: Sequence[Verdict], place: int) -> list[str]:
    """The rules on which that roster costs least of all, and less than some other."""
    rules = dict.fromkeys(rule for score in scores for rule in score.costs)
    costs = {rule: [score.costs.get(rule, 0) for score in scores] for rule in rules}
    return [rule for rule, each in costs.items() if each[place] == min(each) < max(each)]


def _emphasised(rule: Rule, names: Sequence[str]) -> Rule:
    def times(name: str) -> float:
        return _EMPHASIS if name in names else 1

    rule = replace(rule, weight=rule.weight * times(rule.name))
    if not isinstance(rule, Cover):
        return rule
    needs = {
        place: need._replace(under=need.under * times(IDEAL), over=need.over * times(EXTRA))
        for place, need in rule.needs.items()
    }
    return replace(
        rule,
        needs=needs,
        extra_weight=rule.extra_weight * times(EXTRA),
        maximum_weight=rule.maximum_weight * times(MAXIMUM),
    )


def _share_changed(first: Grid, second: Grid) -> float:
    cells = [pair for name in first for pair in zip(first[name], second[name], strict=True)]
    return sum(own != other for own, other in cells) / len(cells)


def _hard_amount(score: Verdict) -> float:
    return sum(violation.amount for violation in score.breaches if violation.binding)
