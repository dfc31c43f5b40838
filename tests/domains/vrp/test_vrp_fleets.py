"""VRPLIB files, tables of stops and vehicles, and the search under their rules."""

import itertools

import numpy as np
import pandas as pd
import pytest

import hyflex
from domains import VRP
from hyflex import InputError
from tests.domains.common.helpers import Sweep
from tests.domains.vrp.examples import DELIVERIES, MIXED_FLEET

CVRP = (
    "TYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\nNODE_COORD_SECTION\n"
    "1 0 0\n2 10 2\n3 0 2\nDEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
)
WINDOWS = CVRP.replace("DEPOT_", "TIME_WINDOW_SECTION\n1 0 99\n2 0 50\n3 0 20.1\nDEPOT_")
LINE = pd.DataFrame({"id": list("Oabc"), "x": [0, 1, 2, 3], "y": 0, "demand": [0, 0.1, 0.2, 0.3]})


@pytest.fixture
def load(tmp_path):
    def load_text(text, name="a.vrp", **options):
        (tmp_path / name).write_text(text)
        return VRP.load(str(tmp_path / name), **options)

    return load_text


def cost(domain, routes):
    assert domain.set_solution(0, routes) == pytest.approx(domain.evaluate(routes))
    return domain.evaluate(routes)


def test_published_solutions_get_their_published_costs(data_dir, tmp_path):
    paths = list((data_dir / "vrp" / "vrplib").glob("*.sol"))
    assert paths
    for path in paths:
        domain = VRP.load(str(path.with_suffix(".vrp")))
        routes = domain.read_solution(path)
        assert domain.violations(routes) == []
        assert cost(domain, routes) == pytest.approx(float(path.read_text().split()[-1]), abs=0.005)
        domain.write_solution(routes, tmp_path / "a.sol")
        assert domain.read_solution(tmp_path / "a.sol") == routes


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        (CVRP, {}, 22),
        (CVRP, {"distance": "exact"}, 12 + 104**0.5),
        (CVRP, {"distance": "one_decimal", "route_cost": 7}, 29.1),
        (WINDOWS, {}, 22.1),
        (WINDOWS.replace("CVRP", "MDVRPTW").replace("20.1", "21"), {}, 22198),
    ],
)
def test_each_set_has_its_own_rounding(load, text, options, expected):
    assert cost(load(text, **options), [[1, 2]]) == pytest.approx(expected)


def test_a_window_is_judged_under_the_same_rounding(load):
    assert load(WINDOWS).is_feasible([[1, 2]])
    assert "reaches customer 2 at 20.19" in load(WINDOWS, distance="exact").violations([[1, 2]])[0]


def test_route_k_is_vehicle_k(load, tmp_path):
    domain = load(MIXED_FLEET)
    assert cost(domain, [[3], [], [1, 2]]) == pytest.approx(1 + 3 + 7 + 2 * 20)
    assert domain.violations([[1, 2], [3]]) == ["route 1 carries 9, above the capacity of 4"]
    assert "fleet of 3 vehicles leaves 1 route" in domain.violations([[3], [1], [], [2]])[0]
    (tmp_path / "a.sol").write_text("Route #3: 1 2\nRoute #1: 3\n")
    assert domain.read_solution(tmp_path / "a.sol") == [[3], [], [1, 2]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("DEMAND_", "BACKHAUL_", "line 9: BACKHAUL_SECTION is not supported"),
        ("CVRP", "OVRP", "line 1: TYPE OVRP is not supported"),
        ("CAPACITY", "VEHICLES_MAX_DISTANCE", "line 4: VEHICLES_MAX_DISTANCE is not supported"),
        ("CAPACITY : 10\n", "", "both a CAPACITY and a DEMAND_SECTION"),
        ("CAPACITY", "DISTANCE : 90\nVEHICLES_MAX_DURATION : 30\nCAPACITY", "the file has both"),
        ("3 5\n", "", "line 12: .* line 3 of the 3 nodes"),
        ("1\n-1", "4\n-1", "DEPOT_SECTION must list"),
        ("3 5\n", "3 11\n", "customer 2 .* above the capacity"),
    ],
)
def test_a_rule_that_is_not_kept_is_refused_by_name(load, old, new, message):
    with pytest.raises(InputError, match=message):
        load(CVRP.replace(old, new))


