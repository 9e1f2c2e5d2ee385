"""Fresh week sequences, so that tuning never sees the instances that we are evaluated on."""

import random
from collections.abc import Collection
from pathlib import Path

from inrc2.errors import InputError
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets.names import scenario_file
from inrc2.experiments.datasets.published import late_instances
from inrc2.official.formats import read_scenario


def draw_instances(
    datasets: list[str], count: int, seed: int, data: Path, avoid: Collection[str] = ()
) -> list[str]:
    """Takes the datasets in turn. No sequence repeats, or equals a Late instance's."""
    rng = random.Random(seed)
    names = []
    taken = {
        (name.dataset, name.weeks) for name in map(InstanceName.parse, [*late_instances(), *avoid])
    }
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
