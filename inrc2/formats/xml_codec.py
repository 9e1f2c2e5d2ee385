"""The official XML form: the JSON form with capitals, named list items and nested ranges."""

import re
from dataclasses import dataclass, field
from html import escape
from typing import Any
from xml.parsers import expat

from inrc2.errors import InputError
from inrc2.formats.documents import kind_of
from inrc2.formats.tree import Node, plain_spaces
from inrc2.model import limits

_ROOTS = {"scenario": "Scenario", "history": "History", "week": "WeekData", "solution": "Solution"}
# JSON key: the tag of the list, and of its items.
_LISTS = {
    "skills": ("Skills", "Skill"),
    "shiftTypes": ("ShiftTypes", "ShiftType"),
    "forbiddenShiftTypeSuccessions": ("ForbiddenShiftTypeSuccessions", "ShiftTypeSuccession"),
    "succeedingShiftTypes": ("SucceedingShiftTypes", "ShiftType"),
    "contracts": ("Contracts", "Contract"),
    "nurses": ("Nurses", "Nurse"),
    "nurseHistory": ("NursesHistory", "NurseHistory"),
    "requirements": ("Requirements", "Requirement"),
    "shiftOffRequests": ("ShiftOffRequests", "ShiftOffRequest"),
    "assignments": ("Assignments", "Assignment"),
}
# What follows "minimum" and "maximum" in a pair of JSON keys: the tag around the pair.
_RANGES = {
    "NumberOfConsecutiveAssignments": "NumberOfConsecutiveAssignments",
    "NumberOfAssignments": "NumberOfAssignments",
    "NumberOfConsecutiveWorkingDays": "ConsecutiveWorkingDays",
    "NumberOfConsecutiveDaysOff": "ConsecutiveDaysOff",
}
_LIST_KEYS = {tag.lower(): key for key, (tag, _) in _LISTS.items()}
_RANGE_KEYS = {tag.lower(): key for key, tag in _RANGES.items()}


@dataclass
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list["_Element"] = field(default_factory=list)


def parse(text: str) -> Node:
    parser = expat.ParserCreate("utf-8")
    stack = [_Element("", 1, {})]
    # An editor may leave blank lines before the declaration, which expat would refuse.
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    if "\xa0" in body:
        body = re.sub("<[^<>]*>", lambda tag: plain_spaces(tag[0]), body)

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.lower(), parser.CurrentLineNumber + skipped, attributes)
        if len(stack) > limits.NESTING:
            raise InputError(f"is nested deeper than {limits.NESTING} levels", line=element.line)
        stack[-1].children.append(element)
        stack.append(element)

    def refuse_doctype(*_: object) -> None:
        cause = "has a DOCTYPE, and entities are never expanded; remove it"
        raise InputError(cause, line=parser.CurrentLineNumber + skipped)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.CharacterDataHandler = lambda data: stack[-1].text.append(data)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(body.rstrip().encode(), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        hint = (
            "; is the file cut short?" if reason in ("no element found", "unclosed token") else ""
        )
        raise InputError(f"is not valid XML: {reason}{hint}", line=error.lineno + skipped) from None
    return _node(stack[0].children[0])


def _node(element: _Element) -> Node:
    text = "".join(element.text)
    is_list = element.tag in _LIST_KEYS
    if not element.children and not is_list:
        return Node(text, element.line)
    if text.strip():
        raise InputError(f"<{element.tag}> holds text outside its elements", line=element.line)
    if is_list:
        return Node([_node(child) for child in element.children], element.line)
    fields = [(key, Node(value, element.line)) for key, value in element.attributes.items()]
    for child in element.children:
        if child.children and child.tag in _RANGE_KEYS:
            fields += [(end.tag + _RANGE_KEYS[child.tag], _node(end)) for end in child.children]
        else:
            fields.append((_LIST_KEYS.get(child.tag, child.tag), _node(child)))
    return Node.record(fields, element.line)


def render(document: dict[str, Any]) -> str:
    lines = _lines(_ROOTS[kind_of(document)], document)
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""])


def _lines(tag: str, value: Any, item_tag: str = "") -> list[str]:
    attribute, inner = "", []
    if isinstance(value, list):
        inner = [line for item in value for line in _lines(item_tag, item)]
    elif isinstance(value, dict):
        for key, child in value.items():
            end, counted = key[:7], key[7:]
            if key == "id":
                attribute = f' Id="{escape(child)}"'
            elif key in _LISTS:
                inner += _lines(_LISTS[key][0], child, _LISTS[key][1])
            elif counted not in _RANGES:
                inner += _lines(key[0].upper() + key[1:], child)
            elif end == "minimum":
                pair = {"minimum": child, "maximum": value["maximum" + counted]}
                inner += _lines(_RANGES[counted], pair)
    else:
        return [f"<{tag}>{escape(str(value), quote=False)}</{tag}>"]
    if not inner:
        return [f"<{tag}{attribute}/>"]
    return [f"<{tag}{attribute}>", *("  " + line for line in inner), f"</{tag}>"]
