"""The sheet Demand."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from inrc2.errors import nearest, suggestion
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.rules.cover import ANYONE, EXTRA, IDEAL, CoverKey, Need
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_lists import EVERY_DAY
from inrc2.workbook.reading.days import read_days
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

DEMAND_COLUMNS = ("Shift", "Skill", "Day", "Minimum", "Ideal", "Maximum")


class _Asked(NamedTuple):
    width: tuple[float, ...]  # Of the row's word for that day.
    row: int
    need: Need


def read_demand(
    reader: Reader,
    period: Period,
    shifts: Collection[str],
    skills: Collection[str],
    weights: dict[str, float],
) -> dict[CoverKey, Need]:
    table = reader.table("Demand", ("Shift", "Minimum"), DEMAND_COLUMNS)
    if table and not table.lines:
        reader.mistake(
            f"{table.sheet.title}!A{table.header + 1}", "this sheet needs at least one row"
        )
    seen: dict[object, int] = {}
    narrowest: dict[CoverKey, _Asked] = {}
    ties: dict[CoverKey, tuple[Line, _Asked]] = {}
    for line in table.lines if table else ():
        shift = line.need("Shift", partial(cells.one_of, known=shifts, what="shift"))
        skill = line.get("Skill", partial(_skill, skills=skills, line=line)) or ANYONE
        when = read_days(line, "Day", period) if "Day" in line.filled else EVERY_DAY
        need = _need(line, weights)
        if not shift or not when or ("Skill" in line.filled and not skill):
            continue
        if seen.setdefault((shift, skill, when), line.number) != line.number:
            line.mistake(
                "Shift", f"row {seen[shift, skill, when]} has the same shift, skill and day"
            )
            continue
        for day in sorted(when.days(period)):
            place, asked = (
                (day, shift, skill),
                _Asked(when.width_on(period, day), line.number, need),
            )
            rival = narrowest.get(place)
            if not rival or asked.width < rival.width:
                narrowest[place] = asked
                ties.pop(place, None)
            elif asked.width == rival.width and need != rival.need:
                ties[place] = line, rival
    for (day, _, _), (line, rival) in ties.items():
        weekday = DAY_NAMES[period.date_of(day).weekday()]
        line.mistake("Day", f"row {rival.row} also names {weekday}, and neither row is narrower")
    needs = {place: asked.need for place, asked in narrowest.items()}
    if len({skill for _, _, skill in needs}.union(skills)) > limits.SKILLS:
        reader.mistake("Demand", f"its skills are beyond the limit of {limits.SKILLS}")
    return needs


def _need(line: Line, weights: dict[str, float]) -> Need:
    count = partial(cells.count, high=limits.STAFF)
    if "Ideal" in line.filled:
        minimum = line.get("Minimum", count) or 0
    else:
        minimum = line.need("Minimum", count) or 0
    ideal, maximum = line.get("Ideal", count), line.get("Maximum", count)
    if ideal is None:
        ideal = minimum
    if ideal < minimum:
        line.mistake("Ideal", f"the Ideal, {ideal}, is below the Minimum, {minimum}")
    if maximum is not None and maximum < ideal:
        line.mistake("Maximum", f"the Maximum, {maximum}, is below the {ideal} wanted")
    return Need(minimum, ideal, maximum, weights[IDEAL], weights[EXTRA])


def _skill(value: object, skills: Collection[str], line: Line) -> str:
    if nearest(name := cells.name(value), skills, likeness=0.75):
        return cells.one_of(value, skills, "skill")
    line.reader.warn(
        line.where("Skill"), f"nobody in Staff has the skill {name!r}{suggestion(name, skills)}"
    )
    return name
