import numpy as np
import pytest

from inrc2._core.decoder import Decoder
from inrc2._core.state import RosterState
from inrc2._support.clock import Clock
from inrc2._support.work import WorkMeter
from inrc2.official.generator import generate
from inrc2.weekly.budget import PacedMeter, nominal_limit, planned_work
from inrc2.weekly.packed import pack, unpack
from inrc2.weekly.parameters import SearchParameters
from inrc2.weekly.search.brkga import Brkga
from inrc2.weekly.search.operators import Individual, Operators
from inrc2.weekly.search.population import Population, cross
from tests.helpers import random_instance
from tests.weekly.estimate.common import problem_of

NURSES = 30


@pytest.fixture(scope="module")
def problem():
    return problem_of(generate(NURSES)[0])


def decoder_of(problem, temperature=2.5):
    return Decoder(RosterState(problem, 1000, 0), problem, temperature)


def decoded(decoder, keys):
    return decoder.decode(keys[:, None]).ravel()


@pytest.mark.parametrize("seed", range(8))
def test_any_keys_decode_to_legal_schedules_that_can_be_written_back(seed):
    problem = problem_of(random_instance(seed, weeks=2))
    team, rng = problem.team, np.random.default_rng(seed)
    hot, cold = decoder_of(problem, 50), decoder_of(problem, 0.5)
    for keys in (np.zeros((6, 7)), np.full((6, 7), 1 - 1e-12), *rng.random((20, 6, 7))):
        schedules = decoded(hot, keys)
        values = unpack(schedules)
        sunday = team.last_value[team.contract, team.start]
        assert not team.barred[np.column_stack([sunday, values[:, :-1]]), values].any()
        # Even a schedule that the cold decoder would hardly ever draw has keys there.
        assert decoded(cold, cold.encode(schedules)).tolist() == schedules.tolist()


def test_a_key_bears_only_on_its_own_nurse_from_its_own_day(problem):
    decoder, keys = decoder_of(problem, 50), np.random.default_rng(0).random((NURSES, 7))
    keys[4, 3] = 0
    before = unpack(decoded(decoder, keys))
    keys[4, 3] = 1 - 1e-12
    nurses, days = np.nonzero(unpack(decoded(decoder, keys)) != before)
    assert set(nurses) == {4} and days.min() == 3


def test_a_colder_decoder_gives_cheaper_rosters(problem):
    state, draws = RosterState(problem, 0, 0), np.random.default_rng(0).random((10, NURSES, 7))

    def mean_cost(temperature):
        costs = []
        for keys in draws:
            state.load(decoded(decoder_of(problem, temperature), keys))
            costs.append(state.cost)
        return np.mean(costs)

    assert mean_cost(2.5) < mean_cost(15) < mean_cost(100)


@pytest.mark.parametrize("bias", [0, 0.3, 0.7, 1])
def test_the_crossover_takes_whole_schedules_and_favours_the_elite(bias):
    child = cross(np.ones((2000, 7)), np.zeros((2000, 7)), bias, np.random.default_rng(0))
    assert (child == child[:, :1]).all()
    assert child.mean() == pytest.approx(bias, abs=0.03)


def second_generation(problem, **parameters):
    """The first generation's schedules from the fittest down, who of it stays, and the children."""
    population = Population(SearchParameters(population=20, **parameters), NURSES, 1000)
    offspring = population.offspring(
        Operators(problem, 50, WorkMeter(), 0), np.random.default_rng(0)
    )
    for rank in reversed(range(20)):
        values, is_mutant = next(offspring)
        assert is_mutant
        population.members.append(Individual(0, rank, values))
    parents = np.array([pack(member.values) for member in reversed(population.members)])
    children = [next(offspring)]
    survivors = [member.cost for member in population.members]
    children += [next(offspring) for _ in range(19 - len(survivors))]
    return parents, survivors, [(pack(values), is_mutant) for values, is_mutant in children]


def test_each_child_has_an_elite_parent_and_another(problem):
    parents, survivors, children = second_generation(problem, mutant_share=0.0, elite_share=0.25)
    assert survivors == [0, 1, 2, 3, 4]
    from_elite = []
    for schedules, is_mutant in children:
        same = parents == schedules
        elite, other = same[:5].sum(axis=1).argmax(), 5 + same[5:].sum(axis=1).argmax()
        assert not is_mutant and (same[elite] | same[other]).all()
        from_elite.append(same[elite].mean())
    assert np.mean(from_elite) == pytest.approx(0.7, abs=0.07)


def test_mutants_inherit_nothing(problem):
    parents, _, children = second_generation(problem, mutant_share=0.5)
    kinship = [
        (parents == schedules).mean(axis=1).max() for schedules, is_mutant in children if is_mutant
    ]
    assert 3 <= len(kinship) <= 11 and max(kinship) < 0.2


@pytest.mark.parametrize(
    ("share", "population", "size"), [(1, 30, 30), (1, 100, 100), (1, 4, 4), (0.025, 30, 2)]
)
def test_the_population_shrinks_only_for_lack_of_time(problem, share, population, size):
    meter = PacedMeter(planned_work(share * nominal_limit(NURSES), NURSES, 1), Clock(1e4))
    parameters = SearchParameters(population=population)
    search = Brkga(problem, parameters, meter, 1, np.random.default_rng(0))
    assert search.population.size == size
