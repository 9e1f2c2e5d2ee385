"""Classrooms (Kripka et al.): one room for each class, at the least students × metres."""

import random
from dataclasses import dataclass
from math import inf
from pathlib import Path

import numpy as np

from inrc2._support.arrays import Floats, Ints
from inrc2._support.spreadsheet import CsvRow, column_key, read_rows, refuse_repeats
from inrc2.companions import common
from inrc2.companions.common import ImpossibleError, ModelResult, plain
from inrc2.errors import warn
from inrc2.official.model import DAY_NAMES


@dataclass(frozen=True)
class Class:
    name: str
    students: int
    home: str
    day: str = ""


@dataclass(frozen=True)
class Room:
    name: str
    seats: int
    building: str


@dataclass(frozen=True)
class Campus:
    classes: list[Class]
    rooms: list[Room]
    metres: dict[str, dict[str, float]]  # From a home building, to a room's.


def read_campus(classes: Path, rooms: Path, distances: Path) -> Campus:
    rows = read_rows(distances, ["building"], also=lambda rows: _columns(rows).values())
    refuse_repeats(rows, "building")
    columns = _columns(rows)
    metres = {
        row.name("building"): {to: row.number(title) for to, title in columns.items()}
        for row in rows
    }
    room_rows = read_rows(rooms, ["room", "capacity", "building"])
    refuse_repeats(room_rows, "room")
    class_rows = read_rows(classes, ["class", "students", "home_building"], ["day"])
    refuse_repeats(class_rows, "class", "day")
    by_day = any(row.get("day") for row in class_rows)
    days = _one_spelling(class_rows) if by_day else {"": ""}
    return Campus(
        [
            Class(
                row.name("class"),
                row.count("students"),
                row.name("home_building", metres),
                days[row.get("day")],
            )
            for row in class_rows
        ],
        [Room(r.name("room"), r.count("capacity"), r.name("building", metres)) for r in room_rows],
        metres,
    )


def _columns(rows: list[CsvRow]) -> dict[str, str]:
    """Each building's column in the table of distances."""
    titles = {column_key(title): title for title in rows[0].cells}
    buildings = [row.name("building") for row in rows]
    return {to: to if to in rows[0].cells else titles.get(column_key(to), to) for to in buildings}


def _one_spelling(rows: list[CsvRow]) -> dict[str, str]:
    """Mon, MONDAY and Mon. must not become three days, on each of which a room is free."""
    first: dict[str, str] = {}
    days = {}
    for row in rows:
        key = (text := row.name("day")).casefold().rstrip(".")
        stem = key.removesuffix("s") if len(key) > 3 else key
        named = [name for name in map(str.lower, DAY_NAMES) if name.startswith(stem)]
        key = named[0] if len(named) == 1 else key
        if key not in first:
            for other, spelled in first.items():
                short, long = sorted((key, other), key=len)
                if short.isalpha() and long.startswith(short):
                    cause = f"{text!r} and {spelled!r} are read as two days; spell one day one way"
                    warn(cause, row.path, row.line)
        days[text] = first.setdefault(key, text)
    return days


def example_campus(scale: int = 1, seed: int = 1) -> Campus:
    rng = random.Random(seed)
    places = {
        f"B{i + 1}": complex(rng.randrange(500), rng.randrange(500)) for i in range(6 * scale)
    }
    metres = {a: {b: float(round(abs(places[a] - places[b]))) for b in places} for a in places}
    sizes = (20, 25, 30, 40, 40, 55, 70)
    homes = list(places)[: 2 * scale]
    rooms = [
        Room(f"R{i + 1}", rng.choice(sizes), rng.choice(list(places))) for i in range(38 * scale)
    ]
    classes = [
        Class(f"C{i + 1}", round(room.seats * rng.uniform(0.35, 0.9)), rng.choice(homes))
        for i, room in enumerate(rng.sample(rooms, 28 * scale))
    ]
    return Campus(classes, rooms, metres)


