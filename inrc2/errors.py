"""The one error that bad input raises."""

from collections.abc import Iterable
from os import PathLike


class InputError(ValueError):
    """Bad input. Its text names the file and the line, where known, and the cause."""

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
        self.cause, self.path, self.line = cause, path, line
        # The model knows no files. It names the row and the value, and a reader finds their line.
        self._subject, self._value = subject, value

    def __str__(self) -> str:
        if self.path is None:
            return self.cause
        return f"{self.path}{f':{self.line}' if self.line else ''}: {self.cause}"


def quoted(value: object) -> str:
    """A user's value, safe and short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one may be a misspelling of."""
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:100], by_folded, n=1)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or a short list."""
    names = {name.casefold(): name for name in known}.values()
    if near := nearest(word, names):
        return f"; did you mean {near!r}?"
    if 0 < len(names) <= 14:
        return f"; expected one of {', '.join(names)}"
    return ""
