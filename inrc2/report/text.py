"""A roster as plain text and as a table."""

from collections.abc import Collection

from inrc2._support.tables import text_grid
from inrc2.planner.clock import clock_time
from inrc2.planner.model import OFF
from inrc2.planner.words import AWAY, counted
from inrc2.report.view import RosterCell, View, in_words, shift_times

_MOST_LISTED = 15


def roster_lines(view: View) -> list[str]:
    lines = []
    for columns in view.sheets:
        rows = {
            row.name: [
                _text_of(view, cell) for cell in row.cells[columns[0].day : columns[-1].day + 1]
            ]
            for row in view.rows
        }
        heads = [[column.letters for column in columns]]
        if view.ward.first_day:
            heads.append([str(column.date.day) for column in columns if column.date])
        lines += [*text_grid(heads, rows, [column.place_in_week == 0 for column in columns]), ""]
    keys = [
        f"{view.codes[s.name]} {s.name} {shift_times(s)}".strip() for s in view.ward.shifts.values()
    ]
    keys += [f":{letters} as {role}" for role, letters in view.role_codes.items()]
    if not view.codes[OFF]:
        keys.append(". off")
    keys += [
        "x leave" if code == AWAY else f"{code} {name}" for code, name in view.free_keys.items()
    ]
    return [*lines, ", ".join(keys)]


def _text_of(view: View, cell: RosterCell) -> str:
    code = view.code_of(cell)
    if cell.role:
        return f"{code}:{view.role_codes[cell.role]}"
    return "x" if code == AWAY else code or "."


def evaluation_lines(view: View, everything: bool = False) -> list[str]:
    hard = [violation for violation in view.violations if violation.binding]
    soft = [violation for violation in view.violations if not violation.binding]
    lines = [f"{view.title}, {view.period}: {counted(len(view.rows), 'person', 'people')}."]
    if hard:
        lines.append(f"Binding rules are broken in {counted(len(hard), 'place')}:")
        lines += _listed(
            [f"{view.sentence(violation)} [{violation.rule}]" for violation in hard], everything
        )
    else:
        lines.append("Every binding rule holds.")
    if view.idle_remark:
        lines.append(view.idle_remark)
    parts = ", ".join(f"{rule} {cost:g}" for rule, cost in view.evaluation.costs.items())
    lines.append(f"Cost {view.evaluation.total:.10g}" + (f": {parts}." if parts else "."))
    if not everything:
        soft.sort(key=lambda violation: -violation.cost)
    return lines + _listed(
        [
            f"{view.sentence(violation)} [{violation.rule}, {violation.cost:g}]"
            for violation in soft
        ],
        everything,
        5,
    )


def change_lines(view: View, absent: Collection[str]) -> list[str]:
    """A repair's changes, by whom they concern."""
    lines, to_tell = [], []
    for row in view.rows:
        for column, cell in zip(view.columns, row.cells, strict=True):
            if cell.was:
                away = "sick" if column.day in row.person.sick else "leave"
                entry = view.entries[row.name][column.day]
                now = away if cell.leave and not cell.shift else in_words(entry)
                line = f"  {row.name}, {column.name}: {cell.was} → {now}"
                for wish in view.revoked_wishes(row.name, column.day):
                    line += f". This takes back a granted wish: {row.name} {wish}"
                lines.append(line)
                if row.name not in absent and row.name not in to_tell:
                    to_tell.append(row.name)
    if not lines:
        return ["No shift needs to change."]
    return [
        f"{counted(len(lines), 'change')}:",
        *lines,
        f"Tell: {', '.join(to_tell)}." if to_tell else "Nobody else's shifts change.",
    ]


def _listed(lines: list[str], everything: bool, most: int = _MOST_LISTED) -> list[str]:
    if len(lines) > most and not everything:
        lines = [
            *lines[:most],
            f"and {len(lines) - most} more, which the page and the workbook list",
        ]
    return [f"  {line}" for line in lines]


def assignment_table(view: View) -> list[list[object]]:
    if view.research.table:
        return view.research.table
    table: list[list[object]] = [["name", "date", "day", "shift", "skill", "start", "end", "hours"]]
    for row in view.rows:
        for column, cell in zip(view.columns, row.cells, strict=True):
            if shift := view.ward.shifts.get(cell.shift or ""):
                times: list[str | None] = [None, None]
                if duty := shift.duty:
                    times = [clock_time(duty[0].start, is_start=True), clock_time(duty[-1].end)]
                day = column.name.split()[0] if column.date else column.name
                table.append(
                    [
                        row.name,
                        column.date,
                        day,
                        shift.name,
                        cell.skill,
                        *times,
                        round(shift.minutes / 60, 2),
                    ]
                )
    return table
