"""What a new workbook tells and offers its planner: notes on the titles, and drop-down lists."""

from inrc2._support.xlsx.book import Workbook
from inrc2.official.model import DAY_NAMES
from inrc2.planner import limits

_DAY = (
    "Empty for every day; or a list of weekdays, Mon-Thu, Weekdays, Weekend, Holiday and dates. "
    "Also: 2027-03-08 to 2027-03-21; every 2 days from 2027-03-01; "
    "Weekend every 3 weeks from 2027-03-06; Weekdays except Holiday."
)
_WHAT = (
    "A shift, a kind of day off, Work, Off, Leave, Free (no shift) or Any; "
    "also Day or Night, and not Night."
)
_HOUSE_RULE = {
    "Name": "What messages and costs call this rule. It may stay empty.",
    "Who": "Empty for everyone; or names, skills, contracts and groups, with commas between them.",
    "Weight": "A number, or Must. Empty means Must.",
}
NOTES = {
    "Shifts": {
        "Shift": "One row for each shift, such as Early. Shift, Start and End are required.",
        "Start": "Such as 07:00. 24:00 is midnight at the end of the shift's day.",
        "Break": "For a split shift, such as 11:00-16:00. It is unpaid, and counts as no rest.",
        "End": "Such as 15:00. An End before the Start is on the next day.",
        "Hours": "The paid hours. If empty, the time from Start to End.",
        "Min in a row": "The fewest days in a row on which someone should work this shift.",
        "Max in a row": "The most days in a row on which someone should work this shift.",
        "Night": "Yes or No. If empty, a shift that is under way at 03:00 counts as a night.",
        "Not followed by": "Shifts that may not come the day after, with commas between them. "
        "Too little rest is ruled out anyway.",
        "Only when asked": "Yes for study days: given only where a wish or a pin asks for one. "
        "Otherwise any shift may be given, just to fill up someone's hours.",
        "Counts as": "Shifts whose demand this one meets. For a 24-hour double: Day, Night",
    },
    "Staff": {
        "Name": "One row for each person. Only Name is required. For a change of contract, "
        "skills or groups, add a second row, and give the two an Until and a From.",
        "Skills": "With commas between them, such as: Senior, Nurse",
        "Contract": "One of those under Contracts. It may stay empty.",
        "Hours per week": "Overrides the contract. Any column of Contracts can be added here.",
        "Groups": "Your own words for use under Who, such as: Team A, Mentor",
        "From": "For a new hire: the first day of employment.",
        "Until": "For a leaver: the last day of employment.",
    },
    "Contracts": {
        "Contract": "An empty cell sets no limit. "
        "To limit one shift, add a column such as Max Night.",
        "Hours per week": "A target, not a limit. What is left over carries into the next period.",
        "Max hours": "Hours, shifts and weekends count over the whole period. "
        "Leave lowers the hours and shifts.",
        "Min hours": "The fewest paid hours in the whole period.",
        "Min shifts": "The fewest shifts in the whole period.",
        "Max shifts": "The most shifts in the whole period.",
        "Min days in a row": "The shortest stretch of working days.",
        "Max days in a row": "The longest stretch of working days.",
        "Min days off in a row": "The shortest stretch of free days.",
        "Max days off in a row": "The longest stretch of free days.",
        "Max weekends": "The most weekends with any shift, in the whole period.",
        "Whole weekends": "Yes: work every day of a weekend, or none.",
        "Shifts": "The only shifts that these people work, with commas between them.",
        "Supernumerary": "Yes for trainees: they work their hours, but fill no demand.",
        "Cost per shift": "For bank and agency staff: they are called only when that is worth "
        "this much, and get no fair share of anything.",
    },
    "Demand": {
        "Shift": "Give a Minimum, and a Shift or else a Start and an End. "
        "Each person fills one row: 1 Senior and 2 Nurse make three people.",
        "Skill": "If empty, anyone will do.",
        "Day": f"{_DAY} The narrowest row wins.",
        "Minimum": "How many people there must be.",
        "Ideal": "How many people you would like. If empty, the Minimum.",
        "Maximum": "How many people there may be. If empty, any number.",
        "Start": "In place of Shift: at each moment from Start to End, this many are on duty, "
        "on whatever shift. Such rows each hold alone, and do not add up.",
    },
    "Wishes": {
        "From": "A date; or weekdays, for every week; or Holiday.",
        "To": "If empty, the wish is for one day.",
        "Hours": "What each day of this leave is worth. If empty, Monday to Friday is a week.",
        "Wish": "Leave, Sick, Off, a kind of day off, a shift, a shift and its skill such as "
        "Day:ICU, or Not and a shift.",
        "Start": "With End: Off or Leave for only this part of the day.",
        "Weight": "A number, or Must. If empty, the weight of Wishes in Rules. Leave always binds.",
    },
    "Holidays": {"Date": "Public holidays. Other sheets then know them by the word Holiday."},
    "Days off": {
        "Day off": "A kind of free day that you count, such as the statutory weekly one. "
        "It is placed where a row of Limits or Sequences, a wish or a pin calls for it.",
        "Hours": "What it adds to the paid hours.",
        "Leave": "Yes for a kind of leave, which only a wish or a pin gives.",
        "Earned by": "For a day in lieu: the days on which a shift earns one, such as Holiday.",
    },
    "Limits": _HOUSE_RULE
    | {
        "Count": "Hours; Hours 21:00-06:00; Weekends; Clear days, which no shift touches; "
        f"35 hours rest; or what days to count. {_WHAT}",
        "Day": f"Only these days count. {_DAY}",
        "Per": "Empty for the whole period; or Week, Month, 7 days (any seven in a row), "
        "2 weeks, 3 months.",
        "Min": "Leave lowers it, except on rests and clear days.",
        "Max": "The most that each person may have of it.",
        "Fair": "Yes shares these out evenly, and carries a balance into the next period. "
        "Give it a Weight.",
    },
    "Sequences": _HOUSE_RULE
    | {
        "After": "When a run of these ends. 4 Night is a run of four or more, and each Night is "
        f"every single one. {_WHAT}",
        "Then": "The days that must follow, such as: Free, Free. Or a rest, such as: 48 hours",
        "Never": "In place of After and Then: days in a row that must not occur, "
        "such as: Night, Free, Day",
        "Day": f"Only if the run ends, or the Never begins, on these days. {_DAY}",
    },
    "Together": _HOUSE_RULE
    | {
        "Who": "Names, skills, contracts or groups, with commas between them.",
        "Shift": f"If empty, the row holds for each shift apart. {_WHAT}",
        "Day": _DAY,
        "Min": "How many of Who must be present, whatever role they fill.",
        "Max": "How many of Who may be present.",
        "With": "Each of Who works only when one of these has the same shift.",
    },
    "Codes": {
        "Code": "Your own letters, such as AL. Fixed and Roster then read and show them.",
        "Means": "A shift, a kind of day off, Off, Leave or Sick.",
    },
    "Rules": {
        "Weight": "A higher number matters more. Must makes a rule binding, and 0 turns it off."
    },
    "Fixed": {
        "Name": "Dates before First day hold what was worked. "
        "From then on, a shift, Day:ICU or a day off is pinned. Rules see pins after Last day too."
    },
}
PERIOD_NOTES = {
    "Rest hours": "The least time between two shifts of one person. If empty, 11.",
    "Time zone": "Such as Europe/Oslo. With one, rests follow the changes of the clocks.",
    "Week starts": "A weekday. If empty, Monday.",
    "Weekend": "Days in a row, such as: Fri, Sat. If empty, Saturday and Sunday.",
}
HINTS = (
    "Fill in Period, Shifts, Staff and Demand. The other sheets may stay empty.",
    "Point at a title with a red corner for help.",
    "Then run: inrc2 plan THIS.xlsx --out planned.xlsx",
)

