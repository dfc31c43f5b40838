import json

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from domains import TSP
from hyflex import InputError

POINTS = "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 31 41\n"
HEADER = "NAME : tiny\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\n"
EXPLICIT = HEADER.replace("EUC_2D", "EXPLICIT") + "EDGE_WEIGHT_FORMAT : FULL_MATRIX\n"
CELLS = {
    "FULL_MATRIX": lambda row, column: True,
    "UPPER": lambda row, column: row < column,
    "LOWER": lambda row, column: row > column,
    "UPPER_DIAG": lambda row, column: row <= column,
    "LOWER_DIAG": lambda row, column: row >= column,
}


@pytest.fixture
def load(tmp_path):
    def load_text(text, name="a.tsp", **options):
        (tmp_path / name).write_text(text)
        return TSP.load(str(tmp_path / name), **options)

    return load_text


def compiled_cost(domain, tour):
    domain.set_solution(0, tour)
    return domain.get_cost(0)


def test_costs_equal_hyflex(data_dir, oracle_dir):
    records = [json.loads(line) for line in (oracle_dir / "tsp.jsonl").read_text().splitlines()]
    for name in {record["instance"] for record in records}:
        domain = TSP.load(str(data_dir / "tsp" / f"{name}.tsp"), distance="exact")
        for record in (each for each in records if each["instance"] == name):
            expected = pytest.approx(record["cost"], rel=1e-12)
            assert domain.evaluate(record["solution"]) == expected
            assert compiled_cost(domain, record["solution"]) == expected


def test_optimal_tours_cost_their_published_optima(data_dir, published_dir):
    optima = pd.read_csv(published_dir / "tsplib_optima.csv", index_col="instance").optimum
    paths = list((data_dir / "tsp").glob("*.opt.tour"))
    assert paths
    for path in paths:
        name = path.name.removesuffix(".opt.tour")
        domain = TSP.load(str(path.with_name(f"{name}.tsp")))
        tour = domain.read_solution(path)
        assert domain.evaluate(tour) == compiled_cost(domain, tour) == optima[name]


@pytest.mark.parametrize(
    ("rule", "rounded", "exact"),
    [
        ("EUC_2D", 1 + 50 + 51, 2**0.5 + 50 + 2642**0.5),
        ("CEIL_2D", 2 + 50 + 52, 2**0.5 + 50 + 2642**0.5),
        ("ATT", 1 + 16 + 17, 0.2**0.5 + 250**0.5 + 264.2**0.5),
    ],
)
def test_distances_follow_the_files_rule_unless_exact(load, rule, rounded, exact):
    text = HEADER.replace("EUC_2D", rule) + POINTS
    for domain, cost in ((load(text), rounded), (load(text, distance="exact"), exact)):
        assert domain.evaluate([0, 1, 2]) == pytest.approx(cost)
        assert compiled_cost(domain, [0, 1, 2]) == pytest.approx(cost)


def test_geo_reads_degrees_and_minutes(load):
    # Half a degree of the equator is 55.7 km.
    points = "NODE_COORD_SECTION\n1 0 -0.30\n2 0 0\n3 0 0.30\n"
    domain = load(HEADER.replace("EUC_2D", "GEO") + points)
    assert domain.evaluate([0, 1, 2]) == compiled_cost(domain, [0, 1, 2]) == 56 + 56 + 112


@pytest.mark.parametrize(
    "layout",
    ["FULL_MATRIX", *(f"{part}_{by}" for part in list(CELLS)[1:] for by in ("ROW", "COL"))],
)
def test_every_matrix_layout(load, layout):
    matrix = np.triu(np.arange(25).reshape(5, 5), 1)
    matrix += matrix.T
    holds = CELLS[layout.removesuffix("_ROW").removesuffix("_COL")]
    cells = [cell[::-1] if layout.endswith("COL") else cell for cell in np.ndindex(5, 5)]
    values = " ".join(str(matrix[cell]) for cell in cells if holds(*cell))
    header = EXPLICIT.replace("FULL_MATRIX", layout).replace(": 3", ": 5")
    assert np.array_equal(load(f"{header}EDGE_WEIGHT_SECTION\n{values}\n").instance.matrix, matrix)


def test_headers_may_be_loose_and_cities_in_any_order(load):
    text = "dimension:3\nComment: a: b\nedge_weight_type euc_2d\nNODE_COORD_SECTION :\n"
    domain = load(text + "3 3.1e1 41\n 1 0 0\n\n2\t1 1\nEOF\n")
    assert domain.instance.points.tolist() == [[0, 0], [1, 1], [31, 41]]


