"""The sheets that set a ward up, and its rules in sentences, as JSON for the page."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from inrc2._support.xlsx.areas import Place, place_of
from inrc2._support.xlsx.book import Workbook
from inrc2._support.xlsx.sheet import Sheet
from inrc2.official.model import DAY_NAMES
from inrc2.planner.model import MUST, WardModel
from inrc2.planner.named_rules import CHANGED_CELL, NAMED_RULES
from inrc2.planner.statements import statements_of
from inrc2.report.rule_list import who_and_when
from inrc2.workbench.grid import Json
from inrc2.workbench.revision import Revision
from inrc2.workbook.editing import names, settings, tables
from inrc2.workbook.editing.text import text_of
from inrc2.workbook.reading import cells
from inrc2.workbook.reading.contracts import TERM_COLUMNS
from inrc2.workbook.reading.period import PERIOD_LABELS, read_period
from inrc2.workbook.reading.tables import Mistake, Reader
from inrc2.workbook.reading.ward_file import open_workbook
from inrc2.workbook.versions import LATER_TERMS
from inrc2.workbook.writing.guidance import COUNT_WORDS, NOTES, OFFERS, PERIOD_NOTES
from inrc2.workbook.writing.template import TEMPLATE_COLUMNS

SHEETS = ("Period", *TEMPLATE_COLUMNS)
_HOUSE_RULES = "Limits", "Sequences", "Together"
_PAST_DAYS = 7  # That Fixed offers at least.
_ADDRESS = re.compile(r"(.+?)(?:!([A-Z]+[0-9]+)(?: \(.*\))?)?")


def mistakes_by_sheet(mistakes: Sequence[Mistake]) -> dict[str, list[tuple[Place | None, str]]]:
    ours = {cells.key(title): title for title in SHEETS}
    by_sheet = defaultdict(list)
    for where, cause in mistakes:
        match = _ADDRESS.fullmatch(where)
        assert match
        place = place_of(match[2]) if match[2] else None
        by_sheet[ours.get(cells.key(match[1]), "Period")].append((place, cause))
    return by_sheet


def sheet_of(revision: Revision, title: str) -> Json:
    book = open_workbook(revision.path, revision.content)
    mistakes = mistakes_by_sheet(revision.mistakes).get(title, [])
    at_cells: dict[Place | None, str] = dict(mistakes)
    if title == "Period":
        fields = _period(book, at_cells)
    elif title == "Rules":
        fields = _rules(book, revision, at_cells)
    else:
        fields = _table(book, title, at_cells)
    # Those that a cell has shown are gone from `at_cells`.
    elsewhere = [cause for place, cause in mistakes if place in at_cells]
    return {"title": title, "mistakes": elsewhere, **fields}


def _cell(sheet: Sheet | None, place: Place | None, mistakes: dict[Place | None, str]) -> Json:
    cell = sheet.get(*place) if sheet and place else None
    shown: Json = {"text": text_of(cell.value) if cell else ""}
    if cell and cell.formula is not None:
        shown["isFormula"] = True
    if place and place in mistakes:
        shown["mistake"] = mistakes.pop(place)
    return shown


def _period(book: Workbook, mistakes: dict[Place | None, str]) -> Json:
    sheet = Reader(book).sheet("Period")
    places = settings.period_places(sheet) if sheet else {}
    hints = {"First day": "Such as 2027-03-01.", "Last day": "Such as 2027-03-31.", **PERIOD_NOTES}
    return {
        "fields": [
            {
                "label": label,
                "hint": hints.get(label, ""),
                **_cell(sheet, places.get(label), mistakes),
            }
            for label in PERIOD_LABELS
        ]
    }


def _table(book: Workbook, title: str, mistakes: dict[Place | None, str]) -> Json:
    table = tables.find_table(book, title)
    places = table.columns if table else {}
    columns: list[str | date] = list(dict.fromkeys([*TEMPLATE_COLUMNS[title], *places]))
    if title == "Fixed":
        first = read_period(Reader(book)).first
        past = {first - timedelta(back) for back in range(1, _PAST_DAYS + 1)}
        columns = ["Name", *sorted(past.union(when for when in places if isinstance(when, date)))]
    rows = []
    for line in table.lines if table else ():
        own = [(line.number, places[column]) if column in places else None for column in columns]
        rows.append(
            {"number": line.number, "cells": [_cell(line.sheet, at, mistakes) for at in own]}
        )
    lists = _lists(book)
    return {
        "columns": [_column(title, column, lists) for column in columns],
        "rows": rows,
        "moreColumns": [column for column in _more_columns(title, lists) if column not in columns],
    }


def _column(title: str, column: str | date, lists: dict[str, list[str]]) -> Json:
    if isinstance(column, date):
        label = f"{DAY_NAMES[column.weekday()][:3]} {column.day}/{column.month}"
        return {
            "key": column,
            "label": label,
            "hint": "",
            "offers": lists["PinNames"],
        }
    source = OFFERS.get((title, column), "")
    offers = lists.get(source) or list(filter(None, source.strip('"').split(",")))
    hint = NOTES.get(title, {}).get(column, "")
    return {
        "key": column,
        "label": column,
        "hint": hint,
        "offers": [] if source in lists and not lists[source] else offers,
    }


def _lists(book: Workbook) -> dict[str, list[str]]:
    """What the workbook's own drop-down lists of these names hold."""

    def listed(title: str, column: str) -> list[str]:
        table = tables.find_table(book, title)
        return list(dict.fromkeys(names.names_in(table, column))) if table else []

    shifts = listed("Shifts", "Shift")
    pins = [*shifts, "Off", *listed("Days off", "Day off"), "Leave", "Sick"]
    return {
        "ShiftNames": shifts,
        "StaffNames": listed("Staff", "Name"),
        "ContractNames": listed("Contracts", "Contract"),
        "PinNames": pins,
        "WishNames": [*pins, *(f"Not {shift}" for shift in shifts)],
        "WhatNames": [*shifts, "Work", "Free", "Off", "Leave"],
        "CountNames": [*COUNT_WORDS, *shifts],
    }


