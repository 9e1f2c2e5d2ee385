"""A folder of runs with equal settings, which can be killed and resumed at any moment."""

import fcntl
import hashlib
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from inrc2 import __version__
from inrc2._files import json_text, make_folder, read_record, write_record, write_whole, writing
from inrc2.budget import nominal_limit
from inrc2.datasets import InstanceName
from inrc2.errors import InputError
from inrc2.experiments.job import Files, Job
from inrc2.experiments.results import Result, write_results
from inrc2.experiments.workers import run_jobs
from inrc2.formats import read_instance
from inrc2.formats.documents import to_plain
from inrc2.model import Instance
from inrc2.runs import RunFolder, RunSettings
from inrc2.runs.machine import describe_machine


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
            limit = nominal_limit(len(instance.scenario.nurses))
            timeout = self.timeout or round((self.time_scale or 1) * limit, 6)
            for seed in dict.fromkeys(seeds):
                weekly = [seed] * len(instance.weeks)
                settings = RunSettings(timeout, weekly, self.solver, self.parameters, self.custom)
                jobs.append(Job(name, seed, instance, files[0].suffix.lower(), settings))
        return jobs


class Experiment:
    """A run's folder appears whole or not at all, and results.csv is derived from the folders."""

    def __init__(self, path: Path, setup: Setup, jobs: list[Job]) -> None:
        self.path, self.setup, self._jobs = path, setup, jobs
        make_folder(path)
        with self._lock():
            self._register()
            runs = (RunFolder.open(file.parent)[1] for file in path.glob("[!.]*/seed-*/run.json"))
            self._results = {(r.instance, r.seed): r for r in map(Result.of, runs)}

    @property
    def results(self) -> list[Result]:
        return [self._results[key] for key in sorted(self._results)]

    @property
    def pending(self) -> list[Job]:
        """A run whose solver crashed is tried again. An infeasible or overtime one is a result."""
        done = {key for key, result in self._results.items() if result.status != "failed"}
        return [job for job in self._jobs if (job.name, job.seed) not in done]

    def run(
        self, at_a_time: int, scheduler: str | None, on_result: Callable[[Job, Result, str], object]
    ) -> None:
        with self._lock(), closing(run_jobs(self.pending, at_a_time, scheduler)) as finished:
            write_results(self.path / "results.csv", self.results)
            for job, files in finished:
                _, record = RunFolder.open(self._store(job, files))
                result = self._results[job.name, job.seed] = Result.of(record)
                write_results(self.path / "results.csv", self.results)
                on_result(job, result, record.note)

    def _register(self) -> None:
        file, setup = self.path / "experiment.json", asdict(self.setup)
        instances = {
            name: _fingerprint(i) for name, i in {j.name: j.instance for j in self._jobs}.items()
        }
        record: dict[str, Any] = {"setup": setup, "machine": describe_machine(), "instances": {}}
        if file.exists():
            record = read_experiment(self.path)
        elif (self.path / "results.csv").exists() or any(self.path.glob("*/seed-*")):
            raise InputError(
                "holds results of unknown settings; choose another --outDir", self.path
            )
        stored = record["setup"] | record["instances"]
        for key, now in (setup | instances).items():
            if (before := stored.get(key, now)) != now:
                change = (
                    "" if key not in setup or key == "parameters" else f" ({before}, now {now})"
                )
                cause = f"holds results with a different {key}{change}; choose another --outDir"
                raise InputError(cause, self.path)
        write_record(file, "experiment", record | {"instances": record["instances"] | instances})

    def _store(self, job: Job, files: Files) -> Path:
        draft, target = self.path / ".incoming", self.path / job.name / f"seed-{job.seed}"
        shutil.rmtree(draft, ignore_errors=True)
        for name, content in files.items():
            make_folder((draft / name).parent)
            write_whole(draft / name, content)
        make_folder(target.parent)
        shutil.rmtree(target, ignore_errors=True)  # Only ever a failed run.
        with writing(target):
            draft.rename(target)
        return target

    @contextmanager
    def _lock(self) -> Iterator[None]:
        with writing(self.path):
            file = (self.path / ".lock").open("w")
        with file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError("is in use by another inrc2 command", self.path) from None
            except OSError:
                pass  # Some cluster file systems have no locks.
            yield


def read_experiment(path: Path) -> dict[str, Any]:
    record = read_record(path / "experiment.json", "experiment", "setup", "machine", "instances")
    try:
        Setup(**record["setup"])
        dict(**record["instances"])
    except TypeError:
        raise InputError(
            "is damaged: it describes no experiment", path / "experiment.json"
        ) from None
    return record


def _fingerprint(instance: Instance) -> str:
    parts = [
        to_plain(instance.scenario),
        to_plain(instance.history),
        *map(to_plain, instance.weeks),
    ]
    return hashlib.sha256(json_text(parts).encode()).hexdigest()[:16]
