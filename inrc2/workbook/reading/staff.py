"""The sheets that describe the ward itself: Shifts and Staff."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from inrc2.planner import limits
from inrc2.planner.model import DAY, Balance, Person, Shift
from inrc2.planner.rules.share import NIGHTS, WEEKENDS
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.contracts import (
    TERM_COLUMNS,
    ContractReader,
    check_order,
    shift_names,
    shortest_run,
)
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader, Table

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
)
HOURS_BALANCE, WISHES_BALANCE = "Hours balance", "Wishes balance"
_NIGHT = 3 * 60  # A shift that is under way at this time of day is a night.


def read_shifts(reader: Reader) -> dict[str, Shift]:
    table = reader.table("Shifts", SHIFT_COLUMNS[:3], (*SHIFT_COLUMNS[3:], "Night"))
    lines = _rows(reader, table, "Shift", limits.SHIFTS)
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
    start = line.need("Start", cells.clock) or 0
    end = line.need("End", cells.clock) or 0
    if end <= start:
        end += DAY
    paid = line.get("Hours", partial(cells.minutes, high=24))
    night = line.get("Night", cells.flag)
    on_request = bool(line.get("Only when asked", cells.flag))
    if night is None:
        night = start <= _NIGHT < end or end > DAY + _NIGHT
    return Shift(name, end - start if paid is None else paid, start, end, night, on_request)


@dataclass(frozen=True)
class Staff:
    """Each by name."""

    people: dict[str, Person]
    lines: dict[str, Line]
    contracts: list[str]
    until: dict[str, date]  # The last day of employment, if one is set.

    def gone_before(self, when: date) -> list[str]:
        return [name for name, last in self.until.items() if last < when]


def balance_column(share_title: str) -> str:
    return f"{share_title} balance"


def read_staff(
    reader: Reader, period: Period, shifts: Collection[str], share_titles: Collection[str]
) -> Staff:
    contracts = ContractReader(reader, shifts)
    shares = [NIGHTS, WEEKENDS, *share_titles]
    balances = [HOURS_BALANCE, WISHES_BALANCE, *map(balance_column, shares)]
    titles = ["Skills", "Contract", "Groups", "From", "Until", *contracts.titles, *balances]
    table = reader.table("Staff", ["Name"], titles)
    staff = Staff({}, _rows(reader, table, "Name", limits.STAFF), contracts.names, {})
    contract_name = partial(cells.one_of, known=contracts.names, what="contract")
    skills: dict[str, str] = {}  # The first spelling of each.
    groups: dict[str, str] = {}
    for name, line in staff.lines.items():
        contract = line.get("Contract", contract_name) or ""
        terms = contracts.terms_of(line, contract)
        since, until = line.get("From", cells.day) or date.min, line.get("Until", cells.day)
        if until:
            staff.until[name] = until
            if until < since:
                line.mistake("Until", f"Until, {until}, is before From, {since}")
        unemployed = frozenset(
            day
            for day in range(period.days)
            if not since <= period.date_of(day) <= (until or date.max)
        )
        staff.people[name] = Person(
            name,
            _in_one_spelling(line, "Skills", skills),
            contract,
            balance=_balance(line, shares),
            leave=unemployed,
            unemployed=unemployed,
            groups=_in_one_spelling(line, "Groups", groups),
            terms=terms,
        )
    if len(skills) > limits.SKILLS:
        reader.mistake("Staff", f"its {len(skills)} skills are beyond the limit of {limits.SKILLS}")
    return staff


def _in_one_spelling(line: Line, title: str, spellings: dict[str, str]) -> tuple[str, ...]:
    words = line.get(title, cells.names) or ()
    return tuple(dict.fromkeys(spellings.setdefault(cells.key(word), word) for word in words))


def _balance(line: Line, share_titles: list[str]) -> Balance:
    minutes = line.get(HOURS_BALANCE, partial(cells.minutes, low=-10_000))
    amount = partial(cells.number, low=-10_000, high=10_000)
    shares = {title: line.get(balance_column(title), amount) for title in share_titles}
    owed = {title: share for title, share in shares.items() if share}
    return Balance(minutes or 0, line.get(WISHES_BALANCE, amount) or 0, owed)


def _rows(reader: Reader, table: Table | None, title: str, most: int) -> dict[str, Line]:
    if table and not table.lines:
        reader.mistake(
            f"{table.sheet.title}!A{table.header + 1}", "this sheet needs at least one row"
        )
    return table.by_name(title, most) if table else {}
