"""Shows what we wrote, where it would be in a hidden or filtered row, column or sheet."""

from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.elements import Element, is_on, items, remove, tag
from inrc2._support.xlsx.layout import column_element
from inrc2._support.xlsx.sheet import Sheet
from inrc2._support.xlsx.tables import tables_of
from inrc2.errors import warn

_USUAL_WIDTH = "12"


def show_written(book: Workbook) -> None:
    """Rows and columns that we did not write into stay as the user set them."""
    for sheet in book.sheets:
        if not sheet.written:
            continue
        filled = [place for place in sheet.written if sheet.value(*place) is not None]
        rows = {row for row, _ in filled}
        columns = {column for _, column in filled}
        for area in _filtered_areas(sheet).values():
            if any(area.holds(*place) for place in sheet.written):
                clear_filters(book, sheet, area)
        shown = {
            "rows": _show_rows(sheet, rows),
            "columns": _show_columns(sheet, columns),
            "tab": bool(filled) and book.show(sheet),
        }
        if what := " and ".join(kind for kind, was_hidden in shown.items() if was_hidden):
            warn(f"{sheet.title}: hidden {what} shown again, as we wrote there", book.path)


def clear_filters(book: Workbook, sheet: Sheet, area: Area) -> None:
    """Those on that area keep their buttons, and lose their choices. All their rows then show."""
    for (part, auto_filter), filtered in _filtered_areas(sheet).items():
        if filtered.overlaps(area):
            sheet.package.edit(part)
            for choice in auto_filter.findall(tag("filterColumn")):
                remove(choice)
            for properties in sheet.edit().iterfind(f"{tag('sheetPr')}[@filterMode]"):
                del properties.attrib["filterMode"]
            _show_rows(sheet, range(filtered.top, filtered.bottom + 1))
            warn(f"{sheet.title}: its filter now shows all rows, as we wrote there", book.path)


def _filtered_areas(sheet: Sheet) -> dict[tuple[str, Element], Area]:
    """By part and element: the filters in which something is chosen."""
    return {
        (part, auto_filter): Area.named(auto_filter.get("ref", "A1"))
        for part in (sheet.part, *(table.part for table in tables_of(sheet)))
        for auto_filter in sheet.package.read(part).findall(tag("autoFilter"))
        if auto_filter.find(f"{tag('filterColumn')}/*") is not None
    }


def _is_hidden(element: Element, size: str) -> bool:
    return is_on(element, "hidden") or float(element.get(size) or 1) == 0


def _show_rows(sheet: Sheet, rows: set[int] | range) -> bool:
    """Whether any was hidden."""
    hidden = [line for row, line in sheet.rows() if row in rows and _is_hidden(line, "ht")]
    for line in hidden:
        sheet.edit()
        line.set("hidden", "0")
        if _is_hidden(line, "ht"):
            del line.attrib["ht"]
            line.set("customHeight", "0")
    return bool(hidden)


def _show_columns(sheet: Sheet, columns: set[int]) -> bool:
    """Whether any was hidden."""
    hidden = [
        column
        for span in items(sheet.root, "cols")
        if _is_hidden(span, "width")
        for column in sorted(columns)
        if int(span.get("min", 0)) <= column <= int(span.get("max", 0))
    ]
    for column in hidden:
        element = column_element(sheet, column)
        element.set("hidden", "0")
        if _is_hidden(element, "width"):
            element.set("width", _USUAL_WIDTH)
    return bool(hidden)
