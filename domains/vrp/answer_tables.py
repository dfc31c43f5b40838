"""Routes as a table for a dispatcher: a row for each stop, with its times and the load."""

from typing import TYPE_CHECKING, Any

import numpy as np

from domains.common.labels import read_answer_table
from domains.common.presenting import make_frame
from domains.vrp.evaluation import Trip, show_time
from domains.vrp.fleet import MOST_VEHICLES
from domains.vrp.instance import Instance
from hyflex import files

if TYPE_CHECKING:
    import pandas as pd

_TIMES = ("arrival", "start", "departure")


def to_frame(instance: Instance, trips: list[Trip]) -> "pd.DataFrame":
    """Return the table. Each route starts and ends with a row for its depot."""
    parts = [_columns(instance, trip) for trip in trips]
    names = ("route", "position", "stop", *_TIMES, "demand", "load", "distance")
    data: dict[str, Any] = {
        name: np.concatenate([np.zeros(0, np.int64), *(part[name] for part in parts)])
        for name in names
    }
    leading = {"route": data.pop("route")}
    if instance.fleet.names:
        leading["vehicle"] = [instance.fleet.name(route - 1) for route in leading["route"]]
    leading |= {"position": data.pop("position")} | instance.labels.columns(data.pop("stop"))
    if instance.has_clock:
        data |= {name: [show_time(instance, time) for time in data[name]] for name in _TIMES}
    return make_frame(leading | data)


def _columns(instance: Instance, trip: Trip) -> dict[str, np.ndarray]:
    has_limit = instance.fleet.max_duration[trip.vehicle] < np.inf
    starts = trip.starts(trip.best_leaving() if has_limit else 0.0)
    demands, _, scale = instance.whole_loads
    return {
        "route": np.full(len(starts), trip.index + 1),
        "position": np.arange(len(starts)),
        "stop": trip.stops,
        "arrival": np.append(starts[0], starts[:-1] + np.diff(trip.busy)).round(9),
        "start": starts.round(9),
        "departure": (starts + instance.service[trip.stops]).round(9),
        "demand": instance.demand[trip.stops],
        "load": np.cumsum(demands[trip.stops]) / scale,
        "distance": np.append(0, np.cumsum(trip.legs)).round(9),
    }


def from_frame(instance: Instance, frame: object) -> list[list[int]]:
    """Return the routes of such a table. Only the route or vehicle, position and stop count."""
    table = read_answer_table(frame)
    routes: dict[int, list[int]] = {}
    depots = set(instance.depots.tolist())
    stops = instance.labels.indices(table).tolist()
    for index, stop in zip(_route_indices(instance, table), stops, strict=True):
        routes.setdefault(index, []).extend([] if stop in depots else [stop])
    if len(instance.fleet.kinds) == 1:
        return [routes[index] for index in sorted(routes) if routes[index]]
    count = max(instance.fleet.size, max(routes, default=0) + 1)
    return [routes.get(index, []) for index in range(count)]


def _route_indices(instance: Instance, table: files.Table) -> list[int]:
    fleet, column = instance.fleet, table.find_column("vehicle")
    if column is None or not fleet.names:
        column = table.column("route", "vehicle")
        return [row.integer(column, "a route", 1, 2 * MOST_VEHICLES) - 1 for row in table.rows]
    extras = instance.size * len(instance.spare_vehicles)
    indices = {fleet.name(index): index for index in range(fleet.size + extras)}
    for row in table.rows:
        if row.fields[column] not in indices:
            raise row.error(f"expected a vehicle of the fleet, found {row.fields[column]!r}")
    return [indices[name] for name in table.texts(column)]
