"""The workbook's list of styles. We only add to it, so every cell keeps the style that it names."""

from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from inrc2._support.xlsx import elements
from inrc2._support.xlsx.elements import Element, append, child, fragment, items, remove, tag
from inrc2._support.xlsx.package import SPREADSHEET_TYPE, Package
from inrc2._support.xlsx.times import TIME_FORMATS

_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_FONT_ORDER = (
    "b",
    "i",
    "strike",
    "condense",
    "extend",
    "outline",
    "shadow",
    "u",
    "vertAlign",
    "sz",
)
_SIDES = ("left", "right", "top", "bottom")
_NO_FILL = '<fill><patternFill patternType="none"/></fill>'
_PLAIN = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
_DEFAULTS = {
    "fonts": ['<font><sz val="11"/><name val="Calibri"/><family val="2"/></font>'],
    "fills": [_NO_FILL, '<fill><patternFill patternType="gray125"/></fill>'],
    "borders": ["<border><left/><right/><top/><bottom/><diagonal/></border>"],
    "cellStyleXfs": [_PLAIN],
    "cellXfs": [_PLAIN],
    "cellStyles": ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'],
}
_FIRST_OWN_FORMAT = 164
# Built in, but spelled differently in each East Asian language.
_LOCAL_DATES = {*range(27, 37), *range(50, 59)}


class BorderLine(NamedTuple):
    style: str = ""  # Such as thin. Empty for none.
    colour: str = "000000"


class Border(NamedTuple):
    left: BorderLine = BorderLine()
    right: BorderLine = BorderLine()
    top: BorderLine = BorderLine()
    bottom: BorderLine = BorderLine()


class Alignment(NamedTuple):
    horizontal: str = "general"
    vertical: str = "bottom"
    wrap: bool = False
    shrink: bool = False


class Look(NamedTuple):
    """Changes to a cell's style. What is None stays as it is."""

    bold: bool | None = None
    size: int | None = None
    underline: bool | None = None
    fill: str | None = None  # RRGGBB, or empty for none.
    border: Border | None = None
    alignment: Alignment | None = None
    number_format: str | None = None
    stays_text: bool | None = None  # Even when someone edits the cell.

    def __or__(self, other: "Look") -> "Look":
        pairs = zip(self, other, strict=True)
        return Look._make(old if new is None else new for old, new in pairs)