def test_a_table_goes_by_its_names_and_gives_times_of_day(load):
    domain = load(DELIVERIES, "a.csv", capacity=4, speed=30)
    assert "3 customers and 1 depot" in domain.summary()
    frame = domain.to_frame([[0, 2], [3]])
    assert frame.stop.tolist() == ["Depot", "Baker", "=Cafe", "Depot", "Depot", "007", "Depot"]
    assert frame.arrival.tolist()[:4] == ["08:00:00", "08:10:00", "09:20:00", "09:45:00"]
    assert frame.load.tolist() == [0, 1.5, 4, 4, 0, 0.1, 0.1]
    assert domain.from_frame(frame[::-1]) == [[0, 2], [3]]
    with pytest.raises(InputError, match="option speed"):
        load(DELIVERIES, "a.csv", capacity=4)


def test_the_order_of_columns_does_not_matter_and_degrees_give_kilometres():
    stops = pd.DataFrame({"Demand (kg)": [0, 1], "Longitude": [0, 90], "stop_lat": [0, 0]})
    assert cost(VRP(stops, 1, route_cost=0), [[1]]) == pytest.approx(2 * 10_007.557)


def test_a_column_in_doubt_is_named_with_its_option():
    with pytest.raises(InputError, match=r"could be the demand.*option columns"):
        VRP(LINE.rename(columns={"demand": "weight"}).assign(volume=0), 1)
    pallets = LINE.rename(columns={"demand": "pallets"})
    with pytest.warns(UserWarning, match="column pallets is not used"):
        VRP(pallets)
    assert not VRP(pallets, 0.3, columns={"demand": "pallets"}).is_feasible([[1, 2, 3]])


def test_tenths_fill_a_vehicle_exactly_and_the_fleet_is_a_limit():
    domain = VRP(LINE, 0.3, fleet=2, route_cost=0)
    assert hyflex.solve(domain, Sweep(), steps=60, seed=1).solution in (
        [[1, 2], [3]],
        [[2, 1], [3]],
    )
    assert not domain.is_feasible([[1], [2], [3]])
    with pytest.warns(UserWarning, match="no plan is feasible"):
        short = VRP(LINE, 0.3, fleet=1)
    assert len(hyflex.solve(short, Sweep(), steps=60, seed=1).solution) == 2


def test_matrices_are_matched_to_the_stops_by_label():
    values = np.arange(16).reshape(4, 4)
    matrix = pd.DataFrame(values, list("Oabc"), list("Oabc")).loc[list("cOba"), list("bcaO")]
    domain = VRP(LINE[["id"]], distance_matrix=matrix, time_matrix=2 * values, route_cost=0)
    assert cost(domain, [[1, 2, 3]]) == 1 + 6 + 11 + 12
    assert domain.to_frame([[3, 2, 1]]).arrival.tolist() == [0, 6, 34, 52, 60]
    with pytest.raises(InputError, match="no row of its own for customer c"):
        VRP(LINE, 1, distance_matrix=matrix.drop(index="c", columns="c"))


def test_other_tables_may_go_by_any_column_of_labels():
    stops = pd.DataFrame({"id": [2, 1, 3], "name": ["Shop", "Yard", "Mill"]})
    matrix = pd.DataFrame([[0, 1, 2], [4, 0, 8], [16, 32, 0]], [1, 2, 3], [1, 2, 3])
    for depot in ("yard", 1):
        domain = VRP(stops, distance_matrix=matrix, fleet=pd.DataFrame({"depot": [depot]}))
        assert cost(domain, [[0, 2]]) == 1 + 8 + 16


