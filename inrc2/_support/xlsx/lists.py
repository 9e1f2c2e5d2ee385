"""Keeps a list inside the range that Excel sorts: that of its filter, or of its formatted table.

A sort moves only the cells in that range. So a value beside it would end up with another person.
"""

from collections.abc import Collection

from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.elements import child, remove, tag
from inrc2._support.xlsx.sheet import ORDER, Sheet
from inrc2._support.xlsx.tables import FormattedTable, tables_of
from inrc2._support.xlsx.visibility import clear_filters
from inrc2.errors import warn


def filter_area(sheet: Sheet) -> Area | None:
    auto_filter = sheet.root.find(tag("autoFilter"))
    name = None if auto_filter is None else auto_filter.get("ref")
    return Area.named(name) if name else None


def set_filter(book: Workbook, sheet: Sheet, area: Area) -> None:
    """Unless a table is there, which has its own. Excel offers to repair a file with both."""
    old = filter_area(sheet)
    root = sheet.edit()
    if any(table.area.overlaps(area) for table in tables_of(sheet)):
        if old and old.overlaps(area):
            remove(root.find(tag("autoFilter")))
        return
    auto_filter = child(root, "autoFilter", ORDER)
    auto_filter.set("ref", str(area))
    remove(auto_filter.find(tag("sortState")))
    book.define_filter(sheet, area)


def keep_together(
    book: Workbook, sheet: Sheet, header: int, bottom: int, columns: Collection[int]
) -> None:
    """Grows any filter or table that is on this list over all of it, or warns that it cannot."""
    whole = Area(header, min(columns), bottom, max(columns))

    def is_on_list(area: Area) -> bool:
        return any(area.holds(header, column) for column in columns)

    for table in tables_of(sheet):
        area = table.sorted_area.joined(whole)
        if is_on_list(table.area) and area != table.sorted_area:
            if _can_grow(table, area):
                clear_filters(book, sheet, area)
                table.grow(area._replace(bottom=max(area.bottom, table.area.bottom)))
            else:
                _warn_of_sorting(book, sheet, f"table {table.name}", whole)
    if (old := filter_area(sheet)) and is_on_list(old) and (area := old.joined(whole)) != old:
        if any(table.area.overlaps(area) for table in tables_of(sheet)):
            _warn_of_sorting(book, sheet, "filter", whole)
        else:
            clear_filters(book, sheet, area)
            set_filter(book, sheet, area)


def _can_grow(table: FormattedTable, area: Area) -> bool:
    """A table can hold no other one, no filter, no merged cell, and no formula as a title."""
    sheet = table.sheet
    obstacles = [other.area for other in tables_of(sheet) if other != table]
    obstacles += [*sheet.joined_areas(), *filter(None, [filter_area(sheet)])]
    whole = area.joined(table.area)
    if any(whole.overlaps(obstacle) for obstacle in obstacles):
        return False
    if table.totals and area.bottom >= table.totals.top:
        return False
    titles = area._replace(bottom=area.top)
    return not any(titles.holds(cell.row, cell.column) for cell in sheet.formulas())


def _warn_of_sorting(book: Workbook, sheet: Sheet, what: str, whole: Area) -> None:
    cause = f"its {what} cannot grow over {whole}, as something is in the way"
    warn(f"{sheet.title}: {cause}. Extend it before you sort, or rows will be mixed up", book.path)


def new_row(book: Workbook, sheet: Sheet, header: int) -> int:
    """The row for a new entry at the list's end. A table's row of totals moves down for it."""
    filled = {cell.row for cell in sheet.shown()}
    below_all = max([header, *filled]) + 1
    for table in tables_of(sheet):
        totals = table.totals
        if totals and table.area.top == header and below_all <= totals.top + 1:
            row = max([header, *(filled - {totals.top})]) + 1
            return row if row < totals.top or _lower_totals(book, table, totals) else totals.top + 1
    return below_all


def _lower_totals(book: Workbook, table: FormattedTable, totals: Area) -> bool:
    """By one row. False if a formula reads them by their address, which would then be wrong."""
    sheet = table.sheet
    references = book.references()
    is_read = any(
        read is sheet and area.top == totals.top
        for other in book.sheets
        for cell in other.formulas()
        for read, area in references.of(cell.formula or "", other)
    )
    grown = table.area._replace(bottom=totals.top + 1)
    if is_read or any(grown.overlaps(area) for area in sheet.joined_areas()):
        return False
    for row, column in totals.places():
        sheet.move(row, column, row + 1)
    table.grow(grown)
    return True
