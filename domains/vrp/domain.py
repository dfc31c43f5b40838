"""The VRP domain: it joins the instance, the plan and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.numbering import refuse_faults
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.vrp import solomon
from domains.vrp.construction import build_routes
from domains.vrp.drawing import draw_routes
from domains.vrp.evaluation import as_routes, find_violations, total_distance
from domains.vrp.heuristics import (
    between_routes,
    crossovers,
    elimination,
    granular,
    reinsertion,
    strings,
    within_routes,
)
from domains.vrp.instance import ROUTE_COST, Instance, make_instance, random_instance
from domains.vrp.solution import Plan
from domains.vrp.workspace import Workspace
from hyflex import files

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class VRP(Workspace):
    """Serve all customers within their time windows, at 1000 a route plus the distance driven.

    A solution is a list of routes, each a list of customer numbers from 1, without the depot.

    Parameters
    ----------
    stops
        A row for the depot and then one for each customer: x, y, demand, ready time, due time and
        service time.
    capacity
        What a vehicle can carry. A file gives its own.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    solution_suffix = ".sol"

    def __init__(
        self, stops: object, capacity: int | None = None, *, heuristics: str = "all"
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        super().__init__(stops if isinstance(stops, Instance) else make_instance(stops, capacity))

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for a file in Solomon's format, or for random:SIZE[:SEED]."""
        if "capacity" in options:
            raise hyflex.InputError(f"{instance} has its own capacity; leave out that option")
        drawn = parse_random(instance)
        stops = random_instance(*drawn) if drawn else solomon.read_instance(instance)
        return cls(stops, **options)

    swap_adjacent = hyflex.mutation(within_routes.swap_adjacent)
    swap_adjacent_pairs = hyflex.mutation(within_routes.swap_adjacent_pairs)
    ruin_by_place = hyflex.ruin_recreate(reinsertion.ruin_by_place)
    ruin_by_time = hyflex.ruin_recreate(reinsertion.ruin_by_time)
    improve_outliers = hyflex.local_search(reinsertion.improve_outliers)
    mix_routes = hyflex.crossover(crossovers.mix_routes)
    keep_longest_routes = hyflex.crossover(crossovers.keep_longest_routes)
    move_outliers = hyflex.mutation(reinsertion.move_outliers)
    exchange_tails = hyflex.local_search(between_routes.exchange_tails)
    transfer_worst = hyflex.local_search(between_routes.transfer_worst)

    reinsert_strings = hyflex.ruin_recreate(strings.reinsert_strings, extra=True)
    eliminate_route = hyflex.ruin_recreate(elimination.eliminate_route, extra=True)
    descend = hyflex.local_search(granular.descend, extra=True)
    exchange_nearby = hyflex.mutation(granular.exchange_nearby, extra=True)

    def blank_solution(self) -> Plan:
        return Plan(self.network, self.meter)

    def construct(self, plan: Plan, rng: hyflex.Rng) -> None:
        build_routes(self, plan, rng)

    def refresh(self, plan: Plan) -> None:
        plan.refresh()

    def cost(self, plan: Plan) -> float:
        return plan.cost()

    def same(self, first: Plan, second: Plan) -> bool:
        return first.has_routes_of(second)

    def export_solution(self, plan: Plan) -> list[list[int]]:
        following, routes = plan.following.tolist(), []
        for depot in plan.routes[: plan.count].tolist():
            route = [following[depot]]
            while following[route[-1]] != depot:
                route.append(following[route[-1]])
            routes.append(route)
        return sorted(routes)

    def import_solution(self, plan: Plan, value: object) -> None:
        refuse_faults(self.violations(value))
        for depot, route in zip(plan.routes, as_routes(self.instance, value), strict=False):
            plan.following[np.append(depot, route)] = np.append(route, depot)

    def evaluate(self, value: object) -> float:
        parts = self.objectives(value)
        return ROUTE_COST * parts["routes"] + parts["distance"]

    def objectives(self, value: object) -> dict[str, float]:
        routes = as_routes(self.instance, value)
        return {"routes": len(routes), "distance": total_distance(self.instance, routes)}

    def violations(self, value: object) -> list[str]:
        return find_violations(self.instance, as_routes(self.instance, value))

    def explain(self, value: object) -> list[str]:
        routes, vehicles = len(as_routes(self.instance, value)), self.instance.vehicles
        if vehicles is None or routes <= vehicles:
            return []
        return [f"{routes} routes exceed the file's fleet of {vehicles}, which is not a constraint"]

    def read_solution(self, path: files.FilePath) -> list[list[int]]:
        return solomon.read_routes(path, self.instance.size)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        solomon.write_routes(path, as_routes(self.instance, value), self.evaluate(value))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_routes(self.instance, as_routes(self.instance, value), axes)
