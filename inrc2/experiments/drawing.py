"""Fresh week sequences, so that tuning never sees the instances that we are evaluated on."""

import random
from collections.abc import Collection, Sequence
from pathlib import Path

from inrc2._support.files import StrPath
from inrc2.errors import InputError, quoted
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets.location import data_folder
from inrc2.experiments.datasets.names import scenario_file
from inrc2.experiments.datasets.published import hidden_instances, late_instances
from inrc2.official.formats import read_scenario


def draw_instances(
    datasets: Sequence[str],
    count: int,
    seed: int = 1,
    data: StrPath | None = None,
    avoid: Collection[str] = (),
) -> list[str]:
    """Draw week sequences to tune or train on.

    No sequence repeats, or equals that of one of the competition's instances.

    Parameters
    ----------
    datasets
        Their names, such as "n030w4". They take turns.
    count
        The number of instances in all.
    seed
        The same seed gives the same instances.
    data
        The folder of datasets, as in `named_instance`.
    avoid
        The names of further instances whose sequences must not be drawn.

    Returns
    -------
    list of str
        Names for `named_instance`, or for the suite of `inrc2 bench`.

    Raises
    ------
    InputError
        If a dataset is missing, or has too few weeks for so many sequences.
    """
    if isinstance(datasets, str) or not datasets:
        raise InputError(f"the datasets must be a list of names, not {quoted(datasets)}")
    data = data_folder(data)
    rng = random.Random(seed)
    names = []
    reserved = map(InstanceName.parse, [*late_instances(), *hidden_instances(), *avoid])
    taken = {(name.dataset, name.weeks) for name in reserved}
    for index in range(count):
        dataset = datasets[index % len(datasets)]
        scenario = scenario_file(dataset, data)
        histories, weeks = (_numbers(scenario, f"{kind}-{dataset}-") for kind in ("H0", "WD"))
        length = read_scenario(scenario).weeks
        draws = (tuple(rng.choices(weeks, k=length)) for _ in range(1000))
        if not (fresh := next((draw for draw in draws if (dataset, draw) not in taken), None)):
            raise InputError("has too few week files for this many sequences", scenario.parent)
        taken.add((dataset, fresh))
        names.append(str(InstanceName(dataset, rng.choice(histories), fresh)))
    return names


def _numbers(scenario: Path, prefix: str) -> list[str]:
    stems = (path.stem for path in scenario.parent.iterdir() if path.suffix == scenario.suffix)
    numbers = [stem[len(prefix) :] for stem in stems if stem.startswith(prefix)]
    if not (numbers := sorted(filter(str.isdecimal, numbers))):
        raise InputError(f"holds no file {prefix}N{scenario.suffix}", scenario.parent)
    return numbers
