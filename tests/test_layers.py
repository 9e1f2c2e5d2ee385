"""Each package imports only from those below it, as docs/architecture.md draws them."""

import re
from collections import defaultdict
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MAY_IMPORT = {
    "_support": {"_core"},
    "official": set(),
    "horizon": {"_core"},
    "weekly": {"official", "horizon", "_core"},
    "planner": {"official", "horizon"},
    "companions": {"official"},
    "experiments": {"official", "weekly", "planner", "_core"},
    "report": {"official", "planner", "experiments"},
    "workbook": {"official", "planner", "report"},
    "api": {"official", "weekly", "planner", "report", "workbook"},
    "workbench": {"official", "planner", "report", "workbook", "api"},
    "cli": {
        "workbench",
        "official",
        "weekly",
        "planner",
        "companions",
        "experiments",
        "report",
        "workbook",
        "api",
    },
}


def imported_by(files):
    text = "\n".join(path.read_text(encoding="utf-8") for path in files)
    return set(re.findall(r"^\s*(?:from|import) inrc2\.(\w+)", text, re.MULTILINE))


def test_every_package_has_its_place():
    packages = {path.parent.name for path in ROOT.glob("inrc2/*/__init__.py")}
    assert packages == {*MAY_IMPORT, "_core"}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_a_package_imports_only_from_below(package):
    imported = imported_by((ROOT / "inrc2" / package).rglob("*.py"))
    assert imported - {package, "errors", "_support"} <= MAY_IMPORT[package]


def test_imports_stand_at_the_top_of_a_module():
    """So there is no circle. The entry point awaits Ctrl-C first, and systems differ in modules."""
    exempt = {"cli/__init__.py", "_support/late.py", "_support/system.py", "_support/processes.py"}
    for path in ROOT.glob("inrc2/**/*.py"):
        if path.relative_to(ROOT / "inrc2").as_posix() not in exempt:
            nested = re.findall(r"^ +(?:from [\w.]+ )?import \w", path.read_text("utf-8"), re.M)
            assert not nested, path


def test_no_two_types_share_a_name():
    """Classes, structs and aliases. The command line's aliases are options, and no types."""
    definition = r"^(?:(?:cdef )?(?:class|struct) (\w+)|([A-Z][a-z]\w*) = (?!TypeVar|Annotated))"
    homes = defaultdict(set)
    for path in (*ROOT.glob("inrc2/**/*.py"), *ROOT.glob("ext/*.p*")):
        for names in re.findall(definition, path.read_text("utf-8"), re.MULTILINE):
            homes["".join(names)].add(path.relative_to(ROOT).with_suffix("").as_posix())
    assert len(homes) > 200
    assert {name: paths for name, paths in homes.items() if len(paths) > 1} == {}
