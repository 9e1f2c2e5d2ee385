"""CSV as spreadsheets save it: any separator, decimal commas, a title above the header."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from inrc2._support.files import comparable, read_text
from inrc2.errors import InputError, nearest, not_read, quoted, suggestion, warn

LARGEST = 10**9
_SEPARATORS = ",;\t|"
YES, NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")


@dataclass(frozen=True)
class CsvRow:
    """Cells by column. A column that the file lacks is empty."""

    cells: dict[str, str]
    path: Path
    line: int

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.path, self.line)

    def get(self, column: str) -> str:
        return self.cells.get(column, "")

    def name(self, column: str, known: Collection[str] | None = None) -> str:
        if not (text := self.get(column)):
            raise self.error(f"{column} is empty")
        if known is not None and text not in known:
            raise self.error(f"unknown {column} {quoted(text)}{suggestion(text, known)}")
        return text

    def number(self, column: str, low: float = 0) -> float:
        text = self.name(column)
        try:
            return parse_number(text, column, low)
        except InputError as error:
            raise self.error(error.cause) from None

    def count(self, column: str) -> int:
        if (value := self.number(column)) != int(value):
            raise self.error(f"{column} must be a whole number, not {quoted(self.get(column))}")
        return int(value)

    def is_flag(self, column: str) -> bool:
        return self.get(column).lower() in YES + NO

    def flag(self, column: str) -> bool:
        if not self.is_flag(column):
            raise self.error(f"{column} must be yes or no, not {quoted(self.get(column))}")
        return self.get(column).lower() in YES


def parse_number(text: str, what: str, low: float = 0, high: float = LARGEST) -> float:
    """With a decimal point or comma, and perhaps thousands marks."""
    text = text.replace("\u2212", "-")
    if re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(
            f"{what} {text!r} may have a decimal or a thousands mark; "
            "write it without a thousands mark, or with more or fewer than three decimals"
        )
    if grouped := re.fullmatch(r"[+-]?\d{1,3}([., '])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", text):
        text = text if text.lstrip("+-")[0] == "0" else text.replace(grouped[1], "")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", text):
        raise InputError(f"{what} must be a number, not {quoted(text)}")
    if not low <= (value := float(text.replace(",", "."))) <= high:
        raise InputError(f"{what} is {quoted(text)}, but must lie between {low} and {high}")
    return value


def column_key(title: str) -> str:
    return re.sub(r"[\s_-]+", "_", title.casefold())


def read_rows(
    path: Path,
    required: Sequence[str],
    optional: Sequence[str] = (),
    may_be_empty: bool = False,
    also: Callable[[list[CsvRow]], Collection[str]] = lambda _: (),
) -> list[CsvRow]:
    """The header is the first row that holds the required columns. Others keep their titles.

    `also` tells from the rows which of those others are read. Each of the rest gets a warning.
    """
    text = read_text(path)
    candidates = [
        (sum(column in map(column_key, cells) for column in required), len(cells), -index, records)
        for records in (_records(text, separator, path) for separator in _SEPARATORS)
        for index, (_, cells) in enumerate(records[:30])
    ]
    if not candidates:
        raise InputError("is empty", path, 1)
    *_, index, records = max(
        candidates,
        key=lambda candidate: (candidate[0], candidate[1] > 1, candidate[2], candidate[1]),
    )
    (line, titles), body = records[-index], records[-index + 1 :]
    known = [*required, *optional]
    header = [column_key(title) if column_key(title) in known else title for title in titles]
    for column in known:
        near = nearest(column, [title for title in header if title not in known])
        if column not in header and near:
            raise InputError(f"the column {near!r} should be called {column!r}", path, line)
        if column not in header and column in required:
            cause = f"the column {column!r} is missing; the header needs {', '.join(required)}"
            raise InputError(cause, path, line)
    if repeated := [title for title in header if title and header.count(title) > 1]:
        raise InputError(f"the column {quoted(repeated[0])} is given twice", path, line)
    if not body and not may_be_empty:
        raise InputError("has no rows below its header", path, line)
    for number, cells in body:
        if any(cells[len(header) :]):
            cause = "has more cells than the header; put quotes around a value with a comma in it"
            raise InputError(cause, path, number)
    rows = [CsvRow(dict(zip(header, cells, strict=False)), path, number) for number, cells in body]
    known += also(rows)
    for place, title in enumerate(header):
        if title and title not in known:
            warn(not_read("column", title, known), path, line)
        elif not title and any(any(cells[place : place + 1]) for _, cells in body):
            warn(f"column {place + 1} has no title, and is not read", path, line)
    return rows


def _records(text: str, separator: str, path: Path) -> list[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        records = [(reader.line_num, list(map(comparable, cells))) for cells in reader]
    except csv.Error as error:
        raise InputError(f"is not valid CSV: {error}", path, reader.line_num) from None
    return [(line, cells) for line, cells in records if any(cells)]


def refuse_repeats(rows: Iterable[CsvRow], *columns: str) -> None:
    first: dict[tuple[str, ...], int] = {}
    for row in rows:
        key = tuple(map(row.get, columns))
        if first.setdefault(key, row.line) != row.line:
            raise row.error(f"{' '.join(key).strip()!r} is already on line {first[key]}")
