"""A run's folder: the Simulator's files, and the inputs and settings to read it again anywhere."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from inrc2 import __version__
from inrc2._files import make_folder, read_record, write_record, write_whole
from inrc2.errors import InputError
from inrc2.formats import write
from inrc2.formats.io import CODECS, read_solved
from inrc2.model import Instance, Roster
from inrc2.runs.machine import describe_machine


@dataclass(frozen=True)
class RunSettings:
    timeout: float
    seeds: list[int]  # One for each week.
    solver: str | None = None  # A command line; None is ours.
    parameters: str | None = None  # Ours, as TOML.
    custom: bool = True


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
    cpu_seconds: list[float] = field(default_factory=list)  # For each week started.
    weeks_solved: int = 0
    repeatable: bool | None = None  # Known only of our own solver.
    cost: int | None = None
    costs: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class RunFolder:
    path: Path
    extension: str

    @classmethod
    def open(cls, path: Path) -> tuple["RunFolder", RunRecord]:
        fields = read_record(path / "run.json", "run")
        try:
            fields["settings"] = RunSettings(**fields["settings"])
            record = RunRecord(**fields)
            intact = record.extension in CODECS and record.settings.timeout > 0
            intact &= 0 <= record.weeks_solved <= record.weeks
        except (TypeError, KeyError):
            intact = False
        if not intact:
            raise InputError("is damaged: it does not describe a run", path / "run.json")
        return cls(path, record.extension), record

    def save(self, record: RunRecord) -> None:
        write_record(self.path / "run.json", "run", asdict(record))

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
        return self.path / f"search-week{week}.json"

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

    def read(self, weeks: int) -> tuple[Instance, list[Roster]]:
        """The first `weeks` weeks and their rosters."""
        inputs = [self.input(f"week{index}") for index in range(weeks)]
        solutions = map(self.solution, range(weeks))
        return read_solved(self.input("scenario"), self.input("history"), inputs, solutions)

    def read_log(self, week: int) -> dict[str, Any] | None:
        """What our solver noted about its search."""
        if not self.log(week).exists():
            return None
        log = read_record(self.log(week), "search", "repeatable", "interrupted", "trace", "prices")
        try:
            log["trace"] = [(float(share), float(cost)) for share, cost in log["trace"]]
            log["prices"] = {(s, k): list(map(float, days)) for s, k, days in log["prices"]}
        except (TypeError, ValueError):
            log["trace"] = []
        if not log["trace"]:
            raise InputError("is damaged; delete it to report without it", self.log(week))
        return log
