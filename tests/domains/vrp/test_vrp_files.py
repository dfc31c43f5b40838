import json

import numpy as np
import pytest
from matplotlib.figure import Figure

from domains import VRP
from hyflex import InputError

TEXT = """tiny

VEHICLE
NUMBER CAPACITY
 1 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME

0 0 0 0 0 30 0
1 3 4 4 0 5 1
2 3 0 6 12 20 2
3 0 8 1 0 25 9
"""


@pytest.fixture
def load(tmp_path):
    def load_text(text=TEXT, **options):
        (tmp_path / "a.txt").write_text(text)
        return VRP.load(str(tmp_path / "a.txt"), **options)

    return load_text


def test_costs_equal_hyflex(data_dir, oracle_dir):
    records = [json.loads(line) for line in (oracle_dir / "vrp.jsonl").read_text().splitlines()]
    for name in {record["instance"] for record in records}:
        domain = VRP.load(str(data_dir / "vrp" / f"{name}.txt"))
        for record in (each for each in records if each["instance"] == name):
            expected = pytest.approx(record["cost"], rel=1e-12)
            assert domain.violations(record["solution"]) == []
            assert domain.evaluate(record["solution"]) == expected
            domain.set_solution(0, record["solution"])
            assert domain.get_cost(0) == expected


@pytest.mark.parametrize(
    "text",
    [TEXT, TEXT.replace("tiny", "101"), TEXT + "EOF\n", "1 10\n" + TEXT[TEXT.index("0 0 0") :]],
)
def test_the_cost_is_1000_a_route_and_the_distance(load, text):
    domain, routes = load(text), [[1, 2], [], [3]]
    assert domain.objectives(routes) == {"routes": 2, "distance": 12 + 16}
    assert domain.evaluate(routes) == 2028
    assert domain.is_feasible(routes)
    assert "fleet of 1" in domain.explain(routes)[0]


@pytest.mark.parametrize(
    ("routes", "faults"),
    [
        ([[1], [1], [2]], ["customer 1 appears 2 times", "customer 3 is missing"]),
        ([[3], [2, 1]], ["route 2 reaches customer 1 at 18, after its due time of 5"]),
        ([[1, 2, 3]], ["route 1 carries 11, above the capacity of 10", "reaches the depot at 39."]),
    ],
)
def test_violations_are_named_and_cannot_be_started_from(load, routes, faults):
    domain = load()
    for sentence, fault in zip(domain.violations(routes), faults, strict=True):
        assert fault in sentence
    with pytest.raises(InputError, match=faults[0]):
        domain.set_solution(0, routes)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TEXT, "", "line 1: expected the number of vehicles"),
        (TEXT, "NAME : x\nDIMENSION : 3\n", "line 2: expected NODE_COORD_SECTION"),
        (" 1 10\n", " 10\n", "line 5: expected 2 values"),
        ("1 3 4 4 0 5 1", "1 3 4 4 0 5", "line 11: expected 7 values"),
        ("2 3 0", "4 3 0", "line 12: expected customer 2"),
        ("2 3 0", "2 x 0", "line 12: expected a coordinate"),
        ("0 6 12", "0 -6 12", "line 12: expected the demand"),
        ("0 6 12", "0 11 12", "line 12: customer 2 .* demand of 11 is above the capacity of 10"),
        ("12 20", "21 20", "line 12: customer 2 .* after its due time"),
        ("0 5 1", "0 4 1", "line 11: customer 1 .* no vehicle can reach it before 5"),
        ("25 9", "25 15", "line 13: customer 3 .* cannot be back before 31"),
        ("30 0", "30 1", "line 10: the depot's demand and service time must be 0"),
    ],
)
def test_bad_files_get_their_line(load, old, new, message):
    with pytest.raises(InputError, match=f"a.txt, {message}"):
        load(TEXT.replace(old, new))


@pytest.mark.parametrize(
    ("stops", "capacity"),
    [
        ("a.txt", 5),
        (np.zeros((1, 6)), 5),
        (np.eye(3, 6, 1), None),
        (np.full((3, 6), np.nan), 5),
        (np.full((3, 6), 0.5), 5),
    ],
)
def test_bad_arrays_are_refused(stops, capacity):
    with pytest.raises(InputError, match="must"):
        VRP(stops, capacity)


def test_a_files_capacity_is_not_silently_kept(load):
    with pytest.raises(InputError, match="its own capacity"):
        load(capacity=20)


@pytest.mark.parametrize("routes", [7, [1, 2, 3], [[0, 1, 2, 3]], [[4]], [[1.5]]])
def test_what_is_not_a_list_of_routes_is_refused(load, routes):
    with pytest.raises(InputError, match="customers from 1 to 3"):
        load().evaluate(routes)


def test_route_files(load, tmp_path):
    domain, path = load(), tmp_path / "a.sol"
    domain.write_solution([[1, 2], [3]], path)
    assert path.read_text() == "Route #1: 1 2\nRoute #2: 3\nCost 2028\n"
    for text in (path.read_text(), "Solution\nRoute  1 : 0 1 2 0\nRoute 2 :\nroute 3: 3\n"):
        path.write_text(text)
        assert domain.read_solution(path) == [[1, 2], [3]]
    for text in ("", "Cost 5", "1 2 3", "Route #1: 1 4", "Route #1: 1 x"):
        path.write_text(text)
        with pytest.raises(InputError, match=r"a\.sol, line 1: expected"):
            domain.read_solution(path)


def test_the_picture_follows_the_routes(load):
    axes = Figure().subplots()
    load().draw([[1, 2], [3]], axes)
    assert axes.lines[0].get_xydata().tolist() == [[3, 4], [3, 0]]