def test_rounded_legs_add_up_without_stray_digits():
    domain = VRP.load("random:60", distance="one_decimal")
    result = hyflex.solve(domain, Sweep(), steps=20, seed=1)
    assert result.cost == pytest.approx(round(result.cost, 1), rel=2e-16, abs=0)


def test_a_vehicle_leaves_late_to_keep_its_duration():
    stops = LINE.assign(ready=[0, 50, 0, 60], due=[np.nan, 52, np.nan, np.nan])
    assert VRP(stops, 1, max_duration=12).is_feasible([[1, 2, 3]])
    assert "takes 12, more than" in VRP(stops, 1, max_duration=11).violations([[1, 2, 3]])[0]


def rich(seed, size):
    """Two depots, three kinds of vehicle, and on odd seeds roads where a detour can be quicker."""
    random = np.random.default_rng(seed)
    ready = random.integers(0, 60, size + 2) * (np.arange(size + 2) > 1)
    stops = pd.DataFrame(10 * random.random((size + 2, 2)), columns=["x", "y"])
    stops["demand"] = np.append([0, 0], random.random(size))
    if seed % 4 < 3:
        stops = stops.assign(ready=ready, due=np.where(ready, ready + 30, 200), service=ready // 40)
    fleet = pd.DataFrame(
        {
            "name": ["bike", "van", "lorry"],
            "capacity": [0.5, 1.5, 4],
            "fixed_cost": [0, 5, 20],
            "unit_cost": [0.3, 1, 1.7],
            "depot": [0, 1, 0],
            "max_duration": [15, np.nan, 60] if seed % 3 else np.nan,
            "count": [2, 1 + size // 8, 1 + size // 10],
        }
    )
    shape = (size + 2, size + 2)
    roads = {
        "distance_matrix": random.uniform(0, 9, shape),
        "time_matrix": random.uniform(0, 14, shape),
    }
    return VRP(stops, fleet=fleet, **(roads if seed % 2 else {"distance": "one_decimal"}))


@pytest.mark.filterwarnings("ignore:no plan is feasible")
@pytest.mark.parametrize(("seed", "size"), [*((seed, 30) for seed in range(8)), (1, 1), (2, 3)])
def test_every_heuristic_keeps_every_rule_and_the_cost(seed, size):
    domain, random = rich(seed, size), np.random.default_rng(seed)
    domain.seed(seed)
    domain.intensity_of_mutation = domain.depth_of_search = 0.1
    domain.initialise_solution(0)
    domain.initialise_solution(1)
    for heuristic in random.integers(domain.number_of_heuristics, size=250):
        slot = random.integers(2)
        reported = domain.apply_heuristic(heuristic, slot, slot, 1 - slot)
        routes = domain.get_solution(slot)
        assert [fault for fault in domain.violations(routes) if "fleet of" not in fault] == []
        assert reported == pytest.approx(domain.evaluate(routes), rel=1e-11)
    assert domain.evaluate(domain.from_frame(domain.to_frame(routes))) == domain.evaluate(routes)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_optimum_of_a_tiny_mixed_fleet(seed):
    domain, costs = rich(seed, 4), []
    for order in itertools.permutations(range(2, 6)):
        for cuts in itertools.combinations_with_replacement(range(5), 3):
            routes = [list(part) for part in np.split(order, cuts)]
            costs += [domain.evaluate(routes)] if domain.is_feasible(routes) else []
    assert hyflex.solve(domain, Sweep(), steps=400, seed=1).cost == pytest.approx(min(costs))


def test_a_large_instance_starts_with_full_routes_and_replays():
    domain = VRP.load("random:2500", distance="rounded")
    first, again = (hyflex.solve(domain, Sweep(), steps=11, seed=1) for _ in range(2))
    assert domain.is_feasible(first.solution)
    assert first.cost == again.cost == pytest.approx(domain.evaluate(first.solution))
    assert len(first.solution) < 2500 / 7
