"""The options of `VRP`, applied to the instance that a file or a table gives."""

import os
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from domains.common import distance_tables
from domains.common.arrays import try_floats
from domains.common.labels import counted
from domains.common.places import warn_if_coarse
from domains.vrp.fleet import MOST_VEHICLES, Fleet
from domains.vrp.instance import LARGEST_NUMBER, Instance, check_customer_count
from domains.vrp.roads import ROUNDINGS, Roads
from domains.vrp.stop_tables import read_fleet
from hyflex import InputError, files
from hyflex.files.cells import counts_up
from hyflex.files.frames import is_frame
from hyflex.validation import check_choice, check_integer, check_number


@dataclass(frozen=True)
class Options:
    """Each is None unless the user gave it. `VRP` describes them."""

    capacity: Any
    fleet: Any
    max_duration: Any
    route_cost: Any
    distance: Any
    distance_matrix: Any
    time_matrix: Any
    speed: Any

    def apply(self, instance: Instance) -> Instance:
        """Return the complete instance, checked."""
        fleet, route_cost = self._fleet(instance), instance.route_cost
        depots = instance.depots
        if _is_table(self.fleet):
            route_cost = 0
            depots = np.union1d(depots[: 0 if instance.is_depot_assumed else None], fleet.depot)
            check_customer_count("stops", len(instance.demand) - len(depots))
        if self.route_cost is not None:
            route_cost = check_number("route_cost", self.route_cost, 0, LARGEST_NUMBER)
        roads = self._roads(instance)
        instance = replace(instance, roads=roads, fleet=fleet, depots=depots, route_cost=route_cost)
        instance.check()
        _warn_of_doubts(instance)
        return replace(instance, locate=None)

    def _fleet(self, instance: Instance) -> Fleet:
        fleet = instance.fleet
        if _is_table(self.fleet):
            own, fleet = fleet.capacity, read_fleet(self.fleet, instance)
            if np.isnan(fleet.capacity).all() and len(set(own.tolist())) == 1:
                fleet = fleet.with_values(capacity=own[0])
        elif self.fleet is not None:
            count = check_integer("fleet, if it is not a table,", self.fleet, 1, MOST_VEHICLES)
            if len(fleet.kinds) > 1:
                raise InputError("these vehicles or their depots differ, so fleet must be a table")
            fleet = fleet.like_first(count)
        if self.max_duration is not None:
            longest = check_number("max_duration", self.max_duration, 0, LARGEST_NUMBER)
            fleet = fleet.with_values(max_duration=np.minimum(fleet.max_duration, longest))
        is_open = np.isnan(fleet.capacity)
        return fleet.with_values(
            capacity=np.where(is_open, self._capacity(instance, is_open), fleet.capacity)
        )

    def _capacity(self, instance: Instance, is_open: np.ndarray) -> float:
        """Return the capacity of the vehicles that have none yet."""
        if self.capacity is None:
            if is_open.any() and instance.demand.any():
                raise InputError(
                    "the stops have demands, so a capacity, or a fleet that has one, must be given"
                )
            return np.inf
        if not is_open.any():
            raise InputError(
                "the instance or its fleet has its own capacity; leave out that option"
            )
        if not instance.demand.any():
            warnings.warn("no stop has a demand, so the capacity limits nothing", stacklevel=1)
        return check_number("capacity", self.capacity, 0, LARGEST_NUMBER, above=True)

    def _roads(self, instance: Instance) -> Roads:
        roads = instance.roads
        if self.distance is not None:
            roads = replace(roads, rounding=check_choice("distance", self.distance, ROUNDINGS))
        if self.distance_matrix is not None:
            roads = replace(roads, matrix=_matrix("distance", self.distance_matrix, instance))
        if self.time_matrix is not None:
            if self.speed is not None:
                raise InputError("give the option speed or the option time_matrix, but not both")
            roads = replace(roads, time_matrix=_matrix("time", self.time_matrix, instance))
        elif self.speed is not None:
            speed = check_number("speed", self.speed, 1 / LARGEST_NUMBER, LARGEST_NUMBER)
            roads = replace(roads, pace=(60 if instance.has_clock else 1) / speed)
        elif instance.has_clock:
            raise InputError(
                "times of day need the option speed (per hour) or time_matrix (in minutes)"
            )
        if roads.points is None and roads.matrix is None:
            if roads.time_matrix is None:
                raise InputError(
                    "the stops must have the columns x and y, or lat and lon; otherwise give the "
                    "option distance_matrix, or name them, as in columns={x: east, y: north}"
                )
            roads = replace(roads, matrix=roads.time_matrix)
        return roads


