"""The sheet Days off."""

from collections.abc import Collection
from functools import partial

from inrc2.planner import limits
from inrc2.planner.model import DayOff
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.days import read_days
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Reader

DAY_OFF_COLUMNS = ("Day off", "Hours", "Leave", "Earned by")
_OUR_WORDS = ("off", "leave", "sick", "work", "free", "any", "hours", "weekends", "clear days", "-")


def read_days_off(reader: Reader, period: Period, shifts: Collection[str]) -> dict[str, DayOff]:
    table = reader.table("Days off", DAY_OFF_COLUMNS[:1], DAY_OFF_COLUMNS)
    taken = {*_OUR_WORDS, *map(cells.key, shifts)}
    kinds = {}
    for name, line in (table.by_name("Day off", limits.DAYS_OFF) if table else {}).items():
        key = cells.key(name)
        if key in taken or key.startswith("not "):
            line.mistake("Day off", f"{name!r} already means something else; choose another name")
            continue
        taken.add(key)
        is_leave = bool(line.get("Leave", cells.flag))
        earned_by = read_days(line, "Earned by", period, is_seen=True)
        if is_leave and earned_by:
            line.mistake("Earned by", "leave is given by a wish or a pin, so it cannot be earned")
        minutes = line.get("Hours", partial(cells.minutes, high=24))
        earned_on = earned_by.days_in_reach(period) if earned_by and not is_leave else None
        kinds[name] = DayOff(name, minutes, is_leave, earned_on)
    return kinds
