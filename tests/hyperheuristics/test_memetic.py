import pytest

import hyflex
from experiments import create_executor
from hyperheuristics import Memetic, create
from tests.hyperheuristics.toys import Bits, L, M, X, scripted


class Climb(hyflex.HyperHeuristic):
    """Applies the last heuristic, and nothing else."""

    def solve(self, problem):
        problem.initialise_solution(0)
        while not problem.should_stop():
            problem.apply_heuristic(problem.number_of_heuristics - 1, 0, 0)


def judge(costs, ages=3, idle=None, **parameters):
    method = Memetic(Climb(), len(costs), **parameters)
    method.members = range(len(costs))
    method.ages, method.idle = [ages] * len(costs), idle or [0] * len(costs)
    return method.unpromising(costs)


@pytest.mark.parametrize(
    ("costs", "expected"),
    [([100, 105, 106], [2]), ([-100, -95, -94], [2]), ([0, 0, 1], [2]), ([7, 7, 7], [])],
)
def test_a_member_more_than_five_percent_above_the_best_goes_at_once(costs, expected):
    assert judge(costs, ages=0) == expected


def test_the_worst_three_go_from_their_third_generation():
    costs = [1007, 1000, 1001, 1006, 1002, 1005, 1003, 1004]
    assert judge(costs, ages=2) == []
    assert judge(costs, ages=3) == [0, 3, 5]


def test_idle_generations_count_against_a_member():
    costs, idle = list(range(1000, 1008)), [9, 0, 0, 0, 0, 0, 0, 0]
    assert judge(costs, idle=idle) == [0, 6, 7]
    assert judge(costs, idle=idle, idle_cost=0) == [5, 6, 7]


def test_a_small_population_keeps_its_better_half():
    assert judge([100]) == []
    assert judge([101, 100]) == [0]


def test_each_member_is_improved_from_where_it_was():
    domain = scripted((M, 0), (L, -1), start=[1000, 1010])
    result = hyflex.solve(domain, Memetic(Climb(), 2, generations=3, worst=0), steps=12, seed=1)
    assert domain.calls.column("before") == [
        1000, 999, 1010, 1009, 998, 997, 1008, 1007, 996, 995, 1006, 1005,
    ]  # fmt: skip
    assert (result.cost, result.learned) == (994, {"generations": 3, "replacements": 0})


def test_a_mutant_of_the_tournaments_winner_takes_the_losers_place():
    domain = scripted((M, 0), (M, 1), (L, 0), start=[200, 100])
    mutations = [{"heuristic": 1, "repeats": 2, "intensity": 0.9}]
    hyflex.solve(domain, Memetic(Climb(), 2, 3, mutations), steps=6, seed=1)
    assert domain.calls.column("heuristic") == [2, 2, 1, 1, 2, 2]
    assert domain.calls.column("before") == [200, 100, 100, 101, 102, 100]
    assert domain.calls.column("intensity") == [0.2, 0.2, 0.9, 0.9, 0.2, 0.2]


def test_a_crossover_mixes_the_winner_with_the_member_that_goes():
    domain = scripted((X, 0), (L, 0), start=[200, 100])
    hyflex.solve(domain, Memetic(Climb(), 2, 3, [0]), steps=6, seed=1)
    assert (domain.calls[2].before, domain.calls[2].partner) == (100, 200)


class Tunable(hyflex.ProblemDomain):
    def create_solution(self, rng):
        return [rng.uniform(100, 1000)]

    def evaluate(self, solution):
        return solution[0]

    @hyflex.mutation(parameters=[hyflex.Parameter("level", 0, 50, 50)])
    def jump(self, solution, rng, level):
        solution[0] = level

    @hyflex.local_search
    def rest(self, solution, rng):
        pass


def test_a_mutation_sets_its_heuristics_named_parameters():
    method = Memetic(Climb(), 4, 2, [{"heuristic": 0, "level": 7}])
    assert hyflex.solve(Tunable(), method, steps=16, seed=1).cost == 7


@pytest.mark.parametrize(
    ("mutation", "message"),
    [
        (2, "from 0 to 1, not 2"),
        ({"heuristic": 0, "levle": 1}, "allowed: repeats, intensity, level"),
        ({"heuristic": 0, "level": 51}, "level in mutations must be a number from 0 to 50"),
    ],
)
def test_mutations_that_the_domain_lacks_are_refused(mutation, message):
    with pytest.raises(hyflex.InputError, match=message):
        hyflex.solve(Tunable(), Memetic(Climb(), mutations=[mutation]), steps=1)


def test_the_improver_takes_settings_like_any_part():
    method = create("memetic", {"improver": "lahc", "improver.length": 5})
    assert type(method.improver).__name__ == "LAHC"
    with pytest.raises(hyflex.InputError, match="improver: lahc: length"):
        create("memetic", {"improver": {"use": "lahc", "length": 0}})


def test_workers_do_not_change_the_result_of_a_step_budget():
    method = Memetic(size=4, generations=4)
    alone = hyflex.solve(Bits(), method, steps=64, seed=2)
    with create_executor(2) as executor:
        shared = hyflex.solve(Bits(), method, steps=64, seed=2, executor=executor)
    assert (alone.solution, alone.heuristics) == (shared.solution, shared.heuristics)
    assert alone.learned == shared.learned
