"""The zip file of parts, with their types and the links between them."""

import io
import posixpath
import zipfile
from itertools import count
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from inrc2._support.xlsx.elements import LINKS, Element, parse, remove, serialize
from inrc2.errors import InputError

MOST_UNPACKED_BYTES = 256 * 2**20
SPREADSHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPES = "[Content_Types].xml"
_NO_TYPES = (
    f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="xml" '
    'ContentType="application/xml"/><Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/></Types>'
).encode()
_NO_LINKS = f'<Relationships xmlns="{_PACKAGE}/relationships"/>'.encode()


class Link(NamedTuple):
    id: str
    kind: str
    part: str


class Package:
    """A part that nobody asks to `edit` is written back byte for byte. Part "" is the package."""

    def __init__(self, data: bytes | None = None) -> None:
        self.parts = {_TYPES: _NO_TYPES} if data is None else _unpacked(data)
        self._trees: dict[str, Element] = {}
        self._edited: set[str] = set()

    def read(self, part: str) -> Element:
        if part not in self._trees:
            if b"<!DOCTYPE" in self.parts[part].replace(b"\0", b""):
                raise InputError("has a DOCTYPE, which no spreadsheet writes")
            self._trees[part] = parse(self.parts[part])
        return self._trees[part]

    def edit(self, part: str) -> Element:
        self._edited.add(part)
        return self.read(part)

    def links(self, source: str) -> list[Link]:
        """To parts that exist. A kind is the last word of the link's type, such as worksheet."""
        if _links_part(source) not in self.parts:
            return []
        names = {name.lower(): name for name in self.parts}
        links = []
        for link in self.read(_links_part(source)):
            target = posixpath.join("/", posixpath.dirname(source), link.get("Target", ""))
            target = posixpath.normpath(target).lstrip("/").lower()
            part = names.get(target) or names.get(unquote(target))
            if part and link.get("TargetMode") != "External":
                links.append(Link(link.get("Id", ""), link.get("Type", "").split("/")[-1], part))
        return links

    def linked(self, source: str, kind: str) -> list[str]:
        return [link.part for link in self.links(source) if link.kind == kind]

    def add(self, source: str, kind: str, pattern: str, media_type: str, content: bytes) -> Link:
        """A new part, linked from `source`. A free number takes the place of {} in `pattern`."""
        taken = {name.lower() for name in self.parts}
        names = (pattern.format(number or "") for number in count())
        part = next(name for name in names if name.lower() not in taken)
        self.parts[part] = content
        self.set_type(part, media_type)
        self.parts.setdefault(_links_part(source), _NO_LINKS)
        links = self.edit(_links_part(source))
        ids = {link.get("Id") for link in links}
        link_id = next(f"rId{number}" for number in count(1) if f"rId{number}" not in ids)
        target = posixpath.relpath(f"/{part}", f"/{posixpath.dirname(source)}")
        attributes = {"Id": link_id, "Type": f"{LINKS}/{kind}", "Target": target}
        etree.SubElement(links, f"{{{_PACKAGE}/relationships}}Relationship", attributes)
        return Link(link_id, kind, part)

    def drop(self, source: str, kind: str) -> None:
        """The parts of that kind, and those that they link to."""
        for link in self.links(source):
            if link.kind != kind:
                continue
            for element in list(self.edit(_links_part(source))):
                if element.get("Id") == link.id:
                    remove(element)
            for part in (link.part, *(further.part for further in self.links(link.part))):
                remove(self._override(part))
                self._edited.add(_TYPES)
                self.parts.pop(part, None)
                self.parts.pop(_links_part(part), None)

    def _override(self, part: str) -> Element | None:
        types = self.read(_TYPES)
        name = f"/{part}".lower()
        return next((entry for entry in types if entry.get("PartName", "").lower() == name), None)

    def set_type(self, part: str, media_type: str) -> None:
        old = self._override(part)
        if old is None or old.get("ContentType") != media_type:
            remove(old)
            attributes = {"PartName": f"/{part}", "ContentType": media_type}
            etree.SubElement(self.edit(_TYPES), f"{{{_PACKAGE}/content-types}}Override", attributes)

    def to_bytes(self) -> bytes:
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in self.parts.items():
                if name in self._edited:
                    content = serialize(self._trees[name])
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
        return packed.getvalue()


def _links_part(source: str) -> str:
    folder, name = posixpath.split(source)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _unpacked(data: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than the limit of {MOST_UNPACKED_BYTES >> 20} MB")
        return {part.filename: archive.read(part) for part in archive.infolist()}
