"""A score in the official validator's layout. People's scripts parse these labels."""

from collections import defaultdict
from collections.abc import Sequence

from inrc2.official.model import DAY_NAMES, Instance, Roster, Scenario
from inrc2.official.scoring.rules import Score, Violation
from inrc2.official.scoring.timeline import timelines

_HARD_LABELS = {
    "H2": "Minimal coverage constraints",
    "H4": "Required skill constraints",
    "H3": "Illegal shift type succession constraints",
    "H1": "Single assignment per day",
}
_SOFT_LABELS = {
    "S6": "Total assignment constraints",
    "S2": "Consecutive constraints",
    "S3": "Non working days constraints",
    "S4": "Preferences",
    "S7": "Max working weekend",
    "S5": "Complete weekends",
    "S1": "Optimal coverage constraints",
}
_NURSE_SECTIONS = {
    "Total assignments": ("S6",),
    "Consecutive assignments": ("S2",),
    "Consecutive days off": ("S3",),
    "Weekend constraints": ("S7", "S5"),
    "Preferences": ("S4",),
    "Hard constraint violations": ("H1", "H3", "H4"),
}


def validator_report(
    instance: Instance, rosters: Sequence[Roster], score: Score, verbose: bool = False
) -> str:
    hard, costs = score.hard, score.costs
    lines = [*_grid(instance.scenario, rosters), "", ""]
    lines += [*_underlined("Hard constraint violations"), ""]
    lines += [f"{label}: {hard[rule]}" for rule, label in _HARD_LABELS.items()]
    lines += ["", "", *_underlined("Cost per constraint type"), ""]
    lines += [f"{label}: {costs[rule]}" for rule, label in _SOFT_LABELS.items()]
    lines += ["", "-" * 24, "", f"Total cost: {score.total}"]
    if verbose:
        lines += _details(instance, score)
    return "\n".join(lines) + "\n"


def _underlined(title: str) -> list[str]:
    return [title, "-" * len(title)]


def _grid(scenario: Scenario, rosters: Sequence[Roster]) -> list[str]:
    width = max(len(nurse.name) for nurse in scenario.nurses)

    def row(name: str, letters: Sequence[str]) -> str:
        weeks = ("|".join(letters[monday : monday + 7]) for monday in range(0, len(letters), 7))
        return name.ljust(width) + "".join(f" |{week}|" for week in weeks)

    header = row("", "MTWTFSS" * len(rosters))
    return [header, "-" * (len(header) + 2)] + [
        row(name, [day[0].shift[0] if day else "-" for day in line])
        for name, line in timelines(scenario, rosters).items()
    ]


def _details(instance: Instance, score: Score) -> list[str]:
    by_nurse = defaultdict(list)
    for violation in score.violations:
        by_nurse[violation.nurse].append(violation)

    lines = []
    for nurse in instance.scenario.nurses:
        lines += ["", *_underlined(nurse.name), ""]
        for title, rules in _NURSE_SECTIONS.items():
            of_nurse = [v for v in by_nurse[nurse.name] if v.rule in rules]
            of_nurse.sort(key=lambda v: (rules.index(v.rule), v.too_many, -v.days.stop))
            entries = [_entry(violation, 7 * len(instance.weeks) - 1) for violation in of_nurse]
            lines += [f"   {title} ", "   " + "-" * len(title)]
            # The official report runs the weekend entries together on one line.
            lines += ["".join(entries)] if "S5" in rules else [*entries, ""]
    for rule, level in (("H2", "minimal"), ("S1", "optimal")):
        title = f"Insufficient staffing for {level} coverage: "
        width = len(title) + 1 if rule == "S1" else len(title)  # As in the official report.
        lines += ["", title, "-" * width]
        lines += [
            f"   - {v.amount} assignments short for {level} staffing for shift type ({v.shift}) "
            f"for skill ({v.skill}) on day ({DAY_NAMES[v.days[0] % 7]}) "
            f"in week ({instance.history.week + v.days[0] // 7}), cost {v.cost}"
            for v in by_nurse[None]
            if v.rule == rule
        ]
    return lines


def _entry(violation: Violation, last_day: int) -> str:
    end = "Maximum" if violation.too_many else "Minimum"
    counted = f"shift types ({violation.shift})" if violation.shift else "working days"
    label = {
        "H3": f"{_HARD_LABELS['H3']} ({violation.after},{violation.shift})",
        "H4": f"{_HARD_LABELS['H4']} ({violation.skill})",
        "S2": f"{end} number of consecutive {counted}",
        "S3": f"{end} number of consecutive days off",
        "S4": "Shift off request",
        "S5": "Complete working weekends",
        "S6": f"{end} total number of assignments",
        "S7": f"Maximum number of working weekends exceeded for nurse {violation.nurse}",
    }.get(violation.rule) or _HARD_LABELS[violation.rule]
    day = violation.days[-1] if violation.days else 0
    if violation.rule == "S3" and day < last_day:
        day = max(violation.days.start - 1, 0)  # The last day worked, as in the official report.
    return f"     - {label}, nurse {violation.nurse}, day: {day}, cost: {violation.cost}"
