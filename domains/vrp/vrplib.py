"""VRPLIB's instance files, each costed as its set is published."""

from dataclasses import replace

import numpy as np

from domains.common import tsplib_sections as sections
from domains.common.tsplib_sections import keyword_of
from domains.vrp.fleet import MOST_VEHICLES, Fleet
from domains.vrp.instance import LARGEST_NUMBER, Instance, check_customer_count
from domains.vrp.roads import Roads
from hyflex import files

_ROUNDINGS = {
    "EUC_2D": "rounded",
    "FLOOR_2D": "rounded_down",
    "CEIL_2D": "rounded_up",
    "EXACT_2D": "exact",
    "EXPLICIT": "exact",
}
_SUPPORTED = {"EDGE_WEIGHT_TYPE": tuple(_ROUNDINGS), "EDGE_WEIGHT_FORMAT": sections.LAYOUTS}
_STOP_SECTIONS = {
    "NODE_COORD": ("a coordinate", "a coordinate"),
    "DISPLAY_DATA": ("a coordinate", "a coordinate"),
    "DEMAND": ("the demand",),
    "TIME_WINDOW": ("the ready time", "the due time"),
    "SERVICE_TIME": ("the service time",),
}
# Each is a line of the header for all vehicles, or a section with a line for each.
_VEHICLE_VALUES = {
    "CAPACITY": "capacity",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "unit_cost",
    "VEHICLES_MAX_DURATION": "max_duration",
    # In the sets of Christofides and of Golden, this limit counts the service times too.
    "DISTANCE": "max_duration",
    "VEHICLES_DEPOT": "depot",
}
_REMARKS = ("NAME", "COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE", "BEST_KNOWN", "OPTIMAL")
_KEYWORDS = ("DIMENSION", "EDGE_WEIGHT_TYPE", "NODE_COORD_SECTION")
# Without one of these, an open route or a pickup would be costed as something else.
_TYPES = ("CVRP", "ACVRP", "DCVRP", "VRP", "VRPTW", "CVRPTW", "HFVRP", "HVRP", "MDVRP", "MDVRPTW")


def is_vrplib(lines: files.Lines) -> bool:
    """Tell from its heading, which this takes, whether a file is in this format."""
    for line in lines:
        if keyword_of(line) in _KEYWORDS:
            return True
        if line.is_numeric():
            break
    return False


def read_instance(lines: files.Lines, distance: str | None) -> Instance:
    """Read an instance. `distance` overrules the rounding of the file's set."""
    reader = _Reader(lines)
    for line in lines:
        if keyword_of(line) == "EOF":
            break
        reader.read(line.split(":"))
    return reader.instance(line, distance)


