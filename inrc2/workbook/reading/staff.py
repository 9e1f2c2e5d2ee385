"""The sheet Staff."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from inrc2.planner import limits
from inrc2.planner.model import Balance, Person, Post, WardModel
from inrc2.planner.rules.share import NIGHTS, SHIFTS, WEEKENDS
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.contracts import ContractReader
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

HOURS_BALANCE, WISHES_BALANCE = "Hours balance", "Wishes balance"


@dataclass(frozen=True)
class Staff:
    """Each by name."""

    people: dict[str, Person]
    lines: dict[str, list[Line]]  # In date order.
    contracts: list[str]
    until: dict[str, date]  # The last day of employment, if one is set.

    def gone_before(self, when: date) -> list[str]:
        return [name for name, last in self.until.items() if last < when]


class _Employment(NamedTuple):
    """One row."""

    first: date
    last: date
    line: Line
    post: Post


def balance_column(share_title: str) -> str:
    return f"{share_title} balance"


def owed_column(day_off: str) -> str:
    return f"{day_off} owed"


def read_staff(
    reader: Reader, period: Period, ward: WardModel, share_titles: Collection[str]
) -> Staff:
    contracts = ContractReader(reader, ward.shifts)
    shares = [NIGHTS, WEEKENDS, SHIFTS, *share_titles]
    earned = [name for name, kind in ward.days_off.items() if kind.earned_on is not None]
    carried = [
        HOURS_BALANCE,
        WISHES_BALANCE,
        *map(balance_column, shares),
        *map(owed_column, earned),
    ]
    titles = ["Skills", "Contract", "Groups", "From", "Until", *contracts.titles, *carried]
    staff = Staff({}, {}, contracts.names, {})
    if not (table := reader.table("Staff", ["Name"], titles)):
        return staff
    table.require_a_row()
    for name, rows in _employments(table.lines, period, contracts).items():
        staff.lines[name] = lines = [row.line for row in rows]
        staff.people[name] = replace(
            _person(name, rows, period), balance=_balance(lines, shares), owed=_owed(lines, earned)
        )
        if rows[-1].last < date.max:
            staff.until[name] = rows[-1].last
    return staff


def _employments(
    lines: list[Line], period: Period, contracts: ContractReader
) -> dict[str, list[_Employment]]:
    """By name, in date order."""
    contract_name = partial(cells.one_of, known=contracts.names, what="contract")
    skills: dict[str, str] = {}  # The first spelling of each.
    groups: dict[str, str] = {}
    by_name: dict[str, list[_Employment]] = defaultdict(list)
    for line in lines:
        if not (name := line.need("Name", cells.name)):
            continue
        if name not in by_name and len(by_name) == limits.STAFF:
            line.mistake("Name", f"this row is beyond the limit of {limits.STAFF}")
            break
        if len(by_name[name]) == limits.POSTS:
            line.mistake("Name", f"{name!r} has more rows than the limit of {limits.POSTS}")
            continue
        first = line.get("From", cells.day) or date.min
        last = line.get("Until", cells.day) or date.max
        if last < first:
            line.mistake("Until", f"Until, {last}, is before From, {first}")
        contract = line.get("Contract", contract_name) or ""
        post = Post(
            (first - period.first).days,
            _in_one_spelling(line, "Skills", skills),
            contract,
            _in_one_spelling(line, "Groups", groups),
            contracts.terms_of(line, contract),
        )
        by_name[name].append(_Employment(first, last, line, post))
    if len(skills) > limits.SKILLS:
        cause = f"its {len(skills)} skills are beyond the limit of {limits.SKILLS}"
        lines[0].reader.mistake("Staff", cause)
    for name, rows in by_name.items():
        rows.sort(key=lambda row: row.first)
        for earlier, later in pairwise(rows):
            if later.first <= earlier.last:
                cause = f"{name!r} is already in row {earlier.line.number}"
                later.line.mistake("Name", f"{cause}; two rows' From and Until must not overlap")
    return by_name


def _person(name: str, rows: list[_Employment], period: Period) -> Person:
    unemployed = frozenset(period.days_ahead)
    first_day = period.date_of(0)
    for row in rows:
        employed = range((row.first - first_day).days, (row.last - first_day).days + 1)
        unemployed = frozenset(day for day in unemployed if day not in employed)
    posts = (replace(rows[0].post, since=-inf), *(row.post for row in rows[1:]))
    person = Person(name, leave=unemployed, unemployed=unemployed, several_posts=posts)
    current = person.posts_in(range(period.days))
    return replace(
        person,
        skills=tuple(dict.fromkeys(skill for post in current for skill in post.skills)),
        groups=tuple(dict.fromkeys(group for post in current for group in post.groups)),
        contract=current[-1].contract,
        terms=current[-1].terms,
        several_posts=posts if posts[1:] else (),
    )


def _in_one_spelling(line: Line, title: str, spellings: dict[str, str]) -> tuple[str, ...]:
    words = line.get(title, cells.names) or ()
    return tuple(dict.fromkeys(spellings.setdefault(cells.key(word), word) for word in words))


def _balance(lines: Sequence[Line], share_titles: list[str]) -> Balance:
    """Those in a person's rows add up."""
    read_minutes = partial(cells.minutes, low=-10_000)
    read_amount = partial(cells.number, low=-10_000, high=10_000)

    def total(title: str) -> float:
        return sum(line.get(title, read_amount) or 0 for line in lines)

    minutes = sum(line.get(HOURS_BALANCE, read_minutes) or 0 for line in lines)
    shares = {title: share for title in share_titles if (share := total(balance_column(title)))}
    return Balance(minutes, total(WISHES_BALANCE), shares)


def _owed(lines: Sequence[Line], kinds: list[str]) -> dict[str, int]:
    """Of the kinds for which a cell is filled."""
    owed: dict[str, int] = {}
    for line, kind in product(lines, kinds):
        if (
            days := line.get(owed_column(kind), partial(cells.count, high=limits.DAYS))
        ) is not None:
            owed[kind] = owed.get(kind, 0) + days
    return owed
