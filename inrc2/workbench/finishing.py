"""Starting a ward, downloading its roster, and going on to its next period."""

import io
import re
import tempfile
import zipfile
from dataclasses import replace
from pathlib import Path

from inrc2._support.files import inherit_access
from inrc2._support.snapshots import Snapshot
from inrc2.api.forms import safe_stem, write_view
from inrc2.errors import InputError
from inrc2.planner.following import coming_month
from inrc2.workbench.document import OpenWorkbook, free_path
from inrc2.workbook.reading.ward_file import read_workbook
from inrc2.workbook.writing.example import example_workbook
from inrc2.workbook.writing.next_period import move_on
from inrc2.workbook.writing.template import new_workbook

DOWNLOADS = {
    "page": (".html", "text/html"),
    "staff": (" for staff.html", "text/html"),
    "table": (".csv", "text/csv"),
    "calendars": (" calendars.zip", "application/zip"),
}


def create_ward(wanted: Path, name: str, is_example: bool) -> Path:
    """`wanted` is the file to make, or else its folder. No file is replaced."""
    name = "Example ward" if is_example else name.strip()
    if not name:
        raise InputError("give the ward a name")
    if wanted.is_dir():
        wanted = free_path(wanted / f"{safe_stem(name)}.xlsx")
    content = example_workbook() if is_example else new_workbook(name, *coming_month())
    Snapshot(wanted, None).replace(content)
    return wanted


def download(document: OpenWorkbook, kind: str) -> bytes:
    document.current.require_roster()
    view = document.current.view(document.published, explains=True)
    with tempfile.TemporaryDirectory() as scratch:
        if kind != "calendars":
            path = Path(scratch, "roster" + DOWNLOADS[kind][0])
            write_view(replace(view, for_staff=kind == "staff"), path)
            return path.read_bytes()
        write_view(view, scratch)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(Path(scratch).iterdir()):
                archive.write(path, path.name)
        return packed.getvalue()


def start_next_period(document: OpenWorkbook) -> Path:
    """Saves this period, and writes the next one into a new file beside it."""
    document.current.require_roster()
    document.save()
    source = read_workbook(document.path)
    first, _ = move_on(source)
    stem = re.sub(r" \d{4}-\d\d-\d\d( \d+)?$", "", document.path.stem)
    path = free_path(document.path.with_stem(f"{stem} {first}"))
    Snapshot(path, None).replace(source.book.to_bytes(path))
    inherit_access(path, document.path)
    return path
