import pytest

from inrc2 import InputError, Range, Request, read_history, read_instance, read_scenario, write
from inrc2.official.formats import read_any
from inrc2.official.formats.io import render
from tests.fuzzing import Fuzzer
from tests.helpers import ward

INSTANCE = ward(
    nurses=("Ann", "Bea"),
    total=Range(3, 44),
    past=("N", 1, 2, 0),
    demand={(0, "E", "K"): (1, 7)},
    requests=[Request("Bea", 2)],
)
PARTS = {"sce": INSTANCE.scenario, "his": INSTANCE.history, "week": INSTANCE.weeks[0]}


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("sce.txt", "NURSES = 2", "NURSES = 3", "says 3, but 2 rows follow"),
        ("sce.txt", "NURSES = 2", "NURSE = 2", "did you mean 'NURSES = COUNT'"),
        ("sce.txt", "Bea C 1 K", "Bea C 2 K", "count says 2"),
        ("sce.txt", "Bea C 1 K", "Ann C 1 K", "'Ann' is listed twice"),
        ("sce.txt", "Bea C 1 K", "Bea C 1 k", "unknown skill 'k'; did you mean 'K'"),
        ("sce.txt", "(3,44)", "(45,44)", "minimum 45 is above the maximum 44"),
        ("sce.txt", "(3,44)", "(3 44)", "is like 'FullTime"),
        ("sce.txt", "N 1 E", "N 1 Q", "unknown shift 'Q'"),
        ("sce.json", ": 44", ": -44", "is -44"),
        ("sce.json", ": 44", ": 4.5", "no whole number"),
        ("sce.json", ": 44", ": 1" + "0" * 25, "far too large"),
        ("sce.json", '"numberOfWeeks": 1', '"numberOfWeeks": 1, "id": "x"', "given twice"),
        ("sce.xml", "<Maximum>44", "<Maximum>many", "no whole number"),
        ("sce.xml", "<Scenario ", '<!DOCTYPE a [<!ENTITY e "x">]><Scenario ', "never expanded"),
        ("sce.xml", "<Skill>X", "<Skill>&e;", "undefined entity"),
        ("his.txt", "0 w", "0 other", "belongs to scenario 'other'"),
        ("his.txt", "0 w", "1 w", "past the horizon"),
        ("his.txt", "Bea 0 0 N 1 2 0", "Bea 0 0 N 3 2 0", "contradicts"),
        ("his.json", '"Bea"', '"Bee"', "did you mean 'Bea'"),
        ("week.txt", "(1,7)", "(8,7)", "minimum 8 is above the optimal 7"),
        ("week.txt", "Wed", "Wedn", "did you mean 'Wed'"),
        ("week.txt", "N X ", "N K ", "listed twice"),
        ("week.xml", ">Bea<", ">Cy<", "unknown nurse 'Cy'"),
    ],
)
def test_the_message_names_file_line_and_cause(tmp_path, file, old, new, message):
    paths = [tmp_path / f"{name}.{file.split('.')[1]}" for name in PARTS]
    for part, path in zip(PARTS.values(), paths, strict=True):
        write(part, path)
    text = (tmp_path / file).read_text()
    (tmp_path / file).write_text(text.replace(old, new, 1))
    with pytest.raises(InputError, match=message) as caught:
        read_instance(*paths[:2], paths[2:])
    line = text[: text.index(old)].count("\n") + 1
    assert str(caught.value).startswith(f"{tmp_path / file}:{line}: ")


@pytest.mark.parametrize("extension", [".txt", ".json", ".xml"])
@pytest.mark.parametrize("kind", PARTS)
def test_a_file_cut_at_any_line_is_refused(tmp_path, kind, extension):
    path = tmp_path / f"file{extension}"
    lines = render(PARTS[kind], path).splitlines(keepends=True)
    for kept in range(len(lines)):
        path.write_text("".join(lines[:kept]))
        with pytest.raises(InputError) as caught:
            read_any(path, INSTANCE.scenario)
        assert caught.value.line


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.json", "[" * 30 + "]" * 30, "nested deeper"),
        ("a.xml", "<a>" * 30 + "</a>" * 30, "nested deeper"),
        ("a.txt", " " * (16 * 2**20 + 1), "larger than the limit"),
        ("a.txt", '{"id": 1}', "belongs in a .json file"),
        ("a.txt", "PK\x03\x04", "binary"),
        ("a.csv", "x", "needs the extension"),
    ],
    ids=range(6),
)
def test_what_is_no_input_at_all(tmp_path, name, content, message):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=message):
        read_scenario(tmp_path / name)


@pytest.mark.parametrize("name", ["Ольга".encode("cp1251"), "Zoë".encode() + b"\xe9"])
def test_an_unknown_code_page_is_not_guessed(tmp_path, name):
    path = tmp_path / "sce.txt"
    path.write_bytes(render(INSTANCE.scenario, path).encode().replace(b"Bea", name))
    with pytest.raises(InputError, match="save it as UTF-8"):
        read_scenario(path)


def test_swapped_arguments(tmp_path):
    write(INSTANCE.scenario, tmp_path / "sce.txt")
    with pytest.raises(InputError, match="holds a scenario, where a history belongs"):
        read_history(tmp_path / "sce.txt")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::inrc2.errors.InputWarning")
def test_damaged_files_end_in_a_result_or_our_error(tmp_path):
    accepted = list(map(Fuzzer(tmp_path).run, range(1500)))
    assert 0 < sum(accepted) < len(accepted) / 2
