"""Official rosters, and a run's folder, as views."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from inrc2.errors import InputError
from inrc2.experiments.runs import RunFolder
from inrc2.experiments.runs.folder import HORIZON
from inrc2.official.model import DAYS, Instance, Roster
from inrc2.official.scoring import Violation, score
from inrc2.official.scoring.rules import HARD_RULES, SOFT_RULES
from inrc2.official.scoring.scorer import warn_if_unfinished
from inrc2.planner.evaluation import Breach, Verdict
from inrc2.planner.sources.official import grid_of, ward_of
from inrc2.report.view import Research, View


def check_monday(start: date | None) -> None:
    if start and (start.weekday() or start.year > 9900):
        raise InputError(f"{start:%A %Y-%m-%d} cannot start a roster; give a Monday")


def official_view(
    title: str, instance: Instance, rosters: Sequence[Roster], start: date | None = None
) -> View:
    """Its costs are the official scorer's."""
    check_monday(start)
    warn_if_unfinished(instance)
    ward = ward_of(instance, start)
    (grid, skills) = grid_of(instance, rosters)

    def as_violation(violation: Violation) -> Breach:
        # A run that lies wholly in the history is marked on Monday, which ends it.
        days = violation.days if violation.days or violation.rule in ("S6", "S7") else range(1)
        rule = f"{violation.rule} {(HARD_RULES | SOFT_RULES)[violation.rule]}"
        reason = (
            f"has {violation.reason}"
            if violation.nurse and violation.reason[0].isdigit()
            else violation.reason
        )
        return Breach(
            rule,
            not violation.cost,
            violation.amount,
            violation.cost,
            reason,
            days,
            violation.nurse,
            violation.shift,
            violation.skill,
        )

    table: list[list[object]] = [["nurse", "week", "day", "shift", "skill"]]
    if start:
        table[0].append("date")
    for week, roster in enumerate(rosters):
        for row in roster.assignments:
            table.append([row.nurse, roster.week + 1, DAYS[row.day], row.shift, row.skill])
            if start:
                table[-1].append(ward.calendar.date_of(7 * week + row.day))
    facts = []
    if (done := instance.history.week + len(rosters)) < instance.scenario.weeks:
        unfinished = f"{done} of {instance.scenario.weeks} weeks"
        facts.append(f"{unfinished}, so total assignments and weekends are not charged yet")
    evaluation = Verdict(tuple(map(as_violation, score(instance, rosters).violations)))
    return View(title, ward, grid, evaluation, skills, research=Research(facts, table=table))


def run_view(path: Path, start: date | None = None) -> View:
    record, instance, rosters = RunFolder.open_solved(path)
    folder = RunFolder(path, record.extension)
    view = official_view(record.instance, instance, rosters, start)
    settings = record.settings
    span = "in all, with all weeks known" if settings.foresight else "a week"
    facts = [f"{settings.timeout:g} s {span}"]
    if record.lower_bound is not None:
        facts.append(f"no roster costs less than {record.lower_bound}")
    titles = (
        {HORIZON: "All weeks"}
        if settings.foresight
        else {n: f"Week {r.week + 1}" for n, r in enumerate(rosters)}
    )
    logs = {title: log for week, title in titles.items() if (log := folder.read_log(week))}
    weekly = [log["prices"] for log in logs.values()] if len(logs) == len(titles) else []
    research = Research(
        [*view.research.facts, *facts, *filter(None, [record.note])],
        {title: log["trace"] for title, log in logs.items()},
        {
            key: [p for week in weekly for p in week.get(key, [None] * 7)]
            for key in view.cover
            if any(weekly)
        },
        view.research.table,
    )
    return replace(view, research=research)
