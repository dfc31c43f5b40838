import numpy as np
import pytest

import hyflex
from domains import VRP


def open_all_day(points, demand, capacity):
    stops = [[*point, demand, 0, 1e7, 0] for point in points]
    return VRP([[0, 0, 0, 0, 1e7, 0], *stops], capacity)


def with_ties():
    """Whole distances, repeated points and instant windows, at a depot that opens late."""
    random = np.random.default_rng(2)
    times = random.integers(15, 40, 40)
    stops = [[random.integers(-4, 5), 0, random.integers(3), time, time, 1] for time in times]
    return VRP([[0, 0, 0, 10, 45, 0], *stops], 9)


POINTS = np.random.default_rng(1).normal(size=(40, 2))
DOMAINS = {
    **{size: lambda size=size: VRP.load(f"random:{size}") for size in (1, 2, 3, 8, 70)},
    "one route": lambda: open_all_day(10 * POINTS, 0, 1),
    "a route each": lambda: open_all_day(10 * POINTS, 2, 3),
    "far apart": lambda: open_all_day(1e4 * POINTS, 1, 15),
    "one point": lambda: open_all_day(0 * POINTS, 1, 7),
    "ties": with_ties,
}


def apply(domain, name, source=0, destination=0, partner=-1):
    names = [heuristic.name for heuristic in domain.heuristic_table()]
    return domain.apply_heuristic(names.index(name), source, destination, partner)


@pytest.mark.parametrize("name", DOMAINS)
def test_contract_with_every_plan_feasible(name, monkeypatch):
    evaluate = VRP.evaluate
    monkeypatch.setattr(
        VRP, "evaluate", lambda self, plan: evaluate(self, plan) if self.is_feasible(plan) else -1
    )
    hyflex.check_domain(DOMAINS[name](), steps=500)


def test_classic_heuristics_have_hyflex_ids():
    table = VRP.load("random:9", heuristics="classic").heuristic_table()
    assert [entry.type for entry in table] == [0, 0, 1, 1, 2, 3, 3, 0, 2, 2]
    assert [at for at, entry in enumerate(table) if entry.uses_intensity] == [0, 1, 2, 3, 7]
    assert [at for at, entry in enumerate(table) if entry.uses_depth] == [4, 8, 9]


def test_every_heuristic_can_change_a_plan():
    demands = np.random.default_rng(3).integers(1, 9, len(POINTS))
    stops = [[*point, demand, 0, 99, 1] for point, demand in zip(5 * POINTS, demands, strict=True)]
    domain = VRP([[0, 0, 0, 0, 120, 0], *stops], 60)
    domain.set_memory_size(3)
    domain.initialise_solution(0)
    domain.initialise_solution(2)
    for heuristic in domain.heuristic_table():
        costs = {apply(domain, heuristic.name, 0, 1, 2) for _ in range(200)}
        assert costs - {domain.get_cost(0)}, heuristic.name


def test_a_customer_goes_to_its_cheapest_feasible_place():
    domain = VRP.load("random:25")
    domain.depth_of_search = 0
    domain.initialise_solution(0)
    moves = 0
    for _ in range(25):
        routes, before = domain.get_solution(0), domain.get_cost(0)
        cost = apply(domain, "improve_outliers")
        if cost < before:
            moves += 1
            after = domain.get_solution(0)
            moved = [at for at in range(1, 26) if without(routes, at) == without(after, at)]
            assert any(cost == pytest.approx(least_cost(domain, routes, at)) for at in moved)
    assert moves > 3


def without(routes, customer):
    return sorted(filter(None, ([at for at in route if at != customer] for route in routes)))


def least_cost(domain, routes, customer):
    rest = [*without(routes, customer), []]
    plans = [
        [*rest[:index], [*route[:place], customer, *route[place:]], *rest[index + 1 :]]
        for index, route in enumerate(rest)
        for place in range(len(route) + 1)
    ]
    return min(domain.evaluate(plan) for plan in plans if domain.is_feasible(plan))


def test_tails_are_exchanged_to_join_two_routes():
    domain = open_all_day([(1, 0), (2, 0), (3, 0), (4, 0)], 1, 4)
    domain.set_solution(0, [[1, 2], [3, 4]])
    assert apply(domain, "exchange_tails") == 1008


def test_elimination_repacks_routes_that_have_no_room():
    stops = [[index, 1, demand, 0, 999, 0] for index, demand in enumerate([4, 4, 6, 6], 1)]
    domain = VRP([[0, 0, 0, 0, 999, 0], *stops], 10)
    domain.set_solution(0, [[1, 2], [3], [4]])
    apply(domain, "eliminate_route")
    assert len(domain.get_solution(0)) == 2


@pytest.mark.parametrize("name", ["mix_routes", "keep_longest_routes"])
def test_a_child_of_twins_is_their_twin(name):
    domain = VRP.load("random:40")
    cost = domain.initialise_solution(0)
    domain.set_solution(1, domain.get_solution(0)[::-1])
    assert apply(domain, name, 1, 1, 0) == cost
    assert domain.same_solution(0, 1)
    domain.initialise_solution(1)
    assert not domain.same_solution(0, 1)


class Walk(hyflex.HyperHeuristic):
    def solve(self, problem):
        problem.initialise_solution(0)
        while not problem.should_stop():
            problem.apply_heuristic(problem.rng.integers(problem.number_of_heuristics), 0, 0, 0)


def test_a_run_keeps_its_start():
    domain = VRP.load("random:40")
    result = hyflex.solve(domain, Walk(), steps=300, seed=1)
    assert hyflex.solve(domain, Walk(), steps=3, seed=2, start=result.solution).cost <= result.cost


def test_a_run_with_no_time_still_serves_everyone():
    domain = VRP.load("random:300")
    assert domain.is_feasible(hyflex.solve(domain, Walk(), seconds=1e-9, seed=1).solution)