def _is_table(source: object) -> bool:
    return is_frame(source) or isinstance(source, str | os.PathLike)


def _matrix(noun: str, source: Any, instance: Instance) -> np.ndarray:
    """Return a table's or an array's values in the order of the stops."""
    size, names = len(instance.demand), None
    if found := distance_tables.numeric_matrix(source):
        source, names = found
    elif _is_table(source):
        source, names = distance_tables.read_matrix(
            files.read_table(source), f"a {noun}", LARGEST_NUMBER
        )
    matrix = try_floats(source)
    if names and matrix.shape == (len(names),) * 2:
        matrix = _in_order_of_stops(f"{noun}_matrix", matrix, names, instance)
    if matrix.shape != (size, size):
        raise InputError(
            f"{noun}_matrix must have a row and a column for each of the {size:,} stops"
        )
    np.fill_diagonal(matrix, 0)
    if not np.all((matrix >= 0) & (matrix <= LARGEST_NUMBER)):
        raise InputError(f"{noun}_matrix must hold numbers from 0 to {LARGEST_NUMBER:g}")
    return matrix


def _in_order_of_stops(
    option: str, matrix: np.ndarray, names: list[str], instance: Instance
) -> np.ndarray:
    if instance.names in (None, names):
        return matrix
    rows = {stop: row for row, stop in enumerate(instance.find_stops(names))}
    missing = [stop for stop in range(len(instance.demand)) if stop not in rows]
    if missing and counts_up(names):
        return matrix
    if missing:
        raise InputError(f"{option} has no row of its own for {instance.describe(missing[0])}")
    order = [rows[stop] for stop in range(len(instance.demand))]
    return matrix[np.ix_(order, order)]


def _warn_of_doubts(instance: Instance) -> None:
    fleet, roads = instance.fleet, instance.roads
    if fleet.is_limited and instance.demand.sum() > fleet.capacity.sum() * (1 + 1e-9):
        warnings.warn(
            f"no plan is feasible: the demands add up to {instance.demand.sum():.10g}, and the "
            f"fleet of {counted(fleet.size, 'vehicle')} carries {fleet.capacity.sum():.10g}",
            stacklevel=1,
        )
    legs = instance.depots[0], instance.customers
    warn_if_coarse("vrp", replace(roads, rounding="exact").distances(*legs), roads.distances(*legs))


def summarise(instance: Instance) -> str:
    """Return a line on the stops, the fleet and the way that costs are counted."""
    fleet, roads = instance.fleet, instance.roads
    stops = f"{counted(instance.size, 'customer')} and {counted(len(instance.depots), 'depot')}"
    parts = [", ".join(filter(None, (stops, instance.source)))]
    parts.append(counted(fleet.size, "vehicle") if fleet.is_limited else "any number of vehicles")
    unit = " in kilometres" if roads.radius else ""
    kind = "distances" + (unit if roads.matrix is None else " from a matrix")
    parts.append(f"{kind}: {roads.rounding.replace('_', ' ')}")
    if roads.radius and roads.time_matrix is None and not instance.has_clock:
        parts.append(f"a speed of {1 / roads.pace:g} km for each unit of time")
    parts += [f"{instance.route_cost:g} for each route"] * bool(instance.route_cost)
    return "; ".join(parts)
