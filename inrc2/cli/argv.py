"""Turns the official tools' command lines into ones that typer can parse."""

import re

# Flags that take several values: what such a value looks like.
_LISTS = {"--weeks": r"[^-].*", "--sols": r"[^-].*", "--rand": r"-?\d+"}


def normalise(words: list[str]) -> list[str]:
    words = _unquoted(words) or ["--help"]
    if words[0].startswith("-") and words[0] != "--help":
        words.insert(0, "solve")
    return words if words[0] == "solve" else _spread(words)


def _unquoted(words: list[str]) -> list[str]:
    """The Simulator wraps each path in literal quotes, and then splits its command at spaces."""
    result, start = [], 0
    while start < len(words):
        end = start
        if words[start].startswith('"'):
            closing = (i for i in range(start, len(words)) if words[i][i == start :].endswith('"'))
            end = next(closing, start)
        word = " ".join(words[start : end + 1])
        result.append(word[1:-1] if re.fullmatch(r'".*"', word, re.DOTALL) else word)
        start = end + 1
    return result


def _spread(words: list[str]) -> list[str]:
    """`--weeks a b` becomes `--weeks a --weeks b`."""
    result: list[str] = []
    for word in words:
        flag = result[-2] if len(result) > 1 else ""
        if flag in _LISTS and re.fullmatch(_LISTS[flag], word, re.DOTALL):
            result.append(flag)
        result.append(word)
    return result