class _Reader:
    def __init__(self, lines: files.Lines) -> None:
        self.lines = lines
        self.words: dict[str, str] = {}
        self.values: dict[str, np.ndarray] = {}
        self.size = self.vehicles = 0
        self.first_number = 1

    def read(self, line: files.Line) -> None:
        """Take in a line of the header, or the section that the line opens."""
        keyword = keyword_of(line) if line.fields else ""
        name = keyword.removesuffix("_SECTION")
        if name in self.values or name in self.words:
            raise line.error(f"{name} appears twice")
        if keyword == "DIMENSION":
            self.words[name], self.size = "", line.integer(1, "the number of stops")
            check_customer_count(line.where, self.size - 1)
        elif keyword == "VEHICLES":
            self.words[name] = ""
            self.vehicles = line.integer(1, "the number of vehicles", 1, MOST_VEHICLES)
        elif keyword in (*_SUPPORTED, "TYPE"):
            self.words[name] = sections.supported_value(line, _SUPPORTED.get(name, _TYPES))
        elif keyword in (*_VEHICLE_VALUES, "SERVICE_TIME"):
            self.values[name] = np.array([line.real(1, f"the {name}", 0, LARGEST_NUMBER)])
        elif keyword != name:
            self.values[name] = self._section(line, name)
        elif keyword not in _REMARKS:
            is_keyword = ":" in line.text and keyword.isidentifier()
            raise (
                line.error(f"{keyword} is not supported")
                if is_keyword
                else line.unexpected("a VRPLIB line such as DIMENSION : 100")
            )

    def instance(self, last: files.Line, distance: str | None) -> Instance:
        """Return what has been read, if it is complete."""
        values, rule = self.values, self.words.get("EDGE_WEIGHT_TYPE", "EUC_2D")
        needed = "EDGE_WEIGHT" if rule == "EXPLICIT" else "NODE_COORD"
        if needed not in values:
            raise last.error(f"expected {needed}_SECTION, but the file ends without it")
        if ("CAPACITY" in values) != ("DEMAND" in values):
            raise last.error("expected both a CAPACITY and a DEMAND_SECTION, but the file has one")
        depots = self._stops(last, values.get("DEPOT", np.array([self.first_number])))
        check_customer_count(last.where, self.size - len(depots))
        rounding, unit, note = self._convention(rule, distance)
        points = values.get("NODE_COORD", values.get("DISPLAY_DATA"))
        matrix = values["EDGE_WEIGHT"] if rule == "EXPLICIT" else None
        ready, due = values.get("TIME_WINDOW", np.tile([0, np.inf], (self.size, 1))).T.copy()
        demand, service = (
            np.resize(values.get(key, 0.0), self.size) for key in ("DEMAND", "SERVICE_TIME")
        )
        if values.get("SERVICE_TIME", service).size == 1:
            service[depots] = 0
        fleet = self._fleet(last, depots)
        fleet = replace(fleet, fixed_cost=fleet.fixed_cost * unit, unit_cost=fleet.unit_cost * unit)
        roads = Roads(points, matrix=matrix, rounding=rounding)
        instance = Instance(roads, demand, ready, due, service, depots, fleet, route_cost=0)
        return replace(
            instance, source=f"from a VRPLIB file{note}", locate=lambda _: str(last.path)
        )

    def _convention(self, rule: str, distance: str | None) -> tuple[str, float, str]:
        """Return the set's rounding, its published cost for 1 in the file's, and words for that."""
        kind = self.words.get("TYPE")
        if kind == "HFVRP" and rule == "EUC_2D":
            is_scaled = "VEHICLES_UNIT_DISTANCE_COST" in self.values
            note = ", whose costs count as hundredths" * is_scaled
            return distance or "exact", 0.01 if is_scaled else 1.0, note
        if distance or rule != "EUC_2D":
            return distance or _ROUNDINGS[rule], 1.0, ""
        if kind == "MDVRPTW":
            return "three_decimals", 1000.0, ", with the cost in thousandths"
        return "one_decimal" if "TIME_WINDOW" in self.values else "rounded", 1.0, ""

    def _fleet(self, last: files.Line, depots: np.ndarray) -> Fleet:
        if "DISTANCE" in self.values and "VEHICLES_MAX_DURATION" in self.values:
            raise last.error("expected DISTANCE or VEHICLES_MAX_DURATION, but the file has both")
        given = {
            _VEHICLE_VALUES[key]: self.values[key] for key in _VEHICLE_VALUES if key in self.values
        }
        if "depot" in given:
            given["depot"] = given["depot"].astype(np.int64) - self.first_number
            if not np.isin(given["depot"], depots).all():
                raise last.error("each vehicle's depot must be one of the DEPOT_SECTION")
        if not self.vehicles:
            return Fleet.unlimited(np.inf, depots).with_values(**given)
        if len(depots) > 1 and "depot" not in given:
            raise last.error("expected a VEHICLES_DEPOT_SECTION, since there are several depots")
        return Fleet.unlimited(np.inf, depots).like_first(self.vehicles).with_values(**given)

    def _stops(self, last: files.Line, numbers: np.ndarray) -> np.ndarray:
        stops = np.unique(numbers) - self.first_number
        if not len(stops) or stops[0] < 0 or stops[-1] >= self.size:
            raise last.error("the DEPOT_SECTION must list one or more of the file's nodes")
        return stops

    def _section(self, line: files.Line, name: str) -> np.ndarray:
        if not self.size:
            raise line.error(f"expected DIMENSION before {name}_SECTION")
        if name == "DEPOT":
            return sections.read_list(self.lines, "the number of a depot")[0]
        if name == "EDGE_WEIGHT":
            layout = self.words.get("EDGE_WEIGHT_FORMAT", "FUNCTION")
            return sections.read_weights(self.lines, line, self.size, layout, LARGEST_NUMBER)
        if name in _STOP_SECTIONS:
            what = _STOP_SECTIONS[name]
            limits = -LARGEST_NUMBER if what[0] == "a coordinate" else 0, LARGEST_NUMBER
            rows, self.first_number = sections.read_numbered(
                self.lines, self.size, ("node", "nodes"), what, limits
            )
            return rows
        if name not in _VEHICLE_VALUES:
            raise line.error(f"{name}_SECTION is not supported")
        if not self.vehicles:
            raise line.error(f"expected VEHICLES before {name}_SECTION")
        nouns, limits = ("vehicle", "vehicles"), (0, LARGEST_NUMBER)
        return sections.read_numbered(self.lines, self.vehicles, nouns, [name], limits)[0].ravel()
