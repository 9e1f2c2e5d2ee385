"""Between a cell's value and the text that a person sees and types."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from inrc2.planner.clock import DAY
from inrc2.workbook.reading import cells

# What is typed under these titles is a name or a word, even if it looks like a number.
_TEXT_COLUMNS = {"Name", "Shift", "Contract", "Skill", "Skills", "Groups", "Who", "With", "Ward"}
_TEXT_COLUMNS |= {"Code", "Means", "Wish", "Day off", "Note"}


def text_of(value: object) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, datetime) and cells.start_time(value) == DAY:
        return "24:00"
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value / timedelta(minutes=1)), 60))
    return cells.text(value)


def value_of(text: str, title: str | date) -> object:
    """As a spreadsheet would take it, so that the workbook sorts and adds up as well."""
    if not (text := text.strip()):
        return None
    if title in _TEXT_COLUMNS or isinstance(title, date):
        return text
    if re.fullmatch(r"-?(0|[1-9][0-9]{0,8})(\.[0-9]{1,6})?", text):
        return float(text) if "." in text else int(text)
    with suppress(ValueError):
        if re.fullmatch(r"(19[5-9][0-9]|2[01][0-9]{2})-[0-9]{2}-[0-9]{2}", text):
            return date.fromisoformat(text)
        if title in ("Start", "End") and re.fullmatch("[0-9]{1,2}:[0-9]{2}", text):
            return time.fromisoformat(text.zfill(5))
    return text
