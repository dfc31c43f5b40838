"""The instance as compiled code sees it."""

import math

import numpy as np
from scipy import spatial

from domains.common.fixed_point import fixed_point_scale
from domains.vrp.instance import Instance
from hyflex import Constant, compiled

_NEAREST = 100
_PARTNERS = 20
# What a unit of waiting counts for, beside a unit of distance (Vidal and others 2013).
_WAITING_WEIGHT = 0.2


class Network(Constant):
    """Stops 1 to `size` are the customers. The rest are copies of the depot, one for each route.

    Row c of `nearest` lists customers by their distance from c. Row c of `partners` lists those of
    them that best follow c, given the time windows.
    """

    def __init__(self, instance: Instance) -> None:
        self.size = instance.size
        self.capacity = instance.capacity
        rows = np.concatenate([np.arange(self.size + 1), np.zeros(self.size, np.int64)])
        self.points = instance.points[rows]
        self.demand = instance.demand[rows]
        self.ready = instance.ready[rows]
        self.due = instance.due[rows]
        self.service = instance.service[rows]
        self.from_depot = instance.distances(0, rows)
        self.radius = float(self.from_depot.max())
        self.scale = fixed_point_scale(4 * self.size * self.radius + 1)
        self.fewest_routes = max(1, -(-int(instance.demand.sum()) // self.capacity))
        self.nearest = _find_nearest(instance)
        self.partners = _find_partners(instance, self.nearest)

    @compiled(inline=True)
    def distance(self, one: int, other: int) -> float:
        """Return the distance between two stops."""
        across = self.points[one, 0] - self.points[other, 0]
        up = self.points[one, 1] - self.points[other, 1]
        return math.sqrt(across * across + up * up)

    @compiled(inline=True)
    def is_customer(self, stop: int) -> bool:
        """Tell a customer from a depot."""
        return stop <= self.size

    @compiled(inline=True)
    def leave(self, customer: int, arrival: float) -> float:
        """Return when a vehicle can leave a customer, which is never if it arrives too late."""
        if arrival > self.due[customer]:
            return math.inf
        return max(arrival, self.ready[customer]) + self.service[customer]


def _find_nearest(instance: Instance) -> np.ndarray:
    ranks = np.arange(1, min(_NEAREST, instance.size) + 1)
    return spatial.KDTree(instance.points[1:]).query(instance.points, ranks)[1].astype("u4") + 1


def _find_partners(instance: Instance, nearest: np.ndarray) -> np.ndarray:
    stops = np.arange(len(nearest))
    scores = np.empty(nearest.shape, np.float32)
    for rank, others in enumerate(nearest.T):
        distance = instance.distances(stops, others)
        delay = instance.service + distance
        waiting = np.maximum(instance.ready[others] - (instance.due + delay), 0)
        is_possible = (instance.ready + delay <= instance.due[others]) & (others != stops)
        scores[:, rank] = np.where(is_possible, distance + _WAITING_WEIGHT * waiting, np.inf)
    best = np.argsort(scores, axis=1, kind="stable")[:, :_PARTNERS]
    return np.ascontiguousarray(np.take_along_axis(nearest, best, axis=1))
