"""Searches the parameters with Optuna. Each trial is an experiment of its own, which resumes."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from math import exp, log
from pathlib import Path
from statistics import fmean
from typing import Any

from inrc2._extras import require
from inrc2._files import make_folder, read_record, write_record
from inrc2.errors import InputError
from inrc2.experiments.experiment import Experiment, Setup
from inrc2.experiments.results import Result
from inrc2.parameters import Parameters

_SEARCH = {
    "search.child_work": (0.3, 5.0),
    "search.child_temperature": (2.0, 6.0),
    "search.last_temperature": (0.3, 1.5),
    "search.elite_bias": (0.5, 0.9),
    "search.hard_weight": (15.0, 200.0),
}
_LOOKAHEAD = {
    "lookahead.share": (0.2, 0.7),
    "lookahead.temperature": (1.5, 4.0),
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
    path: Path
    setup: Setup
    base: Parameters
    names: list[str]
    data: Path
    seed: int
    at_a_time: int
    scheduler: str | None

    def tune(self, trials: int, on_trial: Callable[[int, float], object]) -> Parameters:
        """Runs until the study holds this many trials. The first is the base parameters."""
        optuna = require("optuna", "tune")
        optuna.logging.set_verbosity(optuna.logging.ERROR)
        self._register()
        study = optuna.create_study(
            study_name="inrc2", storage=f"sqlite:///{self._database}", load_if_exists=True
        )
        space = {
            key: optuna.distributions.IntDistribution(low, high, log=True)
            if isinstance(low, int)
            else optuna.distributions.FloatDistribution(low, high, log=True)
            for key, (low, high) in self._space().items()
        }
        for number in range(trials):
            if number == len(study.trials):
                # Seeded for each trial, so a resumed study draws what an unbroken one would.
                study.sampler = optuna.samplers.TPESampler(seed=(self.seed + number) % 2**32)
                study.ask(space if number else {})
            if (trial := study.trials[number]).value is None:
                results = self.run(f"trial-{number}", self._with(trial.params), self.names)
                study.tell(number, _geometric_mean(results))
            on_trial(number, study.trials[number].value)
        if study.best_value == float("inf"):
            raise InputError("every trial had an infeasible, overtime or failed run", self.path)
        return self._with(study.best_params)

    def run(self, label: str, parameters: Parameters, names: list[str]) -> list[Result]:
        setup = replace(self.setup, parameters=parameters.to_toml())
        experiment = Experiment(self.path / label, setup, setup.jobs(names, [self.seed], self.data))
        experiment.run(self.at_a_time, self.scheduler, lambda *_: None)
        return experiment.results

    @property
    def _database(self) -> str:
        from urllib.parse import quote

        return f"file:{quote(quote(str((self.path / 'study.db').absolute())))}?uri=true"

    def _register(self) -> None:
        make_folder(self.path)
        file = self.path / "tuning.json"
        fields = {"setup": asdict(self.setup), "instances": self.names, "seed": self.seed}
        if file.exists() and read_record(file, "tuning") != fields:
            raise InputError(
                "holds a study with other settings; choose another --outDir", self.path
            )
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
        return self.base._with(tables)


def _geometric_mean(results: list[Result]) -> float:
    if any(result.valid_cost is None for result in results):
        return float("inf")
    return exp(fmean(log(result.cost or 1) for result in results))
