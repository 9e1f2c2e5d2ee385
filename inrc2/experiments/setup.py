"""The settings that all runs of an experiment share."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from inrc2 import __version__
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.job import Job
from inrc2.experiments.runs import RunSettings
from inrc2.official.formats import read_instance
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.weekly.budget import nominal_limit


@dataclass(frozen=True)
class Setup:
    """What all runs of a folder share. One of `timeout` and `time_scale` is set."""

    timeout: float | None
    time_scale: float | None
    solver: str | None
    parameters: str | None
    custom: bool = True
    inrc2: str = __version__

    def describe(self) -> str:
        time = (
            f"{self.timeout:g} s a week"
            if self.timeout
            else f"{self.time_scale:g} of the nominal limit"
        )
        solver = self.solver or f"inrc2 {self.inrc2}"
        return f"Solver: {solver}, at {time}, {'with' if self.custom else 'without'} custom files."

    def jobs(self, names: Iterable[str], seeds: Iterable[int], data: Path) -> list[Job]:
        jobs = []
        for name in dict.fromkeys(names):
            files = InstanceName.parse(name).files(data)
            instance = read_instance(*files)
            warn_if_unfinished(instance)
            limit = nominal_limit(len(instance.scenario.nurses))
            timeout = self.timeout or round((self.time_scale or 1) * limit, 6)
            for seed in dict.fromkeys(seeds):
                weekly = [seed] * len(instance.weeks)
                settings = RunSettings(timeout, weekly, self.solver, self.parameters, self.custom)
                jobs.append(Job(name, seed, instance, files[0].suffix.lower(), settings))
        return jobs
