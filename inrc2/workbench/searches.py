"""Runs a question in a thread of its own, so that the page stays alive and can stop it."""

import queue
import threading
import time
from collections.abc import Callable, Iterator
from functools import partial

from inrc2.errors import InputError
from inrc2.planner.model import SICK, WardModel
from inrc2.planner.replanning import WhatMayChange
from inrc2.planner.running import Options
from inrc2.planner.ward_roster import Entries
from inrc2.workbench import answers, typing_in
from inrc2.workbench.answers import Reply
from inrc2.workbench.grid import Json, cells_so_far
from inrc2.workbench.requests import Fields
from inrc2.workbench.revision import Revision, collected_warnings
from inrc2.workbench.session import Session
from inrc2.workbook.reading.codes import word_for

QUESTIONS = "plan", "alternatives", "why", "swaps", "takers", "sick"
_ALTERNATIVES = 3
_SECONDS_BETWEEN_ROSTERS = 0.3

_Question = Callable[[Options], Reply]


class Searches:
    """One runs at a time. A new one stops the one before it."""

    def __init__(self, session: Session, work_rate: float) -> None:
        self._session = session
        self._work_rate = work_rate
        self._stopping = threading.Event()

    def stop(self) -> None:
        self._stopping.set()

    def start(self, fields: Fields) -> Iterator[Json]:
        """Gives its progress, and at last its answer or an error."""
        with self._session.at_version(fields) as document, collected_warnings(document.path):
            revision, version = document.current, self._session.version
            question = _question(revision, fields)
        self.stop()
        self._stopping = stopping = threading.Event()
        events: queue.SimpleQueue[Json | None] = queue.SimpleQueue()
        options = Options(
            seed=1 + version,  # So that planning again gives another roster.
            work_rate=self._work_rate,
            stop=stopping.is_set,
            on_progress=lambda share, _: events.put({"progress": share}),
            on_roster=_RosterSender(revision.require_ward()[1].ward, events.put),
        )

        def run() -> None:
            try:
                events.put({"answer": self._session.keep_offers(question(options), version)})
            except InputError as error:
                events.put({"error": error.cause})
            finally:
                events.put(None)

        threading.Thread(target=run, daemon=True).start()
        return _until_done(events, stopping)


def _until_done(
    events: "queue.SimpleQueue[Json | None]", stopping: threading.Event
) -> Iterator[Json]:
    try:
        yield from iter(events.get, None)
    finally:
        stopping.set()  # The tab may have been closed.


class _RosterSender:
    """Sends the best roster so far, but not too often."""

    def __init__(self, ward: WardModel, send: Callable[[Json], None]) -> None:
        self._ward = ward
        self._send = send
        self._last_sent = 0.0

    def __call__(self, entries: Callable[[], Entries]) -> None:
        if time.monotonic() - self._last_sent > _SECONDS_BETWEEN_ROSTERS:
            self._send({"cells": cells_so_far(self._ward, entries())})
            self._last_sent = time.monotonic()


def _question(revision: Revision, fields: Fields) -> _Question:
    ward = revision.require_ward()[1].ward
    kind, days = fields.choice("question", QUESTIONS), range(ward.days)
    first_day = fields.number("firstDay", days) if fields.has("firstDay") else 0
    if kind == "plan":
        people = None
        if fields.has("people"):
            people = [part.choice("name", ward.people) for part in fields.parts("people")]
        return partial(
            answers.plan, revision, WhatMayChange(fields.flag("keep"), first_day, people)
        )
    if kind == "alternatives":
        return partial(answers.alternatives, revision, _ALTERNATIVES)
    if kind == "takers":
        day, shift = fields.number("day", days), fields.choice("shift", ward.shifts)
        return lambda _: answers.takers(revision, day, shift, fields.text("skill"))

    name, day = fields.cell(ward)
    if kind == "swaps":
        other = Fields(fields.of_type("other", dict)).cell(ward) if fields.has("other") else None
        return lambda _: answers.swaps(revision, name, day, other)
    if kind == "why":
        want = fields.text("want") if fields.has("want") else None
        return partial(answers.why, revision, name, day, want, first_day)
    return _sick_call(revision, name, range(day, fields.number("lastDay", days) + 1))


def _sick_call(revision: Revision, name: str, days: range) -> _Question:
    ward = revision.require_roster().ward
    if not days:
        raise InputError("the last day of the sickness lies before its first")
    typed = {
        (name, day): word_for(ward, SICK) for day in days if not ward.people[name].is_away(day)
    }
    recorded = typing_in.with_shifts(revision, typed)
    return partial(answers.sick_call, revision, recorded, name, days)
