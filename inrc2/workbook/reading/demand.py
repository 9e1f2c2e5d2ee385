"""The sheet Demand."""

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from inrc2.errors import nearest, suggestion
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits
from inrc2.planner.clock import Span
from inrc2.planner.clock_demand import ClockNeed
from inrc2.planner.compiling.tables import LOOK_AHEAD
from inrc2.planner.model import MUST
from inrc2.planner.rules.cover import ANYONE, EXTRA, IDEAL, MINIMUM, CoverKey, Need
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.day_lists import EVERY_DAY, DayList
from inrc2.workbook.reading.days import read_days, why_no_day
from inrc2.workbook.reading.period import Period
from inrc2.workbook.reading.tables import Line, Reader

DEMAND_COLUMNS = ("Shift", "Skill", "Day", "Minimum", "Ideal", "Maximum", "Start", "End")


class _Asked(NamedTuple):
    width: tuple[float, ...]  # Of the row's word for that day.
    row: int
    need: Need


class _Row(NamedTuple):
    line: Line
    skill: str
    when: DayList
    need: Need


class DemandRows(NamedTuple):
    by_shift: dict[CoverKey, Need]
    by_the_clock: list[ClockNeed]
    idle: dict[str, str]  # As a ward's `idle_rules`.

    @property
    def skills(self) -> set[str]:
        return {skill for _, _, skill in self.by_shift} | {row.skill for row in self.by_the_clock}


def read_demand(
    reader: Reader,
    period: Period,
    shifts: Collection[str],
    skills: Collection[str],
    weights: dict[str, float],
) -> DemandRows:
    table = reader.table("Demand", ["Minimum"], DEMAND_COLUMNS)
    if table and table.columns and not table.columns.keys() & {"Shift", "Start"}:
        table.note_missing("Shift")
        table = None
    if table:
        table.require_a_row()
    of_shifts: list[tuple[str, _Row]] = []
    of_times: list[tuple[Span, _Row]] = []
    idle = {}
    for line in table.lines if table else ():
        shift = times = None
        if "Shift" in line.filled or not line.filled.keys() & {"Start", "End"}:
            shift = _shift(line, shifts)
        else:
            start, end = line.need("Start", cells.start_time), line.need("End", cells.clock)
            times = None if start is None or end is None else Span.running_on(start, end)
        skill = line.get("Skill", partial(_skill, skills=skills, line=line)) or ANYONE
        when = read_days(line, "Day", period) if "Day" in line.filled else EVERY_DAY
        need = _need(line, weights)
        if not when or ("Skill" in line.filled and not skill):
            continue
        if need.minimum and weights[MINIMUM] == MUST and (why := why_no_day(when, period)):
            idle[f"Demand row {line.number}"] = why
        if shift:
            of_shifts.append((shift, _Row(line, skill, when, need)))
        elif times:
            of_times.append((times, _Row(line, skill, when, need)))
    demand = DemandRows(_narrowest(of_shifts, period), _by_the_clock(of_times, period), idle)
    if len(demand.skills.union(skills)) > limits.SKILLS:
        reader.mistake("Demand", f"its skills are beyond the limit of {limits.SKILLS}")
    needs = [need for (day, _, _), need in demand.by_shift.items() if day < period.days]
    needs += [row.need for row in demand.by_the_clock]
    if needs and not any(need.ideal for need in needs):
        reader.warn("Demand", "it asks for nobody on any day")
    return demand


def _shift(line: Line, shifts: Collection[str]) -> str | None:
    for title in ("Start", "End"):
        if title in line.filled:
            line.mistake(title, "a row has a Shift, or else a Start and an End")
    return line.need("Shift", partial(cells.one_of, known=shifts, what="shift"))


def _by_the_clock(rows: list[tuple[Span, _Row]], period: Period) -> list[ClockNeed]:
    """Shifts of the period can cover rows of the days next to it, and the engine looks ahead."""
    if beyond := rows[limits.CLOCK_ROWS :]:
        cause = f"this row is beyond the limit of {limits.CLOCK_ROWS} with a Start"
        beyond[0][1].line.mistake("Start", cause)
    return [
        ClockNeed(day, times, row.skill, row.need)
        for times, row in rows[: limits.CLOCK_ROWS]
        for day in range(-1, period.days + LOOK_AHEAD)
        if row.when.holds(period, period.date_of(day))
    ]


def _narrowest(rows: list[tuple[str, _Row]], period: Period) -> dict[CoverKey, Need]:
    seen: dict[object, int] = {}
    narrowest: dict[CoverKey, _Asked] = {}
    ties: dict[CoverKey, tuple[Line, _Asked]] = {}
    for shift, (line, skill, when, need) in rows:
        if (first := seen.setdefault((shift, skill, when), line.number)) != line.number:
            line.mistake("Shift", f"row {first} has the same shift, skill and day")
            continue
        for day in range(period.days + LOOK_AHEAD if period.days else 0):
            if not when.holds(period, period.date_of(day)):
                continue
            place = day, shift, skill
            asked = _Asked(when.width_on(period, day), line.number, need)
            rival = narrowest.get(place)
            if not rival or asked.width < rival.width:
                narrowest[place] = asked
                ties.pop(place, None)
            elif asked.width == rival.width and need != rival.need and day < period.days:
                ties[place] = line, rival
    for (day, _, _), (line, rival) in ties.items():
        weekday = DAY_NAMES[period.date_of(day).weekday()]
        line.mistake("Day", f"row {rival.row} also names {weekday}, and neither row is narrower")
    return {place: asked.need for place, asked in narrowest.items()}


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
