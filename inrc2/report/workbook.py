"""A run as a workbook."""

import io
from functools import cache
from typing import Any

from xlsxwriter import Workbook

from inrc2._support.workbooks import add_sheet, add_table
from inrc2.official.model import DAYS
from inrc2.report.view import RunView


def workbook(view: RunView) -> bytes:
    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        _grid(book, view)
        add_table(book, "Cover", _cover(view))
        add_table(book, "Violations", _violations(view))
        add_table(book, "Nurses", _nurses(view))
    return buffer.getvalue()


def _grid(book: Any, view: RunView) -> None:
    @cache
    def style(day: int, colour: str, bold: bool = False) -> Any:
        return book.add_format(
            {
                "bg_color": colour,
                "bold": bold,
                "align": "center",
                "valign": "vcenter",
                "text_wrap": True,
                "font_size": 9,
                "border": 1,
                "border_color": "#c8ccd0",
            }
            | ({"left": 2, "left_color": "#000000"} if day == 0 else {})
        )

    sheet, bold = add_sheet(book, "Roster"), book.add_format({"bold": True, "valign": "vcenter"})
    sheet.freeze_panes(2, 1)
    sheet.repeat_rows(0, 1)
    sheet.repeat_columns(0)
    sheet.set_column(0, 0, min(max(len(name) for name in [*view.scenario._nurse, "Nurse"]) + 3, 40))
    longest = max(map(len, [*view.scenario._shift, *view.scenario.skills]))
    sheet.set_column(1, len(view.days), min(longest + 1, 20))
    sheet.write(1, 0, "Nurse", bold)
    backgrounds = ["#ffffff"] * 5 + ["#e9ebee"] * 2
    for day in view.days:
        if day % 7 == 0:
            sheet.write(0, day + 1, f"Week {view.week_numbers[day // 7]}", bold)
        sheet.write(1, day + 1, DAYS[day % 7], style(day % 7, backgrounds[day % 7], True))
    for row, nurse in enumerate(view.nurses, 2):
        sheet.set_row(row, 27)
        sheet.write(row, 0, nurse.nurse.name, bold)
        for day, cell in enumerate(nurse.days):
            if shifts := cell.assignments:
                text = "\n".join(f"{one.shift}\n{one.skill}" for one in shifts)
                sheet.write(row, day + 1, text, style(day % 7, view.tints[shifts[0].shift]))
            else:
                sheet.write_blank(row, day + 1, None, style(day % 7, backgrounds[day % 7]))


def _cover(view: RunView) -> list[list[object]]:
    rows: list[list[object]] = [
        ["Week", "Day", "Shift", "Skill", "Present", "Minimum", "Optimal", "Short"]
    ]
    for day in view.days:
        for (shift, skill), cells in view.cover.items():
            cell, when = cells[day], (view.week_numbers[day // 7], DAYS[day % 7])
            short = max(cell.optimal - cell.present, 0)
            rows.append([*when, shift, skill, cell.present, cell.minimum, cell.optimal, short])
    return rows


def _violations(view: RunView) -> list[list[object]]:
    header: list[object] = ["Rule", "When", "Nurse", "Reason", "Cost"]
    return [header] + [
        [view.rule_name(v.rule), view.when(v), v.nurse, v.reason, v.cost or "hard"]
        for v in view.violations()
    ]


def _nurses(view: RunView) -> list[list[object]]:
    header: list[object] = ["Nurse", "Contract", "Skills", "Assignments", "Minimum", "Maximum"]
    header += ["Weekends", "Weekends allowed", "Requests", "Granted", "Cost"]
    return [header] + [
        [
            *(one.nurse.name, one.contract.name, ", ".join(one.nurse.skills)),
            *(one.assignments, one.contract.assignments.minimum, one.contract.assignments.maximum),
            *(one.weekends, one.contract.max_weekends, one.requests, one.granted, one.cost),
        ]
        for one in view.nurses
    ]
