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
from inrc2.experiments.setup import Setup
from inrc2.weekly.parameters import Parameters, changed, parse_parameters

_ATTEMPTS = 2  # At a run that crashes, which says nothing about the parameters.
_SEARCH = {
    "search.child_work": (0.3, 5.0),
    "search.child_temperature": (2.0, 6.0),
    "search.last_temperature": (0.3, 1.5),
    "search.elite_bias": (0.5, 0.9),
    "search.hard_weight": (15.0, 200.0),
}
_LOOKAHEAD = {
    "lookahead.share": (0.2, 0.7),
    "lookahead.temperature": (1.5, 5.0),
    "lookahead.forecast_width": (0.1, 0.6),
    "lookahead.crowding": (0.5, 4.0),
    "lookahead.guard": (100.0, 1500.0),
}
_THESIS = {
    "thesis.population": (10, 100),
    "thesis.elite_share": (0.1, 0.4),
    "thesis.mutant_share": (0.05, 0.4),
    "thesis.replace_elite_every": (10, 500),
    "thesis.descend_every": (1, 50),
    "thesis.hard_weight": (100.0, 1000.0),
}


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

    def tune(self, trials: int, on_trial: Callable[[int, float], object]) -> Parameters:
        """Runs until the study holds this many trials. The first is the base parameters.

        The trials' folders are the truth. So each value is read from them again, after any runs
        that crashed or measured other code are redone.
        """
        optuna = late.optuna
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        space = {
            key: optuna.distributions.IntDistribution(low, high, log=True)
            if isinstance(low, int)
            else optuna.distributions.FloatDistribution(low, high, log=True)
            for key, (low, high) in self._space().items()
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
            value = _geometric_mean(self.run(f"trial-{number}", self._with(chosen), self.names))
            study.tell(number, value)
            on_trial(number, value)
        self._save(optuna, study)
        if study.best_value == float("inf"):
            raise InputError("every trial had an infeasible, overtime or failed run", self.path)
        return self._with(study.best_params)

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
        fields = {"setup": asdict(self.setup), "instances": self.names, "seed": storable(self.seed)}
        if file.exists():
            stored = read_record(file, "tuning", *fields)
            with suppress(TypeError):
                before = replace(Setup(**stored["setup"]), inrc2=self.setup.inrc2)
                start = starting_parameters(self.path) or self.base
                stored["setup"] = asdict(replace(before, parameters=start.to_toml()))
            if stored != fields:
                cause = "holds a study with other settings; choose another --outDir"
                raise InputError(cause, self.path)
        write_record(file, "tuning", fields)

    def _space(self) -> dict[str, Any]:
        if self.base.preset == "thesis":
            return _THESIS
        return _SEARCH | (_LOOKAHEAD if self.base.estimate == "lookahead" else {})

    def _with(self, chosen: dict[str, float]) -> Parameters:
        tables: dict[str, dict[str, float]] = {}
        for key, value in chosen.items():
            table, name = key.split(".")
            tables.setdefault(table, {})[name] = round(value, 3)
        return changed(self.base, tables)


def starting_parameters(path: Path) -> Parameters | None:
    """Of the study in this folder. It goes on from them, also after our defaults have changed."""
    if not (file := path / "tuning.json").exists():
        return None
    setup = read_record(file, "tuning", "setup", "instances", "seed")["setup"]
    if not isinstance(setup, dict) or not isinstance(setup.get("parameters"), str):
        raise InputError("is damaged: it describes no study", file)
    return parse_parameters(setup["parameters"], file)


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
