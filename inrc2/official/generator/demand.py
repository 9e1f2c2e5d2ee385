"""How generated demand varies over the days and weeks, and a draw of the optimal cover."""

import math
import random
from dataclasses import dataclass
from itertools import product

from inrc2.errors import InputError
from inrc2.official.model import Scenario
from inrc2.official.model.scenario import by_name

DemandCell = tuple[int, str, str]  # Day, shift and skill.


@dataclass(frozen=True)
class DemandPattern:
    """The defaults resemble the organisers' data: weekdays are alike, and demand is steady."""

    weekdays: tuple[float, ...] = (1, 1, 1, 1, 1, 0.55, 0.55)  # Relative demand, from Monday.
    trend: float = 0.0  # The change from one week to the next, as a share of the mean demand.
    scarce: tuple[tuple[str, int], ...] = ()  # A skill, and a day that needs most of its holders.
    repeat: bool = False  # Every week has the demand of the first.

    def check(self, scenario: Scenario) -> None:
        in_range = all(0 <= demand < math.inf for demand in self.weekdays)
        if len(self.weekdays) != 7 or not in_range or not any(self.weekdays):
            raise InputError("the weekdays' demand must be seven numbers from 0 up, not all 0")
        steepest = 2 / max(scenario.weeks - 1, 1)
        if not abs(self.trend) <= steepest:
            raise InputError(
                f"the trend is {self.trend:g}, but over {scenario.weeks} weeks it must lie between "
                f"-{steepest:.3g} and {steepest:.3g}, or some week's demand would be negative"
            )
        if self.trend and self.repeat:
            raise InputError("demand cannot both repeat and follow a trend")

    def level(self, week: int, weeks: int) -> float:
        """That week's demand, over the mean of all weeks."""
        middle = (weeks - 1) / 2
        return 1 + self.trend * (week - middle)


def draw_optimal_cover(
    scenario: Scenario, tightness: float, weekdays: tuple[float, ...], rng: random.Random
) -> dict[DemandCell, int]:
    """One week's. At `tightness` 1, it takes all the assignments that the contracts allow."""
    contracts = by_name(scenario.contracts)
    weekly_demand = dict.fromkeys(scenario.skills, 0.0)
    for nurse in scenario.nurses:
        most = contracts[nurse.contract].assignments.maximum
        for skill in nurse.skills:
            weekly_demand[skill] += tightness * most / scenario.weeks / len(nurse.skills)

    cover = {}
    for day, shift, skill in product(range(7), by_name(scenario.shifts), scenario.skills):
        mean = weekly_demand[skill] / len(scenario.shifts) / math.fsum(weekdays) * weekdays[day]
        noisy = mean + rng.uniform(-1, 1) * min(mean, 0.6 * mean**0.5)
        cover[day, shift, skill] = int(noisy + rng.random())
    return cover
