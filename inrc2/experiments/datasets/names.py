"""Instances named as in the competition: dataset_history_weeks, such as n030w4_1_6-2-9-1."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from inrc2._support.files import StrPath, make_folder, reading
from inrc2.errors import InputError, quoted
from inrc2.experiments.datasets.location import data_folder
from inrc2.official.formats import read_instance, write
from inrc2.official.formats.io import CODECS
from inrc2.official.model import Instance

EXAMPLE = "g030w4_0_0-1-2-3"
HIDDEN_DATASETS = ("n035w4", "n035w8", "n070w4", "n070w8", "n110w4", "n110w8")


@dataclass(frozen=True)
class InstanceName:
    dataset: str
    history: str
    weeks: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "InstanceName":
        if not (match := re.fullmatch(r"(\w[\w.-]*)_(\d+)_(\d+(?:-\d+)*)", str(text))):
            raise InputError(f"{quoted(text)} is no instance name, such as n030w4_1_6-2-9-1")
        return cls(match[1], match[2], tuple(match[3].split("-")))

    def __str__(self) -> str:
        return f"{self.dataset}_{self.history}_{'-'.join(self.weeks)}"

    def files(self, data: Path) -> tuple[Path, Path, list[Path]]:
        scenario = scenario_file(self.dataset, data)

        def beside(kind: str, number: str) -> Path:
            return scenario.with_name(f"{kind}-{self.dataset}-{number}{scenario.suffix}")

        return scenario, beside("H0", self.history), [beside("WD", week) for week in self.weeks]


def scenario_file(dataset: str, data: Path) -> Path:
    """`data` holds the files, or a folder for each dataset, perhaps one folder deeper."""
    with reading(data):
        inner = [folder for folder in data.glob("*/") if os.access(folder, os.X_OK)]
    inner.sort(key=lambda folder: (folder.name != "text", folder.name))
    for folder in (data / dataset, data, *(folder / dataset for folder in inner)):
        for extension in (*CODECS, *map(str.upper, CODECS)):
            with reading(folder):
                if (path := folder / f"Sc-{dataset}{extension}").is_file():
                    return path
    fetch = "inrc2 data fetch --hidden" if dataset in HIDDEN_DATASETS else "inrc2 data fetch"
    raise InputError(
        f"holds no dataset {dataset!r}; give its folder with --data or INRC2_DATA, "
        f"or run `{fetch}`",
        data,
    )


def named_instance(name: str, data: StrPath | None = None) -> Instance:
    """Load an instance by the name that the competition gives it.

    Parameters
    ----------
    name
        The dataset, the history and the weeks, such as "n030w4_1_6-2-9-1".
    data
        The folder of datasets. By default `INRC2_DATA`, or else the cache of `inrc2 data fetch`.

    Returns
    -------
    Instance
        The scenario, history and weeks.

    Raises
    ------
    InputError
        If the name is not of that form, or a file is missing or cannot be read.
    """
    return read_instance(*InstanceName.parse(name).files(data_folder(data)))


def save_dataset(instance: Instance, folder: Path, extension: str) -> InstanceName:
    dataset = instance.scenario.name
    name = InstanceName(dataset, "0", tuple(map(str, range(len(instance.weeks)))))
    make_folder(folder / dataset)
    write(instance.scenario, folder / dataset / f"Sc-{dataset}{extension}")
    write(instance.history, folder / dataset / f"H0-{dataset}-0{extension}")
    for number, week in enumerate(instance.weeks):
        write(week, folder / dataset / f"WD-{dataset}-{number}{extension}")
    return name


def bundled(name: str) -> Path:
    """A file of the project's datasets/ folder, which a wheel carries as inrc2/_datasets/."""
    package = Path(__file__).parents[2]
    installed = package / "_datasets"
    return (installed if installed.is_dir() else package.parent / "datasets") / name


def example_instance() -> Instance:
    """Load the generated instance that comes with the package.

    Returns
    -------
    Instance
        30 nurses and four weeks.
    """
    return named_instance(EXAMPLE, bundled("example"))
