"""We calculate nothing. So a saved result that our changes may have outdated is taken away."""

import re
from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Mapping, Sequence

from inrc2._support.xlsx.areas import WHOLE_SHEET, Area
from inrc2._support.xlsx.sheet import Cell, Sheet
from inrc2._support.xlsx.tables import tables_of

Inputs = list[tuple[Sheet, Area]]

_MOST_PASSES = 20  # Then all results go, which is safe and ends a long tangle quickly.
_AREA = re.compile(r"(?i)[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+")
# These read cells that they do not name: on the sheets that they do name, or anywhere.
_REACHING = re.compile(r"(?i)OFFSET\(|ANCHORARRAY\(|GETPIVOTDATA\(|\)\s*:|:\s*[\w.]+\(")
_UNBOUNDED = re.compile(r"(?i)INDIRECT\(")
_TOKEN = re.compile(
    r"""
      "(?:[^"]|"")*"                                     # Text,
    | \#[A-Z][A-Z0-9/_]*[!?]?                            # an error,
    | (?:TRUE|FALSE|[\d.]+(?:E[+-]?\d+)?)(?![\w.:!(\[])  # a constant,
    | (?P<word>                                          # or a reference, name or function:
        (?: '(?:[^']|'')*'                               # a sheet's title in quotes,
          | \[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*\])*\]    # a table's columns,
          | [^\s"'\[\]{}(),;+\-*/^&=<>%]                 # or anything but an operator.
        )+
      )(?P<call>\(?)
    """,
    re.VERBOSE,
)


def words_of(formula: str) -> list[tuple[str, bool]]:
    """Each reference, name and function in it, and whether it is called."""
    return [(word, bool(call)) for word, call in _TOKEN.findall(formula) if word]


class References:
    """What a formula reads. Where that is in doubt, it is everything."""

    def __init__(self, sheets: Sequence[Sheet], names: Mapping[str, Sequence[str]]) -> None:
        self._sheets = {sheet.title.lower(): sheet for sheet in sheets}
        self._names = names  # In lower case: the formulas that the name stands for.
        self._everything = [(sheet, WHOLE_SHEET) for sheet in sheets]
        self._tables = {
            table.name.lower(): (sheet, table.area)
            for sheet in sheets
            for table in tables_of(sheet)
        }

    def of(self, formula: str, home: Sheet, through: tuple[str, ...] = ()) -> Inputs:
        if not formula or _UNBOUNDED.search(formula):
            return self._everything
        inputs = []
        for word, opens_call in words_of(formula):
            if not opens_call or word.lower() in self._names:
                inputs += self._named(word, home, through)
        # A name's relative references move with the cell that uses it.
        if _REACHING.search(formula) or (through and "$" not in formula):
            return [(sheet, WHOLE_SHEET) for sheet, _ in inputs]
        return inputs

    def _named(self, text: str, home: Sheet, through: tuple[str, ...]) -> Inputs:
        title, _, name = text.lower().rpartition("!")
        if title.startswith("'"):
            title = title[1:-1].replace("''", "'")
        sheet = self._sheets.get(title) if title else home
        if name in through or name.startswith("_xlpm."):  # The latter is a formula's own variable.
            return []
        if name in self._names:
            meanings = self._names[name]
            return [
                cells for formula in meanings for cells in self.of(formula, home, (*through, name))
            ]
        if table := self._tables.get(name.partition("[")[0]):
            return [table]
        if sheet and _AREA.fullmatch(name.replace("$", "")):
            return [(sheet, Area.named(name.upper()))]
        return [(home, WHOLE_SHEET)] if name.startswith("[") else self._everything


def forget_stale_results(sheets: Sequence[Sheet], references: References) -> None:
    """A formula that we wrote ourselves came with its true result."""
    changed: dict[Sheet, dict[int, list[int]]] = defaultdict(dict)  # The rows, by column.

    def note(sheet: Sheet, row: int, column: int) -> None:
        insort(changed[sheet].setdefault(column, []), row)

    def touches(sheet: Sheet, area: Area) -> bool:
        return any(
            bisect_left(rows, area.top) < bisect_left(rows, area.bottom + 1)
            for column, rows in changed[sheet].items()
            if area.left <= column <= area.right
        )

    waiting: list[tuple[Cell, Inputs]] = [
        (cell, references.of(cell.formula or "", sheet))
        for sheet in sheets
        for cell in sheet.formulas()
        if (cell.row, cell.column) not in sheet.changed
    ]
    read = {sheet for _, inputs in waiting for sheet, _ in inputs}
    for sheet in read:
        for place in sorted(sheet.changed):
            note(sheet, *place)
    for passes in range(_MOST_PASSES + 1):
        untouched = []
        for cell, inputs in waiting:
            if passes == _MOST_PASSES or any(touches(*cells) for cells in inputs):
                note(cell.sheet, cell.row, cell.column)
                if cell.value is not None:
                    cell.sheet.forget_result(cell)
            else:
                untouched.append((cell, inputs))
        if len(untouched) == len(waiting):
            return
        waiting = untouched[::-1]  # A chain of formulas may run either way.
