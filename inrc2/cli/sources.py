"""The instance, and its rosters, that a command line names."""

from pathlib import Path

from inrc2.cli.argv import unused
from inrc2.errors import InputError
from inrc2.experiments.datasets import InstanceName
from inrc2.experiments.datasets.location import data_folder
from inrc2.official.formats import read_instance
from inrc2.official.formats.solutions import read_solutions
from inrc2.official.model import Instance, Roster
from inrc2.planner.sources.benchmarks import is_benchmark

_RECORDS = "run.json", "experiment.json"


def instance_files(
    name: str | None,
    data: Path | None,
    sce: Path | None,
    his: Path | None,
    weeks: list[Path] | None,
) -> tuple[Path, Path, list[Path]]:
    if name and not (sce or his or weeks):
        return InstanceName.parse(name).files(data_folder(data))
    if sce and his and weeks and not name:
        unused("without an instance name", "--data")
        return sce, his, weeks
    raise InputError("give either an instance name, or all of --sce, --his and --weeks")


def solved_instance(
    name: Path | None,
    data: Path | None,
    sce: Path | None,
    his: Path | None,
    weeks: list[Path] | None,
    sols: list[Path],
) -> tuple[Instance, list[Roster]]:
    instance = read_instance(*instance_files(str(name) if name else None, data, sce, his, weeks))
    return instance, read_solutions(instance, sols)


def check_no_instance(source: Path | None, *files: object) -> Path:
    """Without --sols, the source must hold all that there is to know."""
    if not source or any(files):
        raise InputError(
            "give a workbook or a run's folder; or --sols, with an instance name or with all of "
            "--sce, --his and --weeks"
        )
    unused("without --sols", "--data")
    if source.is_dir() and not any((source / name).exists() for name in _RECORDS):
        raise InputError(
            "is no output folder of simulate, plan, bench or sweep. For another program's "
            f"solutions, name their instance, as in: n030w4_1_6-2-9-1 --sols {source}",
            source,
        )
    return source


def benchmark_solution(
    source: Path, sols: list[Path] | None, *official_files: Path | list[Path] | None
) -> Path | None:
    """The solution file, if the source is an instance of another benchmark."""
    if not sols or not is_benchmark(source) or any(official_files):
        return None
    if len(sols) > 1:
        raise InputError("a benchmark's instance has one solution file")
    return sols[0]
