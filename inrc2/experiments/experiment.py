"""A folder of runs with equal settings and equal code, which can be killed and resumed."""

import hashlib
import itertools
import os
import shutil
from collections.abc import Callable
from contextlib import closing
from dataclasses import asdict
from pathlib import Path
from typing import Any

from inrc2._support.files import json_text, make_folder, write_whole, writing
from inrc2._support.records import read_record, write_record
from inrc2._support.references import FunctionReference
from inrc2.errors import InputError, warn
from inrc2.experiments.job import Files, Job
from inrc2.experiments.results import Result, write_results
from inrc2.experiments.runs import RunFolder, RunRecord
from inrc2.experiments.runs.identity import Code
from inrc2.experiments.runs.machine import describe_machine
from inrc2.experiments.setup import Setup
from inrc2.experiments.workers import run_jobs
from inrc2.official.formats.documents import to_plain
from inrc2.official.model import Instance

_RUNS = "[!.]*/seed-*/run.json"
_TABLES = ("results.csv", "bench.md", "bench.csv", "sweep.md", "sweep.csv")


class Experiment:
    """A run's folder appears whole or not at all, and results.csv is derived from the folders.

    Results of other code move to `earlier`, and `change` then says what changed. The caller
    has claimed the folder, for as long as it uses the experiment.
    """

    def __init__(self, path: Path, setup: Setup, jobs: list[Job]) -> None:
        self.path = path
        self.setup = setup
        self._jobs = jobs
        self.code = Code.now(setup.method)
        self.change = ""
        self.earlier: Path | None = None
        self._register()
        runs = (RunFolder.open(file.parent)[1] for file in path.glob(_RUNS))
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
        with closing(run_jobs(self.pending, at_a_time, scheduler)) as finished:
            write_results(self.path / "results.csv", self.results)
            for job, files in finished:
                record = self._store(job, files, remote=bool(scheduler))
                result = self._results[job.name, job.seed] = Result.of(record)
                write_results(self.path / "results.csv", self.results)
                on_result(job, result, record.note)

    def folder_of(self, job: Job) -> Path:
        return self.path / job.name / f"seed-{job.seed}"

    def _register(self) -> None:
        file = self.path / "experiment.json"
        setup = asdict(self.setup)
        named = {job.name: job.instance for job in self._jobs}
        instances = {name: _fingerprint(instance) for name, instance in named.items()}
        record: dict[str, Any] = {"setup": setup, "machine": describe_machine(), "instances": {}}
        if file.exists():
            existing = read_experiment(self.path)
            self.change = self._change_since(existing)
            if self.change:
                self._set_aside()
            else:
                record = existing
        elif (self.path / "results.csv").exists() or any(self.path.glob("*/seed-*")):
            raise InputError(
                "holds results of unknown settings; choose another --outDir", self.path
            )
        stored = record["setup"] | record["instances"]
        if stored["foresight"] != self.setup.foresight:
            kind = "all weeks known" if stored["foresight"] else "one week known at a time"
            raise InputError(f"holds results with {kind}; choose another --outDir", self.path)
        for key, now in (setup | instances).items():
            if (before := stored.get(key, now)) != now:
                change = (
                    "" if key not in setup or key == "parameters" else f" ({before}, now {now})"
                )
                cause = f"holds results with a different {key}{change}; choose another --outDir"
                raise InputError(cause, self.path)
        record |= {"code": asdict(self.code), "instances": record["instances"] | instances}
        write_record(file, "experiment", record)

    def _change_since(self, record: dict[str, Any]) -> str:
        if not record.get("code"):
            return "The folder does not say which code it measured"
        before = Code(**record["code"])
        if (before.sources, before.build) != (self.code.sources, self.code.build):
            return "The code has changed"
        files = self.code.changed_files(before)
        return f"{', '.join(files)} has changed" if files else ""

    def _set_aside(self) -> None:
        """The record moves last. So after a kill, the same target is found and filled."""
        runs = sorted({file.parents[1] for file in self.path.glob(_RUNS)})
        targets = (self.path / "earlier" / str(number) for number in itertools.count(1))
        target = next(folder for folder in targets if not (folder / "experiment.json").exists())
        if runs or target.exists():
            self.earlier = target
            make_folder(target)
            for path in (*runs, *(self.path / name for name in (*_TABLES, "experiment.json"))):
                if path.exists():
                    with writing(path):
                        path.rename(target / path.name)

    def _store(self, job: Job, files: Files, remote: bool) -> RunRecord:
        draft, target = self.path / ".incoming", self.folder_of(job)
        shutil.rmtree(draft, ignore_errors=True)
        for name, content in files.items():
            make_folder((draft / name).parent)
            write_whole(draft / name, content)
        _, record = RunFolder.open(draft)
        if remote:
            self._check_worker(record.code)
        else:
            self._check_unchanged(record.code)
        make_folder(target.parent)
        shutil.rmtree(target, ignore_errors=True)  # Only ever a failed run.
        with writing(target):
            draft.rename(target)
        return record

    def _check_unchanged(self, ran: Code | None) -> None:
        if not ran or (ran.sources, ran.build) != (self.code.sources, self.code.build):
            raise InputError("the code changed meanwhile; the same command measures it afresh")
        # Such a file may be the solver's own log, so this is no refusal.
        for word in self.code.changed_files(Code.now(self.setup.method)):
            warn(f"{word} changed meanwhile; if it is code, repeat the command to measure afresh")

    def _check_worker(self, ran: Code | None) -> None:
        if not ran or ran.sources != self.code.sources:
            raise InputError("a worker runs other code of inrc2; install this code on every worker")
        is_command = not FunctionReference.parse(self.setup.method or "")
        for word in self.code.changed_files(ran):
            # An interpreter differs from one machine to the next.
            if is_command and word == next(iter(self.code.solver_files)) and not _is_script(word):
                warn(f"a worker's {word} differs from the one here")
            else:
                raise InputError(f"a worker's {word} differs from the one here; copy it over")


def read_experiment(path: Path) -> dict[str, Any]:
    file = path / "experiment.json"
    record = read_record(file, "experiment", "setup", "machine", "instances", optional=["code"])
    try:
        Setup(**record["setup"])
        dict(**record["instances"])
        dict(**Code(**record.get("code") or {"sources": "", "build": ""}).solver_files)
    except TypeError:
        raise InputError("is damaged: it describes no experiment", file) from None
    return record


def _is_script(word: str) -> bool:
    if not os.path.dirname(word):
        return False
    with open(word, "rb") as file:
        return file.read(2) == b"#!"


def _fingerprint(instance: Instance) -> str:
    """Unlike the content's digest, this tells the order of rows, which may sway another solver."""
    parts = [
        to_plain(instance.scenario),
        to_plain(instance.history),
        *map(to_plain, instance.weeks),
    ]
    return hashlib.sha256(json_text(parts).encode()).hexdigest()[:16]
