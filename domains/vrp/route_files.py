"""Solution files with a `Route #k:` line for each route, as CVRPLIB publishes them."""

import re

import numpy as np

from domains.vrp.fleet import MOST_VEHICLES
from domains.vrp.instance import Instance
from hyflex import files

_ROUTE = re.compile(r"route\s*#?\s*(\d{1,18})\s*:?", re.IGNORECASE)
_EXAMPLE = "a line such as Route #1: 5 3 7"


def read_routes(path: files.FilePath, instance: Instance) -> list[list[int]]:
    """Read the routes. Lines of other text, such as the cost or the authors, are passed over."""
    lines = files.read_lines(path, comments=("#",))
    routes = []
    for line in (lines.take(_EXAMPLE), *lines):
        if label := _ROUTE.match(line.text):
            stops = files.Line(path, line.number, line.text[label.end() :], []).split(",")
            routes.append((line, int(label[1]), _read_customers(stops, instance)))
        elif not line.text[0].isalpha():
            raise line.unexpected(_EXAMPLE)
    if not routes:
        raise line.error(f"expected {_EXAMPLE}, but the file has none")
    if len(instance.fleet.kinds) == 1:
        return [route for _, _, route in routes if route]
    by_vehicle: dict[int, list[int]] = {}
    for line, number, route in routes:
        if number - 1 in by_vehicle or not 1 <= number <= 2 * MOST_VEHICLES:
            raise line.error("route k is vehicle k, so each needs a number of its own, from 1")
        by_vehicle[number - 1] = route
    count = max(instance.fleet.size, max(by_vehicle) + 1)
    return [by_vehicle.get(index, []) for index in range(count)]


def _read_customers(stops: files.Line, instance: Instance) -> list[int]:
    depots, fields = instance.depots.tolist(), stops.fields
    if len(fields) > 1 and fields[0] == fields[-1] and fields[0] in map(str, depots):
        stops.fields = fields[1:-1]
    route = stops.integers("a customer's number", *instance.customers[[0, -1]].tolist())
    for depot in set(depots).intersection(route):
        raise stops.error(f"expected a customer's number, but {depot} is a depot")
    return route


def write_routes(path: files.FilePath, routes: list[np.ndarray], cost: float) -> None:
    """Write the routes and their cost."""
    lines = [
        " ".join([f"Route #{number}:", *map(str, route.tolist())]) + "\n"
        for number, route in enumerate(routes, 1)
    ]
    files.write_text(path, "".join(lines) + f"Cost {cost:.15g}\n")
