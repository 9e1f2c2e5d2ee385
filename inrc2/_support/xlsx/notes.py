"""The notes on a sheet's cells. Each has its text in one part, and its box in a VML drawing."""

import re
from collections.abc import Collection, Mapping

from inrc2._support.xlsx import elements
from inrc2._support.xlsx.areas import Place, name_of, place_of
from inrc2._support.xlsx.elements import LINK_ID, Element, append, child, items, remove, tag
from inrc2._support.xlsx.package import SPREADSHEET_TYPE
from inrc2._support.xlsx.sheet import ORDER, Sheet

_AUTHOR = "inrc2"
_ORDER = ("authors", "commentList")
_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_SPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_BOX_TYPE = (
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_IDS_IN_A_BLOCK = 1024
# Excel's drawings need not be well-formed XML, so they are edited as text.
_SHAPE = re.compile(r"<(\w+):shape\s[^>]*(?<!/)>.*?</\1:shape>", re.DOTALL)
_NOTE_PLACE = re.compile(r"ObjectType=.Note.*?:Row>\s*(\d+).*?:Column>\s*(\d+)", re.DOTALL)


def read_notes(sheet: Sheet) -> dict[Place, str]:
    return {
        place_of(note.get("ref", "")): "".join(map(elements.text_of, note.findall(tag("text"))))
        for part in sheet.package.linked(sheet.part, "comments")
        for note in items(sheet.package.read(part), "commentList")
    }


def add_notes(sheet: Sheet, texts: Mapping[Place, str]) -> None:
    """A cell that has a note keeps that one."""
    taken = read_notes(sheet)
    texts = {place: text for place, text in texts.items() if place not in taken}
    if not texts:
        return
    root = _edit_texts(sheet)
    authors = child(root, "authors", _ORDER)
    if _AUTHOR not in [author.text for author in authors]:
        append(authors, "author").text = _AUTHOR
    author_id = [author.text for author in authors].index(_AUTHOR)
    listed = child(root, "commentList", _ORDER)
    for place, text in texts.items():
        note = append(listed, "comment", ref=name_of(*place), authorId=author_id)
        elements.append_text(append(note, "text"), text)
    _redraw(sheet, (), texts)


def move_notes(sheet: Sheet, moves: Mapping[Place, Place | None]) -> None:
    """With their formatting and any thread of replies. A move to None removes the note."""
    texts = read_notes(sheet)
    moves = {old: new for old, new in moves.items() if old != new}
    if not moves:
        return
    notes = items(_edit_texts(sheet), "commentList")
    for part in sheet.package.linked(sheet.part, "threadedComment"):
        notes += sheet.package.edit(part).findall("{*}threadedComment")
    for note in notes:
        old = place_of(note.get("ref", ""))
        if new := moves.get(old):
            note.set("ref", name_of(*new))
        elif old in moves:
            remove(note)
    _redraw(sheet, moves, {new: texts[old] for old, new in moves.items() if new})


def _edit_texts(sheet: Sheet) -> Element:
    package = sheet.package
    if not package.linked(sheet.part, "comments"):
        empty = elements.serialize(elements.document("comments"))
        media_type = f"{SPREADSHEET_TYPE}.comments+xml"
        package.add(sheet.part, "comments", "xl/comments{}.xml", media_type, empty)
    return package.edit(package.linked(sheet.part, "comments")[0])


def _drawing(sheet: Sheet) -> str:
    """Not that of the page's header, which is of the same kind."""
    package = sheet.package
    pointer = child(sheet.edit(), "legacyDrawing", ORDER)
    for link in package.links(sheet.part):
        if link.id == pointer.get(LINK_ID):
            return link.part
    link = package.add(
        sheet.part,
        "vmlDrawing",
        "xl/drawings/vmlDrawing{}.vml",
        _DRAWING_TYPE,
        f"<xml {_SPACES}></xml>".encode(),
    )
    pointer.set(LINK_ID, link.id)
    return link.part


def _redraw(sheet: Sheet, gone: Collection[Place], new: Mapping[Place, str]) -> None:
    def kept(shape: re.Match[str]) -> str:
        match = _NOTE_PLACE.search(shape[0])
        return "" if match and (int(match[1]) + 1, int(match[2]) + 1) in gone else shape[0]

    part = _drawing(sheet)
    parts = sheet.package.parts
    # Latin-1 carries any bytes through.
    drawing = _SHAPE.sub(kept, parts[part].decode("latin-1"))
    parts[part] = drawing.encode("latin-1")
    drawings = b"".join(data for name, data in parts.items() if name.endswith(".vml"))
    last_id = max(map(int, re.findall(rb"_x0000_s(\d+)", drawings)), default=0)
    first_id = (last_id // _IDS_IN_A_BLOCK + 1) * _IDS_IN_A_BLOCK + 1
    added = [] if 'id="_x0000_t202"' in drawing else [_BOX_TYPE]
    if ":idmap" not in drawing:
        block = f'<o:idmap v:ext="edit" data="{first_id // _IDS_IN_A_BLOCK}"/>'
        added.insert(0, f'<o:shapelayout v:ext="edit">{block}</o:shapelayout>')
    added += [_box(number, *note) for number, note in enumerate(new.items(), first_id)]
    for declaration in _SPACES.split():
        if declaration.split("=")[0] + "=" not in drawing:
            drawing = drawing.replace("<xml", f"<xml {declaration}", 1)
    body = drawing.rpartition("</xml>")[0] or drawing.rstrip().removesuffix("/>") + ">"
    parts[part] = f"{body}{''.join(added)}</xml>".encode("latin-1")


def _box(number: int, place: Place, text: str) -> str:
    row, column = place
    height = 50 + 22 * (len(text) // 40 + text.count("\n"))
    return (
        f'<v:shape id="_x0000_s{number}" type="#_x0000_t202" fillcolor="#ffffe1" style="position:'
        f'absolute;margin-left:60pt;margin-top:2pt;width:320px;height:{height}px;visibility:hidden">'
        '<v:fill color2="#ffffe1"/><v:textbox/><x:ClientData ObjectType="Note"><x:MoveWithCells/>'
        f"<x:SizeWithCells/><x:AutoFill>False</x:AutoFill><x:Row>{row - 1}</x:Row>"
        f"<x:Column>{column - 1}</x:Column></x:ClientData></v:shape>"
    )