def _more_columns(title: str, lists: dict[str, list[str]]) -> list[str]:
    if title == "Shifts":
        return ["Night"]
    if title not in ("Staff", "Contracts"):
        return []
    return [*TERM_COLUMNS, *LATER_TERMS, *(f"Max {shift}" for shift in lists["ShiftNames"])]


def _rules(book: Workbook, revision: Revision, mistakes: dict[Place | None, str]) -> Json:
    """Each with what it says in this period. While the ward has mistakes, that is not known."""
    sentences: Json = _sentences(revision.scored.ward) if revision.scored else {}
    rules: list[Json] = []
    for title in _HOUSE_RULES:
        table = tables.find_table(book, title)
        for line in table.lines if table else ():
            name = line.get("Name", cells.text) or f"{line.sheet.title.strip()} row {line.number}"
            place = (line.number, line.columns["Weight"]) if "Weight" in line.columns else None
            weight = _cell(line.sheet, place, {})
            rule = {"name": name, "meaning": "", "sheet": title, "row": line.number}
            rules.append({**rule, **weight, "text": weight["text"] or "Must"})
    table, rows = tables.find_table(book, "Rules"), settings.weight_rows(book)
    for name, named in NAMED_RULES.items():
        row = rows.get(name.casefold())
        place = (row, table.columns["Weight"]) if table and row else None
        weight = _cell(table.sheet if table else None, place, mistakes)
        usual = "Must" if named.default == MUST else f"{named.default:g}"
        rules.append(
            {"name": name, "meaning": named.meaning, **weight, "text": weight["text"] or usual}
        )
    for rule in rules:
        rule["sentences"] = sentences.get(str(rule["name"]), [])
        is_always_shown = rule["name"] == CHANGED_CELL or rule["text"] == "0" or "mistake" in rule
        rule["isInUse"] = bool(rule["sentences"] or is_always_shown or "sheet" in rule)
    return {"rules": rules}


def _sentences(ward: WardModel) -> dict[str, list[str]]:
    by_rule = defaultdict(list)
    for statement in statements_of(ward):
        by_rule[statement.rule].append(f"{statement.sentence} {who_and_when(ward, statement)}")
    return by_rule
