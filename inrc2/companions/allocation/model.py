"""A ward's data, from files or generated, and the score of a plan."""

import random
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from inrc2._support.arrays import Bools, Floats, Ints
from inrc2._support.spreadsheet import LARGEST, CsvRow, column_key, read_rows, refuse_repeats
from inrc2.companions.common import check_size

PREFERENCE_WEIGHT = 10
_LEAVE = re.compile(r"(on_|annual_|sick_)?(leave|holidays?|vacations?)|absent|absence")


@dataclass(frozen=True)
class Postings:
    """Tables are [person, post]. Staff on leave are not in it. A plan is each person's post."""

    staff: list[str]
    posts: list[tuple[str, str]]  # Sector and shift.
    minimum: Ints
    maximum: Ints
    preference: Floats
    available: Bools
    bonus: Floats  # For a specialist in their own sector.

    @cached_property
    def worth(self) -> Floats:
        return PREFERENCE_WEIGHT * self.preference + self.bonus

    @cached_property
    def midpoint(self) -> Floats:
        return (self.minimum + self.maximum) / 2

    def counts(self, plans: Ints) -> Ints:
        return np.asarray((plans[..., None] == np.arange(len(self.posts))).sum(axis=-2))

    def score(self, plans: Ints) -> Floats:
        worth = self.worth[np.arange(len(self.staff)), plans].sum(axis=-1)
        return np.asarray(worth - np.abs(self.counts(plans) - self.midpoint).sum(axis=-1))

    def allows(self, plans: Ints) -> Bools:
        counts = self.counts(plans)
        staffed = ((self.minimum <= counts) & (counts <= self.maximum)).all(axis=-1)
        return np.asarray(staffed & self.available[np.arange(len(self.staff)), plans].all(axis=-1))


def _leave_columns(rows: list[CsvRow]) -> list[str]:
    """Columns of yes and no that call leave by another name."""
    titles = {title for row in rows for title in row.cells if _LEAVE.fullmatch(column_key(title))}
    return sorted(title for title in titles if all(row.is_flag(title) for row in rows))


def read_postings(staff: Path, posts: Path, preferences: Path, specialist_bonus: float) -> Postings:
    post_rows = read_rows(posts, ["sector", "shift", "minimum", "maximum"])
    refuse_repeats(post_rows, "sector", "shift")
    post_index = {(row.name("sector"), row.name("shift")): i for i, row in enumerate(post_rows)}
    sectors, shifts = ({post[part] for post in post_index} for part in (0, 1))
    for row in post_rows:
        if (low := row.count("minimum")) > (high := row.count("maximum")):
            raise row.error(f"the minimum {low} is above the maximum {high}")

    staff_rows = read_rows(staff, ["name"], ["leave", "specialty"], also=_leave_columns)
    refuse_repeats(staff_rows, "name")
    check_size(len(staff_rows), len(post_rows))
    person_index = {row.name("name"): i for i, row in enumerate(staff_rows)}
    preference, bonus = np.zeros((2, len(staff_rows), len(post_rows)))
    for person, row in enumerate(staff_rows):
        if row.get("specialty"):
            specialty = row.name("specialty", sectors)
            bonus[person] = [
                specialist_bonus if sector == specialty else 0 for sector, _ in post_index
            ]

    available = np.ones(preference.shape, bool)
    wishes = read_rows(preferences, ["name", "sector", "shift", "preference"])
    refuse_repeats(wishes, "name", "sector", "shift")
    for row in wishes:
        if (post := (row.name("sector", sectors), row.name("shift", shifts))) not in post_index:
            raise row.error(f"{' '.join(post)!r} is not among the posts")
        cell = person_index[row.name("name", person_index)], post_index[post]
        if row.get("preference").lower() == "unavailable":
            available[cell] = False
        else:
            preference[cell] = row.number("preference", low=-LARGEST)

    leave = ["leave", *_leave_columns(staff_rows)]
    present = np.array([not any(list(map(row.flag, leave))) for row in staff_rows])
    return Postings(
        [name for name, person in person_index.items() if present[person]],
        list(post_index),
        np.array([row.count("minimum") for row in post_rows]),
        np.array([row.count("maximum") for row in post_rows]),
        preference[present],
        available[present],
        bonus[present],
    )


def example_postings(
    scenario: int, specialist_bonus: float = 0, scale: int = 1, seed: int = 1
) -> Postings:
    """The hospital's shape: 122 staff, 6 sectors, 4 shifts; every first choice possible."""
    rng = random.Random(seed)
    size = 122 * scale
    shifts = ("Morning", "Afternoon", "Odd nights", "Even nights")
    posts = [(f"Sector {i + 1}", shift) for i in range(6 * scale) for shift in shifts]
    first_choice = list(range(len(posts))) * 2
    first_choice += rng.choices(range(len(posts)), k=size - len(first_choice))
    rng.shuffle(first_choice)
    preference, bonus = np.zeros((2, size, len(posts)))
    available = np.ones(preference.shape, bool)
    for person, first in enumerate(first_choice):
        others = rng.sample([post for post in range(len(posts)) if post != first], 5)
        preference[person, [first, *others[:3]]] = 4, 3, 2, 1
        available[person, others[3:]] = False
        if rng.random() < 0.15:
            bonus[person] = [
                specialist_bonus if post[0] == posts[first][0] else 0 for post in posts
            ]
    counts = np.bincount(first_choice)
    slack = 0 if scenario == 1 else 2
    staff = [f"S{person + 1:03}" for person in range(size)]
    return Postings(staff, posts, counts - slack, counts + slack, preference, available, bonus)
