"""A scenario with a history and the weeks that follow it."""

from dataclasses import dataclass

from inrc2.errors import InputError
from inrc2.official.model import checks
from inrc2.official.model.history import History, check_history_fits
from inrc2.official.model.scenario import Scenario
from inrc2.official.model.week import Week, check_week_fits


@dataclass(frozen=True)
class Instance:
    """A scenario with a history and the weeks that follow it.

    Parameters
    ----------
    scenario
        What stays the same over the horizon.
    history
        The state before the first of the weeks.
    weeks
        At least one. They may stop before the horizon does.

    Raises
    ------
    InputError
        If the parts do not fit together.
    """

    scenario: Scenario
    history: History
    weeks: tuple[Week, ...]

    def __post_init__(self) -> None:
        checks.instance_of(self.scenario, Scenario, "the scenario")
        checks.instance_of(self.history, History, "the history")
        checks.freeze(self, "weeks", Week)
        if not self.weeks:
            raise InputError("an instance needs at least one week")
        check_history_fits(self.history, self.scenario, len(self.weeks))
        for week in self.weeks:
            check_week_fits(week, self.scenario)
