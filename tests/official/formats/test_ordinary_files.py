import re
import unicodedata

import pytest

from inrc2 import Assignment, InputError, Roster, read_history, read_roster, write
from inrc2.official.formats import read_any
from inrc2.official.formats.io import render
from inrc2.official.generator import generate
from tests.helpers import random_instance, rosters_of, ward

EXTENSIONS = [".txt", ".json", ".xml"]
INSTANCE = ward(nurses=("A", "Zoë"), past=("N", 1, 2, 0))
GENERATED, ROSTERS = generate(8, weeks=1, seed=2)
PARTS = [INSTANCE.scenario, INSTANCE.history, GENERATED.weeks[0], ROSTERS[0]]
KEYWORDS = r"\b([A-Z_]{5,}|Any|None|(Mon|Tue|Tues|Wed|Wednes|Thu|Thurs|Fri|Sat|Satur|Sun)(day)?)\b"
VARIANTS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "spaced pairs": lambda text: re.sub(r"\((\d+),(\d+)\)", r"( \1 , \2 )", text).encode(),
    "lower case": lambda text: re.sub(KEYWORDS, lambda m: m[0].lower(), text).encode(),
    "upper case": lambda text: re.sub(KEYWORDS, lambda m: m[0].upper(), text).encode(),
    "full days": lambda text: re.sub(r"\bThu\b", "Thursday", text).encode(),
    "short days": lambda text: re.sub(r"\b(...)(s|nes|rs|ur)?day\b", r"\1", text).encode(),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("variant", VARIANTS)
def test_ordinary_variants_read_like_clean_files(tmp_path, extension, variant):
    path = tmp_path / f"file{extension.upper()}"
    for part in PARTS:
        path.write_bytes(VARIANTS[variant](render(part, path)))
        assert read_any(path) == part


@pytest.mark.parametrize("seed", range(10))
def test_formats_round_trip(tmp_path, seed):
    instance = random_instance(seed, shifts=1 + seed % 4, skills=1 + seed % 3)
    for part in (instance.scenario, instance.history, *instance.weeks, generate(seed=seed)[1][1]):
        converted = part
        for extension in (*EXTENSIONS, ".txt"):
            write(converted, tmp_path / f"file{extension}")
            converted = read_any(tmp_path / f"file{extension}")
            assert converted == part


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("name", ["<b>Zoë</b>", "@SUM+1", "看護師", 'O\'Neil&"Co"', "007", "a,b\\"])
def test_odd_names_survive(tmp_path, extension, name):
    write(scenario := ward(nurses=[name]).scenario, tmp_path / f"sce{extension}")
    assert read_any(tmp_path / f"sce{extension}") == scenario


@pytest.mark.parametrize("name", ["Mary Ann", "a=b", "(1,2)", "requirements"])
def test_text_refuses_names_that_it_cannot_hold(tmp_path, name):
    scenario = ward(nurses=[name]).scenario
    with pytest.raises(InputError, match="write JSON or XML"):
        write(scenario, tmp_path / "sce.txt")
    assert not (tmp_path / "sce.txt").exists()
    write(scenario, tmp_path / "sce.xml")
    assert read_any(tmp_path / "sce.xml") == scenario


def test_decomposed_accents_take_the_scenarios_spelling(tmp_path):
    path = tmp_path / "his.txt"
    path.write_bytes(unicodedata.normalize("NFD", render(INSTANCE.history, path)).encode())
    assert read_history(path, INSTANCE.scenario) == INSTANCE.history


def test_xml_may_declare_its_code_page(tmp_path):
    path, scenario = tmp_path / "sce.xml", ward(nurses=["Ольга"]).scenario
    path.write_bytes(render(scenario, path).replace("UTF-8", "windows-1251").encode("cp1251"))
    assert read_any(path) == scenario


def test_a_solvers_notes_after_the_assignments_are_ignored(tmp_path):
    path, roster = tmp_path / "sol.txt", rosters_of("EE-----")[0]
    path.write_text(render(roster, path) + "\nViol: 0\nCost: 120\n")
    assert read_roster(path) == roster


def test_an_assignment_is_never_taken_for_a_note(tmp_path):
    roster = Roster("w", 0, [Assignment("A", 0, "Shift:1", "K")])
    write(roster, tmp_path / "sol.txt")
    assert read_roster(tmp_path / "sol.txt") == roster


def test_solutions_use_the_short_days_that_the_simulator_needs():
    roster = rosters_of("---E---")[0]
    assert '"day": "Thu"' in render(roster, "sol.json")


def test_all_official_files_read(official):
    files = [f for form in ("text", "json", "xml") for f in official(form).glob("*/[SHW][c0D]-*")]
    assert len([read_any(file) for file in files]) > 300
