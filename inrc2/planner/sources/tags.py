"""An XML element whose mistakes name its line, and which knows whether it has been read."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date

from inrc2._support.files import StrPath, comparable, read_text
from inrc2.errors import InputError, quoted, suggestion, warn
from inrc2.official.formats.elements import Element, parse_elements
from inrc2.official.model import DAY_NAMES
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
        self._skipped: set[str] = set()
        self._asked_attributes: set[str] = set()

    @classmethod
    def root_of(cls, path: StrPath, name: str) -> "Tag":
        try:
            root = cls(parse_elements(read_text(path)), path)
        except InputError as error:
            raise InputError(error.cause, path, error.line) from None
        if root.name.rpartition(":")[2] != name:  # It may have the prefix of a namespace.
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

    def in_order(self, *names: str) -> list["Tag"]:
        """The children of any of these names."""
        self.asked.update(names)
        return [child for child in self._children if child.name in names]

    def any_of(self, *names: str) -> "Tag | None":
        """The child of one of these names, which exclude each other."""
        children = self.in_order(*names)
        if len(children) > 1:
            raise children[1].error(f"<{self.name}> takes only one of {_listed(names)}")
        return children[0] if children else None

    def one_of(self, *names: str) -> "Tag":
        if child := self.any_of(*names):
            return child
        self.refuse_unread()
        raise self.error(f"<{self.name}> needs one of {_listed(names)}")

    def one(self, name: str) -> "Tag":
        if child := self.maybe(name):
            return child
        raise self.error(f"<{self.name}> has no <{name}>")

    def skip(self, *names: str) -> None:
        """These play no part in a roster's cost."""
        self.asked.update(names)
        self._skipped.update(names)

    def attribute(self, name: str, default: str = "") -> str:
        self._asked_attributes.add(name)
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

    def as_weekday(self) -> int:
        """Monday is 0."""
        if (name := self.text.capitalize()) not in DAY_NAMES:
            raise self.error(f"unknown day {quoted(self.text)}{suggestion(name, DAY_NAMES)}")
        return DAY_NAMES.index(name)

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

    def refuse_unread(self) -> None:
        """For a format in which any further element could change a cost."""
        for child in self._children:
            if child.name not in self.asked:
                hint = suggestion(child.name, self.asked)
                raise child.error(f"<{child.name}> in <{self.name}> is not supported{hint}")

    def refuse_all_unread(self) -> None:
        """The same at any depth, and for attributes too."""
        self.refuse_unread()
        for child in self._children:
            if child.name not in self._skipped:
                child.refuse_unread_attributes()
                child.refuse_all_unread()

    def refuse_unread_attributes(self) -> None:
        for name in self._element.attributes:
            if name not in self._asked_attributes:
                raise self.error(f"the attribute {name} of <{self.name}> is not supported")

    def warn(self, cause: str) -> None:
        warn(cause, self._path, self.line)

    def _number(self, text: str, what: str, high: int) -> int:
        if not re.fullmatch("[0-9]{1,9}", text) or int(text) > high:
            raise self.error(f"{what} must be a whole number up to {high}, not {quoted(text)}")
        return int(text)


def period_of(root: Tag) -> tuple[date, int]:
    """An instance's first day, and its number of days."""
    first, end = root.one("StartDate").as_date(), root.one("EndDate")
    if not 1 <= (days := (end.as_date() - first).days + 1) <= limits.DAYS:
        raise end.error(f"the period must have from 1 to {limits.DAYS} days, not {days}")
    return first, days


def _listed(names: Collection[str]) -> str:
    return ", ".join(f"<{name}>" for name in names)


def by_id(tags: list[Tag], most: int) -> dict[str, Tag]:
    named: dict[str, Tag] = {}
    for tag in tags:
        if named.setdefault(name := tag.attribute("ID"), tag) is not tag:
            raise tag.error(f"the ID {quoted(name)} is given twice")
        if len(named) > most:
            raise tag.error(f"this <{tag.name}> is beyond the limit of {most}")
    return named
