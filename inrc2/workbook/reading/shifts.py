"""The sheet Shifts."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from inrc2.planner import limits
from inrc2.planner.clock import DAY, Span
from inrc2.planner.model import Shift
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.contracts import TERM_COLUMNS, check_order, shift_names, shortest_run
from inrc2.workbook.reading.tables import Line, Reader

SHIFT_COLUMNS = (
    "Shift",
    "Start",
    "End",
    "Hours",
    "Min in a row",
    "Max in a row",
    "Not followed by",
    "Only when asked",
    "Counts as",
    "Break",
)
_NIGHT = 3 * 60  # A shift that is under way at this time of day is a night.


def read_shifts(reader: Reader) -> dict[str, Shift]:
    table = reader.table("Shifts", SHIFT_COLUMNS[:3], (*SHIFT_COLUMNS[3:], "Night"))
    lines = table.required_rows("Shift", limits.SHIFTS) if table else {}
    some_shifts = partial(shift_names, lines)
    shifts = {}
    for name, line in lines.items():
        _check_shift_name(line, name, lines)
        counts_as = line.get("Counts as", some_shifts) or ()
        shifts[name] = shift = replace(
            _shift(line, name),
            counts_as=counts_as,
            min_run=line.get("Min in a row", shortest_run),
            max_run=line.get("Max in a row", cells.count),
            not_followed_by=line.get("Not followed by", some_shifts) or (),
        )
        check_order(line, {"Min in a row": shift.min_run, "Max in a row": shift.max_run})
    return shifts


def _check_shift_name(line: Line, name: str, names: Collection[str]) -> None:
    key = cells.key(name)
    like_a_column = f"max {key}" in map(cells.key, TERM_COLUMNS)
    if key.partition(" ")[0] == "not" or key in ("off", "leave", "-") or like_a_column:
        line.mistake("Shift", f"a shift cannot be called {name!r}, which means something else")
    if list(map(cells.key, names)).count(key) > 1:
        line.mistake("Shift", f"{name!r} differs from another shift only in its capitals")


def _shift(line: Line, name: str) -> Shift:
    times = Span.running_on(
        line.need("Start", cells.start_time) or 0, line.need("End", cells.clock) or 0
    )
    start, end = times
    pause = _break_in(line, times)
    paid = line.get("Hours", partial(cells.minutes, high=24))
    night = line.get("Night", cells.flag)
    on_request = bool(line.get("Only when asked", cells.flag))
    if night is None:
        night = start <= _NIGHT < end or end > DAY + _NIGHT
    if paid is None:
        paid = times.length - (pause.length if pause else 0)
    return Shift(name, paid, start, end, night, on_request, unpaid_break=pause)


def _break_in(line: Line, shift: Span) -> Span | None:
    if not (pause := line.get("Break", cells.time_span)):
        return None
    if pause.start < shift.start:
        pause = Span(pause.start + DAY, pause.end + DAY)
    if shift.start < pause.start and pause.end < shift.end:
        return pause
    line.mistake("Break", f"the break must lie inside the shift, {shift.describe()}")
    return None
