"""The cost, the times and the violations of routes, worked out from scratch in plain NumPy."""

import math
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from domains.common.labels import Labels, counted
from domains.common.numbering import as_indices
from domains.vrp.instance import TOLERANCE, Instance
from hyflex import InputError


def as_routes(instance: Instance, value: object) -> list[np.ndarray]:
    """Return a user's routes as arrays. Empty ones stay only where places name vehicles."""
    try:
        routes = [as_indices(route, len(instance.demand), "stop") for route in value]  # type: ignore[attr-defined]
    except (TypeError, InputError):
        routes = None
    if routes is None or np.isin(_visits(routes), instance.depots).any():
        first, last = instance.customers[[0, -1]]
        raise InputError(f"expected routes, each a list of customers from {first} to {last}")
    return routes if len(instance.fleet.kinds) > 1 else [route for route in routes if len(route)]


class Trip:
    """A route, from its depot and back. `index` is its place in the solution."""

    def __init__(self, instance: Instance, index: int, customers: np.ndarray) -> None:
        self.instance, self.index = instance, index
        self.vehicle = instance.vehicle_of(index)
        depot = instance.fleet.depot[self.vehicle : self.vehicle + 1]
        self.stops = np.concatenate([depot, customers, depot])

    @cached_property
    def legs(self) -> np.ndarray:
        """The distance from each stop to the next."""
        return self.instance.roads.distances(self.stops[:-1], self.stops[1:])

    @cached_property
    def busy(self) -> np.ndarray:
        """The time spent driving and serving, but not waiting, before each stop."""
        travel = self.instance.roads.times(self.stops[:-1], self.stops[1:])
        return np.append(0, np.cumsum(travel + self.instance.service[self.stops[:-1]]))

    def starts(self, leaving: float = 0.0) -> np.ndarray:
        """Return when each stop's service starts, if the vehicle leaves as soon as it may then."""
        waits = np.maximum.accumulate(self.instance.ready[self.stops] - self.busy)
        return self.busy + np.maximum(waits, leaving)

    def best_leaving(self) -> float:
        """Return the earliest time to leave the depot that makes the route's duration least."""
        latest = (self.instance.due[self.stops] - self.busy).min()
        return max(min(latest, self.starts()[-1] - self.busy[-1]), self.starts()[0])

    def cost(self) -> float:
        """Return the vehicle's costs, without any for being beyond the fleet."""
        fleet = self.instance.fleet
        fixed = self.instance.route_cost + fleet.fixed_cost[self.vehicle]
        return float(fixed + fleet.unit_cost[self.vehicle] * self.legs.sum())

    def faults(self) -> Iterator[str]:
        """Yield words for each rule that the route breaks."""
        instance, starts, due = self.instance, self.starts(), self.instance.due[self.stops]
        demands, capacities, scale = instance.whole_loads
        if (load := demands[self.stops].sum(dtype=float)) > capacities[self.vehicle]:
            capacity = instance.fleet.capacity[self.vehicle]
            yield f"carries {load / scale:.15g}, above the capacity of {capacity:.15g}"
        for at in np.flatnonzero(starts > due * (1 + TOLERANCE)).tolist():
            name = instance.describe(self.stops[at])
            arrival, limit = (show_time(instance, time) for time in (starts[at], due[at]))
            yield f"reaches {name} at {arrival}, after its due time of {limit}"
        if (longest := instance.fleet.max_duration[self.vehicle]) < np.inf:
            first, *_, last = self.starts(self.best_leaving())
            if last - first > longest + TOLERANCE * max(last, longest):
                yield f"takes {last - first:.12g}, more than the longest duration of {longest:.12g}"


def trips_of(instance: Instance, value: object) -> list[Trip]:
    """Return the routes that have customers."""
    routes = as_routes(instance, value)
    return [Trip(instance, index, route) for index, route in enumerate(routes) if len(route)]


def total(values: Iterable[float]) -> float:
    """Return a sum without its last digits, so that tenths add up to 48261.6 and no near miss."""
    return float(f"{math.fsum(values):.14g}")


def count_surplus(instance: Instance, trips: list[Trip]) -> int:
    """Return the number of routes that have no vehicle of the fleet."""
    return sum(trip.index >= instance.fleet.size for trip in trips) * instance.fleet.is_limited


def route_faults(instance: Instance, trips: list[Trip]) -> list[str]:
    """Return a sentence for each broken rule, apart from the fleet's size."""
    customers = Labels("customer", len(instance.demand), instance.names, first=0)
    visits = _visits([trip.stops[1:-1] for trip in trips])
    faults = customers.faults(visits, exempt=instance.depots.tolist())
    return faults + [f"route {trip.index + 1} {fault}" for trip in trips for fault in trip.faults()]


def fleet_faults(instance: Instance, trips: list[Trip]) -> list[str]:
    """Return a sentence if there are more routes than vehicles."""
    if not (surplus := count_surplus(instance, trips)):
        return []
    fleet = counted(instance.fleet.size, "vehicle")
    return [f"the fleet of {fleet} leaves {counted(surplus, 'route')} without one"]


def show_time(instance: Instance, time: float) -> str:
    """Return a time as the instance gave its own: a number, or hours, minutes and seconds."""
    if not instance.has_clock:
        return f"{time:.12g}"
    minutes, seconds = divmod(round(60 * time), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _visits(routes: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.zeros(0, np.int64), *routes])
