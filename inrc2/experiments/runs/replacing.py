"""Puts a run into a folder that may hold an earlier one, so that the two never mix."""

import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from inrc2._support.files import inherit_access, make_folder, writing
from inrc2.errors import InputError, warn
from inrc2.experiments.runs.folder import RunFolder, RunRecord

_LIKE_OURS = re.compile(r"(sol|history|custom|result|search)-week\d+(\.(txt|json|xml))?")


def run_into(
    folder: RunFolder, weeks: int, run: Callable[[RunFolder], RunRecord]
) -> tuple[RunFolder, RunRecord]:
    """Returns where the run is: in the folder, or in failed/ if an earlier one had to stay.

    The caller has claimed the folder.
    """
    earlier = [path for path in _recorded(folder.path) + folder.files(weeks) if path.exists()]
    with _draft_in(folder.path) as draft:
        try:
            record = run(RunFolder(draft, folder.extension))
        except KeyboardInterrupt:
            if not earlier:  # The weeks solved so far are better than nothing.
                _move_in(draft, folder.path, earlier)
            raise
        if record.status == "failed" and earlier:
            folder = RunFolder(folder.path / "failed", folder.extension)
            earlier = _recorded(folder.path)
        _move_in(draft, folder.path, earlier)
    run_files = set(folder.files(weeks))
    strangers = sorted(
        path.name
        for path in folder.path.iterdir()
        if _LIKE_OURS.fullmatch(path.name) and path not in run_files
    )
    if strangers:
        warn(f"also holds {', '.join(strangers)}, which this run did not write", folder.path)
    return folder, record


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    """A private folder with a new name. So no solver of an earlier run knows a path in this one."""
    for abandoned in folder.glob(".incoming*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    with writing(folder):
        draft = Path(tempfile.mkdtemp(prefix=".incoming-", dir=folder))
    try:
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _recorded(path: Path) -> list[Path]:
    """The files of the run that the folder's record describes."""
    with suppress(InputError):
        folder, record = RunFolder.open(path)
        return folder.files(record.weeks)
    return []


def _move_in(draft: Path, target: Path, earlier: list[Path]) -> None:
    """The record goes first and comes last, so that half a move never passes for a run."""
    files = [path for path in draft.rglob("*") if path.is_file()]
    moves = {path: target / path.relative_to(draft) for path in files}
    with writing(target):
        for new, old in moves.items():
            make_folder(old.parent)
            inherit_access(new, old)
        for path in earlier:
            path.unlink(missing_ok=True)
        for new in sorted(moves, key=lambda path: path.name == "run.json"):
            new.replace(moves[new])