class Styles:
    """A style is a place in the list."""

    def __init__(self, package: Package, workbook: str) -> None:
        self._package = package
        if not package.linked(workbook, "styles"):
            empty = elements.serialize(elements.document("styleSheet"))
            package.add(
                workbook, "styles", "xl/styles{}.xml", f"{SPREADSHEET_TYPE}.styles+xml", empty
            )
        self._part = package.linked(workbook, "styles")[0]
        root = package.read(self._part)
        self._lists = {group: items(root, group) for group in (*_DEFAULTS, "dxfs")}
        self._places: dict[str, dict[bytes, int]] = {}
        self._changed: dict[tuple[int, Look], int] = {}
        for group, defaults in _DEFAULTS.items():
            for xml in () if self._lists[group] else defaults:
                self._place(group, fragment(xml))
        self._formats = dict.fromkeys(_LOCAL_DATES, "yyyy-mm-dd")
        self._formats |= {0: "General", 1: "0", 49: "@"} | TIME_FORMATS
        for code in items(root, "numFmts"):
            self._formats[int(code.get("numFmtId", 0))] = code.get("formatCode", "")

    def _item(self, group: str, place: int | str) -> Element:
        listed = self._lists[group]
        return listed[int(place) if int(place) < len(listed) else 0]

    def _aspect(self, style: int, name: str) -> Element:
        return self._item(f"{name}s", self._item("cellXfs", style).get(f"{name}Id", 0))

    def number_format(self, style: int) -> str:
        return str(self._formats.get(int(self._item("cellXfs", style).get("numFmtId", 0)), ""))

    def fill(self, style: int) -> str:
        """RRGGBB, or empty for none, or a question mark for a fill of any other kind."""
        pattern = self._aspect(style, "fill").find(tag("patternFill"))
        if pattern is not None and pattern.get("patternType", "none") == "none":
            return ""
        colour = None if pattern is None else pattern.find(tag("fgColor"))
        return "?" if colour is None else colour.get("rgb", "?")[-6:]

    def border(self, style: int) -> Border:
        lines = []
        for name in _SIDES:
            side = self._aspect(style, "border").find(tag(name))
            if side is None or side.get("style", "none") == "none":
                lines.append(BorderLine())
            else:
                colour = side[0].get("rgb", "?")[-6:] if len(side) else BorderLine().colour
                lines.append(BorderLine(side.get("style", ""), colour))
        return Border(*lines)

    def changed(self, style: int, look: Look) -> int:
        if (style, look) not in self._changed:
            self._changed[style, look] = self._place("cellXfs", self._with_look(style, look))
        return self._changed[style, look]

    def _with_look(self, style: int, look: Look) -> Element:
        result = deepcopy(self._item("cellXfs", style))

        def use(aspect: str, item: Element) -> None:
            result.set(f"{aspect}Id", str(self._place(f"{aspect}s", item)))
            result.set(f"apply{aspect.title()}", "1")

        if (look.bold, look.size, look.underline) != (None, None, None):
            use("font", _font(self._aspect(style, "font"), look))
        if look.fill is not None:
            use("fill", _fill(look.fill))
        if look.border is not None:
            use("border", _border(look.border))
        if look.alignment is not None:
            remove(result.find(tag("alignment")))
            result.insert(0, _alignment(look.alignment))
            result.set("applyAlignment", "1")
        if look.number_format is not None:
            result.set("numFmtId", str(self._format_id(look.number_format)))
            result.set("applyNumberFormat", "1")
        if look.stays_text:
            result.set("quotePrefix", "1")
        return result

    def highlight(self, fill: str, number_format: str) -> int:
        """For a conditional format, whose styles have a list of their own."""
        style = fragment("<dxf/>")
        append(style, "numFmt", numFmtId=self._format_id(number_format), formatCode=number_format)
        append(append(append(style, "fill"), "patternFill"), "bgColor", rgb=f"FF{fill}")
        return self._place("dxfs", style)

    def _format_id(self, code: str) -> int:
        for number, known in self._formats.items():
            if known == code and number not in _LOCAL_DATES:
                return int(number)
        number = max(_FIRST_OWN_FORMAT, max(self._formats) + 1)
        self._formats[number] = code
        group = child(self._package.edit(self._part), "numFmts", _ORDER)
        append(group, "numFmt", numFmtId=number, formatCode=code)
        elements.recount(group)
        return int(number)

    def _place(self, group: str, item: Element) -> int:
        """It is added only if it is new, so that the list does not grow with every save."""
        listed = self._lists[group]
        if group not in self._places:
            self._places[group] = {_spelling(element): n for n, element in enumerate(listed)}
        place = self._places[group].setdefault(_spelling(item), len(listed))
        if place == len(listed):
            listed.append(item)
            parent = child(self._package.edit(self._part), group, _ORDER)
            parent.append(item)
            parent.set("count", str(len(listed)))
        return place


def _spelling(item: Element) -> bytes:
    return etree.tostring(item, method="c14n", exclusive=True)


def _font(old: Element, look: Look) -> Element:
    font = deepcopy(old)
    for name, wanted in (("b", look.bold), ("u", look.underline)):
        if wanted is not None:
            remove(font.find(tag(name)))
        if wanted:
            elements.insert(font, name, _FONT_ORDER)
    if look.size:
        child(font, "sz", _FONT_ORDER).set("val", str(look.size))
    return font


def _fill(colour: str) -> Element:
    solid = f'<patternFill patternType="solid"><fgColor rgb="FF{colour}"/></patternFill>'
    return fragment(f"<fill>{solid}</fill>" if colour else _NO_FILL)


def _border(lines: Border) -> Element:
    border = fragment("<border/>")
    for name, line in zip(_SIDES, lines, strict=True):
        side = append(border, name)
        if line.style:
            side.set("style", line.style)
            append(side, "color", rgb=f"FF{line.colour}")
    return border


def _alignment(wanted: Alignment) -> Element:
    return fragment(
        f'<alignment horizontal="{wanted.horizontal}" vertical="{wanted.vertical}" '
        f'wrapText="{wanted.wrap:d}" shrinkToFit="{wanted.shrink:d}"/>'
    )
