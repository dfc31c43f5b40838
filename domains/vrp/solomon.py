"""Solomon's instance files, which Gehring and Homberger's follow."""

from dataclasses import replace

from domains.vrp.instance import COLUMNS, LARGEST_NUMBER, MOST_CUSTOMERS, Instance, from_array
from hyflex import files

_ROW = ", ".join(("number", *COLUMNS))
# By the number of values on their first line.
_OTHER_FORMATS = {3: "Li and Lim's format for pickup and delivery", 4: "Cordeau's format"}


def read_instance(lines: files.Lines) -> Instance:
    """Read the fleet's size and capacity, and then a line for the depot and for each customer."""
    fleet = _after_headings(lines, "the number of vehicles and their capacity", has_name=True)
    if fleet.is_numeric() and (other := _OTHER_FORMATS.get(len(fleet.fields))):
        raise fleet.error(f"this looks like {other}; vrp reads Solomon's format and VRPLIB's")
    fleet.expect_fields(2, "the number of vehicles and their capacity")
    vehicles = fleet.integer(0, "the number of vehicles", 1)
    capacity = fleet.real(1, "the capacity", 0, LARGEST_NUMBER)
    rows = [_after_headings(lines, "the depot's line"), lines.take("a customer's line")]
    for line in lines:
        if line.text.upper() == "EOF":
            break
        rows.append(line)
        files.check_size(lines.path, "customers", len(rows) - 1, MOST_CUSTOMERS)
    lines.expect_end()
    stops = [_read_stop(line, number) for number, line in enumerate(rows)]
    return replace(
        from_array(stops, capacity),
        stated_vehicles=vehicles,
        source="from a file in Solomon's format",
        locate=lambda row: rows[row].where,
    )


def _after_headings(lines: files.Lines, what: str, *, has_name: bool = False) -> files.Line:
    """Take the next line that starts with a number. An instance's name may start with one too."""
    line = lines.take(what)
    if has_name and not (line.is_numeric() and len(line.fields) > 1):
        line = lines.take(what)
    while not line.text.lstrip("+-")[:1].isdigit():
        line = lines.take(what)
    return line


def _read_stop(line: files.Line, number: int) -> list[float]:
    line.expect_fields(1 + len(COLUMNS), _ROW)
    if line.integer(0, "a customer's number") != number:
        raise line.unexpected(f"customer {number}" if number else "the depot, which is number 0")
    point = [line.real(at, "a coordinate", -LARGEST_NUMBER, LARGEST_NUMBER) for at in (1, 2)]
    demand = line.real(3, "the demand", 0, LARGEST_NUMBER)
    times = [line.real(at, f"the {COLUMNS[at - 1]}", 0, LARGEST_NUMBER) for at in (4, 5, 6)]
    return [*point, demand, *times]
