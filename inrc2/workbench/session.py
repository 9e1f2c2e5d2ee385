"""What the server holds, and what each request does to it. It knows nothing of HTTP."""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

from inrc2._support.files import held_alone
from inrc2.errors import InputError, warn
from inrc2.workbench import finishing, setup_tables
from inrc2.workbench.answers import Offer, Reply
from inrc2.workbench.changes import change_setting, type_cells, with_setting
from inrc2.workbench.document import OpenWorkbook
from inrc2.workbench.grid import Json, grid_of
from inrc2.workbench.requests import Fields
from inrc2.workbench.revision import collected_warnings


class OutOfDateError(InputError):
    """The page has not seen the latest change, which another tab has made."""


class Session:
    """A *version* counts the changes. A page must name the latest to make another."""

    def __init__(self, path: Path) -> None:
        """`path` is a workbook, or else where a new one is to be made."""
        self._wanted = path
        self._lock = threading.RLock()
        self._held = ExitStack()
        self._offers: dict[int, Offer] = {}
        self._offer_numbers = count(1)
        self.version = 0
        self.document: OpenWorkbook | None = None
        if path.is_file():
            self._open(path)

    def close(self) -> None:
        with self._lock:
            self._held.close()

    def _open(self, path: Path) -> None:
        with ExitStack() as stack:
            stack.enter_context(held_alone(path, "is already open in another `inrc2 open`"))
            self.document = OpenWorkbook(path)
            self._held.close()
            self._held = stack.pop_all()

    def _require_document(self) -> OpenWorkbook:
        if not self.document:
            raise InputError("no ward is open yet")
        return self.document

    @contextmanager
    def at_version(self, fields: Fields) -> Iterator[OpenWorkbook]:
        with self._lock:
            if fields.of_type("version", int) != self.version:
                raise OutOfDateError(
                    "the ward was changed in another tab, so this was not done. "
                    "The page now shows that change; do yours again"
                )
            yield self._require_document()

    def status(self) -> Json:
        with self._lock:
            document = self.document
            if not document:
                return {"version": self.version, "file": None}
            by_sheet = setup_tables.mistakes_by_sheet(document.current.mistakes)
            return {
                "version": self.version,
                "file": document.path.name,
                "isSaved": document.is_saved,
                "hasChangedOnDisk": document.has_changed_on_disk,
                "undo": document.undo_label,
                "redo": document.redo_label,
                "draftFrom": document.draft and f"{document.draft.written_at:%Y-%m-%d at %H:%M}",
                "mistakes": {title: len(by_sheet.get(title, ())) for title in setup_tables.SHEETS},
                "remarks": document.current.remarks,
            }

    def whole(self) -> Json:
        with self._lock:
            return {
                "status": self.status(),
                "grid": self.document and grid_of(self.document.current),
            }

    def sheet(self, fields: Fields) -> Json:
        with self._lock:
            title = fields.choice("sheet", setup_tables.SHEETS)
            return setup_tables.sheet_of(self._require_document().current, title)

    def start(self, fields: Fields) -> Json:
        with self._lock:
            if self.document:
                raise OutOfDateError("a ward was opened in another tab, and is now shown here")
            self._open(
                finishing.create_ward(self._wanted, fields.text("name"), fields.flag("isExample"))
            )
            self.version += 1
            return self.whole()

    def change(self, action: str, fields: Fields) -> Json:
        """The reply has what the page must draw anew, and *notes* on what else was done."""
        with self.at_version(fields) as document:
            before = document.current
            with collected_warnings(document.path) as notes:
                further = CHANGES[action](self, document, fields)
            self.version += 1
            self._offers = {}
            now = self._require_document().current
            reply = {"status": self.status(), "grid": grid_of(now, before), "notes": notes}
            return reply | (further if isinstance(further, dict) else {})

    def next_period(self, document: OpenWorkbook) -> None:
        self._open(path := finishing.start_next_period(document))
        warn(f"{document.path.name} is saved. The next period is in {path.name}, beside it")

    def check_setting(self, fields: Fields) -> Json:
        """The sheet as it would be, while a cell is still being typed."""
        with self.at_version(fields) as document, collected_warnings(document.path):
            revision, row = with_setting(document.current, fields)
            return {"sheet": setup_tables.sheet_of(revision, fields.text("sheet")), "row": row}

    def keep_offers(self, reply: Reply, version: int) -> Json:
        """They can be accepted until the next change."""
        with self._lock:
            if version != self.version:
                raise OutOfDateError("the roster has changed meanwhile, so ask again")
            self._offers = {next(self._offer_numbers): offer for offer in reply.offers}
            shown = [
                {"number": number, **fields}
                for number, fields in zip(self._offers, reply.shown, strict=True)
            ]
            return {"heading": reply.heading, "lines": reply.lines, "offers": shown}

    def _offer(self, fields: Fields) -> Offer:
        if not (offer := self._offers.get(fields.of_type("offer", int))):
            raise InputError("that answer is out of date, so ask again")
        return offer

    def preview(self, fields: Fields) -> Json:
        with self.at_version(fields) as document:
            return {"grid": grid_of(self._offer(fields).revision(), document.current)}

    def accept(self, document: OpenWorkbook, fields: Fields) -> None:
        offer = self._offer(fields)
        document.advance(offer.revision(), offer.label)

    def download(self, kind: str) -> tuple[str, bytes]:
        """The file's name, and its content."""
        with self._lock:
            document = self._require_document()
            with collected_warnings(document.path):
                content = finishing.download(document, kind)
            return document.path.stem + finishing.DOWNLOADS[kind][0], content


CHANGES: dict[str, Callable[[Session, OpenWorkbook, Fields], object]] = {
    "cells": lambda _, document, fields: type_cells(document, fields),
    "setting": lambda _, document, fields: change_setting(document, fields),
    "accept": Session.accept,
    "next-period": lambda session, document, _: session.next_period(document),
    "undo": lambda _, document, __: document.undo(),
    "redo": lambda _, document, __: document.redo(),
    "save": lambda _, document, __: document.save(),
    "restore-draft": lambda _, document, __: document.restore_draft(),
    "discard-draft": lambda _, document, __: document.discard_draft(),
    "take-file": lambda _, document, __: document.take_file(),
    "keep-mine": lambda _, document, __: document.keep_mine(),
}
