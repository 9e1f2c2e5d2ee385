"""The rules of a plan. Each has a weight, or is binding."""

from enum import StrEnum
from math import inf

MUST = inf


class Rule(StrEnum):
    MINIMUM_COVER = "Minimum cover"
    IDEAL_COVER = "Ideal cover"
    MAXIMUM_COVER = "Maximum cover"
    EXTRA_STAFF = "Extra staff"
    SKILLS = "Skills"
    REST = "Rest hours"
    NOT_FOLLOWED_BY = "Not followed by"
    MIN_IN_A_ROW = "Min in a row"
    MAX_IN_A_ROW = "Max in a row"
    MIN_DAYS = "Min days in a row"
    MAX_DAYS = "Max days in a row"
    MIN_DAYS_OFF = "Min days off in a row"
    MAX_DAYS_OFF = "Max days off in a row"
    HOURS_PER_WEEK = "Hours per week"
    MIN_HOURS = "Min hours"
    MAX_HOURS = "Max hours"
    MIN_SHIFTS = "Min shifts"
    MAX_SHIFTS = "Max shifts"
    MAX_OF_A_SHIFT = "Max of one shift"
    MAX_WEEKENDS = "Max weekends"
    WHOLE_WEEKENDS = "Whole weekends"
    WISHES = "Wishes"
    NIGHT_BEFORE_LEAVE = "Night before leave"
    FAIR_NIGHTS = "Fair nights"
    FAIR_WEEKENDS = "Fair weekends"
    FAIR_WISHES = "Fair wishes"
    # These two always bind.
    LEAVE = "Leave"
    PINS = "Pins"


# The rules that a planner can weigh: each one's default, and what it charges for.
DEFAULTS: dict[Rule, tuple[float, str]] = {
    Rule.MINIMUM_COVER: (MUST, "Each person missing from a Minimum in Demand"),
    Rule.IDEAL_COVER: (30, "Each further person missing from an Ideal"),
    Rule.MAXIMUM_COVER: (200, "Each person above a Maximum"),
    Rule.EXTRA_STAFF: (8, "Each person above the Ideal; four times as much where nobody is needed"),
    Rule.SKILLS: (MUST, "Each shift in a skill that the person lacks"),
    Rule.REST: (MUST, "Each time that two shifts are closer than the Rest hours in Period"),
    Rule.NOT_FOLLOWED_BY: (MUST, "Each shift on the day after one that it may not follow"),
    Rule.MIN_IN_A_ROW: (15, "Each day too few in a run of one shift"),
    Rule.MAX_IN_A_ROW: (60, "Each day too many in a run of one shift"),
    Rule.MIN_DAYS: (80, "Each day too few in a run of working days"),
    Rule.MAX_DAYS: (MUST, "Each day too many in a run of working days"),
    Rule.MIN_DAYS_OFF: (40, "Each day too few in a run of days off"),
    Rule.MAX_DAYS_OFF: (10, "Each day too many in a run of days off"),
    Rule.HOURS_PER_WEEK: (
        200,
        "For 8 hours off target, beyond half a shift; twice as far costs four times as much",
    ),
    Rule.MIN_HOURS: (10, "Each hour below Min hours"),
    Rule.MAX_HOURS: (MUST, "Each hour above Max hours"),
    Rule.MIN_SHIFTS: (50, "Each shift below Min shifts"),
    Rule.MAX_SHIFTS: (80, "Each shift above Max shifts"),
    Rule.MAX_OF_A_SHIFT: (MUST, "Each shift above a limit such as Max Night"),
    Rule.MAX_WEEKENDS: (80, "Each weekend above Max weekends; either day counts"),
    Rule.WHOLE_WEEKENDS: (
        70,
        "Each weekend of which only one day is worked, if the contract minds",
    ),
    Rule.WISHES: (25, "Each day of a wish that is refused, unless it has a Weight of its own"),
    Rule.NIGHT_BEFORE_LEAVE: (30, "Each night that runs into a day of leave"),
    Rule.FAIR_NIGHTS: (20, "For one night off the fair share; two cost four times as much"),
    Rule.FAIR_WEEKENDS: (30, "For one weekend off the fair share; two cost four times as much"),
    Rule.FAIR_WISHES: (
        10,
        "For a person's second refused wish; a third makes it four times as much",
    ),
}
