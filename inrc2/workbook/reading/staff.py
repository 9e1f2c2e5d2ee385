"""The sheet Staff."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from functools import partial

from inrc2.planner import limits
from inrc2.planner.model import Balance, Person
from inrc2.planner.rules.share import NIGHTS, WEEKENDS
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.contracts import (
    ContractReader,
)
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

HOURS_BALANCE, WISHES_BALANCE = "Hours balance", "Wishes balance"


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
    lines = table.required_rows("Name", limits.STAFF) if table else {}
    staff = Staff({}, lines, contracts.names, {})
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
            for day in period.days_ahead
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
