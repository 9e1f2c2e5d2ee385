"""Between a cell's stored text and its value. A date is a number with a date's format."""

import math
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from numbers import Integral, Real

from inrc2._support import late
from inrc2._support.xlsx import times
from inrc2._support.xlsx.elements import Element, tag, text_of, unescaped
from inrc2._support.xlsx.styles import Styles

_VALUE = tag("v")
_INLINE = tag("is")


class ValueCodec:
    def __init__(self, styles: Styles, shared_texts: Sequence[str], from_1904: bool) -> None:
        self._texts = shared_texts
        self._epoch = times.EPOCH_1904 if from_1904 else times.EPOCH_1900
        self._format_of = lru_cache(maxsize=None)(styles.number_format)

    def read(self, cell: Element) -> object:
        kind = cell.get("t", "n")
        text = None
        for part in cell:
            if part.tag == _INLINE:
                return text_of(part)
            if part.tag == _VALUE:
                text = part.text or ""
        if kind == "str" and text is not None:
            return unescaped(text)
        if not text:
            return None
        if kind == "s":
            return self._texts[int(text)]
        if kind == "b":
            return text in ("1", "true")
        if kind == "d":
            return late.excel_dates.from_ISO8601(text)
        return self._number(text, int(cell.get("s", 0))) if kind == "n" else text

    def _number(self, text: str, style: int) -> object:
        number = int(text) if text.lstrip("-").isdigit() else float(text)
        if not self.shows_time(style):
            return number
        is_duration = times.shows_duration(self._format_of(style))
        try:
            return times.from_serial(number, self._epoch, is_duration)
        except (OverflowError, ValueError):
            return number

    def shows_time(self, style: int) -> bool:
        return times.shows_time(self._format_of(style))

    def stored(self, value: object) -> tuple[str, str]:
        """The cell's type, and its text. A ValueError if no cell can hold it."""
        if isinstance(value, str):
            return "str", value
        if isinstance(value, bool):
            return "b", str(int(value))
        if isinstance(value, date | time | timedelta):
            value = times.to_serial(value, self._epoch)
        if not isinstance(value, Real | Decimal) or not math.isfinite(value):
            raise ValueError(value)
        if isinstance(value, Integral):
            return "n", str(value)
        return "n", repr(float(value)).removesuffix(".0")


def time_format(value: object) -> str | None:
    """The format without which this value would read back as a plain number."""
    if isinstance(value, datetime):
        return "yyyy-mm-dd hh:mm"
    if isinstance(value, date):
        return "yyyy-mm-dd"
    if isinstance(value, time):
        return "hh:mm"
    return "[h]:mm" if isinstance(value, timedelta) else None
