"""Turns the official tools' command lines into ones that typer can parse, and checks them."""

import glob
import os
import re
import sys
from collections.abc import Callable, Iterable, Sequence
from inspect import signature
from typing import TypeVar, get_args, get_origin

from inrc2.errors import warn

T = TypeVar("T")

# Flags that take several values: what such a value looks like.
_LISTS = {
    "--weeks": r"[^-].*",
    "--sols": r"[^-].*",
    "--from": r"(?i)[^-].*\.(txt|json|xml)",
    "--rand": r"-?\d+",
}
_FILE_LISTS = ("--weeks", "--sols", "--from")
# Each alias, and the official spelling beside which it stands.
_OFFICIAL = {
    "--out-dir": "--outDir",
    "--run-dir": "--runDir",
    "--cus-in": "--cusIn",
    "--cus-out": "--cusOut",
    "--seed": "--rand",
}
HELP_FLAGS = ["-h", "--help"]


def normalise(words: list[str]) -> list[str]:
    words = _unquoted(words)
    if words[0].startswith("-") and words[0] not in HELP_FLAGS:
        words.insert(0, "solve")
    if words[0] == "solve":
        return words
    words = _spread(words)
    return _with_wildcards_expanded(words) if sys.platform == "win32" else words


def warn_of_repeats(command: Callable[..., None], words: Sequence[str]) -> None:
    """Of a flag that takes one value and is given several, the parser keeps the last."""
    flags_given = list(map(_flag, words))
    for name, parameter in signature(command).parameters.items():
        kind, *option = get_args(parameter.annotation) or [parameter.annotation]
        flag = option[0].default if option else None
        flag = flag if isinstance(flag, str) else f"--{name.replace('_', '-')}"
        takes_many = kind is bool or any(
            get_origin(option_type) is list for option_type in (kind, *get_args(kind))
        )
        if flags_given.count(flag) > 1 and not takes_many:
            warn(f"{flag} is given {flags_given.count(flag)} times, and only the last one is used")


def unused(reason: str, *flags: str) -> None:
    """Warns about those of these flags that are on the command line."""
    flags_given = set(map(_flag, sys.argv[1:]))
    for flag in flags:
        if flag in flags_given:
            warn(f"{flag} is not used {reason}")


def last_of_each(flag: str, pairs: Iterable[tuple[str, T]]) -> dict[str, T]:
    chosen: dict[str, T] = {}
    for key, value in pairs:
        if chosen.get(key, value) != value:
            warn(f"{flag} names {key} again, and only the last one is used")
        chosen[key] = value
    return chosen


def _flag(word: str) -> str:
    flag = word.partition("=")[0]
    return _OFFICIAL.get(flag, flag)


def _unquoted(words: list[str]) -> list[str]:
    """The Simulator wraps each path in literal quotes, and then splits its command at spaces."""
    result: list[str] = []
    start = 0
    while start < len(words):
        end = start
        if words[start].startswith('"'):
            closing = (i for i in range(start, len(words)) if words[i][i == start :].endswith('"'))
            end = next(closing, start)
        word = " ".join(words[start : end + 1])
        is_command = result[-1:] == ["--solver"] and word.count('"') > 2  # Its quotes are its own.
        if re.fullmatch(r'".*"', word, re.DOTALL) and not is_command:
            word = word[1:-1]
        result.append(word)
        start = end + 1
    return result


def _spread(words: list[str]) -> list[str]:
    """`--weeks a b` becomes `--weeks a --weeks b`."""
    result: list[str] = []
    for word in words:
        flag = result[-2] if len(result) > 1 else ""
        if (value := _LISTS.get(_OFFICIAL.get(flag, flag))) and re.fullmatch(
            value, word, re.DOTALL
        ):
            result.append(flag)
        result.append(word)
    return result


def _with_wildcards_expanded(words: list[str]) -> list[str]:
    """As a POSIX shell would, which those of Windows do not. Only lists of files are expanded."""
    result: list[str] = []
    for word in words:
        flag = result[-1] if result else ""
        is_pattern = flag in _FILE_LISTS and not os.path.exists(word)
        first, *others = (sorted(glob.glob(word)) if is_pattern else []) or [word]
        result.append(first)
        for other in others:
            result += [flag, other]
    return result
