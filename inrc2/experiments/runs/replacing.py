"""Puts a run into a folder that may hold an earlier one, so that the two never mix."""

import re
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from inrc2._support.files import inherit_access, locked, make_folder, writing
from inrc2.errors import InputError, warn
from inrc2.experiments.runs.folder import RunFolder, RunRecord

_LIKE_OURS = re.compile(r"(sol|history|custom|result|search)-week\d+(\.(txt|json|xml))?")


def run_into(
    folder: RunFolder, weeks: int, run: Callable[[RunFolder], RunRecord]
) -> tuple[RunFolder, RunRecord]:
    """Returns where the run is: in the folder, or in failed/ if an earlier one had to stay."""
    with locked(folder.path):
        earlier = [path for path in _recorded(folder.path) + folder.files(weeks) if path.exists()]
        if not earlier:
            record = run(folder)
        else:
            draft = RunFolder(folder.path / ".incoming", folder.extension)
            shutil.rmtree(draft.path, ignore_errors=True)
            try:
                with writing(draft.path):
                    draft.path.mkdir(mode=0o700)  # The files that it replaces may be private.
                record = run(draft)
                if record.status == "failed":
                    folder = RunFolder(folder.path / "failed", folder.extension)
                    earlier = _recorded(folder.path)
                _move_in(draft.path, folder.path, earlier)
            finally:
                shutil.rmtree(draft.path, ignore_errors=True)
    own = set(folder.files(weeks))
    strangers = sorted(
        path.name
        for path in folder.path.iterdir()
        if _LIKE_OURS.fullmatch(path.name) and path not in own
    )
    if strangers:
        warn(f"also holds {', '.join(strangers)}, which this run did not write", folder.path)
    return folder, record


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
