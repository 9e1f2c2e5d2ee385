"""What one period hands to the next: its dates, and each person's balances."""

import calendar
from collections import defaultdict
from datetime import date, timedelta

from inrc2.planner.model import Balance, Grid, Ward
from inrc2.planner.scorer import totals_of
from inrc2.planner.targets import targets_of


def next_dates(first: date, last: date) -> tuple[date, date]:
    """After a calendar month comes the next; after any other period, one of equal length."""
    start = last + timedelta(1)
    if first.day == start.day == 1 and (last - first).days < 31:
        return start, start.replace(day=calendar.monthrange(start.year, start.month)[1])
    return start, start + (last - first)


def balances(ward: Ward, roster: Grid) -> dict[str, Balance]:
    """Hours are owed to the contract. The rest is owed to colleagues, and so adds up to nothing."""
    targets = targets_of(ward)
    totals = {one.name: totals_of(ward, one, roster[one.name]) for one in ward._people}

    def among_equals(excess: dict[str, float]) -> dict[str, float]:
        """What all with the same skills share alike, nobody can make up."""
        groups = defaultdict(list)
        for name in excess:
            groups[frozenset(ward._person[name].skills)].append(name)
        left: dict[str, float] = {}
        for names in groups.values():
            rate = sum(excess[name] for name in names) / sum(targets[name].size for name in names)
            left |= {
                name: round(excess[name] - rate * targets[name].size, 1) + 0.0 for name in names
            }
        return left

    nights = among_equals(
        {n: totals[n].nights - t.nights for n, t in targets.items() if t.nights is not None}
    )
    weekends = among_equals(
        {n: totals[n].weekends - t.weekends for n, t in targets.items() if t.weekends is not None}
    )
    refusals = among_equals(
        {n: totals[n].refused + ward._person[n].balance.refusals for n in totals}
    )
    return {
        name: Balance(
            old.minutes
            if (aim := targets[name].minutes) is None
            else round(totals[name].minutes - aim),
            nights.get(name, old.nights),
            weekends.get(name, old.weekends),
            refusals[name],
        )
        for name, old in ((person.name, person.balance) for person in ward._people)
    }
