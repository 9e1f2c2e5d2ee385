"""A parsed file whose every value remembers its line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from inrc2.errors import InputError, nearest, quoted

STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_WIDE_SPACE = "[\xa0\u2007\u202f\u3000]"
_WHOLE = re.compile(r"[+-]?[0-9]{1,18}(\.0*)?")
# A week may hold thousands of numbers, and reading it counts against the timeout.
_SMALL_NUMBERS = {str(number): number for number in range(100)}


def plain_spaces(text: str) -> str:
    """Replaces the no-break spaces that pasting leaves behind, except between quotes."""
    if not re.search(_WIDE_SPACE, text):
        return text
    return re.sub(
        f'({STRING}|".*)|{_WIDE_SPACE}', lambda match: match[1] or " ", text, flags=re.DOTALL
    )


@dataclass(slots=True)
class Node:
    """`value` is text, None, a list of nodes, or a dict of nodes by lower-case key.

    A node remembers which keys it was asked for, so that it can name all the others.
    """

    value: Any
    line: int
    name: str = ""  # The key or tag, as the file spells it.
    kind: str = "key"  # What the file's format calls such a name.
    fault: InputError | None = None  # Raised only if the node is read.
    remarks: tuple[tuple[str, int], ...] = ()  # The parser's own warnings, with their lines.
    asked: tuple[str, ...] = ()

    @classmethod
    def record(cls, fields: Iterable[tuple[str, "Node"]], line: int) -> "Node":
        value: dict[str, Node] = {}
        for key, node in fields:
            node.name = node.name or key
            if (first := value.setdefault(key.strip().lower(), node)) is not node:
                first.fault = first.fault or node.error(f"{quoted(node.name)} is given twice")
        return cls(value, line)

    def error(self, cause: str) -> InputError:
        return InputError(cause, line=self.line)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key.lower() in self.value

    def __getitem__(self, key: str) -> "Node":
        if not isinstance(self.value, dict):
            raise self.error(f"{self._label} must be an entry with {key!r}")
        if (folded := key.lower()) not in self.value:
            near = nearest(key, (node.name for node in self.unread_children()))
            hint = f"; is {near!r} a misspelling of it?" if near else ""
            raise self.error(f"{key!r} is missing{self.name and f' from {self._label}'}{hint}")
        self.asked += (key,)
        node: Node = self.value[folded]
        return node._sound()

    def __iter__(self) -> Iterator["Node"]:
        if not isinstance(self.value, list):
            raise self.error(f"{self._label} must be a list")
        for item in self.value:
            item.name = item.name or self.name
        return map(Node._sound, self.value)

    def allow(self, *keys: str) -> None:
        """These keys belong to the format, even if nothing reads them."""
        self.asked += keys

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.error(f"{self._label} must be a single name or number")
        return self.value.strip()

    def number(self) -> int:
        if isinstance(self.value, str) and self.value in _SMALL_NUMBERS:
            return _SMALL_NUMBERS[self.value]
        text = self.text()
        if not _WHOLE.fullmatch(text):
            problem = "far too large" if re.fullmatch("[0-9]+", text) else "no whole number"
            raise self.error(f"{self._label} is {quoted(text)}, which is {problem}")
        return int(text.partition(".")[0])

    def read_children(self) -> list["Node"]:
        """Without plain texts, which have nothing to warn about and may be thousands."""
        children = self.value if isinstance(self.value, list) else []
        if isinstance(self.value, dict):
            asked = set(map(str.lower, self.asked))
            children = [node for key, node in self.value.items() if key in asked]
        return [node for node in children if node.remarks or not isinstance(node.value, str)]

    def unread_children(self) -> list["Node"]:
        if not isinstance(self.value, dict):
            return []
        asked = set(map(str.lower, self.asked))
        return [node for key, node in self.value.items() if key not in asked]

    def _sound(self) -> "Node":
        if self.fault:
            raise self.fault
        return self

    @property
    def _label(self) -> str:
        return quoted(self.name) if self.name else "this"

    def line_of(self, wanted: object) -> int | None:
        """The first line in this node that holds the value."""
        if isinstance(self.value, str):
            return self.line if self.value.strip() == str(wanted) else None
        children = self.value.values() if isinstance(self.value, dict) else self.value or ()
        return next(filter(None, (child.line_of(wanted) for child in children)), None)
