"""Whether the engine plans some days past the period, only to show that they can be covered.

Each schedule already avoids its own dead ends. But all of a weekend's team could put off their
weekly rest, and each would still be within their rules.
"""

from inrc2.planner.model import MUST, WardModel
from inrc2.planner.rules.count import Limit
from inrc2.planner.rules.cover import cover_of
from inrc2.planner.rules.window import WindowLimit

_FEWEST = 3


def extra_days_for(ward: WardModel) -> int:
    """To the end of the week, where a hard rule can be put off or keeps people from some days."""
    if cover_of(ward).weight != MUST:
        return 0
    for rule in ward.rules:
        can_be_put_off = isinstance(rule, WindowLimit) and rule.low
        bars_days = isinstance(rule, Limit) and rule.high == 0 and rule.measure.days
        if rule.weight == MUST and (can_be_put_off or bars_days):
            return max(-ward.calendar.place_in_week(ward.days) % 7, _FEWEST)
    return 0
