"""Unsaved work, kept in a hidden file beside the workbook so that a crash loses none of it."""

from base64 import b64decode, b64encode
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import orjson

from inrc2._support.files import read_bytes, write_whole, writing
from inrc2._support.xlsx.package import MOST_UNPACKED_BYTES
from inrc2.errors import InputError
from inrc2.planner.model import SICK
from inrc2.planner.ward_roster import Entries, Entry
from inrc2.workbench.revision import PackedRevision, Revision

VERSION = 1


@dataclass(frozen=True)
class Draft:
    revision: Revision
    base: bytes | None  # The digest of the file that the work began from.
    written_at: datetime


def draft_path(workbook: Path) -> Path:
    return workbook.with_name(f".{workbook.name}.inrc2-draft")


def write_draft(revision: Revision, base: bytes | None) -> None:
    fields: dict[str, object] = {
        "version": VERSION,
        "base": base and base.hex(),
        "workbook": b64encode(revision.content).decode(),
    }
    if entries := PackedRevision.of(revision).entries:
        fields["roster"] = entries
        fields["earlier"] = {name: list(row.items()) for name, row in revision.earlier.items()}
    path = draft_path(revision.path)
    with writing(path):
        path.touch(mode=0o600)  # It holds staff data. Each new draft takes this mode over.
    write_whole(path, orjson.dumps(fields, default=tuple))


def read_draft(workbook: Path) -> Draft | None:
    path = draft_path(workbook)
    if not path.exists() or not (data := read_bytes(path, 2 * MOST_UNPACKED_BYTES)):
        return None
    try:
        fields = orjson.loads(data)
        if fields["version"] > VERSION:
            raise InputError(f"has format version {fields['version']}; upgrade inrc2", path)
        entries = {
            name: [Entry(*cell) for cell in row] for name, row in fields.get("roster", {}).items()
        }
        earlier = {
            name: {day: Entry(*cell) for day, cell in row}
            for name, row in fields.get("earlier", {}).items()
        }
        content = b64decode(fields["workbook"])
        revision = PackedRevision(workbook, content, entries or None, earlier).unpacked()
        if entries:
            _check_values(revision, entries)
        base = fields["base"] and bytes.fromhex(fields["base"])
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        if isinstance(error, InputError) and error.path == path:
            raise
        raise InputError("is a damaged draft of unsaved work; delete it to go on", path) from None
    return Draft(revision, base, datetime.fromtimestamp(path.stat().st_mtime))


def _check_values(revision: Revision, entries: Entries) -> None:
    ward = revision.require_roster().ward
    known = {None, SICK, *ward.shifts, *ward.off_values, *ward.leave_values}
    if any(entry.value not in known for row in entries.values() for entry in row):
        raise ValueError("an unknown shift")


def remove_draft(workbook: Path) -> None:
    with suppress(OSError):
        draft_path(workbook).unlink()