_YES_NO, _MUST = '"Yes,No"', '"Must"'
_DAYS = f'"Weekdays,Weekend,Holiday,{",".join(DAY_NAMES)}"'
# By sheet and column. Lists only offer: a date, a number or several words can still be typed.
OFFERS = {
    ("Shifts", "Only when asked"): _YES_NO,
    ("Staff", "Contract"): "ContractNames",
    ("Contracts", "Whole weekends"): _YES_NO,
    ("Contracts", "Shifts"): "ShiftNames",
    ("Contracts", "Supernumerary"): _YES_NO,
    ("Demand", "Shift"): "ShiftNames",
    ("Wishes", "Name"): "StaffNames",
    ("Wishes", "From"): _DAYS,
    ("Wishes", "Wish"): "WishNames",
    ("Days off", "Leave"): _YES_NO,
    ("Days off", "Earned by"): _DAYS,
    ("Limits", "Count"): "CountNames",
    ("Limits", "Per"): '"Period,Month,Week,7 days,14 days,2 weeks,4 weeks,2 months"',
    ("Limits", "Fair"): _YES_NO,
    ("Sequences", "After"): "WhatNames",
    ("Sequences", "Then"): '"Free,2 Free,3 Free,24 hours,36 hours,48 hours"',
    ("Together", "Shift"): "WhatNames",
    ("Together", "With"): "StaffNames",
    ("Codes", "Means"): "PinNames",
    ("Fixed", "Name"): "StaffNames",
    **{(sheet, "Who"): "StaffNames" for sheet in ("Limits", "Sequences", "Together")},
    **{(sheet, "Day"): _DAYS for sheet in ("Demand", "Limits", "Sequences", "Together")},
    **{
        (sheet, "Weight"): _MUST for sheet in ("Wishes", "Rules", "Limits", "Sequences", "Together")
    },
}
_NAMES_ON = {"ShiftNames": "Shifts", "StaffNames": "Staff", "ContractNames": "Contracts"}
_WISH_WORDS = ("Leave", "Sick", "Off")
_TOTAL_WORDS = ("Hours", "Hours 21:00-06:00", "Weekends", "Clear days", "35 hours rest")
COUNT_WORDS = (*_TOTAL_WORDS, "Work", "Free", "Off", "Leave")


