"""The one error that bad input raises, and the one warning about input that is not read."""

import warnings
from collections.abc import Iterable
from difflib import get_close_matches
from os import PathLike


class InputError(ValueError):
    """Bad input. Its text names the file and the line, where known, and the cause.

    Parameters
    ----------
    cause
        What is wrong.
    path
        The file, if any.
    line
        The line in it, from 1.
    subject, value
        The object and the value to blame, from which a reader finds the line.
    """

    def __init__(
        self,
        cause: str,
        path: str | PathLike[str] | None = None,
        line: int | None = None,
        *,
        subject: object = None,
        value: object = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.path = path
        self.line = line
        # The model knows no files. It names the row and the value, and a reader finds their line.
        self.subject = subject
        self.value = value

    def __str__(self) -> str:
        return _located(self.cause, self.path, self.line)


class InputWarning(UserWarning):
    """Something that the user wrote is not used, or a result is less than it may seem."""


def warn(cause: str, path: str | PathLike[str] | None = None, line: int | None = None) -> None:
    warnings.warn(_located(cause, path, line), InputWarning, stacklevel=2)


def _located(cause: str, path: str | PathLike[str] | None, line: int | None) -> str:
    return cause if path is None else f"{path}{f':{line}' if line else ''}: {cause}"


def quoted(value: object) -> str:
    """A user's value, safe and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known word that this one may be a misspelling of."""
    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:100], by_folded, n=1, cutoff=likeness)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or a short list."""
    names = {name.casefold(): name for name in known}.values()
    if near := nearest(word, names):
        return f"; did you mean {near!r}?"
    if 0 < len(names) <= 14:
        return f"; expected one of {', '.join(names)}"
    return ""


def not_read(what: str, word: str, known: Iterable[str]) -> str:
    """The warning about a key, tag, section or column that means nothing to us."""
    near = nearest(word, known, likeness=0)
    return f"the {what} {quoted(word)} is not read" + (
        f"; the nearest known one is {near!r}" if near else ""
    )
