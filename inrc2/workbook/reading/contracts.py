"""The sheet Contracts, and the same columns in Staff, where they override a person's contract."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, NamedTuple

from inrc2.planner import limits
from inrc2.planner.model import ContractTerms
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.tables import Line, Reader

shortest_run = partial(cells.count, high=limits.SHORTEST_RUN)


class TermColumn(NamedTuple):
    field: str  # Of `ContractTerms`.
    parse: Callable[[object], object]


# By title. The columns that name shifts depend on the ward, and `ContractReader` adds them.
TERM_COLUMNS = {
    "Hours per week": TermColumn("minutes_per_week", partial(cells.minutes, high=168)),
    "Min hours": TermColumn("min_minutes", cells.minutes),
    "Max hours": TermColumn("max_minutes", cells.minutes),
    "Min shifts": TermColumn("min_shifts", cells.count),
    "Max shifts": TermColumn("max_shifts", cells.count),
    "Min days in a row": TermColumn("min_work_run", shortest_run),
    "Max days in a row": TermColumn("max_work_run", cells.count),
    "Min days off in a row": TermColumn("min_rest_run", shortest_run),
    "Max days off in a row": TermColumn("max_rest_run", cells.count),
    "Max weekends": TermColumn("max_weekends", cells.count),
    "Whole weekends": TermColumn("whole_weekends", cells.flag),
}


class ContractReader:
    """Reads the sheet Contracts at once, and then the terms of each row of Staff."""

    def __init__(self, reader: Reader, shifts: Collection[str]) -> None:
        self._columns = TERM_COLUMNS | {
            "Shifts": TermColumn("shifts", partial(shift_names, shifts)),
            "Supernumerary": TermColumn("supernumerary", cells.flag),
            "Cost per shift": TermColumn(
                "cost_per_shift", partial(cells.number, high=limits.WEIGHT)
            ),
        }
        self._capped_shifts = {f"Max {shift}": shift for shift in shifts}  # By title.
        self._parsers: dict[str, Callable[[object], object]] = {
            title: column.parse for title, column in self._columns.items()
        }
        self._parsers |= dict.fromkeys(self._capped_shifts, cells.count)
        self.titles = list(self._parsers)

        table = reader.table("Contracts", ["Contract"], self.titles)
        lines = table.by_name("Contract", limits.STAFF) if table else {}
        self.names = list(lines)
        self._cells_by_contract = {}
        for name, line in lines.items():
            self._cells_by_contract[name] = self._cells_in(line)
            check_order(line, self._cells_by_contract[name])

    def terms_of(self, line: Line, contract: str) -> ContractTerms:
        overrides = self._cells_in(line)
        values = self._cells_by_contract.get(contract, {}) | overrides
        if overrides:
            check_order(line, values)
        fields = {}
        max_of_shift = {}
        for title in self.titles:
            if (value := values.get(title)) is None:
                continue
            if title in self._capped_shifts:
                max_of_shift[self._capped_shifts[title]] = value
            else:
                fields[self._columns[title].field] = value
        return ContractTerms(**fields, max_of_shift=max_of_shift)

    def _cells_in(self, line: Line) -> dict[str, Any]:
        """By title. A cell with a mistake is None."""
        filled = (title for title in self.titles if title in line.filled)
        return {title: line.get(title, self._parsers[title]) for title in filled}


def shift_names(shifts: Collection[str], value: object) -> tuple[str, ...]:
    return tuple(cells.one_of(name, shifts, "shift") for name in cells.names(value))


def check_order(line: Line, values: Mapping[str, Any]) -> None:
    """No column Min X may be above its Max X."""
    for low_title, low in values.items():
        high_title = low_title.replace("Min", "Max", 1)
        high = values.get(high_title)
        if low_title.startswith("Min ") and None not in (low, high) and low > high:
            place = low_title if low_title in line.filled else high_title
            line.mistake(place, f"{low_title} is above {high_title}")
