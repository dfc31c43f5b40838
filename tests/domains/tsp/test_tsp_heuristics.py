import itertools

import numpy as np
import pytest

import hyflex
from domains import TSP

RANDOM = np.random.default_rng(1)
WEIGHTS = RANDOM.random((30, 30))
CITIES = {
    **{f"{size} cities": RANDOM.random((size, 2)) for size in (3, 4, 5, 7, 200)},
    "grid": list(itertools.product(range(7), range(7))),
    "line": [(x, 2 * x) for x in range(20)],
    "one point": np.ones((20, 2)),
    "repeated points": RANDOM.integers(3, size=(60, 2)),
    "tiny": 1e-12 * RANDOM.random((20, 2)),
    "huge": 1e12 * RANDOM.random((20, 2)),
    "matrix": WEIGHTS + WEIGHTS.T,
}


def apply(domain, name, source=0, destination=0):
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    return domain.apply_heuristic(names.index(name), source, destination)


def edges(tour):
    return set(map(frozenset, zip(tour, np.roll(tour, 1), strict=True)))


@pytest.mark.parametrize("name", CITIES)
def test_contract_with_every_tour_feasible(name, monkeypatch):
    evaluate = TSP.evaluate
    monkeypatch.setattr(
        TSP, "evaluate", lambda self, tour: evaluate(self, tour) if self.is_feasible(tour) else -1
    )
    hyflex.check_domain(TSP(CITIES[name]), steps=500)


def test_classic_heuristics_have_hyflex_ids():
    table = TSP.load("random:9", heuristics="classic").heuristic_table()
    assert [entry.type for entry in table] == [0] * 5 + [1] + [2] * 3 + [3] * 4
    assert [at for at, entry in enumerate(table) if entry.uses_intensity] == [3, 4, 5]
    assert [at for at, entry in enumerate(table) if entry.uses_depth] == [6, 7, 8]


@pytest.mark.parametrize("name", ["grid", "200 cities", "matrix"])
def test_the_first_tour_is_nearest_neighbour_with_ties_to_the_lowest(name):
    domain = TSP(CITIES[name])
    domain.initialise_solution(0)
    tour = domain.get_solution(0)
    for place in range(1, len(tour)):
        left = np.sort(tour[place:])
        distances = domain.instance.distances(np.full(len(left), tour[place - 1]), left)
        assert tour[place] == left[distances.argmin()]


@pytest.mark.parametrize(
    "name", ["two_opt", "best_two_opt", "three_opt", "or_opt", "lin_kernighan"]
)
def test_local_searches_untangle_a_circle(name):
    angles = np.linspace(0, 2 * np.pi, 9, endpoint=False)
    domain = TSP(np.column_stack([np.cos(angles), np.sin(angles)]))
    random = np.random.default_rng(0)
    for _ in range(20):
        tour = random.permutation(9)
        for _ in range(3):
            domain.set_solution(0, tour)
            apply(domain, name)
            tour = domain.get_solution(0)
        assert edges(tour) == edges(range(9))


@pytest.mark.parametrize(("name", "most"), [("move_city", 3), ("double_bridge", 4)])
def test_small_moves_change_few_edges(name, most):
    domain = TSP(CITIES["200 cities"])
    domain.initialise_solution(0)
    changed = set()
    for _ in range(50):
        apply(domain, name, 0, 1)
        changed.add(len(edges(domain.get_solution(1)) - edges(domain.get_solution(0))))
    assert max(changed) == most


def test_a_tour_is_the_same_from_any_city_and_either_way():
    domain = TSP(CITIES["7 cities"])
    domain.set_solution(0, np.arange(7))
    domain.set_solution(1, np.roll(np.arange(7), 3)[::-1])
    assert domain.same_solution(0, 1)
    assert domain.get_cost(0) == domain.get_cost(1)
    domain.set_solution(1, [1, 0, 2, 3, 4, 5, 6])
    assert not domain.same_solution(0, 1)


class Kicks(hyflex.HyperHeuristic):
    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            candidate = problem.apply_heuristic(problem.number_of_heuristics - 1, 0, 1)
            if candidate <= cost:
                problem.copy_solution(1, 0)
                cost = candidate


def test_kicks_reach_the_optimum_of_a_grid_and_keep_a_start():
    domain = TSP(list(itertools.product(range(16), range(16))))
    result = hyflex.solve(domain, Kicks(), steps=500, seed=1)
    assert result.cost == 256
    assert hyflex.solve(domain, Kicks(), steps=3, seed=2, start=result.solution).cost == 256


def test_a_run_with_no_time_still_gives_a_tour():
    domain = TSP.load("random:3000")
    result = hyflex.solve(domain, Kicks(), seconds=1e-9, seed=1)
    assert domain.is_feasible(result.solution)
    assert result.cost == domain.evaluate(result.solution)
