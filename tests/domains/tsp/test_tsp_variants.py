"""Asymmetric distances, fixed edges, TSPLIB's rarer rules, and very many cities."""

import itertools

import numpy as np
import pytest

import hyflex
from domains import TSP
from hyflex import InputError
from tests.domains.common.helpers import Sweep

RECTANGLE = "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 30 40\n4 0 40\n"


@pytest.fixture
def load(tmp_path):
    def load_text(rule, body, size=4, **options):
        (tmp_path / "a.tsp").write_text(f"DIMENSION: {size}\nEDGE_WEIGHT_TYPE: {rule}\n{body}")
        return TSP.load(str(tmp_path / "a.tsp"), **options)

    return load_text


def weights(matrix):
    rows = "\n".join(" ".join(map(str, row)) for row in matrix)
    return f"EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n{rows}\n"


@pytest.mark.parametrize(
    ("rule", "point", "leg"),
    [
        ("MAN_2D", "3.2 4.4", 8),
        ("MAX_2D", "3.2 -4.6", 5),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 -3 6", 11),
        ("MAX_3D", "2 3 6", 6),
        ("XRAY1", "355 3 4", 500),
        ("XRAY2", "355 3 4", 400),
    ],
)
def test_the_other_distance_types(load, rule, point, leg):
    origin = " 0" * len(point.split())
    domain = load(rule, f"NODE_COORD_SECTION\n1{origin}\n2{origin}\n3 {point}\n", 3)
    assert domain.evaluate([0, 1, 2]) == domain.set_solution(0, [0, 1, 2]) == 2 * leg


def test_geom_reads_decimal_degrees_and_gives_metres(load):
    domain = load("GEOM", "NODE_COORD_SECTION\n1 0 -1\n2 0 0\n3 0 1\n", 3)
    assert domain.evaluate([0, 1, 2]) == domain.set_solution(0, [0, 1, 2]) == 4 * 111_324


def test_nodes_from_zero_keep_their_numbers(load, tmp_path):
    domain = load("EUC_2D", "NODE_COORD_SECTION\n0 0 0\n1 30 0\n2 30 40\n3 0 40\n")
    assert domain.to_frame([0, 1, 2, 3]).city.tolist() == [0, 1, 2, 3]
    for text in ("0 1 2 3", "1 2 3 4"):
        (tmp_path / "a.tour").write_text(text)
        assert domain.evaluate(domain.read_solution(tmp_path / "a.tour")) == 140


@pytest.mark.parametrize("text", ["4\n2 0\n3 1\n", "4 4\n2 0 50\n0 3 40\n3 1 50\n1 2 40\n"])
def test_concordes_tours(load, tmp_path, text):
    (tmp_path / "a.sol").write_text(text)
    assert load("EUC_2D", RECTANGLE).read_solution(tmp_path / "a.sol").tolist() == [2, 0, 3, 1]


@pytest.mark.parametrize("edge", ["9 1 50", "3 4 50"])
def test_an_edge_to_an_unknown_city_is_refused(load, tmp_path, edge):
    (tmp_path / "a.sol").write_text(f"4 4\n2 0 50\n0 3 40\n{edge}\n1 2 40\n")
    with pytest.raises(InputError, match=r"line 4.*a city from 0 to 3"):
        load("EUC_2D", RECTANGLE).read_solution(tmp_path / "a.sol")


def test_rounding_that_hides_the_distances_is_warned_of(load):
    with pytest.warns(UserWarning, match="distance=exact"):
        load("EUC_2D", RECTANGLE.replace("30", "0.3").replace("40", "0.4"))


def test_a_fixed_edge_is_a_hard_rule(load):
    domain = load("EUC_2D", "FIXED_EDGES_SECTION\n1 3\n-1\n" + RECTANGLE)
    assert hyflex.solve(domain, Sweep(), steps=50, seed=1).cost == 160
    assert domain.violations([0, 1, 2, 3]) == ["the fixed edge from city 1 to city 3 is missing"]


@pytest.mark.parametrize("edges", ["1 2 1 3 1 4", "1 2 2 3 3 1", "1 1", "1 5"])
def test_fixed_edges_that_no_tour_has_are_refused(load, edges):
    with pytest.raises(InputError, match="fixed edge"):
        load("EUC_2D", f"FIXED_EDGES_SECTION\n{edges}\n-1\n{RECTANGLE}")


@pytest.mark.parametrize("is_symmetric", [False, True])
@pytest.mark.parametrize(
    ("size", "edges"), [(3, ""), (4, "1 2 2 3 3 4 4 1"), (5, ""), (40, ""), (40, "9 3 3 7 1 2")]
)
def test_the_contract_holds_with_directions_and_fixed_edges(load, size, edges, is_symmetric):
    matrix = np.random.default_rng(size).integers(50, size=(size, size))
    body = weights(matrix + matrix.T * is_symmetric) + f"FIXED_EDGES_SECTION\n{edges}\n-1\n"
    domain = load("EXPLICIT", body, size)
    assert domain.is_feasible(domain.create_solution(np.random.default_rng(1)))
    hyflex.check_domain(domain, steps=300)


@pytest.mark.parametrize("seed", range(3))
def test_an_asymmetric_optimum_is_found(seed):
    matrix = np.random.default_rng(seed).integers(100, size=(8, 8))
    tours = np.array([(0, *rest) for rest in itertools.permutations(range(1, 8))])
    least = matrix[tours, np.roll(tours, -1, axis=1)].sum(axis=1).min()
    assert hyflex.solve(TSP(matrix), Sweep(), steps=2000, seed=1).cost == least


def test_very_many_cities_start_from_a_decent_tour():
    domain = TSP.load("random:41000")
    tour = domain.create_solution(np.random.default_rng(1))
    assert domain.is_feasible(tour)
    assert domain.evaluate(tour) < 1.4 * 0.7124 * 1e6 * 41_000**0.5
