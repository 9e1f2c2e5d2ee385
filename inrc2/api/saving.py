"""Writes a ward's result in any form. A workbook is the planner's own, with the roster in it."""

import os
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from inrc2._support.files import StrPath, check_writable
from inrc2._support.snapshots import Snapshot
from inrc2.api.forms import is_folder, is_workbook, write_view
from inrc2.errors import InputError, warn
from inrc2.report.view import View
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.writing.absences import record_typed_absences
from inrc2.workbook.writing.planned import put_roster
from inrc2.workbook.writing.standalone import standalone_workbook

_Writer = Callable[[Snapshot], None]


class Outputs:
    """The files that one command writes. Make it before reading the `source`.

    A workbook that someone else saves from then on is never replaced.
    """

    def __init__(self, paths: Iterable[StrPath], source: StrPath | None = None) -> None:
        distinct = {os.path.realpath(path): Path(path) for path in paths}
        # Workbooks first: the other forms can be made from one.
        self.paths = sorted(distinct.values(), key=lambda path: not is_workbook(path))
        self._snapshots = [Snapshot.of(path) for path in self.paths]
        is_only_read = source is not None and os.path.realpath(source) not in distinct
        self._source = Snapshot.of(source) if source and is_only_read else None

    def save_roster(self, view: View, source: WardFile | None, person: str | None = None) -> None:
        write = self._roster_writer(view, source, person)
        for target in self._snapshots:
            if is_folder(target.path):
                write(target)
            else:
                _write_or_rescue(target, write)
        self._warn_if_source_changed()

    def save_roster_aside(self, view: View, source: WardFile | None) -> Path | None:
        """Under a new name beside the first file, which is returned. Nothing is replaced."""
        files = [path for path in self.paths if not is_folder(path)]
        return _write_aside(files[0], self._roster_writer(view, source, None)) if files else None

    def save_workbook(self, source: WardFile) -> None:
        """As it is now, without a new roster."""
        for target in self._snapshots:
            check_writable(target.path)
            target.replace(source.book.to_bytes(target.path))
        self._warn_if_source_changed()

    def _roster_writer(self, view: View, source: WardFile | None, person: str | None) -> _Writer:
        if source and any(map(is_workbook, self.paths)):
            record_typed_absences(source)
            put_roster(source.book, view, source.memory)

        def write(target: Snapshot) -> None:
            if is_folder(target.path) or not is_workbook(target.path):
                write_view(view, target.path, person)
            elif source:
                target.replace(source.book.to_bytes(target.path))
            else:
                target.replace(standalone_workbook(view, target.path))

        return write

    def _warn_if_source_changed(self) -> None:
        if self._snapshots and self._source and self._source.is_outdated:
            cause = "was saved while this command ran, and what is written lacks those changes"
            warn(cause, self._source.path)


def _write_or_rescue(target: Snapshot, write: _Writer) -> None:
    """The file may have been opened or saved during the search, whose result must not be lost."""
    try:
        check_writable(target.path)
        write(target)
    except InputError as error:
        # If the fault lies elsewhere, another name would not help.
        if error.path != target.path or not (other := _write_aside(target.path, write)):
            raise
        raise InputError(f"{error.cause}. The roster is saved as {other}", target.path) from None


def _write_aside(path: Path, write: _Writer) -> Path | None:
    for folder in (path.parent, tempfile.gettempdir()):
        other = Path(folder, f"{path.stem[:100]}-{os.urandom(3).hex()}{path.suffix}")
        with suppress(InputError):
            write(Snapshot.of(other))
            return other
    return None
