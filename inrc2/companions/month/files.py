"""The paper's JSON instances, and its generator."""

import random
import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from pathlib import Path

from inrc2._support.files import json_text, read_text, write_whole
from inrc2.companions.common import plain
from inrc2.companions.month.model import Month, ShiftDemand
from inrc2.errors import InputError, quoted
from inrc2.official.formats import json_codec
from inrc2.official.formats.tree import Node
from inrc2.official.formats.unread import warn_of_unread
from inrc2.official.model import checks

LABELS = ("Morning", "Afternoon", "Night")
MOST_NURSES = 2000
MOST_DAYS = 62


def read_month(path: Path) -> Month:
    try:
        month = _month(root := json_codec.parse(read_text(path)))
    except InputError as error:
        raise InputError(error.cause, path, error.line) from None
    warn_of_unread(root, path)
    return month


def _number(row: Node, key: str, low: int = 0, high: int = 10_000) -> int:
    if not low <= (value := row[key].number()) <= high:
        raise row[key].error(f"{key} is {value}, but must lie between {low} and {high}")
    return value


def _hours(row: Node, most: int, zero: bool) -> float:
    text = row["Hours"].text()
    if not re.fullmatch(r"\+?[0-9]{1,18}(\.[0-9]*|,[0-9]{1,2})?", text):
        raise row["Hours"].error(f"Hours must be a number from 0 up, not {quoted(text)}")
    if (hours := float(text.replace(",", "."))) > most or not (hours >= 0.01 or zero):
        raise row["Hours"].error(
            f"Hours is {text}, but must lie between {int(not zero) / 100:g} and {most}"
        )
    return plain(hours)


def _date(node: Node) -> date:
    try:
        return datetime.fromisoformat(node.text()).date()
    except ValueError:
        cause = "StartDay and EndDay are both days of the month, or both dates like 2027-01-04"
        raise node.error(f"{node.name} is {quoted(node.text())}; {cause}") from None


def _days(period: Node) -> Sequence[int | str]:
    period.allow("Year", "Month")
    if re.fullmatch(r"[+-]?[0-9]+(\.0*)?", period["StartDay"].text()):
        first = _number(period, "StartDay", 1, 31)
        return range(first, _number(period, "EndDay", first, 31) + 1)
    start, end = _date(period["StartDay"]), _date(period["EndDay"])
    if not 0 <= (end - start).days < MOST_DAYS:
        raise period["EndDay"].error(f"EndDay must lie 0 to {MOST_DAYS - 1} days after StartDay")
    return [str(start + timedelta(day)) for day in range((end - start).days + 1)]


def _month(root: Node) -> Month:
    days = _days(root["Period"])
    staff = root["Physicians" if "Physicians" in root else "Physician"]
    if not 1 <= len(nurses := list(staff)) <= MOST_NURSES:
        raise staff.error(f"there must be 1 to {MOST_NURSES} nurses, not {len(nurses)}")
    for rows in (nurses, root["Shifts"]):
        seen = set()
        for row in rows:
            if (number := row["Id"].number()) in seen:
                raise row["Id"].error(f"the Id {number} is given twice")
            seen.add(number)
    names = [row["Name"].text() for row in nurses]
    names = [
        name if names.count(name) == 1 else f"{name} ({row['Id'].number()})"
        for name, row in zip(names, nurses, strict=True)
    ]
    if len(rows := sorted(root["Shifts"], key=lambda row: row["Id"].number())) != 3:
        raise root["Shifts"].error(f"there must be 3 shifts ({', '.join(LABELS)}), not {len(rows)}")
    shifts = [
        ShiftDemand(
            label,
            _hours(row, 24, zero=False),
            low := _number(row, "DMin"),
            _number(row, "DMax", low),
        )
        for label, row in zip(LABELS, rows, strict=True)
    ]
    return Month(days, names, [_hours(row, 10_000, zero=True) for row in nurses], shifts)


def write_month(month: Month, path: Path) -> None:
    staff = enumerate(zip(month.names, month.hours, strict=True))
    document = {
        # The paper's format has a year and a month, which no rule reads.
        "Period": {"Year": 2000, "Month": 1, "StartDay": month.days[0], "EndDay": month.days[-1]},
        "Physician": [{"Id": i, "Name": name, "Hours": hours} for i, (name, hours) in staff],
        "Shifts": [
            {"Id": i, "Hours": shift.hours, "DMin": shift.minimum, "DMax": shift.maximum}
            for i, shift in enumerate(month.shifts)
        ],
    }
    write_whole(path, json_text(document))


def generate_month(nurses: int = 12, days: int = 30, alpha: float = 0.75, seed: int = 1) -> Month:
    """Minimum demand is at most alpha × nurses / shifts. Everyone has one day a week off."""
    checks.count(nurses, "the number of nurses", low=1, high=MOST_NURSES)
    checks.count(days, "the number of days", low=1, high=31)
    if not 0 < alpha <= 3:
        raise InputError(f"alpha is {alpha}, but must be above 0 and at most 3")
    rng = random.Random(seed)
    cap = int(alpha * nurses / len(LABELS))
    lows = [rng.randint((cap + 1) // 2, cap) for _ in LABELS]
    shifts = [
        ShiftDemand(label, 8, low, rng.randint(low, nurses))
        for label, low in zip(LABELS, lows, strict=True)
    ]
    names = [f"N{number + 1:02}" for number in range(nurses)]
    return Month(range(1, days + 1), names, [8 * (days - days // 7)] * nurses, shifts)
