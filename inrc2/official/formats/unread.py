"""Warns about the keys, tags and sections of a file that no reader asked for."""

from collections.abc import Collection, Iterator, Sequence
from typing import Protocol, Self

from inrc2._support.files import StrPath
from inrc2.errors import not_read, warn

_MOST_WARNINGS = 50


class ParsedEntry(Protocol):
    """A part of a parsed file, which remembers the names that it was asked for."""

    name: str
    line: int
    kind: str  # What the file's format calls such a name.
    remarks: tuple[tuple[str, int], ...]  # The parser's own warnings, with their lines.

    @property
    def asked(self) -> Collection[str]: ...

    def read_children(self) -> Sequence[Self]: ...

    def unread_children(self) -> Sequence[Self]: ...


def warn_of_unread(root: ParsedEntry, path: StrPath, lines: bool = True) -> None:
    """One warning for each name, at the first line that has it."""
    first_lines: dict[str, int] = {}
    for cause, line in _unread(root, seen=set()):
        first_lines.setdefault(cause, line)
    for cause, line in list(first_lines.items())[:_MOST_WARNINGS]:
        warn(cause, path, line if lines else None)
    if len(first_lines) > _MOST_WARNINGS:
        warn(f"{len(first_lines) - _MOST_WARNINGS} more names are not read", path)


def _unread(entry: ParsedEntry, seen: set[str]) -> Iterator[tuple[str, int]]:
    yield from entry.remarks
    for child in entry.unread_children():
        if child.name not in seen:
            seen.add(child.name)
            # Finding the nearest known name is slow, and only the first warnings are shown.
            known = entry.asked if len(seen) <= _MOST_WARNINGS else ()
            yield not_read(child.kind, child.name, known), child.line
    for child in entry.read_children():
        yield from _unread(child, seen)
