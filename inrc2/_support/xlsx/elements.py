"""The XML of a workbook's parts."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element  # noqa: SLF001 (lxml's only name for the type)

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
LINK_ID = f"{{{LINKS}}}id"

_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_LOOKS_ESCAPED = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def tag(name: str) -> str:
    return f"{{{MAIN}}}{name}"


def parse(data: bytes) -> Element:
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False, remove_comments=True))


def serialize(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def fragment(xml: str) -> Element:
    """An element in the main namespace. The text must hold nothing that a user wrote."""
    return parse(f'<outer xmlns="{MAIN}" xmlns:r="{LINKS}">{xml}</outer>'.encode())[0]


def document(name: str, content: str = "") -> Element:
    return parse(f'<{name} xmlns="{MAIN}" xmlns:r="{LINKS}">{content}</{name}>'.encode())


def append(parent: Element, kind: str, /, **attributes: object) -> Element:
    texts = {key: str(value) for key, value in attributes.items()}
    return etree.SubElement(parent, tag(kind), texts)


def insert(parent: Element, name: str, order: Sequence[str]) -> Element:
    """A new child, where the schema's `order` wants it. Excel refuses any other place."""
    earlier = {tag(earlier) for earlier in order[: order.index(name) + 1]}
    place = max((n + 1 for n, element in enumerate(parent) if element.tag in earlier), default=0)
    element = append(parent, name)
    parent.insert(place, element)
    return element


def child(parent: Element, name: str, order: Sequence[str]) -> Element:
    """It is made if it is missing."""
    element = parent.find(tag(name))
    return insert(parent, name, order) if element is None else element


def items(parent: Element, group: str) -> list[Element]:
    return parent.findall(f"{tag(group)}/*")


def remove(element: Element | None) -> None:
    if element is not None and (parent := element.getparent()) is not None:
        parent.remove(element)


def recount(group: Element) -> None:
    """The schema allows no empty group."""
    group.set("count", str(len(group)))
    if not len(group):
        remove(group)


def is_on(element: Element | None, attribute: str) -> bool:
    return element is not None and element.get(attribute) in ("1", "true")


def is_off(element: Element | None, attribute: str) -> bool:
    """For an attribute that is on by default."""
    return element is not None and element.get(attribute) in ("0", "false")


def unescaped(text: str) -> str:
    """An escape is one UTF-16 unit, so a rare character takes two: a surrogate pair."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def escaped(text: str) -> str:
    return _LOOKS_ESCAPED.sub("_x005F_", _NOT_IN_XML.sub(" ", text))


def text_of(holder: Element) -> str:
    """Plain or rich text, without any phonetic guide."""
    if len(holder) == 1 and holder[0].tag == tag("t"):
        return unescaped(holder[0].text or "")
    pieces = [*holder.findall(tag("t")), *holder.findall(f"{tag('r')}/{tag('t')}")]
    return unescaped("".join(piece.text or "" for piece in pieces))


def append_text(holder: Element, text: str) -> None:
    piece = etree.SubElement(holder, tag("t"))
    piece.text = escaped(text)
    if text != text.strip() or "\n" in text:
        piece.set(_SPACE, "preserve")
