"""Methods from our folders and tables, from other people's tables, and from the literature."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from pathlib import Path

from inrc2._support.files import read_text
from inrc2._support.spreadsheet import CsvRow, read_rows
from inrc2.errors import InputError, quoted, suggestion, warn
from inrc2.experiments.comparing.methods import Method, Observation, method_of
from inrc2.experiments.datasets.published import hidden_instances, late_instances
from inrc2.experiments.results import Result, read_results, read_seed
from inrc2.experiments.runs import RunFolder
from inrc2.weekly.budget import nominal_limit

_BAD_RUNS = ("infeasible", "overtime", "failed")


def is_run(path: Path) -> bool:
    return (path / "run.json").exists() and not (path / "results.csv").exists()


def read_method(name: str, path: Path) -> Method:
    """From an experiment's or a run's folder, from results.csv, or from a plain table."""
    if is_run(path):
        result = Result.of(RunFolder.open(path)[1])
        return Method(name, {result.instance: [Observation.of(result, path)]}, result.foresight)
    table = path / "results.csv" if path.is_dir() else path
    if re.search(r"(?i)format[ _-]version", read_text(table)):
        return method_of(name, read_results(table), table.parent)
    return _read_plain_table(name, table)


def _read_plain_table(name: str, path: Path) -> Method:
    rows = read_rows(path, ["instance", "cost"], ["seed", "timeout", "foresight"])
    runs = defaultdict(list)
    for row in rows:
        runs[row.name("instance")].append(_observation(row))
    for (instance, seed), count in Counter(
        (r.get("instance"), r.get("seed")) for r in rows
    ).items():
        if seed and count > 1:
            warn(f"lists seed {seed} of {instance} {count} times, and each counts as a run", path)
    foresight = rows[0].flag("foresight")
    for row in rows:
        if row.flag("foresight") != foresight:
            raise row.error("mixes results with all weeks known and week-by-week ones; split it")
    return Method(name, dict(sorted(runs.items())), foresight, by_name_only=True)


def _observation(row: CsvRow) -> Observation:
    seed = read_seed(row) if row.get("seed") else None
    timeout = row.number("timeout") if row.get("timeout") else None
    if (status := row.get("cost").lower()) in _BAD_RUNS:
        return Observation(seed, status, None, timeout)
    if not row.get("cost"):
        raise row.error(f"cost is empty; for a run without one, write {' or '.join(_BAD_RUNS)}")
    return Observation(seed, "ok", row.number("cost"), timeout)


def published_methods(names: Sequence[str], instances: Collection[str]) -> list[Method]:
    """The name "all" stands for each one that has a cost on any of these instances."""
    known = {method.name.casefold(): method for method in _all_published()}
    chosen: dict[str, Method] = {}
    for name in names:
        if name.casefold() != "all" and name.casefold() not in known:
            hint = suggestion(name, [method.name for method in known.values()])
            raise InputError(f"unknown team {quoted(name)}{hint or '; write all to see them'}")
        wanted = known.values() if name.casefold() == "all" else [known[name.casefold()]]
        relevant = {m.name: m for m in wanted if not m.runs.keys().isdisjoint(instances)}
        if not relevant:
            raise InputError(
                f"--teams {quoted(name)} has no cost on these instances; the teams' costs are of "
                "`inrc2 bench late`, and the finalists' of `inrc2 bench hidden`"
            )
        chosen |= relevant
    return list(chosen.values())


def _all_published() -> list[Method]:
    runs: dict[str, dict[str, list[Observation]]] = defaultdict(dict)

    def add(method: str, instance: str, cost: float, content: str | None = None) -> None:
        nurses = int(instance[1:4])
        runs[method][instance] = [Observation(None, "ok", cost, nominal_limit(nurses), content)]

    for instance, late in late_instances().items():
        for team, cost in late.submitted.items():
            add(team, instance, cost, late.content)
    for instance, hidden in hidden_instances().items():
        add("Finalists' best", instance, hidden.best)
        add("Finalists' median", instance, hidden.median)
        add("Mischek and Musliu", instance, hidden.mischek_musliu)
    return [Method(name, by_instance, published=True) for name, by_instance in runs.items()]
