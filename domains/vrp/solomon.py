"""Solomon's instance files, and solution files with a `Route #k:` line for each route."""

import re

import numpy as np

from domains.vrp.instance import COLUMNS, LARGEST_NUMBER, MOST_CUSTOMERS, Instance, make_instance
from hyflex import files

_ROW = ", ".join(("number", *COLUMNS))
_VRPLIB_KEYWORDS = ("DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION")
_ROUTE = re.compile(r"route\s*#?\s*\d+\s*:?", re.IGNORECASE)


def read_instance(path: files.FilePath) -> Instance:
    """Read the fleet's size and capacity, and then a line for the depot and for each customer."""
    lines = files.read_lines(path, comments=("#",))
    fleet = _after_headings(lines, "the number of vehicles and their capacity", has_name=True)
    fleet.expect_fields(2, "the number of vehicles and their capacity")
    vehicles = fleet.integer(0, "the number of vehicles", 1)
    capacity = fleet.integer(1, "the capacity", 1, LARGEST_NUMBER)
    rows = [_after_headings(lines, "the depot's line"), lines.take("a customer's line")]
    for line in lines:
        if line.text.upper() == "EOF":
            break
        rows.append(line)
        files.check_size(path, "customers", len(rows) - 1, MOST_CUSTOMERS)
    lines.expect_end()
    stops = [_read_stop(line, number) for number, line in enumerate(rows)]
    return make_instance(stops, capacity, vehicles, lambda row: rows[row].where)


def _after_headings(lines: files.Lines, what: str, *, has_name: bool = False) -> files.Line:
    """Take the next line that starts with a number. An instance's name may start with one too."""
    line = lines.take(what)
    if has_name and not (line.is_numeric() and len(line.fields) > 1):
        line = lines.take(what)
    while not line.text.lstrip("+-")[:1].isdigit():
        if line.fields[0].partition(":")[0].upper() in _VRPLIB_KEYWORDS:
            raise line.error("VRPLIB files are not supported; expected Solomon's format")
        line = lines.take(what)
    return line


def _read_stop(line: files.Line, number: int) -> list[float]:
    line.expect_fields(1 + len(COLUMNS), _ROW)
    if line.integer(0, "a customer's number") != number:
        raise line.unexpected(f"customer {number}" if number else "the depot, which is number 0")
    point = [line.real(at, "a coordinate", -LARGEST_NUMBER, LARGEST_NUMBER) for at in (1, 2)]
    demand = line.integer(3, "the demand", 0, LARGEST_NUMBER)
    times = [line.real(at, f"the {COLUMNS[at - 1]}", 0, LARGEST_NUMBER) for at in (4, 5, 6)]
    return [*point, demand, *times]


def read_routes(path: files.FilePath, size: int) -> list[list[int]]:
    """Read the routes. Lines of other text, such as the cost or the authors, are passed over."""
    lines = files.read_lines(path, comments=("#",))
    routes = []
    for line in (lines.take("a line such as Route #1: 5 3 7"), *lines):
        if label := _ROUTE.match(line.text):
            stops = files.Line(path, line.number, line.text[label.end() :], []).split(",")
            if len(stops.fields) > 1 and stops.fields[0] == stops.fields[-1] == "0":
                stops.fields = stops.fields[1:-1]
            routes.append(stops.integers("a customer's number", 1, size))
        elif not line.text[0].isalpha():
            raise line.unexpected("a line such as Route #1: 5 3 7")
    if not routes:
        raise line.error("expected a line such as Route #1: 5 3 7, but the file has none")
    return [route for route in routes if route]


def write_routes(path: files.FilePath, routes: list[np.ndarray], cost: float) -> None:
    """Write the routes and their cost."""
    lines = [
        f"Route #{number}: {' '.join(map(str, route.tolist()))}\n"
        for number, route in enumerate(routes, 1)
    ]
    files.write_text(path, "".join(lines) + f"Cost {cost:.15g}\n")
