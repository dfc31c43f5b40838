"""An instance: stops with demands and time windows, the roads between them, and a fleet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domains.common.arrays import try_floats
from domains.common.labels import Labels
from domains.common.whole_units import to_whole_units
from domains.vrp.fleet import Fleet
from domains.vrp.roads import Roads
from hyflex import InputError, files

ROUTE_COST = 1000
MOST_CUSTOMERS = 1_000_000
LARGEST_NUMBER = 10**12
COLUMNS = ("x", "y", "demand", "ready time", "due time", "service time")
# Times that are added up in another order differ by far less than this share.
TOLERANCE = 1e-11
_BYTES_PER_CUSTOMER = 3000


@dataclass(frozen=True, eq=False)
class Instance:
    """Each array has an entry for each stop, depots included, in the order of the user's data.

    Attributes
    ----------
    route_cost
        What each route costs beyond its vehicle's fixed cost.
    stated_vehicles
        The fleet of a Solomon file, which HyFlex's objective ignores.
    names, aliases
        The stops' labels; and all columns of labels, such as ids, that other tables may go by.
    is_depot_assumed
        Whether the first stop is the depot only because nothing names one.
    has_clock
        Whether times were given as 08:30. They are then minutes from midnight.
    source, locate
        Words for the summary, and for where a stop was read.
    """

    roads: Roads
    demand: np.ndarray
    ready: np.ndarray
    due: np.ndarray
    service: np.ndarray
    depots: np.ndarray
    fleet: Fleet
    route_cost: float = ROUTE_COST
    stated_vehicles: int | None = None
    names: list[str] | None = None
    aliases: tuple[list[str], ...] = ()
    is_depot_assumed: bool = False
    has_clock: bool = False
    source: str = ""
    locate: Callable[[int], str] | None = None

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.demand) - len(self.depots)

    @cached_property
    def customers(self) -> np.ndarray:
        """The stops that are not depots."""
        return np.delete(np.arange(len(self.demand)), self.depots)

    @cached_property
    def labels(self) -> Labels:
        """The stops' names, or their numbers from 0."""
        return Labels("stop", len(self.demand), self.names, first=0)

    def find_stops(self, labels: list[str]) -> list[int | None]:
        """Return the stop that each label names, by the column that knows the most of them."""
        others = (Labels("stop", len(self.demand), texts) for texts in self.aliases)
        found = ([known.find(label) for label in labels] for known in (self.labels, *others))
        return min(found, key=lambda stops: stops.count(None))

    @cached_property
    def whole_loads(self) -> tuple[np.ndarray, np.ndarray, float]:
        """The demands and the vehicles' capacities in whole units, and how many make 1."""
        capacity = np.minimum(self.fleet.capacity, 2 * self.demand.sum() + 1)
        return to_whole_units(
            self.demand, capacity, min(files.limits.WHOLE_NUMBER, 2**62 // self.size)
        )

    @cached_property
    def spare_vehicles(self) -> list[int]:
        """A few vehicles, largest first, that between them can serve each customer by itself.

        Routes beyond the fleet's size take these in turn.
        """
        waiting, chosen = self.customers, []
        for vehicle in sorted(self.fleet.kinds.tolist(), key=lambda at: -self.fleet.capacity[at]):
            is_left = np.any(
                [values > limits for values, limits, _ in self._tests(vehicle, waiting)], 0
            )
            if not is_left.all():
                waiting = waiting[is_left]
                chosen.append(vehicle)
        if len(waiting):
            self._refuse(waiting[0])
        return chosen if self.fleet.is_limited else self.fleet.kinds.tolist()

    @cached_property
    def surplus_cost(self) -> float:
        """What a route beyond the fleet's size adds: a power of ten above any feasible cost."""
        fleet = self.fleet
        most = min(len(fleet.capacity), self.size) * (fleet.fixed_cost.max() + self.route_cost)
        most += 2 * self.size * self.roads.longest_leg() * fleet.unit_cost.max()
        return 10.0 ** np.ceil(np.log10(most + 2)) if fleet.is_limited else 0.0

    def vehicle_of(self, route: int) -> int:
        """Return the vehicle, or one just like it, that drives the route with this index."""
        if route < self.fleet.size:
            return route
        return self.spare_vehicles[(route - self.fleet.size) % len(self.spare_vehicles)]

    def describe(self, stop: int) -> str:
        """Return a stop as a message names it."""
        if stop not in self.depots:
            return f"customer {self.labels.name(stop)}"
        return "the depot" if len(self.depots) == 1 else f"depot {self.labels.name(stop)}"

    def check(self) -> None:
        """Refuse an instance that no number of its vehicles can serve."""
        for depot in self.depots.tolist():
            if self.demand[depot] or self.service[depot]:
                raise self._error(depot, "the depot's demand and service time must be 0")
        for stop in np.flatnonzero(self.ready > self.due)[:1].tolist():
            times = f"{self.ready[stop]:.10g}, after its due time of {self.due[stop]:.10g}"
            raise self._error(stop, f"{self.describe(stop)} is ready at {times}")
        self.vehicle_of(self.fleet.size)  # Finding a spare vehicle tests each customer.

    def _tests(self, vehicle: int, stops: np.ndarray) -> list[tuple[np.ndarray, np.ndarray, str]]:
        """Return the values, limits and words that tell whether a vehicle can serve each alone."""
        fleet, depot, slack = self.fleet, self.fleet.depot[vehicle], 1 + TOLERANCE / 10
        out, home = self.roads.times(depot, stops), self.roads.times(stops, depot)
        arrival = self.ready[depot] + out
        back = np.maximum(arrival, self.ready[stops]) + self.service[stops] + home
        tests = (
            (
                self.demand[stops],
                fleet.capacity[vehicle],
                "its demand of {} is above the capacity of {}",
            ),
            (
                arrival,
                self.due[stops] * slack,
                "no vehicle can reach it before {}, and it is due at {}",
            ),
            (
                back,
                self.due[depot] * slack,
                "its vehicle cannot be back before {}; the depot closes at {}",
            ),
            (
                out + self.service[stops] + home,
                fleet.max_duration[vehicle] * slack,
                "the trip there and back takes {}, and a route may take {}",
            ),
        )
        return [(values, np.broadcast_to(limit, len(stops)), text) for values, limit, text in tests]

    def _refuse(self, customer: int) -> None:
        for values, limits, text in self._tests(
            int(self.fleet.capacity.argmax()), np.array([customer])
        ):
            if values[0] > limits[0]:
                reason = text.format(f"{values[0]:.10g}", f"{limits[0]:.10g}")
                name = self.describe(customer)
                raise self._error(customer, f"{name} makes the instance impossible: {reason}")

    def _error(self, stop: int, message: str) -> InputError:
        return InputError(f"{self.locate(stop) if self.locate else 'stops'}: {message}")


def check_customer_count(where: object, count: int) -> None:
    """Refuse an instance that has no customer, or is too large for the memory."""
    if count < 1:
        raise InputError(f"{where}: there must be a depot and at least one customer")
    files.check_size(where, "customers", count, MOST_CUSTOMERS)
    files.check_memory(where, f"{count:,} customers", count * _BYTES_PER_CUSTOMER)


def from_array(stops: object, capacity: float = np.nan) -> Instance:
    """Return the instance for rows with the `COLUMNS`, of which the first is the depot's."""
    table = try_floats(stops)
    if table.ndim != 2 or table.shape[1] != len(COLUMNS) or len(table) < 2:
        raise InputError(
            f"stops must be a DataFrame, or have a row ({', '.join(COLUMNS)}) for the depot and "
            "for each customer; for a file, use VRP.load(path)"
        )
    check_customer_count("stops", len(table) - 1)
    is_in_range = np.abs(table) <= LARGEST_NUMBER
    is_in_range[:, 4] |= table[:, 4] == np.inf
    if not (is_in_range.all() and np.all(table[:, 2:] >= 0)):
        raise InputError(
            f"stops must hold numbers up to {LARGEST_NUMBER:g}, and only x and y may be negative"
        )
    demand, ready, due, service = table[:, 2:].T.copy()
    roads, depots = Roads(table[:, :2].copy()), np.zeros(1, np.int64)
    return Instance(roads, demand, ready, due, service, depots, Fleet.unlimited(capacity, depots))


def random_instance(size: int, seed: int) -> Instance:
    """Return customers spread evenly round a central depot, with windows of mixed widths."""
    check_customer_count(f"random:{size}", size)
    random = np.random.default_rng(seed)
    half_side, service = round(8 * size**0.5) + 10, 10
    horizon = 6 * half_side + 100
    points = random.integers(-half_side, half_side + 1, (size, 2))
    trip = np.ceil(np.hypot(*points.T))
    middle = np.floor(random.uniform(trip, horizon - trip - service))
    reach = random.integers(5, horizon // 8, size)
    ready, due = np.maximum(middle - reach, 0), np.minimum(middle + reach, horizon - trip - service)
    demand = random.integers(1, 36, size)
    customers = np.column_stack([points, demand, ready, due, np.full(size, service)])
    return from_array(np.vstack([[0, 0, 0, 0, horizon, 0], customers]), 250)
