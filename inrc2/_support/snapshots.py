"""Replaces a file only if nobody else has changed it: optimistic concurrency control."""

import hashlib
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from inrc2._support.files import StrPath, write_whole, writing
from inrc2.errors import InputError

# A lock is held for one write. One that lasts longer was left by a command that was killed.
_LONGEST_LOCK_SECONDS = 10.0
_RETRY_SECONDS = 0.02


@dataclass(frozen=True)
class Snapshot:
    """What a file held at one time. Take it before reading the file."""

    path: Path
    digest: bytes | None  # None if there was no such file.

    @classmethod
    def of(cls, path: StrPath) -> "Snapshot":
        return cls(Path(path), _digest(Path(path)))

    @property
    def is_outdated(self) -> bool:
        return _digest(self.path) != self.digest

    def replace(self, content: bytes) -> None:
        """Of several commands that hold the same snapshot, only the first succeeds."""
        with _lock(self.path):
            if self.is_outdated:
                raise InputError(
                    "was saved by someone else while this command ran, and is left as they saved "
                    "it. Nothing of this command is in it, so run the command again",
                    self.path,
                )
            write_whole(self.path, content)


def _digest(path: Path) -> bytes | None:
    """Of the content, as a file's time is too coarse on shared drives."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").digest()
    return None


@contextmanager
def _lock(path: Path) -> Iterator[None]:
    """A lock file, which works on every system and shared drive, and leaves nothing behind."""
    with writing(path):
        target = path.resolve()
        name = hashlib.sha256(target.name.casefold().encode(errors="replace")).hexdigest()
        lock = target.with_name(f".inrc2-{name[:12]}.lock")
        deadline = time.monotonic() + _LONGEST_LOCK_SECONDS
        while not _create(lock) and time.monotonic() < deadline:
            time.sleep(_RETRY_SECONDS)
    try:
        yield
    finally:
        with suppress(OSError):
            lock.unlink()


def _create(path: Path) -> bool:
    """False if the file exists. Only one process can create it."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    return True
