"""Formatted tables, whose parts must agree with the cells that they cover."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import count

from inrc2._support.xlsx.areas import Area
from inrc2._support.xlsx.elements import Element, append, escaped, items, remove, tag, unescaped
from inrc2._support.xlsx.sheet import Sheet

# A table's column cannot be without a title, so Excel gives it one, in the user's language.
UNTITLED = re.compile(
    r"(Column|Columna|Coluna|Colonna|Colonne|Spalte|Kolom|Kolonne|Kolumn|Kolumna|Sarake|Sloupec"
    r"|Столбец|列|열) ?\d+"
)
_LONGEST_TITLE = 255


@dataclass(frozen=True)
class FormattedTable:
    sheet: Sheet
    part: str

    @property
    def root(self) -> Element:
        return self.sheet.package.read(self.part)

    def edit(self) -> Element:
        return self.sheet.package.edit(self.part)

    @property
    def name(self) -> str:
        """The one that formulas use."""
        return self.root.get("displayName", "")

    @property
    def area(self) -> Area:
        return Area.named(self.root.get("ref", ""))

    @property
    def header(self) -> Area | None:
        area = self.area
        return None if self.root.get("headerRowCount") == "0" else area._replace(bottom=area.top)

    @property
    def totals(self) -> Area | None:
        area = self.area
        return (
            None if self.root.get("totalsRowCount", "0") == "0" else area._replace(top=area.bottom)
        )

    @property
    def sorted_area(self) -> Area:
        """What its filter covers: all but the row of totals."""
        area = self.area
        return area._replace(bottom=area.bottom - 1) if self.totals else area

    def grow(self, area: Area) -> None:
        """To the left, to the right or downwards. `name_columns` then names the new columns."""
        old = self.area
        root = self.edit()
        root.set("ref", str(area))
        for auto_filter in root.findall(tag("autoFilter")):
            auto_filter.set("ref", str(self.sorted_area))
        for order in list(root.iter(tag("sortState"))):
            remove(order)
        for columns in root.findall(tag("tableColumns")):
            for column in (*range(area.left, old.left), *range(old.right + 1, area.right + 1)):
                number = max(int(element.get("id", 0)) for element in columns) + 1
                new = append(columns, "tableColumn", id=number, name=f"Added{number}")
                columns.insert(column - area.left, new)
            columns.set("count", str(len(columns)))

    def name_columns(self) -> dict[str, str]:
        """Makes the header's cells distinct texts, and the columns' names equal to them.

        Returns the new names by the old ones, which are in lower case.
        """
        if not (header := self.header):
            return {}
        columns = dict(enumerate(items(self.root, "tableColumns"), header.left))
        names = {column: unescaped(element.get("name", "")) for column, element in columns.items()}
        differing = [
            column for column in columns if self.sheet.value(header.top, column) != names[column]
        ]
        taken = {names[column].lower() for column in columns if column not in differing}
        renamed = {}
        for column in differing:
            wanted = _title(self.sheet.value(header.top, column), names[column], column)
            title = _distinct(wanted, taken)
            taken.add(title.lower())
            self.sheet.put(header.top, column, title)
            self.edit()
            columns[column].set("name", escaped(title).replace("\n", "_x000a_"))
            renamed[names[column].lower()] = title
        return renamed


def tables_of(sheet: Sheet) -> list[FormattedTable]:
    return [FormattedTable(sheet, part) for part in sheet.package.linked(sheet.part, "table")]


def in_a_header(sheet: Sheet, row: int, column: int) -> bool:
    return any(table.header and table.header.holds(row, column) for table in tables_of(sheet))


def _title(value: object, old: str, column: int) -> str:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if value in (None, ""):
        return old if UNTITLED.fullmatch(old) else f"Column{column}"
    return str(value)[:_LONGEST_TITLE]


def _distinct(title: str, taken: set[str]) -> str:
    """As Excel does, by a number at the end."""
    if title.lower() not in taken:
        return title
    numbered = (f"{title[: _LONGEST_TITLE - 5]}{number}" for number in count(2))
    return next(candidate for candidate in numbered if candidate.lower() not in taken)
