"""What the page draws of a roster, as JSON. The page itself knows no rule."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from inrc2.planner.days import PersonDays
from inrc2.planner.evaluation import Breach
from inrc2.planner.model import LEAVE, OFF, SICK, Value, WardModel, value_name
from inrc2.planner.rules.cell import LEAVE_RULE, Wish
from inrc2.planner.rules.cover import IDEAL, MINIMUM
from inrc2.planner.totals import targets_of, totals_of
from inrc2.planner.ward_roster import Entries, Entry
from inrc2.planner.words import abbreviations, hours
from inrc2.report.answers import spoken
from inrc2.report.view import View, shift_times, shown_value
from inrc2.workbench.revision import Revision
from inrc2.workbook.reading.codes import word_for

Json = dict[str, Any]


def grid_of(revision: Revision, known: Revision | None = None) -> Json | None:
    """It leaves out the ward and the rows that are the same in a revision which the page knows."""
    if not (scored := revision.scored):
        return None
    view, ward = revision.view(), scored.ward
    before = known if known and known.scored and known.scored.ward is ward else None

    def is_known(name: str) -> bool:
        if not before or not before.scored or before.has_roster != revision.has_roster:
            return False
        same_marks = before.earlier.get(name) == revision.earlier.get(name)
        return same_marks and before.scored.everyone[name] is scored.everyone[name]

    rows = {
        str(place): _row(view, scored.everyone[name], scored.entries, revision)
        for place, name in enumerate(ward.people)
        if not is_known(name)
    }
    violations = view.violations if revision.has_roster else []
    return {
        "ward": None if before else _ward(view),
        "hasRoster": revision.has_roster,
        "rows": rows,
        "cover": _cover(view),
        "findings": [finding(view, violation) for violation in violations],
        "points": view.evaluation.total,
        "idleRemark": view.idle_remark,
    }


def cells_so_far(ward: WardModel, entries: Entries) -> list[list[int]]:
    """[person][day]: the place of its value, in a roster that a search has not finished."""
    places = ward.derived(_places)
    return [
        [places[shown_value(person, day, entry.value)] for day, entry in enumerate(entries[name])]
        for name, person in ward.people.items()
    ]


def finding(view: View, violation: Breach) -> Json:
    return {
        "rule": violation.rule,
        "isBinding": violation.binding,
        "points": violation.cost,
        "sentence": view.sentence(violation),
        "people": [violation.person] if violation.person else violation.people,
        "days": list(violation.days),
        "shift": None if violation.person else violation.shift,
        "skill": violation.skill,
        "isShortage": violation.rule in (MINIMUM, IDEAL) and violation.shift is not None,
    }


def _places(ward: WardModel) -> dict[Value, int]:
    values = [OFF, *ward.shifts, *ward.days_off, LEAVE, SICK]
    return {value: place for place, value in enumerate(values)}


def _ward(view: View) -> Json:
    ward = view.ward
    assert ward.first_day
    today = (date.today() - ward.first_day).days
    days = [
        {
            "name": column.name,
            "date": column.date,
            "letters": column.letters,
            "number": column.date and column.date.day,
            "startsWeek": column.place_in_week == 0,
            "isWeekend": column.is_weekend,
            "holiday": column.holiday,
        }
        for column in view.columns
    ]
    return {
        "name": ward.name,
        "period": view.period,
        "today": today if 0 <= today < ward.days else None,
        "days": days,
        "values": [_value(view, value) for value in _places(ward)],
        "roleCodes": abbreviations([skill for skill in view.skills if skill]),
        "people": [
            {
                "name": name,
                "about": " · ".join(filter(None, [", ".join(person.skills), person.contract])),
            }
            for name, person in ward.people.items()
        ],
    }


def _value(view: View, value: Value) -> Json:
    ward = view.ward
    shift = ward.shifts.get(value or "")
    is_absence = value == SICK or value in ward.leave_values
    return {
        "name": value_name(value),
        "word": word_for(ward, value),
        "code": view.codes[value],
        "kind": "shift" if shift else "absence" if is_absence else "off",
        "times": shift_times(shift) if shift else "",
        "tint": view.tints[shift.name] if shift else "",
    }


def _row(view: View, days: PersonDays, entries: Entries, revision: Revision) -> Json:
    ward, person = days.ward, days.person
    places = ward.derived(_places)
    earlier: Mapping[int, Entry] = revision.earlier.get(person.name, {})
    cells: list[Json] = []
    for day, entry in enumerate(entries[person.name]):
        cell: Json = {"value": places[shown_value(person, day, entry.value)]}
        if entry.skill:
            cell["role"] = entry.skill
        if day in person.unemployed:
            cell["isOutside"] = True
        if day in person.pins:
            cell["pin"] = word_for(ward, person.pins[day], person.pinned_skills.get(day, ""))
        if earlier.get(day, entry) != entry:
            cell["was"] = spoken(earlier[day])
        cells.append(cell)
    for wish in ward.rules_of(person.name, Wish):
        if 0 <= wish.day < ward.days and wish.day not in person.leave:
            is_granted = not wish.refused_on(days) if revision.has_roster else None
            word = "Leave" if wish.name == LEAVE_RULE else word_for(ward, wish.shift, wish.skill)
            code = (view.codes[wish.shift] if wish.shift else "") or word
            is_negative = wish.shift is not None and not wish.wanted
            shown = {
                "word": f"Not {word}" if is_negative else word,
                "code": f"no {code}" if is_negative else code,
                "sentence": wish.wording(ward),
                "isGranted": is_granted,
            }
            cells[wish.day].setdefault("wishes", []).append(shown)
    return {"cells": cells, "totals": _totals(days)}


def _totals(days: PersonDays) -> Json:
    totals, target = totals_of(days), targets_of(days.ward, days.person).minutes
    return {
        "hours": hours(totals.minutes),
        "target": None if target is None else str(round(target / 60)),
        "shifts": totals.shifts,
        "nights": totals.nights,
        "weekends": totals.weekends,
    }


def _cover(view: View) -> list[Json]:
    return [
        {
            "shift": shift,
            "skill": skill,
            "cells": [[cell.present, cell.minimum, cell.ideal] for cell in cells],
        }
        for (shift, skill), cells in view.cover.items()
    ]
