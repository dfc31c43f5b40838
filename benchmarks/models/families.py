"""The families of instances that models are measured on, with the best known values."""

from collections.abc import Callable

import numpy as np

import hyflex
from benchmarks.models.problems import Assignment, Conference, Deliveries, Layout
from domains import VRP, JobShop, Knapsack, MaxCut
from hyflex import files
from hyflex.catalogue import entries, lookup

# Every second instance of a family, from the first on, may guide tuning.
FAMILIES = {
    "max_cut": ("g14", "g15", "g34", "g16", "g55", "g22"),
    "more_cuts": ("g3-8", "g3-15", "pm3-15-50", "pm3-8-50"),
    "knapsack": tuple(f"kp{number}" for number in (0, 1, 3, 2, 5, 4, 7, 6, 8, 9)),
    "assignment": ("d20200", "c10200", "e20400", "d201600"),
    "job_shop": ("la21", "ft10", "ta01", "la27", "ta31", "ta51"),
    "deliveries": ("X-n200-k36", "X-n101-k25", "X-n298-k31"),
    "layout": ("tai50a", "sko56"),
    "conference": ("180", "900"),
}


def _numbers(folder: str, name: str) -> np.ndarray:
    return np.array(files.read_text(lookup.data_folder() / folder / name).split(), np.int64)


def _assignment(name: str) -> Assignment:
    numbers = _numbers("assignment", f"{name}.txt")
    agents, jobs = numbers[:2]
    prices, needs = numbers[2:-agents].reshape(2, agents, jobs)
    return Assignment(prices, needs, numbers[-agents:])


def _layout(name: str) -> Layout:
    numbers = _numbers("qap", f"{name}.dat")
    return Layout(*numbers[-2 * numbers[0] ** 2 :].reshape(2, numbers[0], numbers[0]))


def _deliveries(name: str) -> Deliveries:
    """Read a file of the X set, whose name ends in the fewest vans. Three more are on offer."""
    instance = VRP.load(name).instance
    stops = np.append(instance.customers, instance.depots)
    distance = instance.roads.distances(stops[:, None], stops).astype(np.int64)
    demand = instance.demand[instance.customers].astype(np.int64)
    capacity = np.int64(instance.fleet.capacity[0])
    return Deliveries(distance, demand, capacity, int(name.rpartition("k")[2]) + 3)


LOADERS: dict[str, Callable[[str], hyflex.Model]] = {
    "max_cut": MaxCut.load,
    "more_cuts": MaxCut.load,
    "knapsack": Knapsack.load,
    "assignment": _assignment,
    "job_shop": JobShop.load,
    "deliveries": _deliveries,
    "layout": _layout,
    "conference": lambda talks: Conference(int(talks)),
}


def best_known(name: str) -> float | None:
    """Return the catalogue's best known cost."""
    entry = entries.find_entry(None, name)
    return float(entry.best_known) if entry and entry.best_known else None
