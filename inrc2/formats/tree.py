"""A parsed file whose every value remembers its line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from inrc2.errors import InputError, nearest, quoted

STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_WIDE_SPACE = "[\xa0\u2007\u202f\u3000]"
_WHOLE = re.compile(r"[+-]?[0-9]{1,18}(\.0*)?")


def plain_spaces(text: str) -> str:
    """Replaces the no-break spaces that pasting leaves behind, except between quotes."""
    if not re.search(_WIDE_SPACE, text):
        return text
    return re.sub(
        f'({STRING}|".*)|{_WIDE_SPACE}', lambda found: found[1] or " ", text, flags=re.DOTALL
    )


@dataclass(slots=True)
class Node:
    """`value` is text, None, a list of nodes, or a dict of nodes by lower-case key."""

    value: Any
    line: int

    @classmethod
    def record(cls, fields: Iterable[tuple[str, "Node"]], line: int) -> "Node":
        value = {}
        for key, node in fields:
            if (folded := key.strip().lower()) in value:
                raise node.error(f"{quoted(key)} is given twice")
            value[folded] = node
        return cls(value, line)

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key.lower() in self.value

    def __getitem__(self, key: str) -> "Node":
        if not isinstance(self.value, dict):
            raise self.error(f"expected an entry with {key!r}")
        if key not in self:
            near = nearest(key, self.value)
            hint = f"; is {near!r} a misspelling of it?" if near else ""
            raise self.error(f"{key!r} is missing{hint}")
        node: Node = self.value[key.lower()]
        return node

    def __iter__(self) -> Iterator["Node"]:
        if not isinstance(self.value, list):
            raise self.error("expected a list")
        return iter(self.value)

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error("expected a single name or number")
        return self.value.strip()

    def number(self) -> int:
        text = self.text()
        if not _WHOLE.fullmatch(text):
            problem = "is far too large" if re.fullmatch("[0-9]+", text) else "is no whole number"
            raise self.error(f"{quoted(text)} {problem}")
        return int(text.partition(".")[0])

    def line_of(self, wanted: object) -> int | None:
        """The first line in this node that holds the value."""
        if isinstance(self.value, str):
            return self.line if self.value.strip() == str(wanted) else None
        children = self.value.values() if isinstance(self.value, dict) else self.value or ()
        return next(filter(None, (child.line_of(wanted) for child in children)), None)
