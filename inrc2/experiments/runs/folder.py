"""A run's folder: the Simulator's files, and the inputs and settings to read it again anywhere."""

from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

from inrc2 import __version__
from inrc2._support.files import make_folder, write_whole
from inrc2._support.records import read_record, storable, write_record
from inrc2.errors import InputError
from inrc2.experiments.runs.identity import Code
from inrc2.experiments.runs.machine import describe_machine
from inrc2.official.formats import write
from inrc2.official.formats.io import CODECS, read_solved
from inrc2.official.model import Instance, Roster

HORIZON = -1  # In place of a week's number, for the one search of a plan.


@dataclass(frozen=True)
class RunSettings:
    timeout: float
    seeds: list[int]  # One for each week.
    solver: str | None = None  # A command line, or file.py:function; None is ours.
    parameters: str | None = None  # Ours, as TOML.
    custom: bool = True
    foresight: bool = False  # All weeks were planned at once, and `timeout` is for them all.
    jobs: int = 1
    replay: list[str] | None = None  # For each week: the clock's decisions to follow.
    estimate: str | None = None  # For our solver, as file.py:function.


@dataclass
class RunRecord:
    """`status` is "running", "ok", "infeasible", "overtime" or "failed" (no usable solution)."""

    instance: str
    extension: str
    weeks: int
    settings: RunSettings
    inrc2: str = __version__
    machine: str = field(default_factory=describe_machine)
    status: str = "running"
    note: str = ""
    cpu_seconds: list[float] = field(default_factory=list)  # For each process started.
    weeks_solved: int = 0
    repeatable: bool | None = None  # Known only of our own solver.
    cost: int | None = None
    costs: dict[str, int] = field(default_factory=dict)
    # Version 1 has none of these.
    lower_bound: int | None = None
    code: Code | None = None
    content: str | None = None  # The instance's digest.
    # Since version 3.
    weeks_without_lookahead: int | None = None  # Known only of our own weekly solver.
    official_files: bool | None = None  # By their checksums. Known only in an experiment.


@dataclass(frozen=True)
class RunFolder:
    path: Path
    extension: str

    @classmethod
    def open(cls, path: Path) -> tuple["RunFolder", RunRecord]:
        stored = read_record(path / "run.json", "run", optional=[f.name for f in fields(RunRecord)])
        try:
            stored["settings"]["seeds"] = list(map(int, stored["settings"]["seeds"]))
            stored["settings"] = RunSettings(**stored["settings"])
            stored["code"] = Code(**stored["code"]) if stored.get("code") else None
            record = RunRecord(**stored)
            intact = record.extension in CODECS and record.settings.timeout > 0
            intact &= 0 <= record.weeks_solved <= record.weeks
        except (TypeError, KeyError, ValueError):
            intact = False
        if not intact:
            raise InputError("is damaged: it does not describe a run", path / "run.json")
        return cls(path, record.extension), record

    @classmethod
    def open_solved(cls, path: Path) -> tuple[RunRecord, Instance, list[Roster]]:
        folder, record = cls.open(path)
        if not record.weeks_solved:
            raise InputError(f"holds no solved week. {record.note}".strip(), path)
        return record, *folder.read(record.weeks_solved)

    def save(self, record: RunRecord) -> None:
        stored = asdict(record)
        stored["settings"]["seeds"] = list(map(storable, record.settings.seeds))
        write_record(self.path / "run.json", "run", stored)

    def files(self, weeks: int) -> list[Path]:
        """All that a run of this many weeks may write, its record first."""
        weekly = (self.solution, self.history_after, self.custom, self.console, self.log)
        return [
            self.path / "run.json",
            self.validator_results,
            self.log(HORIZON),
            self.parameters,
            *map(self.input, ["scenario", "history", *(f"week{n}" for n in range(weeks))]),
            *(file(week) for week in range(weeks) for file in weekly),
        ]

    def input(self, name: str) -> Path:
        return self.path / "inputs" / f"{name}{self.extension}"

    @property
    def parameters(self) -> Path:
        return self.path / "inputs" / "parameters.toml"

    def solution(self, week: int) -> Path:
        return self.path / f"sol-week{week}{self.extension}"

    def history_after(self, week: int) -> Path:
        return (
            self.path / f"history-week{week}{self.extension}"
            if week >= 0
            else self.input("history")
        )

    def custom(self, week: int) -> Path:
        return self.path / f"custom-week{week}"

    def console(self, week: int) -> Path:
        return self.path / f"result-week{week}.txt"

    def log(self, week: int) -> Path:
        return self.path / ("search-horizon.json" if week == HORIZON else f"search-week{week}.json")

    @property
    def validator_results(self) -> Path:
        return self.path / "Validator-results.txt"

    def keep_inputs(self, instance: Instance, settings: RunSettings) -> None:
        make_folder(self.path / "inputs")
        write(instance.scenario, self.input("scenario"))
        write(instance.history, self.input("history"))
        for index, week in enumerate(instance.weeks):
            write(week, self.input(f"week{index}"))
        if settings.parameters:
            write_whole(self.parameters, settings.parameters)

    def inputs(self, weeks: int) -> tuple[Path, Path, list[Path]]:
        demand = [self.input(f"week{index}") for index in range(weeks)]
        return self.input("scenario"), self.input("history"), demand

    def read(self, weeks: int) -> tuple[Instance, list[Roster]]:
        """The first `weeks` weeks and their rosters."""
        return read_solved(*self.inputs(weeks), map(self.solution, range(weeks)))

    def clock_decisions(self, weeks: int) -> list[str]:
        """For each week. One that was never reached has none."""
        decisions = []
        for week in range(weeks):
            log = self.read_log(week) or {"repeatable": not self.solution(week).exists()}
            if "clock" not in log and not log["repeatable"]:
                raise InputError(
                    "does not say what the clock decided, so it cannot be replayed", self.log(week)
                )
            decisions.append(str(log.get("clock", "none")))
        return decisions

    def write_log(self, week: int, log: dict[str, Any]) -> None:
        write_record(self.log(week), "search", log)

    def read_log(self, week: int) -> dict[str, Any] | None:
        """What our solver noted about its search."""
        if not self.log(week).exists():
            return None
        log = read_record(
            self.log(week),
            "search",
            "repeatable",
            "interrupted",
            "trace",
            "prices",
            optional=["clock", "lookahead_dropped"],
        )
        try:
            log["trace"] = [(float(share), float(cost)) for share, cost in log["trace"]]
            log["prices"] = {(s, k): list(map(float, days)) for s, k, days in log["prices"]}
        except (TypeError, ValueError):
            log["trace"] = []
        if not log["trace"]:
            raise InputError("is damaged; delete it to report without it", self.log(week))
        return log