@pytest.mark.parametrize(
    "text",
    [
        "0,0\n3,0\n3,4\n",
        "a,0,0\nb,3,0\nc,3,4\n",
        "Y;name;X;people\n0;a;0;7\n0;b;3,0;8\n4;c;3;9\n",
    ],
)
def test_tables_of_coordinates(load, text):
    assert load(text, "a.csv").instance.points.tolist() == [[0, 0], [3, 0], [3, 4]]


def test_latitudes_and_longitudes_give_kilometres(load):
    domain = load("lat,lon\n0,0\n0,90\n90,0\n", "a.csv")
    assert domain.evaluate([0, 1, 2]) == pytest.approx(3 * 10_007.557)
    assert compiled_cost(domain, [0, 1, 2]) == pytest.approx(3 * 10_007.557)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: expected a TSPLIB header"),
        ("1 2\n", "line 1: expected a TSPLIB line"),
        (HEADER, "line 4: expected NODE_COORD_SECTION"),
        (POINTS, "line 1: expected DIMENSION before"),
        ("DIMENSION : 3\n" + POINTS, "expected an EDGE_WEIGHT_TYPE"),
        (HEADER.replace(": TSP", ": SOP"), "line 2: this is a sequential ordering problem"),
        (HEADER.replace("EUC_2D", "SPECIAL"), "line 4: EDGE_WEIGHT_TYPE SPECIAL is not supported"),
        (HEADER + "FIXED_EDGES_SECTION\n1 2 3\n", "line 6: expected two cities for each"),
        (HEADER.replace(": 3", ": 99999999999"), "line 3: .* more than the limit"),
        (HEADER.replace(": 3", ": 2"), "line 3: a tour needs at least 3"),
        (HEADER + POINTS + "DIMENSION : 4\n", "line 9: DIMENSION appears twice"),
        (HEADER + POINTS + "4 1 1\n", "line 9: expected no more than the 3 cities"),
        (HEADER.replace(": 3", ": 4") + POINTS + "EOF", "line 9: .* line 4 of the 4 cities"),
        (HEADER + POINTS.replace("2 1 1", "1 1 1"), "line 7: city 1 appears twice"),
        (HEADER + POINTS.replace("41", "nan"), "line 8: expected a coordinate"),
        (EXPLICIT.replace(": 3", ": 9000") + "EDGE_WEIGHT_SECTION\n", "more than the limit"),
        (EXPLICIT + "EDGE_WEIGHT_SECTION\n0 1 2\n", "line 7: expected a distance"),
        (EXPLICIT + "EDGE_WEIGHT_SECTION\n0 1 2\n1 0 -3 2 4 0\n", "line 8: expected a distance"),
    ],
)
def test_bad_files_get_their_line(load, text, message):
    with pytest.raises(InputError, match=f"a.tsp.*{message}"):
        load(text)


@pytest.mark.parametrize(
    "cities", ["a.tsp", [[0, 0], [1, 1]], np.ones((4, 3)), [[0, np.nan]] * 3, -np.ones((3, 3))]
)
def test_bad_arrays_are_refused(cities):
    with pytest.raises(InputError, match="cities"):
        TSP(cities)


def test_tour_files(tmp_path):
    domain, path = TSP.load("random:4"), tmp_path / "a.tour"
    domain.write_solution([2, 0, 3, 1], path)
    assert "TOUR_SECTION\n3\n1\n4\n2\n-1\nEOF\n" in path.read_text()
    for text in (path.read_text(), "3 1 4 2", "3,1,4,2,3\n", "TOUR_SECTION\n3 1 4 2 -1\n-1\n"):
        path.write_text(text)
        assert domain.read_solution(path).tolist() == [2, 0, 3, 1]
    for text in ("", "3 1 5 2", "0 1 2 3", "DIMENSION : 5\n1 2 3 4", "1 2\nx\n3 4", "1 -1 2 3 4"):
        path.write_text(text)
        with pytest.raises(InputError, match=r"a\.tour, line"):
            domain.read_solution(path)


def test_violations_are_named_and_cannot_be_started_from():
    domain = TSP.load("random:4")
    assert domain.violations([0, 1, 1, 3]) == ["city 2 appears 2 times", "city 3 is missing"]
    with pytest.raises(InputError, match="city 2 appears"):
        domain.set_solution(0, [0, 1, 1, 3])


def test_cities_without_coordinates_are_drawn_at_their_distances():
    axes = Figure().subplots()
    TSP([[0, 3, 5], [3, 0, 4], [5, 4, 0]]).draw([0, 1, 2], axes)
    legs = np.hypot(*np.diff(axes.lines[0].get_xydata(), axis=0).T)
    assert legs.argsort().tolist() == [0, 1, 2]
