"""auto against specialists: PyVRP, the TSPLIB optima, and the alns package's loop.

It needs `pip install pyvrp alns`.
"""

import argparse
import functools
from collections.abc import Iterator
from typing import Any

import numpy as np

import hyflex
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from benchmarks.methods.chesc_instances import chesc_entries, ours
from domains.vrp.instance import ROUTE_COST
from experiments.catalogue import entries
from experiments.planning.problems import Instance
from hyperheuristics import Auto

# PyVRP works in integers.
SCALE = 10_000
MOST_CITIES = 2200
ALNS_STEPS = 20_000


def pyvrp_routes(instance: Any, seconds: float) -> list[list[int]]:
    """Return PyVRP's routes, with customers numbered from 1. Travel times are rounded up."""
    import pyvrp

    places = np.arange(instance.size + 1)
    lengths = SCALE * instance.roads.distances(places[:, None], places[None, :])
    ready, due, service = (
        (SCALE * times).astype(int).tolist()
        for times in (instance.ready, instance.due, instance.service)
    )
    clients = [
        pyvrp.Client(
            location=place,
            delivery=[int(instance.demand[place])],
            service_duration=service[place],
            tw_early=ready[place],
            tw_late=due[place],
        )
        for place in range(1, instance.size + 1)
    ]
    fleet = pyvrp.VehicleType(
        instance.size,
        [int(instance.fleet.capacity[0])],
        fixed_cost=int(ROUTE_COST * SCALE),
        tw_late=due[0],
    )
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(*point) for point in instance.roads.points.tolist()],
        clients=clients,
        depots=[pyvrp.Depot(location=0, tw_late=due[0])],
        vehicle_types=[fleet],
        distance_matrices=[np.rint(lengths).astype(np.int64)],
        duration_matrices=[np.ceil(lengths).astype(np.int64)],
    )
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=1, display=False).best
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


def routing_rows(seconds: float) -> Iterator[tuple[object, ...]]:
    for entry in chesc_entries(("vrp",)):
        domain: Any = ours(entry)
        routes = pyvrp_routes(domain.instance, seconds)
        theirs = domain.evaluate(routes)
        cost = hyflex.solve(domain, Auto(), seconds=seconds, seed=1).cost
        yield entry.name, cost, theirs, domain.is_feasible(routes), 100 * (cost / theirs - 1)


def tour_rows(seconds: float) -> Iterator[tuple[object, ...]]:
    for entry in entries.instances("tsp"):
        if int("".join(filter(str.isdigit, entry.name))) <= MOST_CITIES:
            domain, optimum = Instance("tsp", entry.name).load({}), int(entry.tsplib_optimum)
            cost = hyflex.solve(domain, Auto(), seconds=seconds, target=optimum, seed=1).cost
            yield entry.name, cost, optimum, 100 * (cost / optimum - 1)


class Partition(hyflex.ProblemDomain):
    """Number partitioning, with a destroy and a repair operator for both frameworks."""

    weights = np.random.default_rng(0).integers(1, 10**12, 100)

    def create_solution(self, rng: np.random.Generator) -> np.ndarray:
        return rng.choice([-1, 1], len(self.weights))

    def evaluate(self, signs: np.ndarray) -> float:
        return float(abs(signs @ self.weights))

    def destroy(self, signs: np.ndarray, rng: np.random.Generator) -> None:
        signs[rng.integers(len(signs), size=3)] = 0

    def repair(self, signs: np.ndarray) -> None:
        for item in np.flatnonzero(signs == 0):
            signs[item] = -1 if signs @ self.weights > 0 else 1

    @hyflex.ruin_recreate
    def destroy_and_repair(self, signs: np.ndarray, rng: np.random.Generator) -> None:
        self.destroy(signs, rng)
        self.repair(signs)


def run_alns(domain: Partition) -> None:
    import alns

    class State:
        def __init__(self, signs: np.ndarray) -> None:
            self.signs = signs

        @functools.cached_property
        def cost(self) -> float:
            return domain.evaluate(self.signs)

        def objective(self) -> float:
            return self.cost

    def destroy(state: State, rng: np.random.Generator) -> State:
        destroyed = State(state.signs.copy())
        domain.destroy(destroyed.signs, rng)
        return destroyed

    def repair(state: State, rng: np.random.Generator) -> State:
        domain.repair(state.signs)
        return state

    rng = np.random.default_rng(1)
    search: Any = alns.ALNS(rng)
    search.add_destroy_operator(destroy)
    search.add_repair_operator(repair)
    rules = alns.select.RandomSelect(1, 1), alns.accept.HillClimbing()
    search.iterate(State(domain.create_solution(rng)), *rules, alns.stop.MaxIterations(ALNS_STEPS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("vrp", "tsp", "alns"))
    parser.add_argument("--seconds", type=float, default=10)
    options = parser.parse_args()
    if options.part == "vrp":
        columns = ("Instance", "auto", "PyVRP", "PyVRP's is feasible", "Gap, %")
        show("Against PyVRP", columns, routing_rows(options.seconds))
    elif options.part == "tsp":
        show(
            "Against the optima",
            ("Instance", "auto", "Optimum", "Gap, %"),
            tour_rows(options.seconds),
        )
    else:
        run_auto = functools.partial(hyflex.solve, Partition(), Auto(), steps=ALNS_STEPS, seed=1)
        seconds = compare({"alns": lambda: run_alns(Partition()), "auto": run_auto})
        row = ratio_row(
            "Steps a second, over alns's", seconds["alns"] / seconds["auto"], at_least=1
        )
        show("The same Python operators", TARGET_COLUMNS, [row])


if __name__ == "__main__":
    main()
