"""The checks that the model's classes share. `row` is the object to blame."""

import math
import re
from collections.abc import Collection, Iterable
from numbers import Integral
from typing import Any

from inrc2.errors import InputError, quoted, suggestion
from inrc2.official.model import limits

_UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff]")


def count(value: object, what: str, row: object = None, low: int = 0, high: int = 0) -> None:
    high = high or limits.NUMBER
    if not isinstance(value, int) or isinstance(value, bool):
        cause = f"{what} must be a whole number, not {quoted(value)}"
    elif not low <= value <= high:
        cause = f"{what} is {quoted(value)}, but must lie between {low} and {high}"
    else:
        return
    raise InputError(cause, subject=row, value=value)


def name(value: object, what: str, row: object) -> None:
    if not isinstance(value, str) or not value or value != value.strip():
        cause = f"{quoted(value)} is no name for a {what}: it must be text with no outer spaces"
    elif len(value) > limits.NAME_LENGTH:
        cause = f"the {what} name {quoted(value)} is longer than {limits.NAME_LENGTH} characters"
    elif _UNWRITABLE.search(value):
        cause = f"the {what} name {quoted(value)} holds a control character"
    else:
        return
    raise InputError(cause, subject=row, value=value)


def freeze(row: object, field: str, kind: type) -> None:
    """Stores a field as a tuple, so that a caller's list cannot change after the checks."""
    items: Any = getattr(row, field)
    if isinstance(items, Iterable) and not isinstance(items, str):
        items = tuple(items)
        if all(isinstance(item, kind) for item in items):
            object.__setattr__(row, field, items)
            return
    raise InputError(f"{field} must be a sequence of {kind.__name__}", subject=row)


def instance_of(value: object, kind: type, what: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{what} must be a {kind.__name__}, not a {type(value).__name__}")


def unique(named_rows: Iterable[tuple[str, object]], what: str) -> None:
    seen = set()
    for key, row in named_rows:
        if key in seen:
            raise InputError(f"{what} {key!r} is listed twice", subject=row, value=key)
        seen.add(key)


def known(value: str, names: Collection[str], what: str, row: object) -> None:
    if value not in names:
        cause = f"unknown {what} {quoted(value)}{suggestion(value, names)}"
        raise InputError(cause, subject=row, value=value)


def seconds(value: object, what: str = "the timeout") -> None:
    if not (isinstance(value, int | float) and math.isfinite(value) and value > 0):
        raise InputError(f"{what} must be a positive number, not {quoted(value)}")


def seed(value: object) -> None:
    if not isinstance(value, Integral):  # As numpy's integers are too.
        raise InputError(f"the seed must be a whole number, not {quoted(value)}")
