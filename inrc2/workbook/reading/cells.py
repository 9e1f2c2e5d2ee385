"""One cell's value as a name, number, date or time, in the ways that people write those."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from zoneinfo import available_timezones

from inrc2._support.files import comparable
from inrc2._support.spreadsheet import NO, YES, parse_number
from inrc2.errors import InputError, quoted, suggestion
from inrc2.official.model import DAY_NAMES, checks
from inrc2.planner import limits
from inrc2.planner.clock import DAY, Span
from inrc2.planner.model import MUST
from inrc2.planner.words import MONTHS

_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_FULL_WIDTH = dict(zip(range(0xFF01, 0xFF5F), range(0x21, 0x7F), strict=True))
_LAST_EPOCH = 1904  # Of the years in which a spreadsheet's calendar may begin.
_SERIALS = range(30_000, 80_000)  # Dates from 1982 to 2119, in a cell that has lost its format.


def text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return (
        "" if value is None else comparable(str(value).replace("\u200b", "").replace("\ufeff", ""))
    )


def _plain(value: object) -> str:
    """With full-width letters and digits, as East Asian keyboards type them, made ordinary."""
    return text(value).translate(_FULL_WIDTH)


def key(value: object) -> str:
    """One spelling for a title or a keyword."""
    return " ".join(re.sub(r"[_:*]", " ", _plain(value).casefold()).split())


def name(value: object) -> str:
    checks.name(spelled := text(value), "cell", None)
    return spelled


def names(value: object) -> list[str]:
    parts = re.split(r"[,;\n]", value) if isinstance(value, str) else [value]
    return list(dict.fromkeys(name(part) for part in parts if text(part)))


def one_of(value: object, known: Collection[str], what: str) -> str:
    """In any case, where that leaves no doubt."""
    if (spelled := text(value)) in known:
        return spelled
    alike = [word for word in known if _plain(word).casefold() == _plain(spelled).casefold()]
    if len(alike) != 1:
        raise InputError(f"unknown {what} {quoted(spelled)}{suggestion(spelled, known)}")
    return alike[0]


def time_zone(value: object) -> str:
    return one_of(text(value).replace(" ", "_"), available_timezones(), "time zone")


def number(value: object, low: float = 0, high: float = 100_000) -> float:
    if isinstance(value, date):
        raise InputError(
            f"holds the date {value:%Y-%m-%d}; format the cell as a number, and retype it"
        )
    if isinstance(value, int | float) and not isinstance(value, bool):
        if not low <= value <= high:
            raise InputError(f"it is {value:g}, but must lie between {low} and {high}")
        return value
    return parse_number(_plain(value), "it", low, high)


def count(value: object, high: int = 100_000) -> int:
    if (amount := number(value, high=high)) != int(amount):
        raise InputError(f"it must be a whole number, not {amount:g}")
    return int(amount)


def weight(value: object) -> float:
    if key(value) == "must":
        return MUST
    if isinstance(value, str) and not re.search(r"\d", value):
        raise InputError(f"a weight is a number or Must, not {quoted(value)}")
    return number(value, high=limits.WEIGHT)


def flag(value: object) -> bool:
    if key(value) not in YES + NO:
        raise InputError(f"it must be Yes or No, not {quoted(text(value))}")
    return key(value) in YES


def minutes(value: object, low: float = 0, high: float = 10_000) -> int:
    """A length of time, given in hours: 7.5, 7,5 or 7:30."""
    if isinstance(value, time):
        value = value.hour + value.minute / 60
    elif isinstance(value, timedelta):
        value = value / timedelta(hours=1)
    elif match := re.fullmatch(r"(\d{1,4}):([0-5]\d)(:00)?", text(value)):
        value = int(match[1]) + int(match[2]) / 60
    elif isinstance(value, str):
        value = re.sub(r"(?i)\s*h(ours?|rs?)?$", "", text(value))
    return round(60 * number(value, low, high))


def clock(value: object) -> int:
    """Minutes after midnight."""
    if isinstance(value, datetime | time):
        return round(60 * value.hour + value.minute + value.second / 60) % DAY
    if isinstance(value, timedelta):
        return round(value / timedelta(minutes=1)) % DAY
    if isinstance(value, float) and 0 < value < 1:  # A time in a cell that has lost its format.
        return round(value * DAY) % DAY
    pattern = r"(\d{1,2})(?:[:.,h]?([0-5]\d)(?::00)?)?\s*(?:h|([ap])\.?m\.?)?"
    # The number 7.3 may mean 07:18 or 07:30.
    fraction = isinstance(value, float) and not value.is_integer()
    if not fraction and (match := re.fullmatch(pattern, text(value).lower())):
        hour, minute = int(match[1]), int(match[2] or 0)
        if match[3] and 1 <= hour <= 12:
            noon = 12 if match[3] == "p" else 0
            return 60 * (noon + hour % 12) + minute
        if not match[3] and 60 * hour + minute <= DAY:
            return (60 * hour + minute) % DAY
    raise InputError(f"cannot read {quoted(text(value))} as a time; write it like 07:30")


def start_time(value: object) -> int:
    """As `clock`, but 24:00 is the midnight at the end of the day."""
    if isinstance(value, datetime):  # A spreadsheet stores 24:00 as its calendar's first day.
        is_day_end = value.year <= _LAST_EPOCH and value.time() == time()
    elif isinstance(value, timedelta):
        is_day_end = value == timedelta(1)
    else:
        is_day_end = text(value).startswith("24")
    minutes_in = clock(value)
    return DAY if is_day_end and minutes_in == 0 else minutes_in


def time_span(value: object) -> Span:
    """Such as 11:00-16:00."""
    ends = re.split(r"(?i)\s*[-–]\s*|\s+to\s+", text(value))
    if len(ends) != 2:
        raise InputError(
            f"cannot read {quoted(text(value))} as two times; write it like 11:00-16:00"
        )
    return Span.running_on(clock(ends[0]), clock(ends[1]))


def weekday(value: object) -> int | None:
    """Monday is 0."""
    stem = key(value).removeprefix("every ").rstrip(".")
    stem = stem.removesuffix("s") if len(stem) > 3 else stem
    candidates = [
        n for n, day in enumerate(DAY_NAMES) if len(stem) > 1 and day.lower().startswith(stem)
    ]
    return candidates[0] if len(candidates) == 1 else None


def weekdays_from(first: int, last: int) -> list[int]:
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def weekday_range(word: str) -> list[int]:
    """Such as Fri or Fri-Sun. Empty if it is neither."""
    ends = [weekday(end) for end in re.split(r"\s*[-–]\s*|\s+to\s+", word, maxsplit=1)]
    if ends[0] is None or ends[-1] is None:
        return []
    return weekdays_from(ends[0], ends[-1])


def day(value: object) -> date:
    if isinstance(value, datetime):
        value = value.date()
    elif isinstance(value, int | float) and value // 1 in _SERIALS:
        value = date(1899, 12, 30) + timedelta(int(value))
    when = value if isinstance(value, date) else _written_date(text(value))
    if not 1950 <= when.year <= 2200:
        raise InputError(f"the date {when} lies in an unlikely year")
    return when


def _written_date(spelled: str) -> date:
    words = re.sub(r"[ T]00:00(:00)?$", "", spelled).lower()
    first, _, rest = words.partition(" ")
    words = rest if rest and weekday(first.rstrip(",")) is not None else words
    doubt = f"cannot read {quoted(spelled)} as a date"
    with suppress(ValueError):
        if match := re.fullmatch(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})", words):
            return date(*map(int, match.groups()))
        if match := re.fullmatch(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4})", words):
            left = int(match[1])
            right = int(match[3])
            year = int(match[4])
            # With dots, the day always comes first.
            if match[2] == "." or left > 12 or left == right:
                return date(year, right, left)
            if right > 12:
                return date(year, left, right)
            if left and right:
                both = f"{left} {MONTHS[right - 1]} or {right} {MONTHS[left - 1]}"
                doubt = f"the date {quoted(spelled)} is ambiguous, as it may be {both}"
        numbers, letters = re.findall(r"\d+", words), re.findall(r"(?<!\d)[a-z]{3,}", words)
        if len(numbers) == 2 and len(numbers[1]) == 4 and len(letters) == 1:
            starts = [month.startswith(letters[0]) for month in _MONTH_NAMES.split()]
            return date(int(numbers[1]), starts.index(True) + 1, int(numbers[0]))
    raise InputError(f"{doubt}; write it like 2027-03-24")
