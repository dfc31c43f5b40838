import itertools

import numpy as np
import pytest

import hyflex
from domains.qap import QAP
from hyflex.jit import call
from tests.domains.qap.examples import KINDS, cost_of, matrices, swapped

METAHEURISTICS = ["simulated_annealing", "tabu_search", "fast_ant_system", "breakout_local_search"]
LENGTHS = {name: f"{name}.iterations" for name in METAHEURISTICS} | {
    "tabu_search": "tabu_search.failures"
}
SHORT_CALLS = dict.fromkeys(LENGTHS.values(), (0, 10))


def number_of(domain, name):
    return [heuristic.name for heuristic in domain.heuristic_table()].index(name)


def test_the_width_is_32_bits_where_the_deltas_allow():
    widths = {kind: QAP(*matrices(kind, 9)).walker.swaps.deltas.itemsize for kind in KINDS}
    assert widths == dict.fromkeys(KINDS, 4) | {"wide": 8}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [2, 7, 16, 18])
def test_every_delta_stays_right(kind, size):
    flows, distances = matrices(kind, size)
    domain = QAP(flows, distances)
    swaps, rng = domain.walker.swaps, np.random.default_rng(size)
    call(swaps.start)
    for _ in range(40):
        call(swaps.make, *rng.integers(size, size=2).tolist())
    locations = swaps.walk.locations
    cost = cost_of(flows, distances, locations)
    assert swaps.walk.cost == cost
    for first, second in itertools.combinations(range(size), 2):
        delta = cost_of(flows, distances, swapped(locations, first, second)) - cost
        pair = int(swaps.pairs.index[first, second])
        if pair == swaps.pairs.count:
            assert delta == 0
        else:
            assert swaps.deltas[pair] == delta
            assert sorted(swaps.facilities_of(pair)) == [first, second]


@pytest.mark.parametrize(
    ("kind", "size"), [*((kind, 11) for kind in KINDS), *(("general", size) for size in (1, 2, 3))]
)
def test_the_contract(kind, size):
    hyflex.check_domain(QAP(*matrices(kind, size), ranges=SHORT_CALLS), steps=200)


def test_the_contract_without_any_flow():
    hyflex.check_domain(QAP(np.zeros((6, 6)), np.ones((6, 6)), ranges=SHORT_CALLS), steps=100)


@pytest.mark.parametrize("name", METAHEURISTICS)
@pytest.mark.parametrize("heuristics", ["all", "classic"])
def test_each_metaheuristic_finds_the_optimum(name, heuristics):
    flows, distances = matrices("general", 7)
    domain = QAP(flows, distances, heuristics=heuristics)
    orders = np.array([*itertools.permutations(range(7))])
    optimum = (flows * distances[orders[:, :, None], orders[:, None]]).sum(axis=(1, 2)).min()
    domain.seed(1)
    domain.initialise_solution(0)
    costs = [domain.apply_heuristic(number_of(domain, name), 0, 0) for _ in range(30)]
    assert costs[-1] == optimum


@pytest.mark.parametrize("kind", ["general", "twins"])
def test_descent_ends_at_a_local_optimum(kind):
    domain = QAP(*matrices(kind, 14))
    domain.depth_of_search = 1.0
    domain.initialise_solution(0)
    cost = domain.apply_heuristic(number_of(domain, "steepest_descent"), 0, 0)
    for pair in itertools.combinations(range(14), 2):
        assert domain.evaluate(swapped(domain.get_solution(0), *pair)) >= cost


@pytest.mark.parametrize("name", ["uniform_crossover", "cohesive_crossover"])
def test_a_child_keeps_what_its_parents_share_and_takes_from_both(name):
    domain = QAP(*matrices("general", 30))
    first = np.arange(30)
    second = np.concatenate([first[:10], np.roll(first[10:], 1)])
    domain.set_memory_size(3)
    domain.set_solution(0, first)
    domain.set_solution(1, second)
    domain.seed(1)
    domain.apply_heuristic(number_of(domain, name), 0, 2, 1)
    child = domain.get_solution(2)
    assert child[:10].tolist() == first[:10].tolist()
    assert (child == first)[10:].any()
    assert (child == second)[10:].any()


def ranges_of(domain, name):
    parameters = domain.heuristic_table()[number_of(domain, name)].parameters
    assert all(each.low <= each.default <= each.high for each in parameters)
    return {each.name: (each.low, each.high) for each in parameters}


def test_the_classic_set_is_the_papers_with_its_ranges():
    domain = QAP.load("random:5", heuristics="classic", ranges={"tabu_search.aspiration": 3})
    assert [heuristic.name for heuristic in domain.heuristic_table()] == METAHEURISTICS
    assert ranges_of(domain, "tabu_search") == {
        "failures": (100, 10_000),
        "tenure_low": (2, 10),
        "tenure_high": (11, 20),
        "aspiration": (3, 3),
    }


@pytest.mark.parametrize("name", METAHEURISTICS)
def test_an_endless_call_ends_with_the_run(name):
    class OneCall(hyflex.HyperHeuristic):
        def solve(self, problem):
            problem.initialise_solution(0)
            problem.apply_heuristic(number_of(domain, name), 0, 0)

    domain = QAP.load("random:30", ranges={LENGTHS[name]: 1e9})
    result = hyflex.solve(domain, OneCall(), seconds=0.05, seed=1)
    assert result.cost == domain.evaluate(result.solution)
    assert domain.is_feasible(result.solution)
