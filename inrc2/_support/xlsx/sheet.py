"""One sheet's cells."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from lxml import etree

from inrc2._support import late
from inrc2._support.xlsx import elements
from inrc2._support.xlsx.areas import Area, Place, name_of, place_of
from inrc2._support.xlsx.elements import Element, append, items, remove, tag
from inrc2._support.xlsx.package import Package
from inrc2._support.xlsx.styles import Look, Styles
from inrc2._support.xlsx.values import ValueCodec, time_format
from inrc2.errors import InputError

MOST_CELLS = 2_500_000
ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags"),
    *("drawing", "legacyDrawing"),
)
_COLUMNS = tag("cols")
_CELL = tag("c")
_FORMULA = tag("f")
_UNCHANGED = Look()


@dataclass(slots=True, eq=False)
class Cell:
    """A formula's value is its saved result, or None if the file holds none."""

    sheet: "Sheet"
    row: int
    column: int
    element: Element
    value: object = None
    formula: str | None = None  # Without its equals sign.
    merged_from: Place | None = None  # The corner of the merged cell that covers this one.

    @property
    def style(self) -> int:
        return int(self.element.get("s", 0))

    @property
    def has_time_format(self) -> bool:
        return self.sheet.shows_time(self.style)

    @property
    def is_error(self) -> bool:
        return self.element.get("t") == "e"

    @property
    def may_be_placeholder(self) -> bool:
        """Programs that do not calculate store 0 or an empty text as every formula's result."""
        stored = self.element.findtext(tag("v"))
        is_number_or_text = self.element.get("t", "n") in ("n", "str")
        return self.formula is not None and is_number_or_text and stored in ("", "0", "0.0")

    @property
    def is_empty(self) -> bool:
        return self.formula is None and self.value in (None, "")

    @property
    def address(self) -> str:
        return self.sheet.address(self.row, self.column)


