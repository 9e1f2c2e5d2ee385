"""The history that a roster leaves for the next week."""

from inrc2.official.model import History, NurseHistory, Roster, Scenario, checks
from inrc2.official.model.history import check_history_fits, pasts_by_nurse
from inrc2.official.model.roster import check_roster_fits
from inrc2.official.scoring.timeline import Timeline, runs, timelines, working_weekends


def next_history(scenario: Scenario, history: History, roster: Roster) -> History:
    """Compute the state after a week, as the official Simulator would write it.

    Parameters
    ----------
    scenario
        What stays the same over the horizon.
    history
        The state before the week.
    roster
        The week's solution.

    Returns
    -------
    History
        The state before the following week.

    Raises
    ------
    InputError
        If the three do not fit together.
    """
    checks.instance_of(scenario, Scenario, "the scenario")
    checks.instance_of(history, History, "the history")
    checks.instance_of(roster, Roster, "the roster")
    check_history_fits(history, scenario, weeks_to_follow=1)
    check_roster_fits(roster, scenario, history.week)
    lines = timelines(scenario, [roster])
    pasts = pasts_by_nurse(history)
    nurses = tuple(_after(pasts[name], line) for name, line in lines.items())
    return History(scenario.name, history.week + 1, nurses)


def _after(past: NurseHistory, line: Timeline) -> NurseHistory:
    shifts = [day[0].shift if day else None for day in line]
    last = shifts[-1]
    return NurseHistory(
        past.nurse,
        past.assignments + sum(map(len, line)),
        past.weekends + working_weekends(line),
        last,
        _open_run(
            [last is not None and shift == last for shift in shifts],
            past.shift_run if past.last_shift == last else 0,
        ),
        _open_run([bool(day) for day in line], past.work_run),
        _open_run([not day for day in line], past.rest_run),
    )


def _open_run(active: list[bool], carried: int) -> int:
    return list(runs(active, carried))[-1].length if active[-1] else 0
