"""Between a plan's rings of stops and a user's lists, in which route k is vehicle k."""

import numpy as np

from domains.vrp.evaluation import Trip
from domains.vrp.instance import Instance
from domains.vrp.solution import Plan


def export_routes(instance: Instance, plan: Plan) -> list[list[int]]:
    """Return the routes. Those of one kind are sorted, and take its vehicles in order."""
    network, fleet = plan.network, instance.fleet
    following, places = plan.following.tolist(), network.places.tolist()
    by_kind: list[list[list[int]]] = [[] for _ in fleet.kinds]
    for depot in plan.routes[: plan.count].tolist():
        route, stop = [], following[depot]
        while stop != depot:
            route.append(places[stop])
            stop = following[stop]
        by_kind[network.kind_of[depot]].append(route)
    if len(by_kind) == 1:
        return sorted(by_kind[0])
    waiting = [sorted(routes, reverse=True) for routes in by_kind]
    routes: list[list[int]] = []
    while len(routes) < fleet.size or any(waiting):
        own = waiting[fleet.kind_of[instance.vehicle_of(len(routes))]]
        routes.append(own.pop() if own else [])
    return routes


def import_routes(instance: Instance, plan: Plan, trips: list[Trip]) -> None:
    """Link the stops of a blank plan."""
    unused = plan.network.size + 1 + plan.network.kinds.starts[:-1]
    for trip in trips:
        kind = instance.fleet.kind_of[trip.vehicle]
        stops = 1 + np.searchsorted(instance.customers, trip.stops[1:-1])
        plan.following[np.append(unused[kind], stops)] = np.append(stops, unused[kind])
        unused[kind] += 1
