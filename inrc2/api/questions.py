"""The questions that a program can ask about a ward's roster."""

from collections.abc import Callable
from datetime import date

from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.planner.model import Grid
from inrc2.planner.questions.swaps import Swap, exchange, swaps_for
from inrc2.planner.questions.why import Answer, answer_to, usual_wish, wish_for
from inrc2.planner.repair import day_of
from inrc2.planner.results import Ward, model_of
from inrc2.planner.rules.cell import Wish
from inrc2.planner.running import Options
from inrc2.planner.scored_roster import ScoredRoster
from inrc2.workbook.reading.codes import Codes
from inrc2.workbook.reading.wishes import wish_word


def why(
    ward: Ward,
    roster: Grid,
    who: str,
    on: date,
    want: str | None = None,
    *,
    first: date | None = None,
    timeout: float | None = None,
    seed: int = 1,
    stop: Callable[[], bool] | None = None,
) -> Answer:
    """Find out what it would take to give a person what they want on a day.

    Parameters
    ----------
    ward
        It must have dates.
    roster
        For each name, each day's shift or None. A `WardRoster` can say more.
    who, on
        The person and the date.
    want
        As on the sheet Wishes, such as "Off", "Early" or "Not Night". By default it is the
        person's refused wish for that day, or else a day off.
    first
        The first day that may change. By default, any may.
    timeout
        In CPU seconds. By default, the search is short.
    seed
        Of the random numbers.
    stop
        Once this returns true, the best answer so far is returned.

    Returns
    -------
    Answer
        The cheapest roster found that grants it, or the hard rules that stand in the way.

    Raises
    ------
    InputError
        If a name or a word is unknown, a date lies outside the period, or the roster does not fit.
    """
    model = model_of(ward)
    checks.known(who, model.people, "person", None)
    scored = ScoredRoster.of(model, roster)
    wish = wish_asked(scored, who, day_of(model, on), want)
    first_day = day_of(model, first) if first else 0
    return answer_to(scored, wish, first_day, Options(timeout, seed, stop=stop))


def wish_asked(scored: ScoredRoster, name: str, day: int, want: str | None) -> Wish:
    if want is None:
        return usual_wish(scored, name, day)
    ward = scored.ward
    entry, wanted = wish_word(ward, Codes.of(ward), want)
    if entry.value not in ward.work | ward.off_values:
        raise InputError(f"{want} is entered under Wishes, and always holds; ask for Off instead")
    if entry.skill and entry.skill not in ward.people[name].post_on(day).skills:
        raise InputError(f"{name} does not have the skill {entry.skill!r} then")
    return wish_for(name, day, entry, wanted)


def swap(
    ward: Ward,
    roster: Grid,
    who: str,
    on: date,
    other: str | None = None,
    other_day: date | None = None,
) -> list[Swap]:
    """List who could take a person's shift, or trade for it.

    Parameters
    ----------
    ward
        It must have dates.
    roster
        For each name, each day's shift or None. A `WardRoster` can say more.
    who, on
        The person and the date.
    other
        If given, only the swaps with this person are listed, but all of those.
    other_day
        With `other`: only the swap in which the two exchange both days.

    Returns
    -------
    list of Swap
        The feasible ones first, and then the cheapest. Without `other`, each person has the
        exchange of that one day, and their best feasible trade for another day, if one is found.

    Raises
    ------
    InputError
        If a name is unknown, a date lies outside the period, or the roster does not fit.
    """
    model = model_of(ward)
    for name in filter(None, (who, other)):
        checks.known(name, model.people, "person", None)
    day, scored = day_of(model, on), ScoredRoster.of(model, roster)
    if other_day is None:
        return swaps_for(scored, who, day, other)
    if other is None:
        raise InputError("a second day needs the second person too")
    return [exchange(scored, (who, day), (other, day_of(model, other_day)))]
