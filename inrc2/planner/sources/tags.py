"""An XML element whose mistakes name its line, and which knows whether it has been read."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date

from inrc2._support.files import StrPath, comparable, read_text
from inrc2.errors import InputError, quoted, suggestion, warn
from inrc2.official.formats.elements import Element, parse_elements
from inrc2.planner import limits


class Tag:
    def __init__(self, element: Element, path: StrPath) -> None:
        self.name = element.tag
        self.text = comparable("".join(element.text))
        self.line = element.line
        self.kind = "element"
        self.remarks: tuple[tuple[str, int], ...] = ()
        self._element = element
        self._path = path
        self._children = [Tag(child, path) for child in element.children]
        self.asked: set[str] = set()

    @classmethod
    def root_of(cls, path: StrPath, name: str) -> "Tag":
        try:
            root = cls(parse_elements(read_text(path)), path)
        except InputError as error:
            raise InputError(error.cause, path, error.line) from None
        if root.name != name:
            raise root.error(
                f"starts with <{root.name}>, where this benchmark's file has <{name}>. "
                "Files of INRC-II go after --sce, --his and --weeks"
            )
        return root

    def error(self, cause: str) -> InputError:
        return InputError(cause, self._path, self.line)

    def every(self, name: str, within: str = "") -> list["Tag"]:
        """The children of that name; or those of the child `within`, if there is one."""
        if within:
            outer = self.maybe(within)
            return outer.every(name) if outer else []
        self.asked.add(name)
        return [child for child in self._children if child.name == name]

    def maybe(self, name: str) -> "Tag | None":
        children = self.every(name)
        if len(children) > 1:
            raise children[1].error(f"<{name}> is given twice")
        return children[0] if children else None

    def one(self, name: str) -> "Tag":
        if child := self.maybe(name):
            return child
        raise self.error(f"<{self.name}> has no <{name}>")

    def skip(self, *names: str) -> None:
        """These play no part in a roster's cost."""
        self.asked.update(names)

    def attribute(self, name: str, default: str = "") -> str:
        if value := comparable(self._element.attributes.get(name, default)):
            return value
        raise self.error(f"<{self.name}> has no {name}")

    def count(self, high: int = 10**6) -> int:
        return self._number(self.text, f"<{self.name}>", high)

    def weight(self) -> int:
        return self._number(self.attribute("weight", "1"), "the weight", limits.WEIGHT)

    def is_true(self, text: str) -> bool:
        if text.lower() not in ("true", "1", "false", "0"):
            raise self.error(f"<{self.name}> must be on or off, not {quoted(text)}")
        return text.lower() in ("true", "1")

    def among(self, known: Collection[str], what: str) -> str:
        if self.text not in known:
            raise self.error(f"unknown {what} {quoted(self.text)}{suggestion(self.text, known)}")
        return self.text

    def as_date(self) -> date:
        with suppress(ValueError):
            if 1950 <= (when := date.fromisoformat(self.text)).year <= 2200:
                return when
        raise self.error(f"cannot read {quoted(self.text)} as a date; write it like 2010-01-28")

    def as_day(self, first: date, days: int) -> int:
        if not 0 <= (day := (self.as_date() - first).days) < days:
            raise self.error(f"{self.text} lies outside the period")
        return day

    def as_clock(self) -> int:
        """Minutes after midnight."""
        if not (match := re.fullmatch(r"([01]?\d|2[0-4]):([0-5]\d)(:\d\d)?", self.text)):
            raise self.error(f"cannot read {quoted(self.text)} as a time; write it like 06:30:00")
        return 60 * int(match[1]) + int(match[2])

    def read_children(self) -> list["Tag"]:
        return [child for child in self._children if child.name in self.asked]

    def unread_children(self) -> list["Tag"]:
        """An element that was skipped whole has none."""
        return [child for child in self._children if self.asked and child.name not in self.asked]

    def warn(self, cause: str) -> None:
        warn(cause, self._path, self.line)

    def _number(self, text: str, what: str, high: int) -> int:
        if not re.fullmatch("[0-9]{1,9}", text) or int(text) > high:
            raise self.error(f"{what} must be a whole number up to {high}, not {quoted(text)}")
        return int(text)


def by_id(tags: list[Tag], most: int) -> dict[str, Tag]:
    named: dict[str, Tag] = {}
    for tag in tags:
        if named.setdefault(name := tag.attribute("ID"), tag) is not tag:
            raise tag.error(f"the ID {quoted(name)} is given twice")
        if len(named) > most:
            raise tag.error(f"this <{tag.name}> is beyond the limit of {most}")
    return named