class Sheet:
    def __init__(
        self, title: str, package: Package, part: str, styles: Styles, values: ValueCodec
    ) -> None:
        self.title = title
        self.package = package
        self.part = part
        self.styles = styles
        self.changed: set[Place] = set()  # In value, since the file was read.
        self.written: set[Place] = set()  # Also with the value that they held.
        self.lost_formulas: set[Place] = set()
        self.has_moved_formulas = False
        self._values = values
        self._rows: dict[int, Element] = {}
        self._cells: dict[Place, Cell] = {}
        self._shared: dict[str, list[Cell]] = defaultdict(list)  # Cells that share one formula.
        self._arrays: dict[Place, Area] = {}  # By each cell that an array formula fills.
        self._merges: dict[Place, Area] = {}  # By each cell that is covered.
        self._edited = False
        self._read()

    @property
    def root(self) -> Element:
        return self.package.read(self.part)

    def edit(self) -> Element:
        self._edited = True
        return self.package.edit(self.part)

    def _read(self) -> None:
        row = 0
        for line in items(self.root, "sheetData"):
            row = int(line.get("r") or row + 1)
            self._rows[row] = line
            column = 0
            for element in line.iterchildren(_CELL):
                if name := element.get("r"):
                    column = place_of(name)[1]
                else:
                    column += 1
                    element.set("r", name_of(row, column))
                cell = self._cells[row, column] = Cell(self, row, column, element)
                if len(element):
                    cell.value = self._values.read(element)
        arrays = self._read_formulas()
        merges = [Area.named(merge.get("ref", "")) for merge in items(self.root, "mergeCells")]
        if sum(area.size for area in (*arrays, *merges)) > MOST_CELLS:
            raise InputError(f"{self.title} spans more than the limit of {MOST_CELLS:,} cells")
        for area in merges:
            self._merges.update(dict.fromkeys(area.places(), area))
        for area in arrays:
            for place in self._cells.keys() & area.places():
                self._arrays[place] = area
                self._cells[place].formula = self._cells[area.corner].formula

    def _read_formulas(self) -> list[Area]:
        arrays = []
        for formula in self.root.iterfind(f"{tag('sheetData')}/*/*/{_FORMULA}"):
            name = formula.getparent().get("r", "")  # type: ignore[union-attr]
            cell = self._cells[place_of(name)]
            cell.formula = formula.text or ""
            if formula.get("t") == "shared":
                self._shared[formula.get("si", "")].append(cell)
            elif formula.get("t") == "array":
                arrays.append(Area.named(formula.get("ref", name)))
        for group in self._shared.values():
            first = next((cell for cell in group if cell.formula), group[0])
            pattern = late.openpyxl.formula.translate.Translator(
                f"={first.formula}", name_of(first.row, first.column)
            )
            for cell in group:
                cell.formula = pattern.translate_formula(name_of(cell.row, cell.column))[1:]
        return arrays

    def shows_time(self, style: int) -> bool:
        return self._values.shows_time(style)

    def address(self, row: int, column: int) -> str:
        return f"{self.title}!{name_of(row, column)}"

    def get(self, row: int, column: int) -> Cell | None:
        return self._cells.get((row, column))

    def value(self, row: int, column: int) -> object:
        cell = self.get(row, column)
        return cell.value if cell else None

    def stored(self) -> list[Cell]:
        """In reading order, and also those that have only a style."""
        return [self._cells[place] for place in sorted(self._cells)]

    def shown(self) -> list[Cell]:
        """The cells that hold anything, in reading order. A merged cell fills its whole range."""
        cells = dict(self._cells)
        for (row, column), area in self._merges.items():
            if (row, column) != area.corner:
                cells.pop((row, column), None)
                if corner := cells.get(area.corner):
                    cover = replace(corner, row=row, column=column, merged_from=area.corner)
                    cells[row, column] = cover
        return [cells[place] for place in sorted(cells) if not cells[place].is_empty]

    def formulas(self) -> Iterator[Cell]:
        return (cell for cell in self._cells.values() if cell.formula is not None)

    def put(self, row: int, column: int, value: object, look: Look = _UNCHANGED) -> None:
        """Text is text, even if it looks like a formula. A merged cell is split first."""
        self.split(row, column)
        self.put_merged(row, column, value, look)

    def put_merged(self, row: int, column: int, value: object, look: Look = _UNCHANGED) -> None:
        """As `put`, but the cell may be the corner of a merged one, which stays whole."""
        cell = self._cell(row, column)
        self.written.add((row, column))
        if isinstance(value, str) and value.startswith(("=", "+", "-", "@")):
            look = look._replace(stays_text=True)
        needed = time_format(value)
        if needed and not look.number_format and not cell.has_time_format:
            look = look._replace(number_format=needed)
        self.restyle(row, column, look)
        if cell.formula is None and type(cell.value) is type(value) and cell.value == value:
            return
        self._empty(cell)
        cell.value = value
        if isinstance(value, str):
            cell.element.set("t", "inlineStr")
            elements.append_text(etree.SubElement(cell.element, tag("is")), value)
        elif value is not None:
            self._store_result(cell)

    def put_formula(self, row: int, column: int, formula: str, result: object) -> None:
        """With its result, for programs that do not calculate."""
        self.split(row, column)
        self._empty(cell := self._cell(row, column))
        cell.formula = append(cell.element, "f").text = formula
        cell.value = result
        if result is not None:
            self._store_result(cell)

    def restyle(self, row: int, column: int, look: Look) -> None:
        cell = self._cell(row, column)
        if look != _UNCHANGED:
            self.edit()
            cell.element.set("s", str(self.styles.changed(cell.style, look)))

    def copy_style(self, model: Cell, row: int, column: int) -> None:
        self.edit()
        self._cell(row, column).element.set("s", str(model.style))

    def erase(self, row: int, column: int) -> None:
        """Its style too."""
        self.split(row, column)
        if cell := self.get(row, column):
            self._empty(cell)
            del self._cells[row, column]

    def move(self, row: int, column: int, to_row: int) -> None:
        """As cut and paste does, but other formulas do not follow. A formula loses its result."""
        if not (cell := self.get(row, column)):
            return
        self.copy_style(cell, to_row, column)
        if cell.formula is None:
            self.put(to_row, column, cell.value)
        else:
            self.put_formula(to_row, column, cell.formula, None)
        self.erase(row, column)
        self.lost_formulas.discard((row, column))
        self.has_moved_formulas = True

    def forget_result(self, cell: Cell) -> None:
        self.edit()
        cell.value = None
        remove(cell.element.find(tag("v")))
        remove(cell.element.find(tag("is")))
        _drop_attributes(cell.element, "t", "vm")

    def merge(self, area: Area) -> None:
        if self._merges.keys().isdisjoint(area.places()):
            group = elements.child(self.edit(), "mergeCells", ORDER)
            append(group, "mergeCell", ref=area)
            elements.recount(group)
            self._merges.update(dict.fromkeys(area.places(), area))

    def split(self, row: int, column: int) -> None:
        """If the cell is merged. Each cell of the range then holds its value."""
        if not (area := self._merges.get((row, column))):
            return
        group = elements.child(self.edit(), "mergeCells", ORDER)
        group[:] = [merge for merge in group if Area.named(merge.get("ref", "")) != area]
        elements.recount(group)
        for place in area.places():
            self._merges.pop(place, None)
        for place in area.places():
            if place != area.corner:
                self.put(*place, self.value(*area.corner))

    def joined_areas(self) -> set[Area]:
        """Those of merged cells and of array formulas."""
        return {area for area in (*self._merges.values(), *self._arrays.values()) if area.size > 1}

    def rows(self) -> Iterable[tuple[int, Element]]:
        return self._rows.items()

    def row_element(self, row: int) -> Element:
        if row not in self._rows:
            self._rows[row] = append(elements.child(self.edit(), "sheetData", ORDER), "row", r=row)
        return self._rows[row]

    def _cell(self, row: int, column: int) -> Cell:
        """A new one has the style of its row or column, as it would if it were typed."""
        if (row, column) not in self._cells:
            line = self.row_element(row)
            element = etree.SubElement(line, _CELL, r=name_of(row, column))
            if elements.is_on(line, "customFormat"):
                element.set("s", line.get("s", "0"))
            elif (columns := next(self.root.iterchildren(_COLUMNS), None)) is not None:
                for span in (span for span in columns if span.get("style")):
                    if int(span.get("min", 0)) <= column <= int(span.get("max", 0)):
                        element.set("s", span.get("style", "0"))
            self.edit()
            self._cells[row, column] = Cell(self, row, column, element)
        return self._cells[row, column]

    def _empty(self, cell: Cell) -> None:
        self.edit()
        self.changed.add((cell.row, cell.column))
        self.written.add((cell.row, cell.column))
        if cell.formula is not None:
            self._free(cell)
            self.lost_formulas.add((cell.row, cell.column))
        cell.value = cell.formula = None
        if len(cell.element):
            cell.element[:] = []
        _drop_attributes(cell.element, "t", "cm", "vm")

    def _free(self, cell: Cell) -> None:
        """An array's other cells become values. Those of a shared formula each get their own."""
        if area := self._arrays.get((cell.row, cell.column)):
            for place in self._cells.keys() & area.places():
                member = self._cells[place]
                member.formula = None
                remove(member.element.find(_FORMULA))
                _drop_attributes(member.element, "cm")
                self._arrays.pop(place, None)
        elif (formula := cell.element.find(_FORMULA)) is not None:
            for member in self._shared.pop(formula.get("si", "none"), ()):
                for copy in member.element.iterchildren(_FORMULA):
                    _drop_attributes(copy, "t", "si", "ref")
                    copy.text = member.formula

    def _store_result(self, cell: Cell) -> None:
        kind, text = self._values.stored(cell.value)
        if kind != "n":
            cell.element.set("t", kind)
        etree.SubElement(cell.element, tag("v")).text = elements.escaped(text)

    def settle(self) -> None:
        """Puts the rows and cells in the order that the format wants."""
        if not self._edited:
            return
        cells = self.stored()
        by_row = {row: list(row_cells) for row, row_cells in groupby(cells, lambda cell: cell.row)}
        for row, line in self._rows.items():
            line.set("r", str(row))
            _drop_attributes(line, "spans")
            wanted = [cell.element for cell in by_row.get(row, ())]
            if list(line) != wanted:
                line[:] = wanted
        rows = elements.child(self.root, "sheetData", ORDER)
        wanted = [self._rows[row] for row in sorted(self._rows)]
        if list(rows) != wanted:
            rows[:] = wanted
        right = max((cell.column for cell in cells), default=1)
        extent = Area(1, 1, max(by_row, default=1), right)
        elements.child(self.root, "dimension", ORDER).set("ref", str(extent))


def _drop_attributes(element: Element, *names: str) -> None:
    for name in names:
        if element.get(name) is not None:
            del element.attrib[name]
