"""A planner's steps on a file, and its parts."""

import posixpath
import re
import shutil
import subprocess
import zipfile

import pytest
from lxml import etree

import inrc2
from tests.planner.common import LITTLE, march

needs_office = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def check_package(path):
    found = parts(path)
    types = etree.fromstring(found["[Content_Types].xml"])
    named = {entry.get("PartName")[1:] for entry in types if entry.get("PartName")}
    assert named <= found.keys()
    endings = {entry.get("Extension") for entry in types}
    for name, content in found.items():
        assert name in named or name.rpartition(".")[2] in endings, name
        folder, file = posixpath.split(name)
        links = etree.fromstring(
            found.get(posixpath.join(folder, "_rels", f"{file}.rels"), b"<a/>")
        )
        used = {link_id.decode() for link_id in re.findall(rb'r:(?:id|embed)="([^"]+)"', content)}
        assert used <= {link.get("Id") for link in links}, name
        for link in links:
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target")))[1:]
            assert link.get("TargetMode") or link.get("Target")[0] == "#" or target in found


def rewrite(path, part, change):
    """Changes one part's XML, as a text."""
    content = parts(path)
    content[part] = change(content.get(part, b"").decode()).encode()
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in content.items():
            archive.writestr(name, data)


def plan(path):
    inrc2.write_plan(inrc2.plan(inrc2.read_ward(path), **LITTLE | {"timeout": 2}), path, path)


def repair(path, day=2):
    ward, roster = inrc2.read_planned(path)
    name = next(name for name, row in roster.items() if row[day])
    when = march(day + 1 + (ward.first_day - march(1)).days)
    inrc2.write_plan(inrc2.repair(ward, roster, name, when, timeout=0.2), path, path)


def move_on(path):
    inrc2.write_next(path, path)


def through_office(paths, tmp_path):
    """Opens, calculates and saves each one. Returns the saved files."""
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "office"]
    subprocess.run(["soffice", profile, *convert, *paths], capture_output=True, check=True)
    return [tmp_path / "office" / path.name for path in paths]
