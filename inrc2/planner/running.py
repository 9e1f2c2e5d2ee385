"""One run of the engine on a ward, whatever the ward came from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from math import inf

from inrc2._support.clock import Clock, never
from inrc2._support.speed import usual_work_rate
from inrc2._support.work import WorkMeter
from inrc2.horizon import work_model
from inrc2.horizon.problem import HARD_COST, TOLERANCE, HorizonProblem
from inrc2.horizon.search import HorizonSearch
from inrc2.official.model import checks
from inrc2.planner.called_for import without_needless
from inrc2.planner.compiling.part import EngineSettings, Part, parts_of
from inrc2.planner.model import Grid, WardModel
from inrc2.planner.rules.cover import Roles
from inrc2.planner.shortage import INTERRUPTED, OUT_OF_TIME
from inrc2.planner.timing import optional_seconds, planned_seconds, search_deadline
from inrc2.planner.ward_roster import Entries, Entry

_MOST_JOBS = 256
_LEAST_SECONDS = 0.2  # Of search, if nothing is left: hardly felt, and enough for a small ward.


@dataclass(frozen=True)
class Options:
    """As `plan` takes them. `used` seconds of the timeout are gone, and `reserved` must be left."""

    timeout: float | None = None
    seed: int = 1
    jobs: int = 1
    work_rate: float = field(default_factory=usual_work_rate)
    stop: Callable[[], bool] | None = None
    on_progress: Callable[[float, float | None], object] | None = None
    used: float = 0.0
    reserved: float = 0.0
    bound: bool = False
    # Called when the best roster has improved, with a function that gives it.
    on_roster: Callable[[Callable[[], Entries]], object] | None = None


class Running:
    def __init__(
        self,
        ward: WardModel,
        options: Options,
        default_timeout: float,
        share: float = 1,
        most_seconds: float = inf,
    ) -> None:
        """The search gets `share` of the work, and at most that of `most_seconds`."""
        timeout = default_timeout if options.timeout is None else options.timeout
        checks.seconds(timeout)
        checks.instance_of(options.seed, int, "the seed")
        checks.count(options.jobs, "the number of jobs", low=1, high=_MOST_JOBS)
        self.ward = ward
        self._options = options
        self._timeout = timeout
        self._share = share
        self._most_seconds = most_seconds
        deadline = search_deadline(timeout, ward.days * len(ward.people), options.reserved)
        self.clock = Clock(deadline - options.used, options.stop or never)
        self._compiling = WorkMeter(must_stop=self.clock.stopped)
        self.trace: list[tuple[float, float]] = []  # (share of the work, best cost)

    def compile(
        self, ward: WardModel, settings: EngineSettings, standing: Entries | None = None
    ) -> list[Part]:
        """`ward` is this run's, or one with more pins."""
        cells = ward.days * len(ward.people)
        seconds = optional_seconds(self._timeout, cells, self._options.reserved)
        settings = replace(settings, optional_work=1e9 * min(seconds, self._most_seconds / 4))
        return parts_of(ward, settings, standing, self._compiling)

    def begin(self, parts: list[Part], problems: Sequence[HorizonProblem] = ()) -> HorizonSearch:
        """`problems` take the place of the parts' own."""
        problems = problems or [part.problem for part in parts]
        options = self._options
        setting_up = (self._compiling.spent + sum(map(work_model.of_sweeper, problems))) / 1e9
        seconds = planned_seconds(self._timeout, problems, options.reserved, setting_up)
        work = 1e9 * options.work_rate * min(self._share * seconds, self._most_seconds)
        self.parts = parts
        self._search = HorizonSearch(
            problems, options.seed, options.jobs, work, self.clock, options.bound
        )
        self.clock.seconds = max(self.clock.seconds, self.clock.used() + _LEAST_SECONDS)
        return self._search

    @property
    def cut_short(self) -> str:
        """Why a rule that is still broken says little about the ward. Empty if it says much."""
        if self.clock.interrupted:
            return INTERRUPTED
        return OUT_OF_TIME if self._search.was_short else ""

    def adopt(self, roster: Grid) -> None:
        for part, engine in zip(self.parts, self._search.engines, strict=True):
            engine.adopt(part.values_of(roster), self.clock)

    def run(self, until: float) -> None:
        search = self._search
        best_shown = inf

        def on_round() -> None:
            nonlocal best_shown
            if self._options.on_roster and search.cost < best_shown:
                best_shown = search.cost
                self._options.on_roster(self._best_entries)
            cost = search.cost if search.cost < HARD_COST else None
            if cost is not None and (not self.trace or cost < self.trace[-1][1]):
                self.trace.append((round(search.progress, 4), round(cost, 2)))
            if self._options.on_progress:
                self._options.on_progress(search.progress, cost)

        search.run(until, on_round)

    def entries(self, standing: Entries | None = None) -> dict[str, list[Entry]]:
        """Of the best roster. The kinds of day off in a `standing` one are never needless."""
        found = self._best_entries()
        return {
            name: without_needless(self.ward, person, found[name], (standing or {}).get(name, ()))
            for name, person in self.ward.people.items()
        }

    def _best_entries(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for part, engine in zip(self.parts, self._search.engines, strict=True):
            found |= part.entries(engine.best.roster)
        return found

    @property
    def is_proved_best(self) -> bool:
        return self._search.cost <= self._search.bound + TOLERANCE

    def roles(self) -> Roles:
        roles: dict[tuple[str, int, str], str] = {}
        for part, engine in zip(self.parts, self._search.engines, strict=True):
            roles |= part.roles(engine.best.roster, engine.skills())
        return roles
