"""Our own JSON files. Each names its format and its version."""

from collections.abc import Collection
from typing import Any

import orjson

from inrc2._support.files import StrPath, json_text, read_text, write_whole
from inrc2.errors import InputError, not_read, warn

# All others are at version 1. A later version only adds keys, so its reader takes earlier ones.
_VERSIONS = {"custom": 2, "run": 3, "experiment": 4, "tuning": 3, "search": 3}


def write_record(path: StrPath, kind: str, fields: dict[str, Any]) -> None:
    head = {"format": f"inrc2-{kind}", "version": _VERSIONS.get(kind, 1)}
    write_whole(path, json_text(head | fields))


def read_record(
    path: StrPath, kind: str, *required: str, optional: Collection[str] = ()
) -> dict[str, Any]:
    """Reads what `write_record` wrote. Any other key gets a warning, and is left out."""
    try:
        record = orjson.loads(read_text(path))
    except orjson.JSONDecodeError as error:
        raise InputError(f"is no inrc2 {kind} file: {error.msg}", path, error.lineno) from None
    if not isinstance(record, dict) or record.pop("format", None) != f"inrc2-{kind}":
        raise InputError(f"is no inrc2 {kind} file", path)
    if (version := record.pop("version", None)) not in range(1, _VERSIONS.get(kind, 1) + 1):
        raise InputError(f"has format version {version}; upgrade inrc2 to read it", path)
    if missing := [key for key in required if key not in record]:
        raise InputError(f"is damaged: {missing[0]!r} is missing", path)
    known = [*required, *optional]
    for key in record:
        if key not in known:
            warn(not_read("key", key, known), path)
    return {key: value for key, value in record.items() if key in known}


def storable(number: int) -> int | str:
    """JSON readers round or refuse integers beyond 64 bits, so those are stored as text."""
    return number if -(2**63) <= number < 2**63 else str(number)
