"""The custom file, which carries the weeks seen and a user's own data from week to week."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import orjson

from inrc2._support.files import StrPath
from inrc2._support.records import read_record, write_record
from inrc2.errors import InputError
from inrc2.official.formats import json_codec
from inrc2.official.formats.building import Builder
from inrc2.official.formats.documents import to_plain
from inrc2.official.formats.unread import warn_of_unread
from inrc2.official.model import History, Scenario, Week
from inrc2.official.model.week import check_week_fits

WEEKS_KEPT = 12  # Older weeks add little to the forecast, and slow the start.
_ROWS_KEPT = 8000  # Of requirements, so that the file stays within the size limit,
_ROWS_PER_SECOND = 400  # and reading it takes about a tenth of the timeout at most.


class CustomFile(NamedTuple):
    weeks: Sequence[Week]
    data: dict[str, Any]  # Of a user's own estimate or solver.


def read_custom(path: StrPath, scenario: Scenario, history: History) -> CustomFile:
    record = read_record(path, "custom", "next_week", "weeks", optional=["data"])
    if not isinstance(data := record.get("data", {}), dict):
        raise InputError("is damaged: its data are no table", path)
    if record["next_week"] != history.week:
        meant = record["next_week"] + 1 if type(record["next_week"]) is int else "?"
        raise InputError(f"was written for week {meant}, and this is week {history.week + 1}", path)
    try:
        nodes = json_codec.parse(orjson.dumps(record["weeks"]).decode())
        weeks = [Builder(scenario).week(node) for node in nodes]
        for week in weeks:
            check_week_fits(week, scenario)
        warn_of_unread(nodes, path, lines=False)
    except InputError as error:
        raise InputError(error.cause, path) from None
    except orjson.JSONEncodeError:
        raise InputError("is nested too deeply", path) from None
    return CustomFile(weeks, data)


def remembered(weeks: Sequence[Week], timeout: float) -> Sequence[Week]:
    """The latest weeks, as many as next week's call has the time to read."""
    if not weeks:
        return weeks
    rows = min(_ROWS_KEPT, int(_ROWS_PER_SECOND * timeout))
    count = min(WEEKS_KEPT, rows // len(weeks[-1].requirements))
    return weeks[max(len(weeks) - count, 0) :]


def write_custom(path: StrPath, custom: CustomFile, next_week: int) -> None:
    # The forecast reads only the demand.
    weeks = [to_plain(replace(week, requests=())) for week in custom.weeks]
    write_record(path, "custom", {"next_week": next_week, "weeks": weeks, "data": custom.data})
