"""Finds every violation in a sequence of rosters."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from inrc2.errors import InputError, warn
from inrc2.official.model import (
    DAYS,
    Contract,
    Instance,
    Nurse,
    NurseHistory,
    Range,
    Roster,
    Week,
    checks,
)
from inrc2.official.model.history import pasts_by_nurse
from inrc2.official.model.roster import check_roster_fits
from inrc2.official.model.scenario import by_name
from inrc2.official.scoring import rules
from inrc2.official.scoring.rules import Score, Violation
from inrc2.official.scoring.timeline import Timeline, runs, timelines, working_weekends

Requests = set[tuple[str, int, str | None]]


def score(instance: Instance, rosters: Iterable[Roster]) -> Score:
    """Evaluate rosters, as the official validator does.

    S6 and S7 count only if the weeks end the horizon.

    Parameters
    ----------
    instance
        The scenario, history and weeks.
    rosters
        One for each of its weeks, in order.

    Returns
    -------
    Score
        The violations, and their total cost.

    Raises
    ------
    InputError
        If the rosters do not fit the instance.
    """
    checks.instance_of(instance, Instance, "the instance")
    scenario, history, weeks = instance.scenario, instance.history, instance.weeks
    rosters = list(rosters)
    if len(rosters) != len(weeks):
        raise InputError(f"{len(weeks)} weeks need as many solutions, not {len(rosters)}")
    violations: list[Violation] = []
    for index, (week, roster) in enumerate(zip(weeks, rosters, strict=True)):
        checks.instance_of(roster, Roster, "a roster")
        check_roster_fits(roster, scenario, history.week + index)
        violations += _cover(week, roster, 7 * index)

    requests = requests_by_day(weeks)
    nurses = by_name(scenario.nurses)
    contracts = by_name(scenario.contracts)
    pasts = pasts_by_nurse(history)
    for name, line in timelines(scenario, rosters).items():
        nurse, past = nurses[name], pasts[name]
        contract = contracts[nurse.contract]
        violations += _hard(instance, nurse, past.last_shift, line)
        violations += _runs(instance, contract, past, line)
        violations += _requests(name, line, requests)
        if contract.complete_weekends:
            violations += _split_weekends(name, line)
        if history.week + len(weeks) == scenario.weeks:
            violations += _totals(contract, past, line)
    return Score(tuple(violations))


def warn_if_unfinished(instance: Instance) -> None:
    done = instance.history.week + len(instance.weeks)
    weeks = instance.scenario.weeks
    if done < weeks:
        warn(
            f"the horizon is unfinished after {done} of its {weeks} weeks, so the total leaves out "
            "S6 (total assignments) and S7 (working weekends)"
        )


def requests_by_day(weeks: Sequence[Week]) -> Requests:
    return {
        (r.nurse, 7 * w + r.day, r.shift) for w, week in enumerate(weeks) for r in week.requests
    }


def _on(day: int) -> range:
    return range(day, day + 1)


def _cover(week: Week, roster: Roster, monday: int) -> Iterator[Violation]:
    cover = Counter((row.day, row.shift, row.skill) for row in roster.assignments)
    for day in range(7):
        for need in week.requirements:
            present = cover[day, need.shift, need.skill]
            minimum, optimal = need.minimum[day], need.optimal[day]
            # As in the official validator, nurses missing from the minimum are not counted twice.
            for rule, wanted, short, weight, level in (
                ("H2", minimum, minimum - present, 0, "minimum"),
                (
                    "S1",
                    optimal,
                    optimal - max(present, minimum),
                    rules.COVER_WEIGHT,
                    "optimal cover",
                ),
            ):
                if short > 0:
                    reason = (
                        f"{DAYS[day]} {need.shift} has {present} {need.skill}; "
                        f"the {level} is {wanted}"
                    )
                    days = _on(monday + day)
                    cell = (need.shift, need.skill)
                    yield Violation(rule, short, weight * short, reason, days, None, *cell)


def _hard(
    instance: Instance, nurse: Nurse, last: str | None, line: Timeline
) -> Iterator[Violation]:
    shifts = by_name(instance.scenario.shifts)
    before = [last] if last else []
    for day, rows in enumerate(line):
        if len(rows) > 1:
            reason = f"{len(rows)} shifts on one day"
            yield Violation("H1", len(rows) - 1, 0, reason, _on(day), nurse.name)
        for row in rows:
            for earlier in before:
                if row.shift in shifts[earlier].forbidden_next:
                    reason = f"{row.shift} may not follow {earlier}"
                    yield Violation(
                        "H3", 1, 0, reason, _on(day), nurse.name, row.shift, after=earlier
                    )
            if row.skill not in nurse.skills:
                reason = f"fills {row.skill} without holding that skill"
                yield Violation("H4", 1, 0, reason, _on(day), nurse.name, row.shift, row.skill)
        before = [row.shift for row in rows]


def _runs(
    instance: Instance, contract: Contract, past: NurseHistory, line: Timeline
) -> Iterator[Violation]:
    def evaluate(
        rule: str,
        weight: int,
        limits: Range,
        active: list[bool],
        carried: int,
        noun: str,
        shift: str | None = None,
    ) -> Iterator[Violation]:
        for run in runs(active, carried):
            # Days of the history were paid for there, and an open run may yet grow long enough.
            extra = min(run.length - limits.maximum, len(run.days))
            missing = limits.minimum - run.length if run.days.stop < len(line) else 0
            if (amount := max(extra, missing)) > 0:
                limit = f"at most {limits.maximum}" if extra > 0 else f"at least {limits.minimum}"
                counted = noun.format("" if run.length == 1 else "s")
                reason = f"{run.length} {counted} in a row; {limit} wanted"
                cost = weight * amount
                yield Violation(
                    rule, amount, cost, reason, run.days, past.nurse, shift, too_many=extra > 0
                )

    for shift in instance.scenario.shifts:
        active = [any(row.shift == shift.name for row in day) if day else False for day in line]
        carried = past.shift_run if past.last_shift == shift.name else 0
        noun = shift.name.replace("{", "{{").replace("}", "}}") + " shift{}"
        yield from evaluate(
            "S2", rules.SHIFT_RUN_WEIGHT, shift.run, active, carried, noun, shift.name
        )
    working, resting = [bool(day) for day in line], [not day for day in line]
    yield from evaluate(
        "S2", rules.WORK_RUN_WEIGHT, contract.work_run, working, past.work_run, "working day{}"
    )
    yield from evaluate(
        "S3", rules.REST_RUN_WEIGHT, contract.rest_run, resting, past.rest_run, "day{} off"
    )


def _requests(nurse: str, line: Timeline, requests: Requests) -> Iterator[Violation]:
    for day, rows in enumerate(line):
        for row in rows:
            whole_day = (nurse, day, None) in requests
            if whole_day or (nurse, day, row.shift) in requests:
                reason = "asked for the day off" if whole_day else f"asked not to work {row.shift}"
                yield Violation("S4", 1, rules.REQUEST_WEIGHT, reason, _on(day), nurse, row.shift)


def _split_weekends(nurse: str, line: Timeline) -> Iterator[Violation]:
    for saturday in range(5, len(line), 7):
        worked = [day for day in (saturday, saturday + 1) if line[day]]
        if len(worked) == 1:
            reason = "works only one day of the weekend"
            yield Violation("S5", 1, rules.SPLIT_WEEKEND_WEIGHT, reason, _on(worked[0]), nurse)


def _totals(contract: Contract, past: NurseHistory, line: Timeline) -> Iterator[Violation]:
    total = past.assignments + sum(map(len, line))
    limits = contract.assignments
    if (amount := max(total - limits.maximum, limits.minimum - total)) > 0:
        reason = f"{total} assignments; the contract says {limits.minimum} to {limits.maximum}"
        cost = rules.TOTAL_WEIGHT * amount
        too_many = total > limits.maximum
        yield Violation("S6", amount, cost, reason, range(0), past.nurse, too_many=too_many)
    weekends = past.weekends + working_weekends(line)
    if (amount := weekends - contract.max_weekends) > 0:
        reason = f"{weekends} working weekends; the contract allows {contract.max_weekends}"
        cost = rules.WEEKEND_WEIGHT * amount
        yield Violation("S7", amount, cost, reason, range(0), past.nurse, too_many=True)
