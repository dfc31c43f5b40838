"""An instance: a depot, customers with demands and time windows, and the vehicles' capacity."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hyflex import InputError, files
from hyflex.validation import check_integer

ROUTE_COST = 1000
MOST_CUSTOMERS = 1_000_000
LARGEST_NUMBER = 10**12
COLUMNS = ("x", "y", "demand", "ready time", "due time", "service time")
_BYTES_PER_CUSTOMER = 3000


@dataclass(frozen=True, eq=False)
class Instance:
    """Each array has an entry for the depot, which is number 0, and then one for each customer."""

    points: np.ndarray
    demand: np.ndarray
    ready: np.ndarray
    due: np.ndarray
    service: np.ndarray
    capacity: int
    # The fleet that the file states. HyFlex's objective ignores it.
    vehicles: int | None = None

    @property
    def size(self) -> int:
        """The number of customers."""
        return len(self.points) - 1

    def distances(self, origins: np.ndarray | int, destinations: np.ndarray) -> np.ndarray:
        """Return the distance from each origin to its destination, which is the travel time too."""
        return np.sqrt(((self.points[origins] - self.points[destinations]) ** 2).sum(axis=-1))


def check_customer_count(where: object, count: int) -> None:
    """Refuse an instance that is too large for the memory."""
    files.check_size(where, "customers", count, MOST_CUSTOMERS)
    files.check_memory(where, f"{count:,} customers", count * _BYTES_PER_CUSTOMER)


def make_instance(
    stops: object,
    capacity: object,
    vehicles: int | None = None,
    locate: Callable[[int], str] = lambda _: "stops",
) -> Instance:
    """Check a table with the `COLUMNS`. `locate` tells where a row came from, for messages."""
    try:
        table = np.array(stops, np.float64)
    except (TypeError, ValueError):
        table = np.zeros(0)
    if table.ndim != 2 or table.shape[1] != len(COLUMNS) or len(table) < 2:
        raise InputError(
            f"stops must have a row ({', '.join(COLUMNS)}) for the depot and for each customer; "
            "for a file, use VRP.load(path)"
        )
    check_customer_count(locate(0), len(table) - 1)
    capacity = check_integer("capacity", capacity, 1, LARGEST_NUMBER)
    if not (np.all(np.abs(table) <= LARGEST_NUMBER) and np.all(table[:, 2:] >= 0)):
        raise InputError(
            f"stops must hold numbers up to {LARGEST_NUMBER:g}, and only x and y may be negative"
        )
    if np.any(table[:, 2] % 1):
        raise InputError("each demand must be a whole number; use a smaller unit")
    demand, ready, due, service = table[:, 2:].T.copy()
    instance = Instance(
        table[:, :2].copy(), demand.astype(np.int64), ready, due, service, capacity, vehicles
    )
    _check_possible(instance, locate)
    return instance


def _check_possible(instance: Instance, locate: Callable[[int], str]) -> None:
    """Refuse a customer that not even a vehicle of its own can serve."""
    if instance.demand[0] or instance.service[0]:
        raise InputError(f"{locate(0)}: the depot's demand and service time must be 0")
    demand, ready, due = instance.demand, instance.ready, instance.due
    trip = instance.distances(0, np.arange(instance.size + 1))
    arrival = ready[0] + trip
    back = np.maximum(arrival, ready) + instance.service + trip
    faults = (
        (ready, due, "it is ready at {:.10g}, after its due time of {:.10g}"),
        (demand, instance.capacity, "its demand of {:.13g} is above the capacity of {:.13g}"),
        (arrival, due, "no vehicle can reach it before {:.10g}, and it is due at {:.10g}"),
        (back, due[0], "its vehicle cannot be back before {:.10g}; the depot closes at {:.10g}"),
    )
    for values, limits, text in faults:
        for row in np.flatnonzero(values > limits)[:1].tolist():
            reason = text.format(values[row], np.broadcast_to(limits, len(values))[row])
            name = f"customer {row}" if row else "the depot"
            raise InputError(f"{locate(row)}: {name} makes the instance impossible: {reason}")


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
    return make_instance(np.vstack([[0, 0, 0, 0, horizon, 0], customers]), 250)
