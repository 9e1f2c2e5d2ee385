"""The open workbook: its history for undo and redo, its draft, and saving it."""

import hashlib
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from inrc2._support.files import check_writable, inherit_access, read_bytes, write_whole
from inrc2._support.snapshots import Snapshot
from inrc2._support.xlsx.package import MOST_UNPACKED_BYTES
from inrc2.errors import InputError, warn
from inrc2.workbench.draft import read_draft, remove_draft, write_draft
from inrc2.workbench.revision import PackedRevision, Revision
from inrc2.workbook.memory import Memory, read_memory

_MOST_STEPS = 1000
# Steps further from the current one are packed, as each may hold a whole parsed workbook.
_STEPS_AT_HAND = 3


@dataclass
class _Step:
    revision: Revision | PackedRevision
    label: str = ""  # What led to it, such as "the plan".


class OpenWorkbook:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._steps = [_Step(self._read_file())]
        self._place = 0
        self._saved: _Step | None = self._steps[0]
        self.draft = read_draft(path)  # Until the planner has said what becomes of it.

    def _read_file(self) -> Revision:
        content = read_bytes(self.path, MOST_UNPACKED_BYTES)
        revision = Revision.read(self.path, content)
        self._on_disk = Snapshot(self.path, hashlib.sha256(content).digest())
        self.published = revision.source.memory if revision.source else Memory()
        return revision

    @property
    def current(self) -> Revision:
        step = self._steps[self._place]
        if isinstance(step.revision, PackedRevision):
            step.revision = step.revision.unpacked()
        return step.revision

    @property
    def is_saved(self) -> bool:
        return self._steps[self._place] is self._saved

    @property
    def has_changed_on_disk(self) -> bool:
        return self._on_disk.is_outdated

    @property
    def undo_label(self) -> str | None:
        return self._steps[self._place].label if self._place else None

    @property
    def redo_label(self) -> str | None:
        later = self._steps[self._place + 1 :]
        return later[0].label if later else None

    def advance(self, revision: Revision, label: str) -> None:
        self._require_no_draft()
        self._steps = [*self._steps[: self._place + 1], _Step(revision, label)][-_MOST_STEPS:]
        self._move_to(len(self._steps) - 1)

    def undo(self) -> None:
        self._move_to(self._place - 1)

    def redo(self) -> None:
        self._move_to(self._place + 1)

    def _move_to(self, place: int) -> None:
        if 0 <= place < len(self._steps):
            self._place = place
            self._pack_distant_steps()
            self._keep_draft()

    def _pack_distant_steps(self) -> None:
        source = self.current.source
        for place, step in enumerate(self._steps):
            is_distant = abs(place - self._place) > _STEPS_AT_HAND
            # Those that share the current workbook cost little, and are quicker to go back to.
            if (
                is_distant
                and isinstance(step.revision, Revision)
                and step.revision.source is not source
            ):
                step.revision = PackedRevision.of(step.revision)

    def _keep_draft(self) -> None:
        if self.is_saved:
            remove_draft(self.path)
            return
        try:
            write_draft(self.current, self._on_disk.digest)
        except InputError as error:
            warn(f"no draft can be kept beside the workbook, so save soon. It {error.cause}")

    def _require_no_draft(self) -> None:
        if self.draft:
            raise InputError("say first whether the unsaved work from last time is to be restored")

    def restore_draft(self) -> None:
        draft, self.draft = self.draft, None
        if draft:
            self._on_disk = Snapshot(self.path, draft.base)
            self.advance(draft.revision, "restoring the unsaved work")

    def discard_draft(self) -> None:
        if self.draft:
            self.draft = None
            remove_draft(self.path)

    def save(self) -> None:
        self._require_no_draft()
        check_writable(self.path)
        if self.has_changed_on_disk:
            raise InputError(
                f"{self.path.name} was changed by another program, so nothing is saved yet; "
                "choose above which version to go on with"
            )
        book = self.current.workbook(self.published)
        content = book.to_bytes(self.path)
        self._on_disk.replace(content)
        self._on_disk = Snapshot(self.path, hashlib.sha256(content).digest())
        if source := self.current.source:
            self.published = read_memory(book, source.period.first)
            source = replace(source, typed=())
        self._saved = self._steps[self._place]
        self._saved.revision = replace(
            self.current, content=content, source=source, is_written=True
        )
        remove_draft(self.path)

    def take_file(self) -> None:
        """Goes on with the file on disk. Unsaved work is first kept as a copy."""
        self._require_no_draft()
        mine = None if self.is_saved else self.current.workbook(self.published).to_bytes(self.path)
        before = self._on_disk
        revision = self._read_file()
        if mine:
            try:
                copy = self._write_copy("from the page", mine)
            except InputError:
                self._on_disk = before
                raise
            warn(f"your unsaved version is kept as {copy.name}")
        self.advance(revision, "reading the file again")
        self._saved = self._steps[self._place]
        remove_draft(self.path)

    def keep_mine(self) -> None:
        """Saves over the file on disk, which is first kept as a copy."""
        check_writable(self.path)
        theirs = Snapshot.of(self.path)
        if self.path.exists() and self.has_changed_on_disk:
            copy = self._write_copy("from the disk", read_bytes(self.path, MOST_UNPACKED_BYTES))
            warn(f"the other version is kept as {copy.name}")
        self._on_disk = theirs
        self.save()

    def _write_copy(self, label: str, content: bytes) -> Path:
        copy = free_path(self.path.with_stem(f"{self.path.stem} ({label})"))
        write_whole(copy, content)
        inherit_access(copy, self.path)
        return copy


def free_path(wanted: Path) -> Path:
    """That one, or else the same with a number."""
    numbered = (wanted.with_stem(f"{wanted.stem} {number}") for number in count(2))
    return next(path for path in numbered if not path.exists()) if wanted.exists() else wanted
