"""The fields of a request from the page, each checked against the ward that it is about."""

from collections.abc import Collection
from typing import Any, TypeVar

import orjson

from inrc2.errors import InputError
from inrc2.planner.model import WardModel

T = TypeVar("T")

_LONGEST_TEXT = 2000


class Fields:
    def __init__(self, fields: object) -> None:
        if not isinstance(fields, dict):
            raise InputError("a request must be a JSON object")
        self._fields: dict[str, Any] = fields

    @classmethod
    def parse(cls, body: bytes) -> "Fields":
        try:
            return cls(orjson.loads(body or b"{}"))
        except orjson.JSONDecodeError:
            raise InputError("a request must be JSON") from None

    def has(self, name: str) -> bool:
        return self._fields.get(name) is not None

    def of_type(self, name: str, kind: type[T]) -> T:
        if type(value := self._fields.get(name)) is not kind:
            raise InputError(f"the request lacks a proper {name}")
        return value

    def flag(self, name: str) -> bool:
        return self.has(name) and self.of_type(name, bool)

    def text(self, name: str) -> str:
        if len(text := self.of_type(name, str)) > _LONGEST_TEXT:
            raise InputError(f"a cell may hold up to {_LONGEST_TEXT:,} characters")
        return text.strip()

    def number(self, name: str, among: range) -> int:
        if (number := self.of_type(name, int)) not in among:
            raise InputError(f"the request's {name} is out of range")
        return number

    def choice(self, name: str, among: Collection[str]) -> str:
        if (word := self.of_type(name, str)) not in among:
            raise InputError(f"the request's {name} is unknown")
        return word

    def parts(self, name: str) -> list["Fields"]:
        return list(map(Fields, self.of_type(name, list)))

    def cell(self, ward: WardModel) -> tuple[str, int]:
        return self.choice("name", ward.people), self.number("day", range(ward.days))
