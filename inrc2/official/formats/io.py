"""Reading and writing files, in the format that their extension names."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from inrc2._support.files import StrPath, read_text, write_whole
from inrc2.errors import InputError
from inrc2.official.formats.building import Builder
from inrc2.official.formats.documents import Document, kind_of, to_plain
from inrc2.official.formats.tree import Node
from inrc2.official.formats.unread import warn_of_unread
from inrc2.official.model import History, Instance, Roster, Scenario, Week
from inrc2.official.model.history import check_history_fits
from inrc2.official.model.roster import check_roster_fits
from inrc2.official.model.week import check_week_fits

CODECS = {".txt": "text_codec", ".json": "json_codec", ".xml": "xml_codec"}
_FIRST_COMPETITION = re.compile(
    r"<SchedulingPeriod(ID)?[\s>/]|^SCHEDULING_PERIOD\s*;", re.MULTILINE
)
_FITS: dict[str, Callable[..., None]] = {
    "history": check_history_fits,
    "week": check_week_fits,
    "solution": check_roster_fits,
}


def read_scenario(path: StrPath) -> Scenario:
    """Read a scenario.

    Parameters
    ----------
    path
        A .txt, .json or .xml file. Its extension tells its format.

    Returns
    -------
    Scenario
        The shifts, skills, contracts and nurses.

    Raises
    ------
    InputError
        If the file cannot be read. The error names the file and the line.
    """
    scenario: Scenario = _read(path, "scenario")
    return scenario


def read_history(path: StrPath, scenario: Scenario | None = None) -> History:
    """Read a history.

    Parameters
    ----------
    path
        A .txt, .json or .xml file. Its extension tells its format.
    scenario
        If given, the names in the file are checked against it.

    Returns
    -------
    History
        The state before a week.

    Raises
    ------
    InputError
        If the file cannot be read, or does not fit. The error names the file and the line.
    """
    history: History = _read(path, "history", scenario)
    return history


def read_week(path: StrPath, scenario: Scenario | None = None) -> Week:
    """Read a week's demand and requests.

    Parameters
    ----------
    path
        A .txt, .json or .xml file. Its extension tells its format.
    scenario
        If given, the names in the file are checked against it.

    Returns
    -------
    Week
        Its requirements and requests.

    Raises
    ------
    InputError
        If the file cannot be read, or does not fit. The error names the file and the line.
    """
    week: Week = _read(path, "week", scenario)
    return week


def read_roster(path: StrPath, scenario: Scenario | None = None, week: int | None = None) -> Roster:
    """Read a solution.

    Parameters
    ----------
    path
        A .txt, .json or .xml file. Its extension tells its format.
    scenario
        If given, the names in the file are checked against it.
    week
        If given with a scenario, the week number that the file must have, from 0.

    Returns
    -------
    Roster
        One week's assignments.

    Raises
    ------
    InputError
        If the file cannot be read, or does not fit. The error names the file and the line.
    """
    roster: Roster = _read(path, "solution", scenario, week)
    return roster


def read_any(path: StrPath, scenario: Scenario | None = None) -> Document:
    """Reads whichever of the four kinds the file holds."""
    document: Document = _read(path, None, scenario)
    return document


def read_instance(scenario: StrPath, history: StrPath, weeks: Iterable[StrPath]) -> Instance:
    """Read the files of one instance. Their formats may differ.

    Parameters
    ----------
    scenario
        The scenario's file.
    history
        The file of the history before the first week.
    weeks
        Each week's file, in order.

    Returns
    -------
    Instance
        The parts, checked against each other.

    Raises
    ------
    InputError
        If a file cannot be read, or does not fit. The error names the file and the line.
    """
    ward = read_scenario(scenario)
    weeks = list(weeks)
    past = _read(history, "history", ward, len(weeks))
    return Instance(ward, past, tuple(read_week(path, ward) for path in weeks))


def read_solved(
    scenario: StrPath, history: StrPath, weeks: Iterable[StrPath], solutions: Iterable[StrPath]
) -> tuple[Instance, list[Roster]]:
    """Reads an instance, and one solution for each of its weeks."""
    instance = read_instance(scenario, history, weeks)
    if len(paths := list(solutions)) != len(instance.weeks):
        raise InputError(f"{len(instance.weeks)} weeks need as many solutions, not {len(paths)}")
    numbered = enumerate(paths, instance.history.week)
    return instance, [read_roster(path, instance.scenario, week) for week, path in numbered]


def render(item: Document, path: StrPath) -> str:
    """What `write` would put at this path."""
    with _in_file(path):
        text: str = _codec(path).render(to_plain(item))
        return text


def write(item: Document, path: StrPath) -> None:
    """Write a scenario, history, week or roster, whole or not at all.

    Parameters
    ----------
    item
        What to write.
    path
        A .txt, .json or .xml file. Its extension tells its format.

    Raises
    ------
    InputError
        If the file cannot be written, or its format cannot hold one of the names.
    """
    write_whole(path, render(item, path))


def _read(path: StrPath, wanted: str | None, scenario: Scenario | None = None, *fit: Any) -> Any:
    with _in_file(path):
        text = read_text(path)
        if not text.strip():
            raise InputError("is empty", line=1)
        if _FIRST_COMPETITION.search(text[:4000]):
            cause = "is a file of the first competition (INRC 2010), which we do not read here"
            raise InputError(f"{cause}; `inrc2 plan FILE.xml` takes its XML form", line=1)
        root = _codec(path).parse(text)
        kind = kind_of(root, root.name)
        if wanted not in (None, kind):
            raise root.error(f"holds a {kind}, where a {wanted} belongs; are arguments swapped?")
        builder = Builder(scenario)
        with builder.blaming(root), _with_remarks(root):
            item = getattr(builder, kind)(root)
            if scenario and kind != "scenario":
                _FITS[kind](item, scenario, *fit)
        warn_of_unread(root, path)
        return item


def _codec(path: StrPath) -> ModuleType:
    extension = Path(path).suffix.lower()
    if extension not in CODECS:
        raise InputError("needs the extension .txt, .json or .xml, which tells its format")
    return import_module(f"inrc2.official.formats.{CODECS[extension]}")


@contextmanager
def _in_file(path: StrPath) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.path = path
        raise


@contextmanager
def _with_remarks(root: Node) -> Iterator[None]:
    """A strange root element or section may be the real cause of a refusal."""
    try:
        yield
    except InputError as error:
        error.cause += "".join(f" (line {line}: {cause})" for cause, line in root.remarks[:1])
        raise
