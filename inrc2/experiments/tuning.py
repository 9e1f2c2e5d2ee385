"""Searches the parameters with Optuna. Each trial is an experiment of its own, which resumes."""

import sqlite3
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from math import exp, log
from pathlib import Path
from statistics import fmean
from typing import Any

from inrc2._support import late
from inrc2._support.files import make_folder, write_whole
from inrc2._support.records import read_record, storable, write_record
from inrc2.errors import InputError, warn
from inrc2.experiments.experiment import Experiment
from inrc2.experiments.output_folder import claimed
from inrc2.experiments.results import Result
from inrc2.experiments.search_space import Space, our_space, with_values
from inrc2.experiments.setup import Setup
from inrc2.weekly.parameters import Parameters, parse_parameters

_ATTEMPTS = 2  # At a run that crashes, which says nothing about the parameters.


@dataclass(frozen=True)
class Tuner:
    """The caller has claimed the folder."""

    path: Path
    setup: Setup
    base: Parameters
    names: list[str]
    data: Path
    seed: int
    at_a_time: int
    scheduler: str | None
    space: Space | None = None  # None is the usual one for our solver.

    def tune(self, trials: int, on_trial: Callable[[int, float], object]) -> Parameters:
        """Runs until the study holds this many trials. The first is the base parameters.

        The trials' folders are the truth. So each value is read from them again, after any runs
        that crashed or measured other code are redone.
        """
        optuna = late.optuna
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        space = {
            key: optuna.distributions.IntDistribution(low, high, log=low > 0)
            if isinstance(low, int)
            else optuna.distributions.FloatDistribution(low, high, log=low > 0)
            for key, (low, high) in (self.space or our_space(self.base)).items()
        }
        self._register()
        stored = self._stored(optuna)
        study = optuna.create_study(study_name="inrc2")
        for number in range(max(trials, len(stored))):
            asked = space
            if number < len(stored):
                # An older study's trials may lack parameters, which then keep their defaults,
                # or have some that are retired.
                asked = {key: space[key] for key in stored[number] if key in space}
                study.enqueue_trial({key: stored[number][key] for key in asked})
            # Seeded for each trial, so a resumed study draws what an unbroken one would.
            study.sampler = optuna.samplers.TPESampler(seed=(self.seed + number) % 2**32)
            chosen = study.ask(asked if number else {}).params
            if number >= len(stored):
                self._save(optuna, study)
            parameters = with_values(self.base, chosen)
            value = _geometric_mean(self.run(f"trial-{number}", parameters, self.names))
            study.tell(number, value)
            on_trial(number, value)
        self._save(optuna, study)
        if study.best_value == float("inf"):
            raise InputError("every trial had an infeasible, overtime or failed run", self.path)
        return with_values(self.base, study.best_params)

    def run(self, label: str, parameters: Parameters, names: list[str]) -> list[Result]:
        setup = replace(self.setup, parameters=parameters.to_toml())
        jobs = setup.jobs(names, [self.seed], self.data)
        with claimed(self.path / label, "experiment.json"):
            experiment = Experiment(self.path / label, setup, jobs)
            if experiment.earlier:
                cause = f"{experiment.change}, so its trials run again; each keeps its earlier/"
                warn(cause, self.path)
            for _ in range(_ATTEMPTS):
                experiment.run(self.at_a_time, self.scheduler, lambda *_: None)
        return experiment.results

    def _stored(self, optuna: Any) -> list[dict[str, float]]:
        """The parameters of each trial so far."""
        if not (file := self.path / "study.db").exists():
            return []
        with _database(optuna, file) as storage:
            study = optuna.create_study(study_name="inrc2", storage=storage, load_if_exists=True)
            return [trial.params for trial in study.trials]

    def _save(self, optuna: Any, study: Any) -> None:
        """Optuna cannot revise a finished trial, so the database is written anew."""
        with tempfile.TemporaryDirectory(prefix="inrc2-") as scratch:
            with _database(optuna, draft := Path(scratch, "study.db")) as storage:
                optuna.create_study(study_name="inrc2", storage=storage).add_trials(study.trials)
            write_whole(self.path / "study.db", draft.read_bytes())

    def _register(self) -> None:
        make_folder(self.path)
        file = self.path / "tuning.json"
        fields: dict[str, Any] = {
            "setup": asdict(self.setup),
            "instances": self.names,
            "seed": storable(self.seed),
        }
        if self.space:
            fields["space"] = {key: list(ends) for key, ends in self.space.items()}
        if file.exists():
            stored = _read_study(file)
            with suppress(TypeError):
                before = replace(Setup(**stored["setup"]), inrc2=self.setup.inrc2)
                start = starting_parameters(self.path) or self.base
                stored["setup"] = asdict(replace(before, parameters=start.to_toml()))
            if stored != fields:
                cause = "holds a study with other settings; choose another --outDir"
                raise InputError(cause, self.path)
        write_record(file, "tuning", fields)


def starting_parameters(path: Path) -> Parameters | None:
    """Of the study in this folder. It goes on from them, also after our defaults have changed."""
    if not (file := path / "tuning.json").exists():
        return None
    setup = _read_study(file)["setup"]
    if not isinstance(setup, dict) or not isinstance(setup.get("parameters"), str):
        raise InputError("is damaged: it describes no study", file)
    return parse_parameters(setup["parameters"], file)


def _read_study(file: Path) -> dict[str, Any]:
    return read_record(file, "tuning", "setup", "instances", "seed", optional=["space"])


@contextmanager
def _database(optuna: Any, file: Path) -> Iterator[Any]:
    """The path stays out of the URL, which each version of SQLAlchemy unquotes in its own way."""
    engine = {"creator": lambda: sqlite3.connect(file)}
    storage = optuna.storages.RDBStorage("sqlite://", engine_kwargs=engine)
    try:
        yield storage
    finally:
        storage.remove_session()
        storage.engine.dispose()


def _geometric_mean(results: list[Result]) -> float:
    if any(result.valid_cost is None for result in results):
        return float("inf")
    return exp(fmean(log(result.cost or 1) for result in results))
