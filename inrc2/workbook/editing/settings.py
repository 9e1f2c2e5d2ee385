"""One cell of a sheet that sets the ward up, changed to what a person has typed."""

from datetime import date, timedelta

from inrc2._support.xlsx.areas import Place
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Sheet
from inrc2.workbook.editing import names, tables
from inrc2.workbook.editing.text import text_of, value_of
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.period import PERIOD_LABELS, read_period
from inrc2.workbook.reading.tables import Reader
from inrc2.workbook.reading.ward_file import SHORT_RULE_NAMES
from inrc2.workbook.writing.columns import HEADER, write


def put_cell(book: Workbook, title: str, row: int | None, column: str | date, text: str) -> int:
    """Without a row, it begins a new one. Returns the row."""
    table = tables.table_to_edit(book, title)
    if isinstance(column, date):  # The past is read only if no day up to the eve lacks its column.
        for day in range((read_period(Reader(book)).first - column).days):
            tables.add_column(table, column + timedelta(day))
    if row is None:
        return tables.append_to(book, table, {column: value_of(text, column)})
    old = text_of(tables.values_in(table, row).get(column))
    taken = names.names_in(table, column) if isinstance(column, str) else []
    tables.put_values(book, table, row, {column: value_of(text, column)})
    if (new := cells.text(text)) and taken.count(old) == 1 and new not in taken:
        names.rename(book, title, str(column), old, new)
    return row


def remove_row(book: Workbook, title: str, row: int) -> None:
    table = tables.table_to_edit(book, title)
    name = text_of(tables.values_in(table, row).get("Name"))
    is_last_of_person = title == "Staff" and names.names_in(table, "Name").count(name) == 1
    tables.clear_row(table, row)
    if is_last_of_person:
        names.forget_person(book, name)


def period_places(sheet: Sheet) -> dict[str, Place]:
    """By label: where its value stands, or belongs."""
    labels = {cells.key(label): label for label in PERIOD_LABELS}
    places: dict[str, Place] = {}
    for cell in sheet.shown():
        label = labels.get(cells.key(cell.value))
        # A label may be merged over several cells. A value may be spelled like a label.
        if label and (cell.merged_from or (cell.row, cell.column) not in places.values()):
            places[label] = cell.row, cell.column + 1
    return places


def put_period(book: Workbook, label: str, text: str) -> None:
    sheet = Reader(book).sheet("Period") or book.add_sheet("Period")
    if not (place := period_places(sheet).get(label)):
        row = max((cell.row for cell in sheet.shown()), default=0) + 1
        sheet.put(row, 1, label, HEADER)
        place = row, 2
    write(sheet, *place, value_of(text, label))


def weight_rows(book: Workbook) -> dict[str, int]:
    """By the name of one of our rules, in lower case: its row on the sheet Rules."""
    table = tables.find_table(book, "Rules")
    short = {word.casefold(): name.casefold() for word, name in SHORT_RULE_NAMES.items()}
    rows = {}
    for line in table.lines if table else ():
        if "Rule" in line.filled:
            word = cells.text(line.filled["Rule"].value).casefold()
            rows[short.get(word, word)] = line.number
    return rows


def put_weight(book: Workbook, rule: str, text: str) -> None:
    if row := weight_rows(book).get(rule.casefold()):
        put_cell(book, "Rules", row, "Weight", text)
    else:
        tables.add_row(book, "Rules", {"Rule": rule, "Weight": value_of(text, "Weight")})
