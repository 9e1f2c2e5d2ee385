"""`inrc2 convert`, `generate` and `data fetch`."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from inrc2.cli import messages, options
from inrc2.cli.progress import progress_bar
from inrc2.errors import InputError, quoted
from inrc2.experiments.datasets import official, save_dataset
from inrc2.experiments.datasets.location import data_folder
from inrc2.experiments.datasets.names import HIDDEN_DATASETS
from inrc2.official import generator
from inrc2.official.formats import read_any, read_scenario, write
from inrc2.official.model.week import DAY_NAMES, DAYS


def convert(
    source: Annotated[Path, Argument(help="A scenario, history, week or solution.")],
    target: Annotated[Path, Argument(help="Its extension picks the format: .txt, .json, .xml.")],
    sce: Annotated[Path | None, Option("--sce", help="Check against this scenario.")] = None,
) -> None:
    """Convert a file between text, JSON and XML."""
    write(read_any(source, read_scenario(sce) if sce else None), target)


def generate(
    nurses: Annotated[int, Option(help="How many nurses.")] = 30,
    weeks: Annotated[int, Option(help="How many weeks.")] = 4,
    shifts: Annotated[int, Option(help="How many kinds of shift.")] = 4,
    skills: Annotated[int, Option(help="How many skills.")] = 4,
    tightness: Annotated[float, Option(help="Optimal cover over the contracts' maxima.")] = 1.0,
    weekdays: Annotated[
        str, Option("--weekdays", help="Relative demand from Monday to Sunday.")
    ] = "1,1,1,1,1,0.55,0.55",
    trend: Annotated[float, Option(help="Weekly change, as a share of the mean demand.")] = 0.0,
    scarce: Annotated[
        list[str] | None,
        Option("--scarce", help="As Lead:Mon. That day needs most who hold it. Repeatable."),
    ] = None,
    repeat: Annotated[bool, Option("--repeat", help="Every week has the same demand.")] = False,
    seed: options.Seed = 1,
    form: Annotated[str, Option("--format", help="txt, json or xml.")] = "txt",
    out_dir: Annotated[
        Path, Option("--outDir", "--out-dir", help="Gets a folder for the dataset.")
    ] = Path("out"),
) -> None:
    """Generate an instance that is feasible by construction."""
    extension = options.extension_of(form) or ".txt"
    scarce_skills = tuple(_skill_and_day(text) for text in scarce or ())
    pattern = generator.DemandPattern(_relative_demand(weekdays), trend, scarce_skills, repeat)
    instance, _ = generator.generate(nurses, weeks, shifts, skills, tightness, seed, pattern)
    name = save_dataset(instance, out_dir, extension)
    print(f"Wrote {out_dir / name.dataset}. To solve it:")
    print(" ", messages.command("simulate", name, "--data", out_dir))


def _relative_demand(text: str) -> tuple[float, ...]:
    try:
        return tuple(float(number) for number in text.split(","))
    except ValueError:
        cause = f"cannot read --weekdays {quoted(text)}; write it like 1.5,1,1,1,1,0.5,0.5"
        raise InputError(cause) from None


def _skill_and_day(text: str) -> tuple[str, int]:
    skill, _, day = text.rpartition(":")
    for names in (DAYS, DAY_NAMES):
        if skill and day.capitalize() in names:
            return skill, names.index(day.capitalize())
    raise InputError(f"cannot read --scarce {quoted(text)}; write a skill and a day, as Lead:Mon")


def fetch(
    folder: Annotated[
        Path | None, Option("--data", help="Default: INRC2_DATA, else the cache.")
    ] = None,
    source: Annotated[str | None, Option("--source", help="A mirror's address.")] = None,
    hidden: Annotated[
        bool, Option("--hidden", help="Also the six datasets of the competition's final.")
    ] = False,
) -> None:
    """Download the official datasets, and check each file's checksum."""
    if not folder:
        folder = data_folder(None)
        if (folder / "text").is_dir():  # The commands look there too, so one copy will do.
            folder /= "text"
    datasets = official.all_datasets()
    fetch_missing(folder, source, datasets if hidden else datasets.difference(HIDDEN_DATASETS))
    print(f"The official datasets are in {folder}")


def fetch_missing(folder: Path, source: str | None, datasets: Collection[str]) -> None:
    if files := official.missing(folder, datasets):
        source = source or os.environ.get("INRC2_DATA_SOURCE") or official.SOURCE
        with progress_bar("Downloading", len(files)) as bar:
            official.fetch(files, folder, source, lambda: bar.advance(1))
