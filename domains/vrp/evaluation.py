"""The cost and the violations of routes, worked out from scratch in plain NumPy."""

from collections.abc import Iterator

import numpy as np

from domains.common.numbering import as_indices, permutation_faults
from domains.vrp.instance import Instance
from hyflex import InputError

# Times that are added up in another order differ by far less than this share.
_TOLERANCE = 1e-11


def as_routes(instance: Instance, value: object) -> list[np.ndarray]:
    """Return a user's routes as arrays, without the empty ones."""
    try:
        routes = [as_indices(route, instance.size + 1, "stop") for route in value]  # type: ignore[attr-defined]
    except (TypeError, InputError):
        routes = None
    if routes is None or any(0 in route for route in routes):
        raise InputError(f"expected routes, each a list of customers from 1 to {instance.size}")
    return [route for route in routes if len(route)]


def total_distance(instance: Instance, routes: list[np.ndarray]) -> float:
    """Return the distance driven, from the depot and back to it."""
    return float(sum(_legs(instance, route).sum() for route in routes))


def find_violations(instance: Instance, routes: list[np.ndarray]) -> list[str]:
    """Return a sentence for each broken rule."""
    visits = np.concatenate([np.zeros(0, np.int64), *routes])
    faults = permutation_faults(visits - 1, instance.size, "customer")
    for number, route in enumerate(routes, 1):
        faults += [f"route {number} {fault}" for fault in _route_faults(instance, route)]
    return faults


def _legs(instance: Instance, route: np.ndarray) -> np.ndarray:
    return instance.distances(np.append(0, route), np.append(route, 0))


def _route_faults(instance: Instance, route: np.ndarray) -> Iterator[str]:
    if (load := instance.demand[route].sum()) > instance.capacity:
        yield f"carries {load}, above the capacity of {instance.capacity}"
    time = instance.ready[0]
    for stop, leg in zip([*route, 0], _legs(instance, route), strict=True):
        time, due = max(time + leg, instance.ready[stop]), instance.due[stop]
        if time > due * (1 + _TOLERANCE):
            name = f"customer {stop}" if stop else "the depot"
            yield f"reaches {name} at {time:.12g}, after its due time of {due:.12g}"
        time += instance.service[stop]
