import random
from itertools import permutations

import orjson
import pytest

from inrc2 import InputError
from inrc2._support.spreadsheet import read_rows
from inrc2.companions.common import ImpossibleError
from inrc2.companions.rooms import Campus, Class, Room, allocate, read_campus
from tests.helpers import cli


@pytest.mark.parametrize("seed", range(30))
def test_exact_agrees_with_brute_force(seed):
    rng = random.Random(seed)
    classes = [Class(f"c{i}", rng.randint(1, 16), rng.choice("ab")) for i in range(4)]
    rooms = [Room(f"r{i}", rng.randint(3, 20), rng.choice("ab")) for i in range(5)]
    campus = Campus(classes, rooms, {a: {b: rng.randint(0, 9) for b in "ab"} for a in "ab"})
    plans = [list(zip(classes, chosen, strict=True)) for chosen in permutations(rooms, 4)]
    values = [
        (
            sum(r.seats < c.students + 3 for c, r in plan),
            sum(c.students * campus.metres[c.home][r.building] for c, r in plan),
        )
        for plan in plans
        if all(r.seats >= c.students for c, r in plan)
    ]
    if not values:
        with pytest.raises(ImpossibleError):
            allocate(campus, 3)
    else:
        figures = allocate(campus, 3).figures
        assert (figures["classes_without_reserve"], figures["distance"]) == min(values)


@pytest.mark.parametrize(("reserve", "optimum"), [(0, 22676), (5, 34158)])
def test_the_papers_monday(official, reserve, optimum):
    campus = read_campus(
        *(official("rooms") / f"{n}.csv" for n in ("monday-classes", "rooms", "distances"))
    )
    assert allocate(campus, reserve).figures["distance"] == optimum
    annealed = allocate(campus, reserve, "anneal").figures
    assert optimum <= annealed["distance"] <= 1.01 * optimum
    assert annealed["classes_without_reserve"] == 0


def test_files_as_a_spreadsheet_saves_them(tmp_path):
    texts = {
        "classes": "Turmas;;;\r\n;;;\r\nCLASS;Students;Home building;Day\r\n"
        "=Cálculo;10;A;Mon\r\n;;;\r\nFísica;10;A;Tue\r\n",
        "rooms": "sep=;\nBuilding;Room;Capacity\nB;near;10\nA;tiny;9\n",
        "distances": "BUILDING;a;b\nA;0;12,5\nB;12,5;0\n",
    }
    flags = []
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.encode("cp1252"))
        flags += [f"--{name}", tmp_path / name]
    result = orjson.loads(
        cli("models", "rooms", *flags, "--json", "--out", tmp_path / "plan.csv").stdout
    )
    assert result["distance"] == 250
    assert "Mon,'=Cálculo,near" in (tmp_path / "plan.csv").read_text("utf-8-sig")
    (tmp_path / "rooms").write_text("room,capacity,building\ntiny,9,A\n")
    assert (
        "on Mon, class =Cálculo has 10 students" in cli("models", "rooms", *flags, expect=1).stdout
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,5", 1.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1 234", 1234), ("0,125", 0.125)],
)
def test_numbers(tmp_path, text, value):
    (tmp_path / "t.csv").write_text(f"a;b\nx;{text}\n")
    assert read_rows(tmp_path / "t.csv", ["a", "b"])[0].number("b") == value


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("room,capacity\nx,1.234", ":2: capacity '1.234' may have"),
        ("room,capacity\nx,1,5", ":2: has more cells"),
        ("room,capacity\nx,-1", ":2: capacity is '-1'"),
        ("room,capacity\nx", ":2: capacity is empty"),
        ("Title\nroom,capasity\nx,1", ":2: the column 'capasity' should be called 'capacity'"),
        ("room,capacity\n", ":1: has no rows"),
    ],
)
def test_broken_tables(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_rows(tmp_path / "t.csv", ["room", "capacity"])[0].count("capacity")
