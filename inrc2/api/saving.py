"""Writes a ward's result in any form. A workbook is the planner's own, with the roster in it."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from inrc2._support.files import StrPath, check_writable, write_whole
from inrc2.api.forms import is_folder, is_workbook, write_view
from inrc2.errors import InputError
from inrc2.report.view import View
from inrc2.workbook.reading.ward_file import WardFile
from inrc2.workbook.writing.absences import record_typed_absences
from inrc2.workbook.writing.planned import put_roster


def save(
    view: View, paths: list[StrPath], source: WardFile | None, person: str | None = None
) -> None:
    if source and any(map(is_workbook, paths)):
        record_typed_absences(source)
        put_roster(source.book, view, source.memory)

    def write(path: Path) -> None:
        if source and is_workbook(path):
            write_whole(path, source.book.to_bytes(path))
        else:
            write_view(view, path, person)

    # Workbooks first: the other forms can be made from one.
    for path in sorted(map(Path, paths), key=lambda path: not is_workbook(path)):
        if is_folder(path):
            write(path)
        else:
            _write_or_rescue(path, write)


def _write_or_rescue(path: Path, write: Callable[[Path], None]) -> None:
    """The file may have been opened during the search, whose result must not be lost."""
    try:
        check_writable(path)
        write(path)
    except InputError as error:
        if error.path != path:  # Another name would not help.
            raise
        for folder in (path.parent, tempfile.gettempdir()):
            other = Path(folder, f"{path.stem[:100]}-{os.urandom(3).hex()}{path.suffix}")
            with suppress(InputError):
                write(other)
                break
        else:
            raise
        raise InputError(f"{error.cause}. The roster is saved as {other}", path) from None
