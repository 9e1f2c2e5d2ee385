"""The published costs on the competition's instances. docs/sources.md gives their sources."""

from dataclasses import dataclass
from functools import cache

from inrc2._support.records import read_record
from inrc2.experiments.datasets.names import bundled


@dataclass(frozen=True)
class Published:
    """Of one of the 28 Late instances."""

    submitted: dict[str, int]  # By team.
    listed_2017: int  # The best week-by-week cost that was known then.
    thesis: int
    foresight_bound: int
    foresight_best: int
    foresight_lp: float | None
    foresight_record: int
    content: str  # The official instance's digest.

    @property
    def best(self) -> int:
        return min(self.submitted.values())

    def gap(self, cost: float) -> float:
        """In percent of the best cost of 2015."""
        return 100 * (cost / self.best - 1)

    def strict_gap(self, cost: float) -> float:
        """In percent of the lower of the best of 2015 and the cost listed in 2017."""
        return 100 * (cost / min(self.best, self.listed_2017) - 1)

    def record_gap(self, cost: float) -> float:
        """In percent of the best cost that is known with all weeks known."""
        return 100 * (cost / self.foresight_record - 1)


@dataclass(frozen=True)
class PublishedHidden:
    """Of one of the 60 hidden instances."""

    best: int  # Of the finalists' runs in 2015.
    median: float
    mischek_musliu: int
    inrc2: int  # At 5% of the limit.

    def gap(self, cost: float) -> float:
        """In percent of the best cost of 2015."""
        return 100 * (cost / self.best - 1)


@cache
def late_instances() -> dict[str, Published]:
    record = read_record(bundled("late.json"), "published", "teams", "instances")
    return {
        name: Published(
            **row | {"submitted": dict(zip(record["teams"], row["submitted"], strict=True))}
        )
        for name, row in record["instances"].items()
    }


@cache
def hidden_instances() -> dict[str, PublishedHidden]:
    record = read_record(bundled("hidden.json"), "published", "instances")
    return {name: PublishedHidden(**row) for name, row in record["instances"].items()}


def late_instance(name: str, contents: set[str]) -> Published | None:
    """None too if other data, with other digests, only borrow a Late instance's name."""
    known = late_instances().get(name)
    return known if known and contents <= {known.content} else None


def official_best(
    name: str, contents: set[str], official_files: bool, foresight: bool
) -> int | None:
    """The record with all weeks known if they are, and else the best cost of 2015."""
    if late := late_instance(name, contents):
        return late.foresight_record if foresight else late.best
    hidden = hidden_instances().get(name)
    return hidden.best if hidden and official_files and not foresight else None
