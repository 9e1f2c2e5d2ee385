"""A horizon's solutions, from files in any order or from their folder. Each names its own week."""

from collections.abc import Iterable
from pathlib import Path

from inrc2._support.files import reading
from inrc2.errors import InputError
from inrc2.official.formats.io import CODECS, read_roster
from inrc2.official.model import Instance, Roster


def read_solutions(instance: Instance, paths: Iterable[Path]) -> list[Roster]:
    """In a folder, the solutions are the files whose names start with sol, in any case."""
    paths = list(paths)
    weeks = range(instance.history.week, instance.history.week + len(instance.weeks))
    by_week: dict[int, tuple[Path, Roster]] = {}
    for file in (file for path in paths for file in _files_at(path)):
        roster = read_roster(file, instance.scenario)
        if roster.week not in weeks:
            cause = (
                f"solves week {roster.week}, but the instance has weeks {weeks[0]} to {weeks[-1]}"
            )
            raise InputError(cause, file)
        if roster.week in by_week:
            raise InputError(f"solves week {roster.week}, as {by_week[roster.week][0]} does", file)
        by_week[roster.week] = file, roster
    if missing := [week for week in weeks if week not in by_week]:
        raise InputError(
            f"{len(weeks)} weeks need as many solutions, and there is none for week {missing[0]}; "
            "the files count weeks from 0",
            paths[0] if len(paths) == 1 else None,
        )
    return [by_week[week][1] for week in weeks]


def _files_at(path: Path) -> list[Path]:
    with reading(path):
        if not path.is_dir():
            return [path]
        return sorted(
            file
            for file in path.iterdir()
            if file.name.lower().startswith("sol") and file.suffix.lower() in CODECS
        )
