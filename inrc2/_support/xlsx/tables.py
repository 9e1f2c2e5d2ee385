"""Formatted tables, whose parts must agree with the cells that they cover."""

import re
from collections.abc import Iterable
from datetime import date

from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.elements import Element, append, escaped, items, tag, unescaped
from inrc2._support.xlsx.sheet import Sheet

UNTITLED = re.compile(r"Column\d+")  # A table's column cannot be without a title.


def table_areas(sheet: Sheet) -> dict[str, Area]:
    """By the names that formulas use."""
    tables = map(sheet.package.read, sheet.package.linked(sheet.part, "table"))
    return {table.get("displayName", ""): Area.named(table.get("ref", "")) for table in tables}


def follow_changes(sheet: Sheet, all_sheets: Iterable[Sheet]) -> None:
    """A table grows over what we wrote next to it, and takes its columns' names from its header."""
    for part in sheet.package.linked(sheet.part, "table") if sheet.changed else ():
        table = sheet.package.read(part)
        old = Area.named(table.get("ref", ""))
        area = _grown(sheet, table, old)
        if area != old:
            _resize(sheet.package.edit(part), old, area)
        header = Area(area.top, area.left, area.top, area.right)
        if table.get("headerRowCount") != "0" and not sheet.changed.isdisjoint(header.places()):
            renamed = _name_columns(sheet, sheet.package.edit(part), area)
            _rename_in_formulas(table, renamed, sheet, all_sheets)


def _grown(sheet: Sheet, table: Element, area: Area) -> Area:
    def is_new(row: int, column: int) -> bool:
        in_a_table = any(other.holds(row, column) for other in others)
        written = (row, column) in sheet.changed and sheet.value(row, column) is not None
        return written and not in_a_table

    others = table_areas(sheet).values()
    while is_new(area.top, area.right + 1):
        area = area._replace(right=area.right + 1)
    columns = range(area.left, area.right + 1)
    has_totals = table.get("totalsRowCount", "0") != "0"
    while not has_totals and any(is_new(area.bottom + 1, column) for column in columns):
        area = area._replace(bottom=area.bottom + 1)
    return area


def _resize(table: Element, old: Area, area: Area) -> None:
    table.set("ref", str(area))
    for auto_filter in table.findall(tag("autoFilter")):
        auto_filter.set(
            "ref", str(area._replace(bottom=area.bottom - int(table.get("totalsRowCount", 0))))
        )
    for columns in table.findall(tag("tableColumns")):
        for _ in range(area.right - old.right):
            number = max(int(element.get("id", 0)) for element in columns) + 1
            append(columns, "tableColumn", id=number, name=f"Column{number}")
        columns.set("count", str(len(columns)))


def _name_columns(sheet: Sheet, table: Element, area: Area) -> dict[str, str]:
    """Titles must be distinct texts, so a date is spelled out. Returns the new names by the old."""
    renamed = {}
    for column, element in enumerate(items(table, "tableColumns"), area.left):
        value = sheet.value(area.top, column)
        if (area.top, column) not in sheet.changed:
            continue
        title = f"{value:%Y-%m-%d}" if isinstance(value, date) else str(value or f"Column{column}")
        sheet.put(area.top, column, title)
        renamed[unescaped(element.get("name", "")).lower()] = title
        element.set("name", escaped(title))
    return renamed


def _rename_in_formulas(
    table: Element, renamed: dict[str, str], home: Sheet, all_sheets: Iterable[Sheet]
) -> None:
    """A formula that names a column which is gone makes Excel offer a repair."""

    def follow(formula: str) -> str:
        return re.sub(
            r"\[([^\[\]]+)\]", lambda match: f"[{renamed.get(match[1].lower(), match[1])}]", formula
        )

    name = table.get("displayName", "").lower()
    for element in table.iter(tag("calculatedColumnFormula"), tag("totalsRowFormula")):
        element.text = follow(element.text or "")
    for sheet in all_sheets:
        for element in sheet.root.iter(tag("f")):
            formula = element.text or ""
            if (sheet is home or f"{name}[" in formula.lower()) and follow(formula) != formula:
                sheet.edit()
                element.text = follow(formula)
