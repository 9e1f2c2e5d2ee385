"""What each version of the workbook's format added: sheets, and columns such as Staff!Groups.

An older workbook may use these names for things of the planner's own.
"""

VERSION = 3
LATER_TERMS = ("Shifts", "Supernumerary", "Cost per shift")  # Of a contract.

_ADDED = {
    2: (
        *("Limits", "Sequences", "Together", "Holidays", "Codes"),
        "Period!Time zone",
        *("Shifts!Only when asked", "Shifts!Counts as"),
        *(f"{sheet}!{term}" for sheet in ("Contracts", "Staff") for term in LATER_TERMS),
        *("Staff!Groups", "Staff!From", "Staff!Until"),
        "Wishes!Hours",
    ),
    3: (
        "Days off",
        *("Period!Week starts", "Period!Weekend"),
        "Shifts!Break",
        *("Demand!Start", "Demand!End"),
        *("Wishes!Start", "Wishes!End"),
    ),
}


def parts_newer_than(version: int) -> frozenset[str]:
    return frozenset(part for added, parts in _ADDED.items() if added > version for part in parts)
