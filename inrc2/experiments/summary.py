"""What a set of runs comes to. A bad run is never averaged away: it voids the means it is in."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean, stdev

from inrc2.experiments.datasets.published import (
    Published,
    PublishedHidden,
    hidden_instances,
    late_instance,
    late_instances,
    official_best,
)
from inrc2.experiments.ranking import mean_ranks
from inrc2.experiments.results import Result
from inrc2.official.scoring.rules import SOFT_RULES
from inrc2.weekly.budget import LOOKAHEAD_DROPPED

US = "this solver"
_HIDDEN_TITLES = ("median 2015", "Mischek 2019", "inrc2 at 5%")


def trouble_of(statuses: list[str]) -> str:
    """Describes the bad runs among those of one instance. It is empty if there are none."""
    counts = Counter(status for status in statuses if status != "ok")
    if len(statuses) == 1:
        return "".join(counts)
    return ", ".join(f"{n} of {len(statuses)} {status}" for status, n in counts.items())


@dataclass(frozen=True)
class InstanceSummary:
    name: str
    runs: list[Result]

    @property
    def contents(self) -> set[str]:
        return {run.content for run in self.runs if run.content}

    @property
    def published(self) -> Published | None:
        return late_instance(self.name, self.contents)

    @property
    def hidden(self) -> PublishedHidden | None:
        """We never load these instances, so we know only their files' checksums, and no digest."""
        if any(run.official_files is False for run in self.runs):
            return None
        return hidden_instances().get(self.name)

    @property
    def costs(self) -> list[int]:
        return [run.valid_cost for run in self.runs if run.valid_cost is not None]

    @property
    def trouble(self) -> str:
        return trouble_of([run.status for run in self.runs])

    @property
    def mean(self) -> float | None:
        return None if self.trouble else fmean(self.costs)

    @property
    def deviation(self) -> float | None:
        return round(stdev(self.costs), 1) if len(self.runs) > 1 and not self.trouble else None

    @property
    def gap(self) -> float | None:
        """To the record with all weeks known if they were, and else to the best of 2015."""
        official_files = all(run.official_files is not False for run in self.runs)
        best = official_best(self.name, self.contents, official_files, self.runs[0].foresight)
        return None if self.mean is None or best is None else 100 * (self.mean / best - 1)

    @property
    def contests(self) -> list[dict[str, float | None]]:
        teams = self.published.submitted if self.published else {}
        return [{US: run.valid_cost, **teams} for run in self.runs if teams and not run.foresight]


def _rounded(value: float | None, digits: int = 1) -> float | None:
    if value is None:
        return None
    return int(value) if value == int(value) else round(value, digits)


