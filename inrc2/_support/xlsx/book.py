"""A workbook: its sheets and names, opened within limits, and saved with nothing lost."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from inrc2._support.files import StrPath, read_bytes
from inrc2._support.xlsx import elements, formulas
from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.elements import LINK_ID, Element, append, child, items, remove, tag
from inrc2._support.xlsx.package import MOST_UNPACKED_BYTES, SPREADSHEET_TYPE, Package
from inrc2._support.xlsx.sheet import MOST_CELLS, Sheet
from inrc2._support.xlsx.styles import Styles
from inrc2._support.xlsx.table_references import rename_columns
from inrc2._support.xlsx.tables import tables_of
from inrc2._support.xlsx.values import ValueCodec
from inrc2.errors import InputError, warn

_ORDER = ("bookViews", "sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")
_PLAIN_TYPE = f"{SPREADSHEET_TYPE}.sheet.main+xml"
_MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
_CELL = re.compile(rb"<(?:\w+:)?c[\s>/]")
_SELECTED = re.compile(rb"tabSelected=.(1|true)")


class Workbook:
    def __init__(self, path: StrPath | None = None, content: bytes | None = None) -> None:
        """With `content`, the path only names it. With neither, it is empty."""
        self.path = path
        self._has_placeholders = False
        if content is None and path is not None:
            content = read_bytes(path, MOST_UNPACKED_BYTES)
        try:
            self._open(Package(content) if content is not None else _empty_package())
        except InputError as error:
            raise InputError(error.cause, path) from None
        except Exception as error:  # A damaged file can end in any error of the XML or zip readers.
            cause = "is no .xlsx workbook, or is damaged or has a password; save it as .xlsx again"
            raise InputError(f"{cause} ({type(error).__name__})", path) from None

    def _open(self, package: Package) -> None:
        self._package = package
        self._part = package.linked("", "officeDocument")[0]
        root = package.read(self._part)
        if root.tag != tag("workbook"):
            raise InputError("is Strict Open XML, or no workbook; save it as an ordinary .xlsx")
        parts = {
            link.id: link.part for link in package.links(self._part) if link.kind == "worksheet"
        }
        cells = sum(1 for part in parts.values() for _ in _CELL.finditer(package.parts[part]))
        if cells > MOST_CELLS:
            raise InputError(f"has {cells:,} cells, more than the limit of {MOST_CELLS:,}")
        texts = [
            elements.text_of(item)
            for part in package.linked(self._part, "sharedStrings")
            for item in package.read(part).findall(tag("si"))
        ]
        self._styles = Styles(package, self._part)
        from_1904 = elements.is_on(root.find(tag("workbookPr")), "date1904")
        self._values = ValueCodec(self._styles, texts, from_1904)
        self.sheets = [
            Sheet(
                elements.unescaped(tab.get("name", "")), package, part, self._styles, self._values
            )
            for tab in self._tabs()
            if (part := parts.get(tab.get(LINK_ID, "")))
        ]

    def _tabs(self) -> list[Element]:
        """Also those of charts."""
        return items(self._package.read(self._part), "sheets")

    def _titles(self) -> list[str]:
        return [elements.unescaped(tab.get("name", "")) for tab in self._tabs()]

    def position(self, sheet: Sheet) -> int:
        return self._titles().index(sheet.title)

    def find(self, title: str) -> Sheet | None:
        return next((sheet for sheet in self.sheets if sheet.title.lower() == title.lower()), None)

    def free_title(self, title: str) -> str:
        taken = {taken.lower() for taken in self._titles()}
        titles = [title, *(f"{title} {number}" for number in range(2, len(taken) + 2))]
        return next(candidate for candidate in titles if candidate.lower() not in taken)

    def add_sheet(self, title: str, position: int | None = None, hidden: bool = False) -> Sheet:
        if self.free_title(title) != title:
            raise InputError(f"has another tab called {title!r}; rename that one", self.path)
        root = self._package.edit(self._part)
        empty = elements.serialize(elements.document("worksheet", "<sheetData/>"))
        media_type = f"{SPREADSHEET_TYPE}.worksheet+xml"
        link = self._package.add(
            self._part, "worksheet", "xl/worksheets/sheet{}.xml", media_type, empty
        )
        tabs = child(root, "sheets", _ORDER)
        number = max((int(tab.get("sheetId", 0)) for tab in tabs), default=0) + 1
        tab = append(tabs, "sheet", name=elements.escaped(title), sheetId=number)
        tab.set(LINK_ID, link.id)
        if hidden:
            tab.set("state", "hidden")
        if position is not None and position < len(tabs) - 1:
            tabs.insert(position, tab)
            _make_room(root, position)
        self.sheets.append(
            sheet := Sheet(title, self._package, link.part, self._styles, self._values)
        )
        return sheet

    def set_aside(self, sheet: Sheet, title: str) -> None:
        """Renames it. Formulas on other sheets keep the old title, for a new sheet to take."""
        position = self.position(sheet)
        old = re.compile(rf"({re.escape(_quoted(sheet.title))}|\b{re.escape(sheet.title)})!")
        for name in items(self._package.edit(self._part), "definedNames"):
            if name.get("localSheetId") == str(position):
                name.text = old.sub(f"{_quoted(title)}!", name.text or "")
        self._tabs()[position].set("name", title)
        sheet.title = title

    def show(self, sheet: Sheet) -> bool:
        """Whether it was hidden."""
        tab = self._tabs()[self.position(sheet)]
        if tab.get("state", "visible") == "visible":
            return False
        self._package.edit(self._part)
        del tab.attrib["state"]
        return True

    def open_at(self, sheet: Sheet) -> None:
        """No other sheet may stay selected: Excel would then type into both at once."""
        for link in self._package.links(self._part):
            if link.part != sheet.part and _SELECTED.search(self._package.parts[link.part]):
                for view in self._package.edit(link.part).iterfind("*/*[@tabSelected]"):
                    del view.attrib["tabSelected"]
        for view in items(sheet.edit(), "sheetViews"):
            view.set("tabSelected", "1")
        for view in items(self._package.edit(self._part), "bookViews"):
            view.set("activeTab", str(self.position(sheet)))
            view.set("firstSheet", "0")

    def define(self, name: str, formula: str, only_on: Sheet | None = None) -> Element:
        names = child(self._package.edit(self._part), "definedNames", _ORDER)
        scope = None if only_on is None else str(self.position(only_on))
        for old in list(names):
            if (old.get("name"), old.get("localSheetId")) == (name, scope):
                remove(old)
        new = append(names, "definedName", name=name)
        new.text = formula
        if scope is not None:
            new.set("localSheetId", scope)
        return new

    def define_filter(self, sheet: Sheet, area: Area) -> None:
        """Excel keeps the range of a sheet's filter under a hidden name too."""
        formula = f"{_quoted(sheet.title)}!{area.absolute()}"
        self.define("_xlnm._FilterDatabase", formula, sheet).set("hidden", "1")

    def set_printing(
        self, sheet: Sheet, areas: Sequence[Area], repeated: Sequence[str] = ()
    ) -> None:
        """`repeated` are the columns and rows that every page has, such as $1:$4."""
        for name, ranges in (("Area", [area.absolute() for area in areas]), ("Titles", repeated)):
            if ranges:
                formula = ",".join(f"{_quoted(sheet.title)}!{area}" for area in ranges)
                self.define(f"_xlnm.Print_{name}", formula, sheet)

    def ignore_placeholders(self, saved_by_us: bool) -> None:
        """If the file was never calculated, a formula whose result may be a placeholder has none.

        Such a file asks to be calculated when it is opened. So does every file that we save, which
        therefore says outright if its calculation is incomplete.
        """
        settings = self._package.read(self._part).find(tag("calcPr"))
        has_chain = bool(self._package.linked(self._part, "calcChain"))  # Excel's always has.
        is_manual = elements.is_off(settings, "calcOnSave") and not has_chain
        awaits_calculation = elements.is_on(settings, "fullCalcOnLoad") or is_manual
        if elements.is_off(settings, "calcCompleted") or (awaits_calculation and not saved_by_us):
            for sheet in self.sheets:
                for cell in sheet.formulas():
                    if cell.value is not None and cell.may_be_placeholder:
                        cell.value = None
                        self._has_placeholders = True

    def references(self) -> formulas.References:
        names = defaultdict(list)
        for name in items(self._package.read(self._part), "definedNames"):
            names[name.get("name", "").lower()].append(name.text or "")
        return formulas.References(self.sheets, dict(names))

    def _name_table_columns(self) -> None:
        tables = [table for sheet in self.sheets for table in tables_of(sheet)]
        parts = [self._part, *(sheet.part for sheet in self.sheets)]
        parts += [table.part for table in tables]
        for table in tables:
            if table.sheet.written and (renamed := table.name_columns()):
                rename_columns(table, renamed, self._package, parts)

    def to_bytes(self, target: StrPath = "") -> bytes:
        """A `target` that ends in .xlsm keeps the macros, which Excel allows in no other file."""
        self._name_table_columns()
        formulas.forget_stale_results(self.sheets, self.references())
        for sheet in self.sheets:
            sheet.settle()
        if any(sheet.lost_formulas or sheet.has_moved_formulas for sheet in self.sheets):
            self._package.drop(self._part, "calcChain")  # It must list no cell without a formula.
        settings = child(self._package.edit(self._part), "calcPr", _ORDER)
        settings.set("fullCalcOnLoad", "1")
        if self._has_placeholders:
            settings.set("calcCompleted", "0")
        macros = Path(target).suffix.lower() == ".xlsm"
        self._package.set_type(self._part, _MACRO_TYPE if macros else _PLAIN_TYPE)
        data = self._package.to_bytes()
        if macros or not self._package.linked(self._part, "vbaProject"):
            return data
        warn("has macros, which only a copy whose name ends in .xlsm keeps", self.path)
        without = Package(data)
        without.drop(self._part, "vbaProject")
        return without.to_bytes()


def _empty_package() -> Package:
    root = elements.document("workbook", "<bookViews><workbookView/></bookViews><sheets/>")
    package = Package()
    package.add("", "officeDocument", "xl/workbook{}.xml", _PLAIN_TYPE, elements.serialize(root))
    return package


def _make_room(root: Element, position: int) -> None:
    """Names and views know a sheet by its position, which a new one before it raises."""
    holders = [(name, "localSheetId", "") for name in items(root, "definedNames")]
    holders += [(view, "activeTab", "0") for view in items(root, "bookViews")]
    for element, attribute, default in holders:
        old = element.get(attribute, default)
        if old and int(old) >= position:
            element.set(attribute, str(int(old) + 1))


def _quoted(title: str) -> str:
    return "'" + title.replace("'", "''") + "'"
