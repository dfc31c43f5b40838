"""MSH finds the heuristic and the parameters that pay, on any number of workers."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import hyflex
from hyflex import Parameter, Rng
from hyperheuristics import MSH
from hyperheuristics.population.chromosomes import crossover, draw
from tests.hyflex.test_parallel import Unreliable
from tests.hyperheuristics.toys import Bits, L, Log, M, X, scripted

DIAL = Parameter("dial", 0, 1, 0)


class Dials(hyflex.ProblemDomain):
    """Two local searches with a parameter each. The second is the better, most of all at 0.7."""

    def __init__(self):
        self.calls = Log()

    def create_solution(self, rng):
        return [100.0]

    def evaluate(self, solution):
        return solution[0]

    @hyflex.local_search(parameters=(DIAL,))
    def poor(self, solution, rng, dial):
        self.calls.append(("poor", dial))
        solution[0] = 50 + dial

    @hyflex.local_search(parameters=(DIAL,))
    def good(self, solution, rng, dial):
        self.calls.append(("good", dial))
        solution[0] = abs(dial - 0.7)

    @hyflex.local_search
    def undeclared(self, solution, rng):
        self.calls.append(("undeclared", None))


def test_phase_one_shares_equally_and_phase_two_runs_the_winner():
    domain = Dials()
    result = hyflex.solve(domain, MSH(size=5, generations=10, tuning=0.5), steps=200, seed=1)
    dial = result.learned["parameters.dial"]
    assert (result.learned["heuristic"], result.learned["generations"]) == (1, 10)
    assert dial == pytest.approx(0.7, abs=0.1)
    assert [name for name, _ in domain.calls[:100]] == ["poor", "good"] * 50
    assert domain.calls[:2] == [("poor", 0), ("good", 0)]
    assert domain.calls[100:] == [("good", dial)] * 100
    assert result.cost == abs(dial - 0.7)


def test_a_target_ends_it_in_phase_one():
    result = hyflex.solve(Dials(), MSH(), steps=10_000, target=1, seed=1)
    assert result.stopped_by == "target"
    assert (result.learned["heuristic"], result.learned["starts"]) == (1, 0)


class Strengths(Bits):
    def heuristic_table(self):
        return tuple(each for each in super().heuristic_table() if each.name == self.only)

    def create_solution(self, rng):
        return [2.0]

    @hyflex.mutation(intensity=True)
    def shake(self, solution, rng):
        solution[0] = 1 - self.intensity_of_mutation

    @hyflex.local_search(depth=True)
    def climb(self, solution, rng):
        solution[0] = 1 - self.depth_of_search


@pytest.mark.parametrize(
    ("heuristic", "strength"), [("shake", "intensity_of_mutation"), ("climb", "depth_of_search")]
)
def test_without_named_parameters_it_tunes_the_strengths(heuristic, strength):
    result = hyflex.solve(Strengths(only=heuristic), MSH(size=20, tuning=0.6), steps=100, seed=1)
    assert 1 - result.learned[f"parameters.{strength}"] == result.cost < 0.2


@pytest.mark.parametrize("elite", [0, 4])
def test_only_an_elite_brings_in_other_heuristics(elite):
    domain = scripted((L, lambda cost: min(cost, 5)), (M, 1), (X, 1))
    result = hyflex.solve(domain, MSH(tuning=0, starts=10, elite=elite), steps=100, seed=1)
    assert [each.calls > 0 for each in result.heuristics] == [True, elite > 0, elite > 0]
    if not elite:
        assert len(domain.starts) == 1 + result.learned["starts"] == 11


def test_a_converged_elite_gives_way_to_new_solutions():
    domain = scripted((L, lambda cost: 100), (X, 0))
    hyflex.solve(domain, MSH(tuning=0, elite=8), steps=72, seed=1)
    # Four rounds, each of eight crossovers and eight calls.
    assert domain.starts == [0, *range(64, 72)]


def test_the_crossover_is_the_papers():
    assert crossover((10, 400, 10_000), (20, 200, 50_000)) == (10, 200, 50_000)


@pytest.mark.parametrize(
    ("parameter", "reach", "low", "middle", "high"),
    [
        (Parameter("wide", 1, 1e6, 100), 10, 10, 100, 1000),
        (Parameter("wide", 1, 1e6, 100), 1e9, 1, 1000, 1e6),
        (Parameter("signed", -1, 3, 0), 10, -1, 1, 3),
        (Parameter("fixed", 0.1, 0.1, 0.1), 10, 0.1, 0.1, 0.1),
    ],
)
def test_draws_stay_in_range_and_within_reach(parameter, reach, low, middle, high):
    rng = Rng(1)
    values = sorted(draw(parameter, reach, rng) for _ in range(500))
    assert low <= values[0] <= values[200] <= middle <= values[300] <= values[-1] <= high


def test_a_step_budget_does_not_depend_on_the_workers():
    method, domain = MSH(size=2, starts=30), Bits()
    alone = hyflex.solve(domain, method, steps=300, seed=2)
    assert alone.learned["starts"] > 20
    for count in (1, 3):
        with ThreadPoolExecutor(count) as executor:
            shared = hyflex.solve(domain, method, steps=300, seed=2, executor=executor)
        assert (shared.trace, shared.heuristics) == (alone.trace, alone.heuristics)
        assert (shared.solution, shared.learned) == (alone.solution, alone.learned)


def test_it_outlives_lost_workers():
    with Unreliable(3) as executor:
        result = hyflex.solve(Bits(), MSH(starts=30), steps=300, seed=1, executor=executor)
    assert (result.steps, result.stopped_by) == (300, "steps")
    assert result.cost < 5
