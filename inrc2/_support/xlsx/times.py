"""Dates and times as a workbook stores them: a number of days, with a format that shows a time.

openpyxl can do this too, but importing it takes longer than reading a ward.
"""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_FALSE_LEAP_DAY = 60  # Excel counts a 29 February 1900, so the days before it are one off.
_DAY = timedelta(days=1)
_MILLISECONDS_PER_DAY = 86_400_000

# The built-in formats that show a time (ECMA-376, part 1, 18.8.30).
TIME_FORMATS = {
    14: "mm-dd-yy",
    15: "d-mmm-yy",
    16: "d-mmm",
    17: "mmm-yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "m/d/yy h:mm",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mmss.0",
}
_ELAPSED = re.compile(r"(?i)\[(h+|m+|s+)\]")
# Text in quotes, an escaped character, and a colour, condition or language in brackets.
_LITERAL = re.compile(r'"[^"]*"|[_\\].|\[[^\]]*\]')


@lru_cache(maxsize=1024)
def shows_duration(code: str) -> bool:
    return bool(_ELAPSED.search(code.partition(";")[0]))


@lru_cache(maxsize=1024)
def shows_time(code: str) -> bool:
    """Whether a number format shows a date, a time of day or a duration."""
    for_positive_numbers = _LITERAL.sub("", code).partition(";")[0]
    return shows_duration(code) or any(letter in for_positive_numbers.lower() for letter in "dmyhs")


def from_serial(days: float, epoch: datetime, is_duration: bool) -> datetime | time | timedelta:
    """To the millisecond. Less than a day is a time of day."""
    elapsed = timedelta(milliseconds=round(days * _MILLISECONDS_PER_DAY))
    if is_duration:
        return elapsed
    if days >= 0 and elapsed < _DAY:
        return (epoch + elapsed).time()
    if epoch == EPOCH_1900 and 0 < days < _FALSE_LEAP_DAY:
        elapsed += _DAY
    return epoch + elapsed


def to_serial(value: date | time | timedelta, epoch: datetime) -> float:
    if isinstance(value, timedelta):
        return value / _DAY
    if isinstance(value, time):
        return (datetime.combine(epoch, value, None) - epoch) / _DAY
    moment = value if isinstance(value, datetime) else datetime.combine(value, time())
    elapsed = moment.replace(tzinfo=None) - epoch
    if epoch == EPOCH_1900 and 0 < elapsed.days <= _FALSE_LEAP_DAY:
        elapsed -= _DAY
    return elapsed / _DAY
