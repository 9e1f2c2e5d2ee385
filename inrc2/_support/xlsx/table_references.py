"""Structured references, such as Staff[Name]. One to a lost column makes Excel offer a repair."""

import re
from collections.abc import Iterable, Mapping

from inrc2._support.xlsx.areas import place_of
from inrc2._support.xlsx.elements import Element, tag
from inrc2._support.xlsx.package import Package
from inrc2._support.xlsx.tables import FormattedTable

_NAME = r"(?:'.|[^\[\]'])*"  # An apostrophe escapes the character after it.
_COLUMN = re.compile(rf"\[(@?)({_NAME})\]")
# The table's name, if any, and its brackets. Those of another file, as in [1]Sheet1!A1, are not.
_REFERENCE = re.compile(rf"([\w.\\]*)(\[(?:'.|[^\[\]']|\[{_NAME}\])*\])(?![\w!])")
# In cells, names, drop-down lists, highlights and tables, in any version's namespace.
_HOLDERS = (
    "f",
    "definedName",
    "formula",
    "formula1",
    "formula2",
    "calculatedColumnFormula",
    "totalsRowFormula",
)


def rename_columns(
    table: FormattedTable, renamed: Mapping[str, str], package: Package, parts: Iterable[str]
) -> None:
    """In every formula of those parts. `renamed` has the new names by the old, in lower case."""

    def follow_column(match: re.Match[str]) -> str:
        new = renamed.get(re.sub("'(.)", r"\1", match[2]).lower())
        return match[0] if new is None else f"[{match[1]}{_escaped(new)}]"

    def follow(formula: str, is_inside: bool) -> str:
        def follow_reference(match: re.Match[str]) -> str:
            is_meant = match[1].lower() == table.name.lower() if match[1] else is_inside
            return match[1] + _COLUMN.sub(follow_column, match[2]) if is_meant else match[0]

        return _REFERENCE.sub(follow_reference, formula)

    for part in parts:
        for element in package.read(part).iter(*(f"{{*}}{holder}" for holder in _HOLDERS)):
            formula = element.text or ""
            if "[" in formula:
                followed = follow(formula, _is_inside(table, part, element))
                if followed != formula:
                    package.edit(part)
                    element.text = followed


def _is_inside(table: FormattedTable, part: str, formula: Element) -> bool:
    """There, a reference need not name the table."""
    cell = formula.getparent()
    if part == table.sheet.part and cell is not None and cell.tag == tag("c"):
        return table.area.holds(*place_of(cell.get("r", "")))
    return part == table.part


def _escaped(name: str) -> str:
    return re.sub(r"[\[\]#'@]", r"'\g<0>", name)
