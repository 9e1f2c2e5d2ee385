"""What one period hands to the next: its dates, and each person's balances."""

import calendar
from datetime import date, timedelta

from inrc2.planner import limits
from inrc2.planner.days import PersonDays
from inrc2.planner.model import Balance, Grid, WardModel
from inrc2.planner.roles import best_roles
from inrc2.planner.rules.base import PersonalRule
from inrc2.planner.rules.earned import owed_by_morning
from inrc2.planner.rules.share import FairShare, HoursTarget
from inrc2.planner.scorer import days_of
from inrc2.planner.totals import totals_of
from inrc2.planner.ward_roster import row_of
from inrc2.planner.workload import size_of

_PAST_DAYS = 14  # At least.
_LEAST_CAP = 3  # A balance with colleagues stops at one period's share, or at this.


def past_needed(ward: WardModel) -> int:
    """The days before the next period that its rules can look at."""
    longest = max(
        (rule.looks_back for rule in ward.rules if isinstance(rule, PersonalRule)), default=0
    )
    return min(max(longest, _PAST_DAYS), limits.WINDOW_DAYS)


def coming_month() -> tuple[date, date]:
    first = date.today().replace(day=1)
    return next_dates(first, (first + timedelta(31)).replace(day=1) - timedelta(1))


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
    people = ward.people.values()
    common_refusals = _common_part(
        [person.balance.refusals for person in people], [size_of(ward, person) for person in people]
    )
    carried = {}
    for name, days in days_of(ward, roster, best_roles(ward, roster)).items():
        person = days.person
        old, totals = person.balance, totals_of(days)
        targets = ward.rules_of(name, HoursTarget)
        shares = {rule.title: _share_balance(rule, days) for rule in ward.rules_of(name, FairShare)}
        refusals = old.refusals - common_refusals * size_of(ward, person) + totals.refused
        carried[name] = Balance(
            round(targets[0].excess(days)) if targets else old.minutes,
            _within(refusals, max(totals.wishes, _LEAST_CAP)),
            {**old.shares, **shares},
        )
    return carried


def still_owed(ward: WardModel, roster: Grid, name: str) -> dict[str, int]:
    """By kind: the earned days off that the period has not given."""
    days = PersonDays(ward, ward.people[name], row_of(roster, name))
    earned = (kind for kind in ward.days_off.values() if kind.earned_on is not None)
    return {kind.name: owed_by_morning(days, kind)[-1] for kind in earned}


def _share_balance(rule: FairShare, days: PersonDays) -> float:
    ward, person, unit = days.ward, days.person, rule.measure.unit
    old = person.balance.shares.get(rule.title, 0)
    share = rule.shares(ward)[person.name]
    if share is None:
        return old
    excess = (rule.measure.total(days, range(ward.days)) - share) / unit
    balance = old - ward.derived(_common_share, rule) * rule.size_of(ward, person) + excess
    # A share that rules on days in a row or on groups keep out of reach must not add up for ever.
    return _within(balance, max(share / unit, _LEAST_CAP, abs(old)))


def _common_share(ward: WardModel, rule: FairShare) -> float:
    shares = rule.shares(ward)
    sharers = [
        person
        for name, person in ward.people.items()
        if name in rule.who and shares[name] is not None
    ]
    return _common_part(
        [person.balance.shares.get(rule.title, 0) for person in sharers],
        [rule.size_of(ward, person) for person in sharers],
    )


def _common_part(balances: list[float], sizes: list[float]) -> float:
    """The mean balance, for a contract of average size.

    If everyone worked one night more than their share, nobody is owed anything. So the next period
    drops that common part.
    """
    return sum(balances) / sum(sizes)


def _within(balance: float, cap: float) -> float:
    return round(min(max(balance, -cap), cap), 1) + 0.0  # Never -0.0.
