"""The settings that all runs of an experiment share."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from inrc2 import __version__
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets.official import are_official
from inrc2.experiments.job import Job
from inrc2.experiments.runs import RunSettings
from inrc2.official.formats import read_instance
from inrc2.official.model import Instance
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.planner.static import default_timeout
from inrc2.weekly.budget import nominal_limit


@dataclass(frozen=True)
class Setup:
    """What all runs of a folder share. At most one of `timeout` and `time_scale` is set."""

    timeout: float | None
    time_scale: float | None
    solver: str | None
    parameters: str | None
    custom: bool = True
    inrc2: str = __version__
    foresight: bool = False
    extension: str | None = None  # Of the files that the solver gets. None is the data's own.
    estimate: str | None = None

    @property
    def method(self) -> str | None:
        """The user's own solver or estimate, if any."""
        return self.solver or self.estimate

    def describe(self) -> str:
        if self.foresight:
            time = "its default time"
            if self.timeout:
                time = f"{self.timeout:g} s in all"
            elif self.time_scale:
                time = f"{self.time_scale:g} of all weeks' nominal limits"
            return f"Solver: inrc2 {self.inrc2} plan, with all weeks known, at {time}."
        time = (
            f"{self.timeout:g} s a week"
            if self.timeout
            else f"{self.time_scale:g} of the nominal limit"
        )
        solver = self.solver or f"inrc2 {self.inrc2}"
        if self.estimate:
            solver += f" with the estimate {self.estimate}"
        return f"Solver: {solver}, at {time}, {'with' if self.custom else 'without'} custom files."

    def jobs(self, names: Iterable[str], seeds: Iterable[int], data: Path) -> list[Job]:
        jobs = []
        for name in dict.fromkeys(names):
            parsed = InstanceName.parse(name)
            scenario, history, weeks = parsed.files(data)
            instance = read_instance(scenario, history, weeks)
            official_files = are_official(parsed.dataset, [scenario, history, *weeks])
            warn_if_unfinished(instance)
            timeout = self._timeout(instance)
            for seed in dict.fromkeys(seeds):
                weekly = [seed] * len(instance.weeks)
                settings = RunSettings(
                    timeout,
                    weekly,
                    self.solver,
                    self.parameters,
                    self.custom,
                    self.foresight,
                    estimate=self.estimate,
                )
                extension = self.extension or scenario.suffix.lower()
                jobs.append(Job(name, seed, instance, extension, settings, official_files))
        return jobs

    def _timeout(self, instance: Instance) -> float:
        if self.timeout:
            return self.timeout
        if not self.time_scale:
            return default_timeout(instance)
        weeks = len(instance.weeks) if self.foresight else 1
        return round(self.time_scale * weeks * nominal_limit(len(instance.scenario.nurses)), 6)