class Summary:
    def __init__(self, results: list[Result]) -> None:
        self.results = sorted(results, key=lambda result: (result.instance, result.seed))
        self.instances = [
            InstanceSummary(name, list(runs))
            for name, runs in groupby(self.results, key=lambda result: result.instance)
        ]
        self.late = [instance for instance in self.instances if instance.published]
        self.foresight = any(result.foresight for result in results)
        # For the hidden instances, we list no costs with all weeks known.
        weekly = [] if self.foresight else self.instances
        self.hidden = [instance for instance in weekly if instance.hidden]

    @property
    def ranking(self) -> dict[str, float]:
        """Each run is ranked on its own against the 15 teams, and each instance weighs the same."""
        each = [mean_ranks(instance.contests) for instance in self.late if instance.contests]
        means = {name: fmean(ranks[name] for ranks in each) for name in (each[0] if each else ())}
        return dict(sorted(means.items(), key=lambda item: item[1]))

    @property
    def best_seeds(self) -> "Summary | None":
        """Each instance's best run, as the teams of 2015 sent theirs. None with one seed each."""
        if len(self.results) == len(self.instances):
            return None
        return Summary(
            [
                min(instance.runs, key=lambda run: (run.valid_cost is None, run.cost or 0))
                for instance in self.instances
            ]
        )

    def bench_table(self) -> list[list[object]]:
        titles = ["cost", "best 2015", "gap %", "thesis", "published bound", *SOFT_RULES, "rank"]
        if self.foresight:
            titles = ["cost, all weeks known", "record", "gap %", "published bound", *SOFT_RULES]
        if self.hidden and not self.late:
            titles = ["cost", "best 2015", "gap %", *_HIDDEN_TITLES, *SOFT_RULES]
        if self.best_seeds:
            titles += ["deviation", "best seed's cost"]
        rows: list[list[object]] = [["instance", *titles]]
        for instance in self.instances:
            cells: dict[str, object] = {titles[0]: instance.trouble or _rounded(instance.mean)}
            if not instance.trouble:
                cells |= {
                    r: round(fmean(run.costs[r] for run in instance.runs)) for r in SOFT_RULES
                }
            if known := instance.published:
                cells |= {"best 2015": known.best, "thesis": known.thesis}
                cells |= {
                    "record": known.foresight_record,
                    "published bound": known.foresight_bound,
                }
            if hidden := instance.hidden:
                cells["best 2015"] = hidden.best
                others = hidden.median, hidden.mischek_musliu, hidden.inrc2
                cells |= dict(zip(_HIDDEN_TITLES, others, strict=True))
            cells["gap %"] = None if instance.gap is None else round(instance.gap, 1)
            cells |= {
                "deviation": instance.deviation,
                "best seed's cost": min(instance.costs, default=None),
            }
            if instance.contests:
                cells["rank"] = _rounded(mean_ranks(instance.contests)[US], 2)
            rows.append([instance.name, *map(cells.get, titles)])
        return rows

    def sweep_table(self) -> list[list[object]]:
        rows: list[list[object]] = [["instance", "runs", "best", "best seed", "mean", "deviation"]]
        if self.foresight:
            rows[0][2] = "best, all weeks known"
        for instance in self.instances:
            best = min(instance.costs, default=None)
            seed = next(
                (r.seed for r in instance.runs if best is not None and r.valid_cost == best), None
            )
            rows.append(
                [
                    instance.name,
                    len(instance.runs),
                    best,
                    seed,
                    instance.trouble or _rounded(instance.mean),
                    instance.deviation,
                ]
            )
        return rows

    def verdict(self) -> list[str]:
        counts = Counter(result.status for result in self.results)
        bad = ", ".join(f"{counts[kind]} {kind}" for kind in ("infeasible", "overtime", "failed"))
        lines = [f"Runs: {len(self.results)}, of which {bad}."]
        if self.foresight:
            lines.append("All weeks were known, so these are no results of the competition.")
        if guarded := sum(result.repeatable is False for result in self.results):
            lines.append(
                f"The time limit ended {guarded} of them before the work limit, "
                "and those may not repeat."
            )
        if dropped := sum(bool(result.weeks_without_lookahead) for result in self.results):
            lines.append(f"In some weeks of {dropped} of them, {LOOKAHEAD_DROPPED}.")
        if len({result.code for result in self.results}) > 1:
            lines.append("These runs are of different code.")
        lines += [
            f"{instance.name} differs from the official instance, so no published cost applies."
            for instance in self.instances
            if instance.name in late_instances() and not instance.published
        ]
        if unofficial := sum(i.name in hidden_instances() and not i.hidden for i in self.instances):
            lines.append(
                f"{unofficial} hidden instances were not read from the official text files, "
                "by their checksums, so no published cost applies to them."
            )
        lines += self.standing()
        if (self.late or self.hidden) and (best := self.best_seeds):
            label = "With only the best seed of each instance"
            lines += [f"{label}: {line[0].lower()}{line[1:]}" for line in best.standing()]
        return lines

    def standing(self) -> list[str]:
        return self._late_standing() + self._hidden_standing()

    def _hidden_standing(self) -> list[str]:
        if not self.hidden:
            return []
        gaps = [instance.gap for instance in self.hidden if instance.gap is not None]
        won = f"Hidden instances won: {sum(gap < 0 for gap in gaps)} of {len(self.hidden)}."
        if bad := len(self.hidden) - len(gaps):
            return [f"No mean gap: {bad} of the hidden instances had a bad run.", won]
        return [f"Mean gap to the finalists' best of 2015: {fmean(gaps):+.2f}%.", won]

    def _late_standing(self) -> list[str]:
        if not self.late:
            return []
        lines = []
        gaps = [instance.gap for instance in self.late if instance.gap is not None]
        if len(gaps) == len(self.late):
            target = "the records with all weeks known" if self.foresight else "the best of 2015"
            lines.append(f"Mean gap to {target}: {fmean(gaps):+.2f}%.")
        else:
            lines.append(
                f"No mean gap: {len(self.late) - len(gaps)} of the instances had a bad run."
            )
        if self.foresight:
            matched, beaten = sum(gap == 0 for gap in gaps), sum(gap < 0 for gap in gaps)
            return [*lines, f"Records matched: {matched} of {len(self.late)}. Beaten: {beaten}."]
        lines.append(f"Instances won: {sum(gap < 0 for gap in gaps)} of {len(self.late)}.")
        strict = [
            instance.published.strict_gap(instance.mean)
            for instance in self.late
            if instance.published and instance.mean is not None
        ]
        if len(strict) == len(self.late):
            lines.append(
                f"Against the lower of that and the best listed in 2017: {fmean(strict):+.2f}%, "
                f"with {sum(gap < 0 for gap in strict)} won."
            )
        ranking = self.ranking
        place = 1 + sum(rank < ranking[US] for rank in ranking.values())
        rival = next(name for name in ranking if name != US)
        lines.append(
            f"Mean rank: {ranking[US]:.2f}, place {place} of {len(ranking)} "
            f"(the best team of 2015, {rival}: {ranking[rival]:.2f})."
        )
        return lines
