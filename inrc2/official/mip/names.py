"""Names that every solver's reader of MPS and LP files takes."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import product

from inrc2.official.model import DAYS, Assignment, Instance

DAY_OFF = "day.off"  # No shift gets this label, as a point in one is followed by a number.
_LONGEST = 20  # Three labels must fit into the 100 characters that CBC reads of a name.


def indexed(symbol: str, *indices: object) -> str:
    """Such as x(Nurse_1,Mon0,Early,Aide). LP files allow no square brackets."""
    return f"{symbol}({','.join(map(str, indices))})"


def plain(name: str) -> str:
    """Only ASCII letters, digits and underscores."""
    decomposed = unicodedata.normalize("NFKD", name)
    without_accents = "".join(sign for sign in decomposed if not unicodedata.combining(sign))
    return re.sub(r"[^A-Za-z0-9_]+", "_", without_accents)[:_LONGEST]


def _labels(names: Iterable[str]) -> dict[str, str]:
    """A name that has to change gets its position too, so that no two become the same."""
    return {
        name: name if plain(name) == name else f"{plain(name)}.{position}"
        for position, name in enumerate(names, 1)
    }


class Labels:
    """What stands for each nurse, shift, skill and day of an instance."""

    def __init__(self, instance: Instance) -> None:
        self._scenario = scenario = instance.scenario
        self.nurses = _labels(nurse.name for nurse in scenario.nurses)
        self.shifts = _labels(shift.name for shift in scenario.shifts)
        self.skills = _labels(scenario.skills)
        self.weeks = range(instance.history.week, instance.history.week + len(instance.weeks))
        self.days = [f"{day}{week}" for week in self.weeks for day in DAYS]

    def assignment(self, nurse: str, day: int, shift: str, skill: str) -> str:
        """The variable that says whether the nurse fills that skill on that shift."""
        return indexed(
            "x", self.nurses[nurse], self.days[day], self.shifts[shift], self.skills[skill]
        )

    def assignments(self) -> Iterator[tuple[str, int, Assignment]]:
        """Each such variable, the number of its week, and what it stands for."""
        for nurse in self._scenario.nurses:
            for day, shift, skill in product(range(len(self.days)), self.shifts, nurse.skills):
                variable = self.assignment(nurse.name, day, shift, skill)
                yield variable, self.weeks[day // 7], Assignment(nurse.name, day % 7, shift, skill)