def allocate(campus: Campus, reserve: int = 0, method: str = "exact", seed: int = 1) -> ModelResult:
    """As many classes as possible get the reserve of spare seats; distance comes second."""
    best: list[tuple[Class, Room]] = []
    allocated: list[tuple[Class, Room]] = []
    for day in dict.fromkeys(group.day for group in campus.classes):
        classes = [group for group in campus.classes if group.day == day]
        _check_possible(classes, campus.rooms)
        cost, longest_walk = _costs(campus, classes, reserve)
        exact = chosen = common.cheapest_matching(cost)
        if method == "anneal":
            start = _Swaps(cost, _largest_first(classes, campus.rooms))
            chosen = common.anneal(
                start, longest_walk + 1, (longest_walk + 1) / 5000, 10 * len(classes), seed
            )
        for pairs, rooms in ((best, exact), (allocated, chosen)):
            pairs += [
                (group, campus.rooms[room]) for group, room in zip(classes, rooms, strict=True)
            ]

    def walk(group: Class, room: Room) -> float:
        return plain(group.students * campus.metres[group.home][room.building])

    def totals(pairs: list[tuple[Class, Room]]) -> tuple[float, int]:
        tight = sum(room.seats - group.students < reserve for group, room in pairs)
        return plain(sum(walk(*pair) for pair in pairs)), tight

    (distance, tight), (optimum, fewest_tight) = totals(allocated), totals(best)
    figures = {"method": method, "distance": distance, "classes_without_reserve": tight}
    figures |= {"optimum": optimum, "gap_percent": common.gap(distance, optimum)}
    notes = []
    if tight != fewest_tight:
        notes.append(f"The optimum has {fewest_tight} classes without the reserve.")
    header = ["day", "class", "room", "building", "students", "capacity", "distance"]
    plan: list[list[object]] = [
        [c.day, c.name, room.name, room.building, c.students, room.seats, walk(c, room)]
        for c, room in allocated
    ]
    skip = 0 if campus.classes[0].day else 1
    return ModelResult(figures, header[skip:], [row[skip:] for row in plan], notes)


def _check_possible(classes: list[Class], rooms: list[Room]) -> None:
    common.check_size(len(classes), len(rooms))
    seats = sorted((room.seats for room in rooms), reverse=True)
    by_size = sorted(classes, key=lambda group: -group.students)
    for rank, group in enumerate(by_size):
        if rank >= len(seats):
            cause = f"there are {len(classes)} classes, but only {len(rooms)} rooms"
        elif group.students <= seats[rank]:
            continue
        elif rank == 0:
            cause = f"class {group.name} has {group.students} students; "
            cause += f"no room has over {seats[0]} seats"
        else:
            names = common.listed([large.name for large in by_size[: rank + 1]])
            cause = f"classes {names} each need {group.students} seats or more; "
            cause += f"rooms that large: {rank}"
        raise ImpossibleError(f"on {group.day}, {cause}" if group.day else cause)


def _costs(campus: Campus, classes: list[Class], reserve: int) -> tuple[Floats, float]:
    students = np.array([[group.students] for group in classes])
    spare = np.array([room.seats for room in campus.rooms]) - students
    walk = students * np.array(
        [[campus.metres[c.home][r.building] for r in campus.rooms] for c in classes]
    )
    penalty = walk.max(axis=1).sum() + 1
    return np.where(spare < 0, inf, walk + penalty * (spare < reserve)), float(walk.max())


def _largest_first(classes: list[Class], rooms: list[Room]) -> list[int]:
    rank = np.argsort(np.argsort([-group.students for group in classes], kind="stable"))
    return list(np.argsort([-room.seats for room in rooms], kind="stable")[rank].tolist())


class _Swaps:
    """A class moves to another room, and whoever is there takes its place."""

    def __init__(self, cost: Floats, room_of: list[int]) -> None:
        self._cost = cost.tolist()
        self._room_of = room_of
        self._class_in: dict[int, int | None] = {room: group for group, room in enumerate(room_of)}

    def propose(self, rng: random.Random) -> float:
        group, room = self._move = rng.randrange(len(self._cost)), rng.randrange(len(self._cost[0]))
        old = self._room_of[group]
        other = self._class_in.get(room)
        change: float = self._cost[group][room] - self._cost[group][old]
        if other is not None:
            change += self._cost[other][old] - self._cost[other][room]
        return change

    def accept(self) -> None:
        group, room = self._move
        old = self._room_of[group]
        other = self._class_in.get(room)
        if other is not None:
            self._room_of[other] = old
        self._room_of[group] = room
        self._class_in[old] = other
        self._class_in[room] = group

    def snapshot(self) -> Ints:
        return np.array(self._room_of)
