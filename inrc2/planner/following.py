"""What one period hands to the next: its dates, and each person's balances."""

import calendar
from datetime import date, timedelta

from inrc2.planner import limits
from inrc2.planner.days import PersonDays
from inrc2.planner.model import Balance, Grid, WardModel
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.share import FairShare
from inrc2.planner.scorer import days_of
from inrc2.planner.sharing import fair_shares
from inrc2.planner.totals import targets_of, totals_of
from inrc2.planner.workload import size_of

_PAST_DAYS = 14  # At least.
_LEAST_CAP = 3  # A balance with colleagues stops at one period's share, or at this.


def past_needed(ward: WardModel) -> int:
    """The days before the next period that its rules can look at."""
    longest = max(
        (rule.looks_back for rule in ward.rules if isinstance(rule, PersonalRule)), default=0
    )
    return min(max(longest, _PAST_DAYS), limits.WINDOW_DAYS)


def next_dates(first: date, last: date) -> tuple[date, date]:
    """After a calendar month comes the next; after any other period, one of equal length."""
    start = last + timedelta(1)
    if first.day == start.day == 1 and (last - first).days < 31:
        return start, start.replace(day=calendar.monthrange(start.year, start.month)[1])
    return start, start + (last - first)


def balances(ward: WardModel, roster: Grid) -> dict[str, Balance]:
    """Hours are owed to the contract, and the rest to colleagues.

    Each depends on the person's own row alone, so a colleague's sick call changes nobody's but
    theirs who step in.
    """
    common_refusals = _common_part(
        ward, {name: person.balance.refusals for name, person in ward.people.items()}
    )
    carried = {}
    for name, days in days_of(ward, roster).items():
        person = days.person
        old, totals = person.balance, totals_of(ward, person, roster[name])
        target = targets_of(ward, person).minutes
        shares = {rule.title: _share_balance(rule, days) for rule in ward.rules_of(name, FairShare)}
        refusals = old.refusals - common_refusals * size_of(ward, person) + totals.refused
        carried[name] = Balance(
            old.minutes if target is None else round(totals.minutes - target),
            _within(refusals, max(totals.wishes, _LEAST_CAP)),
            {**old.shares, **shares},
        )
    return carried


def _share_balance(rule: FairShare, days: PersonDays) -> float:
    ward, person, unit = days.ward, days.person, rule.measure.unit
    old = person.balance.shares.get(rule.title, 0)
    share = ward.derived(fair_shares, rule.measure)[person.name]
    if share is None:
        return old
    excess = (rule.measure.total(days, range(ward.days)) - share) / unit
    balance = old - ward.derived(_common_share, rule) * size_of(ward, person) + excess
    # A share that rules on days in a row or on groups keep out of reach must not add up for ever.
    return _within(balance, max(share / unit, _LEAST_CAP, abs(old)))


def _common_share(ward: WardModel, rule: FairShare) -> float:
    shares = ward.derived(fair_shares, rule.measure)
    sharers = [
        person
        for name, person in ward.people.items()
        if name in rule.who and shares[name] is not None
    ]
    return _common_part(
        ward, {person.name: person.balance.shares.get(rule.title, 0) for person in sharers}
    )


def _common_part(ward: WardModel, balances: dict[str, float]) -> float:
    """The mean balance, for a contract of average size.

    If everyone worked one night more than their share, nobody is owed anything. So the next period
    drops that common part.
    """
    return sum(balances.values()) / sum(size_of(ward, ward.people[name]) for name in balances)


def _within(balance: float, cap: float) -> float:
    return round(min(max(balance, -cap), cap), 1) + 0.0  # Never -0.0.
