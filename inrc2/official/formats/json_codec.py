"""The official JSON form."""

import re
from collections.abc import Iterator
from typing import Any

import orjson

from inrc2._support.files import json_text
from inrc2.errors import InputError
from inrc2.official.formats.tree import STRING, Node, plain_spaces
from inrc2.official.model import limits

_TOKEN = re.compile(rf'{STRING}|[\[\]{{}}\n]|[^\s\[\]{{}},:"]+')


def parse(text: str) -> Node:
    """orjson judges the syntax. It tells neither lines nor repeated keys, so we walk the tokens."""
    text = plain_spaces(text)
    try:
        orjson.loads(text)
    except orjson.JSONDecodeError as error:
        hint = "; is the file cut short?" if error.pos >= len(text.rstrip()) - 1 else ""
        raise InputError(f"is not valid JSON: {error.msg}{hint}", line=error.lineno) from None
    tokens = _tokens(text)
    return _node(*next(tokens), tokens, depth=0)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for match in _TOKEN.finditer(text):
        if match[0] == "\n":
            line += 1
        else:
            yield match[0], line


def _node(token: str, line: int, rest: Iterator[tuple[str, int]], depth: int) -> Node:
    if token[0] == '"':
        return Node(orjson.loads(token), line)
    if token not in ("[", "{"):
        return Node(None if token == "null" else token, line)
    if depth == limits.NESTING:
        raise InputError(f"is nested deeper than {limits.NESTING} levels", line=line)
    children = []
    while (following := next(rest))[0] not in ("]", "}"):
        children.append(_node(*following, rest, depth + 1))
    if token == "[":
        return Node(children, line)
    return Node.record(zip((key.value for key in children[::2]), children[1::2], strict=True), line)


def render(document: dict[str, Any]) -> str:
    return json_text(document)
