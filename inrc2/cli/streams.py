"""Standard output and error: readable in any encoding, and ending the command if they fail."""

import codecs
import errno
import os
import sys
from typing import Any, NoReturn, TextIO

_CLOSED_PIPE = 141  # What a shell reports for a program that SIGPIPE ended.
_PLAINER = {"→": "->", "−": "-", "–": "-", "≤": "<=", "≥": ">=", "×": "x", "▾": "v", "·": "."}


def prepare(as_json: bool) -> None:
    """JSON is always UTF-8. So is output in an ASCII locale, which is rarely meant."""
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            unicode = stream.encoding == "ascii" or (as_json and stream is sys.stdout)
            reconfigure(encoding="utf-8" if unicode else None, errors="plainer")
    if sys.stdout:
        sys.stdout = _CheckedStream(sys.stdout)
    if sys.stderr:
        sys.stderr = _CheckedStream(sys.stderr)


def flush() -> None:
    """Finds out now, while we can still say so, whether the last of the output can be written."""
    if sys.stdout:
        sys.stdout.flush()


class _CheckedStream:
    """A stream that ends the command when a write fails.

    Left to themselves, typer and rich would exit with 1, which here means a broken rule.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            return self._stream.write(text)
        except OSError as error:
            self._give_up(error)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> NoReturn:
        # The text is still in the buffer, and Python would try it again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
        closed_on_windows = sys.platform == "win32" and error.errno == errno.EINVAL
        if isinstance(error, BrokenPipeError) or closed_on_windows:
            sys.exit(_CLOSED_PIPE)
        print(f"inrc2: the output cannot be written: {error.strerror}", file=sys.stderr)
        sys.exit(2)


def _plainer(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    escape = character.encode("ascii", "backslashreplace").decode()
    return _PLAINER.get(character, escape), error.start + 1
