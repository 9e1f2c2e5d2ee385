"""What a sheet has beside its cells: sizes, panes, paper, drop-down lists and highlights."""

from collections.abc import Callable, Mapping
from copy import deepcopy

from inrc2._support.xlsx.areas import Area, name_of
from inrc2._support.xlsx.elements import Element, append, child, insert, recount, remove, tag
from inrc2._support.xlsx.sheet import ORDER, Sheet

_A4 = "9"
_SHEET_PROPERTIES = ("tabColor", "outlinePr", "pageSetUpPr")


def set_widths(sheet: Sheet, widths: Mapping[int, float]) -> None:
    """By column, in characters."""
    for column, width in widths.items():
        element = column_element(sheet, column)
        element.set("width", f"{width:g}")
        element.set("customWidth", "1")


def column_element(sheet: Sheet, column: int) -> Element:
    """One element may stand for a range of columns, from which this one is then cut out."""
    group = child(sheet.edit(), "cols", ORDER)
    for element in reversed(group):
        first = int(element.get("min", 0))
        last = int(element.get("max", 0))
        if last < column:
            element.addnext(single := append(group, "col", min=column, max=column))
            return single
        if first <= column:
            if first < column:
                element.addprevious(before := deepcopy(element))
                before.set("max", str(column - 1))
            if column < last:
                element.addnext(after := deepcopy(element))
                after.set("min", str(column + 1))
            element.set("min", str(column))
            element.set("max", str(column))
            return element
    group.insert(0, single := append(group, "col", min=column, max=column))
    return single


def set_height(sheet: Sheet, row: int, points: float) -> None:
    sheet.edit()
    sheet.row_element(row).set("ht", f"{points:g}")
    sheet.row_element(row).set("customHeight", "1")


def freeze(sheet: Sheet, rows: int, columns: int, grid_lines: bool = True) -> None:
    views = child(sheet.edit(), "sheetViews", ORDER)
    view = views[0] if len(views) else append(views, "sheetView", workbookViewId=0)
    view.set("showGridLines", f"{grid_lines:d}")
    view[:] = []
    pane = append(view, "pane", ySplit=rows, topLeftCell=name_of(rows + 1, columns + 1))
    if columns:
        pane.set("xSplit", str(columns))
    pane.set("activePane", "bottomRight" if columns else "bottomLeft")
    pane.set("state", "frozen")


def fit_to_width(sheet: Sheet, pages_high: int = 0, margin: float | None = None) -> None:
    """On A4 landscape, unless the sheet has its paper already. 0 allows any number of pages."""
    root = sheet.edit()
    if root.find(tag("pageSetup")) is not None:
        return
    child(child(root, "sheetPr", ORDER), "pageSetUpPr", _SHEET_PROPERTIES).set("fitToPage", "1")
    setup = insert(root, "pageSetup", ORDER)
    setup.attrib.update({"paperSize": _A4, "orientation": "landscape", "fitToWidth": "1"})
    setup.set("fitToHeight", str(pages_high))
    if margin is not None and root.find(tag("headerFooter")) is None:
        margins = child(root, "pageMargins", ORDER)
        margins.attrib.update(dict.fromkeys(("left", "right", "top", "bottom"), f"{margin:g}"))
        margins.attrib.update({"header": "0", "footer": "0"})


def offer(sheet: Sheet, area: Area, source: str) -> None:
    """A drop-down list that refuses nothing. It gives way to any other list on those cells."""
    for other in sheet.root.iter("{*}dataValidation"):
        # A list from another sheet is stored as an extension, with its cells in an element.
        names = other.get("sqref") or other.findtext("{*}sqref") or ""
        if any(area.overlaps(Area.named(name)) for name in names.split()):
            return
    group = child(sheet.edit(), "dataValidations", ORDER)
    rule = append(group, "dataValidation", type="list", allowBlank=1, sqref=area)
    append(rule, "formula1").text = source
    recount(group)


def highlight(sheet: Sheet, area: Area, formula: str, fill: str, number_format: str) -> None:
    """A conditional format. Those that the sheet has already come first."""
    root = sheet.edit()
    last = max((int(rule.get("priority", 0)) for rule in root.iter("{*}cfRule")), default=0)
    group = insert(root, "conditionalFormatting", ORDER)
    group.set("sqref", str(area))
    style = sheet.styles.highlight(fill, number_format)
    rule = append(group, "cfRule", type="expression", dxfId=style, priority=last + 1, stopIfTrue=1)
    append(rule, "formula").text = formula


def drop_rules(sheet: Sheet, is_meant: Callable[[str], bool]) -> None:
    """The drop-down lists and conditional formats with such a formula."""
    root = sheet.edit()
    for group in root.findall(tag("conditionalFormatting")):
        group[:] = [rule for rule in group if not is_meant(rule.findtext(tag("formula")) or "")]
        if not len(group):
            remove(group)
    for group in root.findall(tag("dataValidations")):
        group[:] = [rule for rule in group if not is_meant(rule.findtext(tag("formula1")) or "")]
        recount(group)
