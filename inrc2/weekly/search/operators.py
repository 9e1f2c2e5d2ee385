"""The compiled evaluator, decoder and RVND of one team's problem. Each call charges the meter.

A roster is its values, [nurse, day], and random keys have the same shape.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from inrc2._core.decoder import Decoder
from inrc2._core.rvnd import Descent
from inrc2._core.state import RosterState
from inrc2._support.arrays import Floats, Ints
from inrc2._support.work import WorkMeter
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.search.skills import best_skills
from inrc2.weekly.team_problem import TeamProblem

HARD_WEIGHT = 20_000.0  # What RVND charges for each nurse missing from a minimum.
# For each nurse, state and value, in the reference machine's nanoseconds, from rough timings.
_DECODER_TABLES_WORK = 500


@dataclass(frozen=True, order=True)
class Individual:
    """A roster with its fitness. Its keys are those that the decoder turns into its values."""

    violations: int
    cost: float
    values: Ints = field(compare=False)


class Operators:
    def __init__(
        self,
        problem: TeamProblem,
        decoder_temperature: float,
        meter: WorkMeter,
        seed: int,
        hard_weight: float = HARD_WEIGHT,
    ) -> None:
        team = problem.team
        self.decoder_setup_work = _DECODER_TABLES_WORK * team.size * team.states * team.values
        self._problem = problem
        self._decoder_temperature = decoder_temperature
        self._meter = meter
        self._state = RosterState(problem, hard_weight, seed)
        self._descent = Descent(self._state)
        self._charged = 0.0

    @cached_property
    def _decoder(self) -> Decoder:
        return Decoder(self._state, self._problem, self._decoder_temperature)

    def evaluate(self, values: Ints) -> Individual:
        self._state.load(pack(values))
        self._charge()
        return Individual(self._state.shortfall, self._state.cost, values)

    def exact_costs(self, batch: Ints) -> Floats:
        """[roster, (violations, S1 to S5, the relative cost-to-go)]. They may violate H3 too."""
        costs = np.zeros((len(batch), 3))
        for index, schedules in enumerate(np.ascontiguousarray(pack(batch))):
            self._state.load(schedules)
            costs[index] = self._state.exact_costs()
        self._charge()
        return costs

    def reseed(self, seed: int) -> None:
        self._state.seed = seed

    def decode(self, keys: Floats) -> Ints:
        """Also of a batch, on the first axis."""
        by_nurse = np.ascontiguousarray(keys.reshape(-1, *keys.shape[-2:]).swapaxes(0, 1))
        schedules = self._decoder.decode(by_nurse)
        self._charge()
        return unpack(schedules.T).reshape(keys.shape)

    def encode(self, values: Ints) -> Floats:
        keys = self._decoder.encode(pack(values))
        self._charge()
        return keys

    def descend(self, values: Ints, work: float) -> Individual:
        """RVND, until a local optimum or this much work."""
        self._state.load(pack(values))
        self._descent.run(work)
        return self.evaluate(unpack(self._state.roster()))

    def skills(self, values: Ints) -> Ints:
        """[nurse, day]: the best ones."""
        return best_skills(self._problem.team, self._state, values)

    def _charge(self) -> None:
        """The kernels count their own work."""
        self._meter.charge(self._state.work - self._charged)
        self._charged = self._state.work
