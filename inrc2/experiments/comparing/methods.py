"""A method is anything with costs on instances: a solver, one of its settings, or a team."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import fmean

from inrc2.errors import InputError, warn
from inrc2.experiments.results import Result
from inrc2.experiments.summary import trouble_of


@dataclass(frozen=True)
class Observation:
    """One run. Other people's tables tell less of theirs than ours do."""

    seed: int | None
    status: str
    cost: float | None  # None unless the status is "ok".
    timeout: float | None = None
    content: str | None = None  # The instance's digest.
    official_files: bool | None = None
    costs: dict[str, int] = field(default_factory=dict)  # By soft constraint.
    folder: Path | None = None

    @classmethod
    def of(cls, result: Result, folder: Path | None = None) -> "Observation":
        return cls(
            result.seed,
            result.status,
            result.valid_cost,
            result.timeout,
            result.content,
            result.official_files,
            result.costs,
            folder,
        )


@dataclass(frozen=True)
class Method:
    name: str
    runs: dict[str, list[Observation]]  # By instance.
    foresight: bool = False
    published: bool = False  # One of the competition's, whose costs we carry.
    by_name_only: bool = False  # A plain table, which cannot say what its instances hold.

    def trouble(self, instance: str) -> str:
        return trouble_of([run.status for run in self.runs[instance]])

    def mean(self, instance: str, seed: int | None = None) -> float | None:
        """Over all runs, or over those of one seed. A bad run voids it."""
        costs = [run.cost for run in self.runs[instance] if seed in (None, run.seed)]
        valid = [cost for cost in costs if cost is not None]
        return fmean(valid) if len(valid) == len(costs) else None

    def seeds(self, instance: str) -> set[int]:
        return {run.seed for run in self.runs[instance] if run.seed is not None}


def method_of(name: str, results: Sequence[Result], experiment: Path | None = None) -> Method:
    runs = defaultdict(list)
    for result in sorted(results, key=lambda result: (result.instance, result.seed)):
        folder = experiment / result.instance / f"seed-{result.seed}" if experiment else None
        runs[result.instance].append(Observation.of(result, folder))
    return Method(name, dict(runs), any(result.foresight for result in results))


@dataclass(frozen=True)
class Design:
    """Methods, cut down to the runs that they have in common. All figures come from these."""

    methods: list[Method]
    instances: list[str]
    seeds: list[int]  # If there is just one instance, the seeds that pair its runs.
    unpaired: list[str]
    other_content: list[str]

    @property
    def time_limits(self) -> str | None:
        """Says where the known limits differ."""
        differing = []
        for instance in self.instances:
            names_by_limit: dict[float, dict[str, None]] = defaultdict(dict)
            for method in self.methods:
                name = "the published methods" if method.published else method.name
                for run in method.runs[instance]:
                    if run.timeout:
                        names_by_limit[round(run.timeout, 2)][name] = None
            if len(names_by_limit) > 1:
                limits = [
                    f"{seconds:g} s for {' and '.join(names)}"
                    for seconds, names in names_by_limit.items()
                ]
                differing.append(f"{instance}, with {', but '.join(limits)}")
        if not differing:
            return None
        share = f"{len(differing)} of {len(self.instances)} instances"
        return f"the time limits differ on {share}, such as {differing[0]}"


def common_design(methods: Sequence[Method]) -> Design:
    shared = [name for name in methods[0].runs if all(name in method.runs for method in methods)]
    if not methods[0].runs:
        raise InputError(f"{methods[0].name} holds no result yet")
    if not shared:
        names = ", ".join(method.name for method in methods if not method.published)
        raise InputError(f"the results have no instance in common: {names}")
    own = {name for method in methods if not method.published for name in method.runs}
    unpaired = sorted(own.difference(shared))
    other_content = [name for name in shared if _content_differs(methods, name)]
    instances = [name for name in shared if name not in other_content]
    _warn_of_unchecked(methods, instances)
    methods = [replace(m, runs={name: m.runs[name] for name in instances}) for m in methods]

    seeds = _pairing_seeds(methods, instances[0]) if len(instances) == 1 else []
    if seeds:
        instance = instances[0]
        others = {seed for method in methods for seed in method.seeds(instance)}.difference(seeds)
        if others:
            unpaired.append(f"{instance} seed {', '.join(map(str, sorted(others)))}")
        methods = [_with_seeds(method, instance, seeds) for method in methods]

    design = Design(methods, instances, seeds, unpaired, other_content)
    if design.time_limits:
        warn(design.time_limits)
    return design


def _content_differs(methods: Sequence[Method], instance: str) -> bool:
    runs = [run for method in methods for run in method.runs[instance]]
    digests = {run.content for run in runs if run.content}
    # Of a hidden instance we have no digest, so there the checksums decide.
    needs_official_files = any(m.published and not m.runs[instance][0].content for m in methods)
    is_unofficial = any(run.official_files is False for run in runs)
    return len(digests) > 1 or (needs_official_files and is_unofficial)


def _warn_of_unchecked(methods: Sequence[Method], instances: list[str]) -> None:
    ours = [method for method in methods if not (method.published or method.by_name_only)]
    unchecked = sum(
        not all(any(run.content for run in method.runs[name]) for method in ours)
        for name in instances
    )
    if unchecked and len(methods) > 1:
        warn(f"{unchecked} instances are paired by name alone, as their content is not on record")


def _pairing_seeds(methods: Sequence[Method], instance: str) -> list[int]:
    """There are none if a run is bad, as leaving seeds out must not hide it."""
    shared = set.intersection(*(method.seeds(instance) for method in methods))
    if len(shared) < 2 or any(method.trouble(instance) for method in methods):
        return []
    return sorted(shared)


def _with_seeds(method: Method, instance: str, seeds: list[int]) -> Method:
    kept = [run for run in method.runs[instance] if run.seed in seeds]
    return replace(method, runs={instance: kept})
