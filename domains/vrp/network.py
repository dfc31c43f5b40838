"""The instance as compiled code sees it."""

import math

import numpy as np

from domains.common.curve import curve_order
from domains.common.fixed_point import fixed_point_scale
from domains.common.places import arc, nearest_points
from domains.vrp.garage import Kinds
from domains.vrp.instance import TOLERANCE, Instance
from domains.vrp.roads import ROUNDINGS
from hyflex import Constant, compiled, files

# Up to this many customers, an insertion looks at all routes, and distances may be tabled.
SMALL = 2000
# A due time that stands for none. Unlike infinity, it can be subtracted from itself.
_NEVER = 1e18
_NEAREST, _NEAREST_IF_LARGE = 100, 40
_PARTNERS = 20
_TYPICAL_RANK = 10
# What a unit of waiting counts for, beside a unit of distance (Vidal and others 2013).
_WAITING_WEIGHT = 0.2
_ROWS_AT_ONCE = 1000
_BYTES_PER_ROUTE = 1000


class Network(Constant):
    """Stops 1 to `size` are the customers. The rest are copies of depots, one for each route.

    Attributes
    ----------
    places
        Each stop's number in the instance.
    curve
        The customers in an order in which each is near the last, and so shares its neighbours' data
        in the processor's cache.
    nearest, partners
        Row c lists customers by their distance from c; and those of them that best follow c, given
        the time windows.
    """

    def __init__(self, instance: Instance) -> None:
        self.size = instance.size
        self.kinds = kinds = Kinds(instance)
        files.check_memory("vrp", "the routes", int(kinds.starts[-1]) * _BYTES_PER_ROUTE)
        route_kinds = np.arange(kinds.count).repeat(np.diff(kinds.starts))
        self.kind_of = np.append(np.zeros(self.size + 1), route_kinds).astype(np.uint32)
        stops = [kinds.depot[:1], instance.customers, kinds.depot[route_kinds]]
        self.places = np.concatenate(stops).astype(np.uint32)
        self.demand = instance.whole_loads[0][self.places]
        self.fewest_routes = max(1, -(-int(self.demand.sum()) // max(1, int(kinds.capacity.max()))))
        self._set_roads(instance)
        self._set_times(instance)
        self.nearest = _find_nearest(instance)
        # What it costs to drive to a customer's tenth neighbour, which sets the scale of a move.
        neighbours = self.places[self.nearest[1:, : _TYPICAL_RANK + 1][:, -1]]
        gaps = instance.roads.distances(instance.customers, neighbours)
        self.spacing = float(gaps.mean() * kinds.unit_cost.mean())
        points = instance.roads.points
        order = np.arange(self.size) if points is None else curve_order(points[instance.customers])
        self.curve = (order + 1).astype(np.int32)
        self.partners = _find_partners(instance, self.places, self.nearest, self.curve)

    def _set_roads(self, instance: Instance) -> None:
        roads, stops = instance.roads, np.arange(len(instance.demand))
        self.points = np.zeros((0, 2)) if roads.points is None else roads.points[self.places]
        self.earth_radius, self.pace = float(roads.radius), float(roads.pace)
        self.rounding_steps, self.rounding_offset = ROUNDINGS[roads.rounding]
        self.is_euclidean = roads.matrix is None and not (roads.radius or self.rounding_steps)
        self.has_matrix = roads.matrix is not None or (self.size <= SMALL and not self.is_euclidean)
        self.matrix = (
            roads.distances(stops[:, None], stops) if self.has_matrix else np.zeros((0, 0))
        )
        self._is_symmetric = np.array_equal(self.matrix, self.matrix.T)
        self.has_time_matrix = roads.time_matrix is not None
        times = np.zeros((0, 0)) if roads.time_matrix is None else roads.time_matrix
        self.time_matrix = np.ascontiguousarray(times)
        depots = np.unique(self.kinds.depot)
        from_depots = [roads.distances(depot, stops) for depot in depots]
        self.from_depot = np.min(from_depots, 0)[self.places]
        self.radius = float(self.from_depot.max())
        # A gain below this may be a rounding error.
        self.noise = 1e-12 * self.radius * self.kinds.most_unit_cost
        # Rounded legs are counted in their own steps, so that a total has no stray last digits.
        is_stepped = self.rounding_steps > 0 and not self.kinds.has_unit_costs
        longest_plan = 2 * (self.size + 1) * (roads.longest_leg() - 1 + self.radius) + 1
        self.scale = self.rounding_steps if is_stepped else fixed_point_scale(longest_plan)

    def _set_times(self, instance: Instance) -> None:
        self.ready = instance.ready[self.places]
        # A sum of tenths that should be exactly on time may end a hair above it.
        self.due = np.minimum(instance.due[self.places] * (1 + TOLERANCE / 5), _NEVER)
        self.service = instance.service[self.places]
        has_durations = bool(np.isfinite(self.kinds.max_duration).any())
        self._has_times = bool(np.isfinite(instance.due).any())
        has_shortcuts = instance.roads.shortcut() > instance.service[instance.customers].min()
        self._needs_walks = has_durations or (self._has_times and bool(has_shortcuts))
        self.day_start = float(self.ready.min())
        self.day_end = float(self.due.max(where=self.due < _NEVER, initial=self.ready.max()))

    @property
    def is_plain(self) -> bool:
        """Whether this is a `PlainNetwork`."""
        return False

    @property
    def is_symmetric(self) -> bool:
        """Whether each distance is the same both ways."""
        return self.is_plain or self._is_symmetric

    @property
    def has_times(self) -> bool:
        """Whether any stop has a due time."""
        return self.is_plain or self._has_times

    @property
    def needs_walks(self) -> bool:
        """Whether a move can break a rule about time that the stops' deadlines do not show.

        A limit on duration can do that, and so can a leg that takes longer than a detour.
        """
        return not self.is_plain and self._needs_walks

    @property
    def is_mixed(self) -> bool:
        """Whether there are several kinds of vehicle."""
        return not self.is_plain and self.kinds.count > 1

    @property
    def has_unit_costs(self) -> bool:
        """Whether the vehicles differ in what a unit of distance costs."""
        return not self.is_plain and self.kinds.has_unit_costs

    @compiled(inline=True)
    def distance(self, one: int, other: int) -> float:
        """Return the distance from one stop to another."""
        if self.is_plain or self.is_euclidean:
            return self._straight(one, other)
        if self.has_matrix:
            return self.matrix[self.places[one], self.places[other]]
        return self._computed(one, other)

    @compiled(inline=True)
    def travel(self, one: int, other: int, distance: float) -> float:
        """Return the time from one stop to another, which is that distance away."""
        if self.is_plain:
            return distance
        if self.has_time_matrix:
            return self.time_matrix[self.places[one], self.places[other]]
        return distance * self.pace

    @compiled(inline=True)
    def time(self, one: int, other: int) -> float:
        """Return the time from one stop to another."""
        return self.travel(one, other, self.distance(one, other))

    @compiled(inline=True)
    def unit_cost(self, route: int) -> float:
        """Return what a route's vehicle costs for each unit of distance."""
        return 1.0 if self.is_plain else self.kinds.unit_cost[self.kind_of[route]]

    @compiled(inline=True)
    def fixed_point(self, distance: float) -> int:
        """Return a distance as a whole number, whose sums do not drift."""
        return int(distance * self.scale + 0.5)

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

    @compiled(inline=True)
    def _straight(self, one: int, other: int) -> float:
        across = self.points[one, 0] - self.points[other, 0]
        up = self.points[one, 1] - self.points[other, 1]
        return math.sqrt(across * across + up * up)

    @compiled(inline=False)
    def _computed(self, one: int, other: int) -> float:
        if self.earth_radius:
            real = arc(self.points, one, other, self.earth_radius)
        else:
            real = self._straight(one, other)
        steps = self.rounding_steps
        return math.floor(real * steps + self.rounding_offset) / steps if steps else real


class PlainNetwork(Network):
    """A problem like Solomon's: equal vehicles on straight roads, with time windows.

    As a class of its own it is compiled apart, without the tests for all other cases, which would
    slow each move by a third.
    """

    @property
    def is_plain(self) -> bool:
        return True


def make_network(instance: Instance) -> Network:
    """Return the network, as a plain one if it is."""
    roads, fleet = instance.roads, instance.fleet
    is_straight = roads.shortcut() == 0 and not roads.radius and roads.pace == 1
    is_usual = len(fleet.kinds) == 1 and fleet.unit_cost[0] == 1 and fleet.max_duration[0] == np.inf
    is_plain = is_straight and is_usual and np.isfinite(instance.due).any()
    return (PlainNetwork if is_plain else Network)(instance)


def _find_nearest(instance: Instance) -> np.ndarray:
    """Row 0 is for the first depot, and only stands in."""
    roads, customers = instance.roads, instance.customers
    count = min(_NEAREST if instance.size <= SMALL else _NEAREST_IF_LARGE, instance.size)
    if roads.matrix is None:
        assert roads.points is not None
        nearest = nearest_points(roads.points[customers], count, bool(roads.radius))
    else:
        one_way = roads.matrix[np.ix_(customers, customers)]
        nearest = np.argsort(one_way + one_way.T, axis=1, kind="stable")[:, :count]
    return np.vstack([nearest[:1], nearest]).astype(np.uint32) + np.uint32(1)


def _find_partners(
    instance: Instance, places: np.ndarray, nearest: np.ndarray, curve: np.ndarray
) -> np.ndarray:
    partners = np.zeros((len(nearest), min(_PARTNERS, nearest.shape[1])), np.uint32)
    for rows in np.array_split(curve, 1 + len(curve) // _ROWS_AT_ONCE):
        stops, others = places[rows, None], places[nearest[rows]]
        roads, distance = instance.roads, instance.roads.distances(stops, others)
        travel = distance * roads.pace if roads.time_matrix is None else roads.times(stops, others)
        delay = instance.service[stops] + travel
        waiting = np.maximum(instance.ready[others] - (instance.due[stops] + delay), 0)
        is_possible = (instance.ready[stops] + delay <= instance.due[others]) & (others != stops)
        scores = np.where(is_possible, distance + _WAITING_WEIGHT * waiting / roads.pace, np.inf)
        best = np.argsort(scores.astype(np.float32), axis=1, kind="stable")[:, :_PARTNERS]
        partners[rows] = np.take_along_axis(nearest[rows], best, axis=1)
    return partners