def add_lists(book: Workbook, shifts: list[str]) -> None:
    """A hidden sheet spells out the words for whatever shifts there are, so each list grows."""
    sheet = book.add_sheet("inrc2 lists", hidden=True)
    choices = [*shifts, *(f"Not {shift}" for shift in shifts)]
    count = "(COUNTA(Shifts!$A:$A)-1)"
    for column, words in enumerate((_WISH_WORDS, COUNT_WORDS), 1):
        for row, word in enumerate(words, 1):
            sheet.put(row, column, word)
        for n in range(1, 2 * limits.SHIFTS + 1):
            negated = f'IF({n}<=2*{count},"Not "&INDEX(Shifts!$A:$A,{n}+1-{count}),"")'
            text = f"IF({n}<={count},INDEX(Shifts!$A:$A,{n}+1),{negated})"
            result = choices[n - 1] if n <= len(choices) else ""
            sheet.put_formula(len(words) + n, column, text, result)
    areas = {
        name: f"OFFSET({title}!$A$2,0,0,MAX(COUNTA({title}!$A:$A)-1,1),1)"
        for name, title in _NAMES_ON.items()
    }
    areas["WishNames"] = f"OFFSET('inrc2 lists'!$A$1,0,0,{len(_WISH_WORDS)}+2*{count},1)"
    areas["PinNames"] = f"OFFSET('inrc2 lists'!$A$1,0,0,{len(_WISH_WORDS)}+{count},1)"
    areas["CountNames"] = f"OFFSET('inrc2 lists'!$B$1,0,0,{len(COUNT_WORDS)}+2*{count},1)"
    first, words_of_days = len(_TOTAL_WORDS) + 1, len(COUNT_WORDS) - len(_TOTAL_WORDS)
    areas["WhatNames"] = f"OFFSET('inrc2 lists'!$B${first},0,0,{words_of_days}+2*{count},1)"
    for name, area in areas.items():
        book.define(name, area)
