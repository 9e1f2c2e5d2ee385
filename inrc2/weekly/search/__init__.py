"""The weekly searches. Each works in short steps, so that several teams can share the work."""

from collections.abc import Iterator
from typing import Protocol

from inrc2._support.arrays import Ints


class WeekSearch(Protocol):
    @property
    def cost(self) -> float:
        """The best roster's objective."""

    @property
    def violations(self) -> int:
        """The best roster's hard violations."""

    def steps(self) -> Iterator[None]:
        """Searches until it stalls or its meter is exhausted. It can be paused after each step."""

    def adopt(self, values: Ints) -> None:
        """Takes in a roster [nurse, day] from elsewhere."""

    def best(self) -> tuple[Ints, Ints]:
        """The best roster's values and skills, each [nurse, day]."""
