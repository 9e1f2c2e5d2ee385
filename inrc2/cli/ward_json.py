"""What `--json` prints of a ward's roster."""

from dataclasses import asdict

from inrc2.planner.evaluation import Breach
from inrc2.planner.results import Change
from inrc2.planner.roles import with_all_skills
from inrc2.report.view import View


def violation_fields(view: View, violation: Breach) -> dict[str, object]:
    return asdict(violation) | {"days": list(violation.days), "when": view.when(violation)}


def roster_fields(view: View) -> dict[str, object]:
    evaluation = view.evaluation
    roster = with_all_skills(view.ward, view.roster)
    return {
        "feasible": evaluation.feasible,
        "cost": evaluation.total,
        "costs": evaluation.costs,
        "first_day": view.ward.first_day,
        "violations": [violation_fields(view, violation) for violation in view.violations],
        "idle_rules": evaluation.idle_rules,
        "roster": roster,
        "days_off": roster.days_off,
        "skills": roster.skills,
    }


def change_fields(view: View, change: Change) -> dict[str, object]:
    fields: dict[str, object] = {
        "name": change.person,
        "date": view.ward.calendar.date_of(change.day),
        "day": change.day,
        "before": change.before,
        "after": change.after,
    }
    details = ("day_off_before", "day_off_after", "skill_before", "skill_after")
    fields |= {key: value for key, value in asdict(change).items() if key in details and value}
    if revoked := view.revoked_wishes(change.person, change.day):
        fields["revoked_wishes"] = revoked
    return fields
