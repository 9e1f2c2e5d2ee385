"""The numbers behind the plots."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import numpy as np

from inrc2._support.arrays import Floats
from inrc2.experiments.comparing.methods import Design, Method
from inrc2.experiments.datasets.published import official_best
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.runs.folder import HORIZON
from inrc2.official.scoring import score
from inrc2.official.scoring.rules import SOFT_RULES

_POINTS_ON_A_CURVE = 201


def reference_costs(design: Design) -> tuple[str, dict[str, float]]:
    """What the gaps are measured against, in words and for each instance."""
    foresight = design.methods[0].foresight
    published, found = {}, {}
    for instance in design.instances:
        runs = [run for method in design.methods for run in method.runs[instance]]
        contents = {run.content for run in runs if run.content}
        official_files = all(run.official_files is not False for run in runs)
        if best := official_best(instance, contents, official_files, foresight):
            published[instance] = float(best)
        found[instance] = max(min((r.cost for r in runs if r.cost is not None), default=1), 1)
    if len(published) == len(design.instances):
        return "the record" if foresight else "the best of 2015", published
    return "the best of these runs", found


def sound_instances(design: Design) -> list[str]:
    """Those without a bad run, so that all methods' means are over the same instances."""
    return [i for i in design.instances if not any(m.trouble(i) for m in design.methods)]


def cost_by_constraint(method: Method, instances: list[str]) -> list[float]:
    """The mean of S1 to S7. It is empty if the method's table does not have them."""
    if not instances or not all(run.costs for name in instances for run in method.runs[name]):
        return []
    return [
        fmean(fmean(run.costs[rule] for run in method.runs[name]) for name in instances)
        for rule in SOFT_RULES
    ]


def cost_by_week(method: Method, instances: list[str]) -> dict[int, Floats]:
    """For each length of horizon, the mean cost of each week."""
    if not _has_folders(method, instances):
        return {}
    by_length = defaultdict(list)
    for instance in instances:
        mean = np.mean([_weekly_costs(folder) for folder in _folders(method, [instance])], axis=0)
        by_length[len(mean)].append(mean)
    return {weeks: np.mean(means, axis=0) for weeks, means in sorted(by_length.items())}


def _weekly_costs(folder: Path) -> Floats:
    """S1 to S5, as S6 and S7 have no week. A violation belongs to the week of its last day."""
    _, instance, rosters = RunFolder.open_solved(folder)
    costs = np.zeros(len(rosters))
    for violation in score(instance, rosters).violations:
        if violation.rule not in ("S6", "S7"):
            costs[max(violation.days, default=0) // 7] += violation.cost
    return costs


def convergence(method: Method, instances: list[str]) -> tuple[Floats, Floats] | None:
    """Work since the first roster, and the searches' mean objective above their final one.

    Work is a share of the work limit. It is not counted from the week's start, because the
    look-ahead comes first and takes a different share each time.
    """
    if not _has_folders(method, instances):
        return None
    folders = _folders(method, instances)
    traces = [np.array(trace) for folder in folders for trace in _traces(folder) if trace]
    if not traces:
        return None
    longest = max(trace[-1, 0] - trace[0, 0] for trace in traces)
    work = np.linspace(0, longest, _POINTS_ON_A_CURVE)
    return work, np.mean([_excess(trace, work) for trace in traces], axis=0)


def _traces(path: Path) -> Iterator[list[tuple[float, float]]]:
    folder, record = RunFolder.open(path)
    for week in [HORIZON] if record.settings.foresight else range(record.weeks_solved):
        if log := folder.read_log(week):
            yield log["trace"]


def _excess(trace: Floats, work: Floats) -> Floats:
    shares, objectives = trace.T
    latest = np.searchsorted(shares - shares[0], work, side="right") - 1
    excess: Floats = objectives[latest] - objectives[-1]
    return excess


def _folders(method: Method, instances: list[str]) -> list[Path]:
    folders = [run.folder for instance in instances for run in method.runs[instance]]
    return [folder for folder in folders if folder and (folder / "run.json").exists()]


def _has_folders(method: Method, instances: list[str]) -> bool:
    runs = sum(len(method.runs[instance]) for instance in instances)
    return 0 < runs == len(_folders(method, instances))
