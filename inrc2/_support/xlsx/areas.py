"""Places on a sheet, by row and column from 1, and their names such as B5 and B5:D9."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple

Place = tuple[int, int]

LAST_ROW = 2**20
LAST_COLUMN = 2**14


@cache
def letter(column: int) -> str:
    if column < 1:
        raise ValueError(f"there is no column {column}")
    earlier, last = divmod(column - 1, len(ascii_uppercase))
    return (letter(earlier) if earlier else "") + ascii_uppercase[last]


@cache
def _column_of(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"there is no column {letters!r}")
    earlier = _column_of(letters[:-1]) if letters[:-1] else 0
    return earlier * len(ascii_uppercase) + ascii_uppercase.index(letters[-1].upper()) + 1


def name_of(row: int, column: int) -> str:
    return f"{letter(column)}{row}"


def place_of(name: str) -> Place:
    letters = name.rstrip("0123456789")
    return int(name[len(letters) :]), _column_of(letters)


def _corner(name: str) -> tuple[int | None, int | None]:
    """Its row and its column, as far as it names them."""
    letters = name.rstrip("0123456789")
    digits = name[len(letters) :]
    return int(digits) if digits else None, _column_of(letters) if letters or not digits else None


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def named(cls, name: str) -> "Area":
        """Also whole columns or rows, such as A:C."""
        first, _, last = name.replace("$", "").partition(":")
        (top, left), (bottom, right) = _corner(first), _corner(last or first)
        top, bottom = sorted((top or 1, bottom or LAST_ROW))
        left, right = sorted((left or 1, right or LAST_COLUMN))
        return cls(top, left, bottom, right)

    @property
    def corner(self) -> Place:
        return self.top, self.left

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def joined(self, other: "Area") -> "Area":
        """The smallest area that holds both."""
        top, left = min(self.top, other.top), min(self.left, other.left)
        return Area(top, left, max(self.bottom, other.bottom), max(self.right, other.right))

    def places(self) -> Iterator[Place]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def absolute(self) -> str:
        return f"${letter(self.left)}${self.top}:${letter(self.right)}${self.bottom}"

    def __str__(self) -> str:
        return f"{name_of(self.top, self.left)}:{name_of(self.bottom, self.right)}"


WHOLE_SHEET = Area(1, 1, LAST_ROW, LAST_COLUMN)
