from inrc2.experiments.datasets.published import late_instances
from inrc2.experiments.results import Result, read_results
from inrc2.official.scoring.rules import SOFT_RULES


def outcome(folder):
    rosters = {f.relative_to(folder): f.read_bytes() for f in folder.glob("*/seed-*/sol-*")}
    return [(r.instance, r.seed, r.status, r.costs) for r in read_results(folder)], rosters


def result(name, cost, seed=1, status="ok"):
    costs = dict.fromkeys(SOFT_RULES, 0) | {"S1": cost} if cost else {}
    content = late_instances()[name].content if name in late_instances() else "other"
    return Result(name, seed, status, cost, costs, 3.5, 4.0, 1.25, True, content)
