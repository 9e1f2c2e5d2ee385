"""One run, as a parcel that any worker can open. It needs no shared file system."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from inrc2 import __version__
from inrc2.errors import InputError
from inrc2.experiments.runs import RunFolder, RunSettings, run_protocol
from inrc2.experiments.runs.static import run_plan
from inrc2.official.model import Instance

Files = dict[str, bytes]  # By path within the run's folder.


@dataclass(frozen=True)
class Job:
    name: str
    seed: int
    instance: Instance
    extension: str
    settings: RunSettings
    official_files: bool = False
    inrc2: str = __version__

    @property
    def seconds(self) -> float:
        """The most CPU time that it may take."""
        return self.settings.timeout * (1 if self.settings.foresight else len(self.instance.weeks))


def execute(job: Job, stop: Callable[[], bool]) -> Files:
    if job.inrc2 != __version__:
        raise InputError(f"a worker has inrc2 {__version__}, but this is {job.inrc2}")
    with tempfile.TemporaryDirectory(prefix="inrc2-") as scratch:
        folder = RunFolder(Path(scratch), job.extension)
        run = run_plan if job.settings.foresight else run_protocol
        record = run(job.name, job.instance, job.settings, folder, stop=stop)
        record.official_files = job.official_files
        folder.save(record)
        return {
            path.relative_to(scratch).as_posix(): path.read_bytes()
            for path in folder.path.rglob("*")
            if path.is_file()
        }
