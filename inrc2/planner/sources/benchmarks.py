"""The other benchmarks' files. An instance's extension tells its format."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from inrc2._support.files import StrPath
from inrc2.errors import InputError
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.sources import curtois_qu
from inrc2.planner.sources.first_competition import files as first_competition
from inrc2.planner.sources.ros import instance as ros
from inrc2.planner.ward_roster import WardRoster


class _Format(NamedTuple):
    read_instance: Callable[[StrPath], WardModel]
    read_solution: Callable[[WardModel, StrPath], Grid]
    solution_extension: str


_FORMATS = {
    ".txt": _Format(curtois_qu.read_benchmark, curtois_qu.read_solution, ".roster"),
    ".xml": _Format(first_competition.read_instance, first_competition.read_solution, ".xml"),
    ".ros": _Format(ros.read_instance, curtois_qu.read_solution, ".roster"),
}


def is_benchmark(path: StrPath) -> bool:
    return Path(path).suffix.lower() in _FORMATS


def read_benchmark(path: StrPath) -> WardModel:
    return _FORMATS[Path(path).suffix.lower()].read_instance(path)


def read_solved(path: StrPath, solution: StrPath | None) -> tuple[WardModel, WardRoster]:
    form = _FORMATS[Path(path).suffix.lower()]
    ward = form.read_instance(path)
    if solution is None:
        flag = f"--sols FILE{form.solution_extension}"
        raise InputError(f"holds no roster; give its solution too, as {flag}", path)
    return ward, WardRoster(form.read_solution(ward, solution))
