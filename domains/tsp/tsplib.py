"""TSPLIB's instance files (Reinelt 1991)."""

from dataclasses import replace

import numpy as np

from domains.common import tsplib_sections as sections
from domains.common.tsplib_sections import keyword_of
from domains.tsp.fixed_edges import join_paths
from domains.tsp.instance import LARGEST_NUMBER, Instance, Norm, Rounding, check_city_count
from hyflex import InputError, files

# The published optima rest on these two values.
_PI, _EARTH_RADIUS = 3.141592, 6378.388
_NORMS = {"EUC": Norm.EUCLIDEAN, "MAN": Norm.MANHATTAN, "MAX": Norm.MAXIMUM}
_RULES = {
    **{
        f"{name}_{axes}D": Instance(rounding=Rounding.NEAREST, norm=norm)
        for name, norm in _NORMS.items()
        for axes in (2, 3)
    },
    "CEIL_2D": Instance(rounding=Rounding.UP),
    "ATT": Instance(rounding=Rounding.UP, divisor=10.0),
    "GEO": Instance(rounding=Rounding.NEXT_WHOLE, radius=_EARTH_RADIUS),
    "GEOM": Instance(rounding=Rounding.NEXT_WHOLE, radius=1000 * _EARTH_RADIUS),
    "XRAY1": Instance(rounding=Rounding.NEAREST, norm=Norm.MOTORS),
    "XRAY2": Instance(rounding=Rounding.NEAREST, norm=Norm.MOTORS, motor_speeds=(1.25, 1.5, 1.15)),
    "EXPLICIT": Instance(),
}
_SUPPORTED = {
    "TYPE": ("TSP", "ATSP"),
    "EDGE_WEIGHT_TYPE": tuple(_RULES),
    "EDGE_WEIGHT_FORMAT": sections.LAYOUTS,
}
_OTHER_FORMATS = {
    "SOP": "a sequential ordering problem (SOP)",
    "HCP": "a Hamiltonian cycle problem (HCP)",
    "TOUR": "a tour, not an instance",
    "CVRP": "a VRPLIB instance (CVRP), for the domain vrp",
    "VRPTW": "a VRPLIB instance (VRPTW), for the domain vrp",
}


def read_instance(path: files.FilePath) -> Instance:
    """Read a symmetric or an asymmetric instance."""
    reader = _Reader(path)
    line = reader.lines.take("a TSPLIB header")
    while keyword_of(line) != "EOF":
        reader.read(line.split(":"))
        if reader.lines.peek() is None:
            break
        line = reader.lines.take("a section")
    return reader.instance(line)


class _Reader:
    def __init__(self, path: files.FilePath) -> None:
        self.lines = files.read_lines(path, comments=("#",))
        self.header: dict[str, str] = {}
        self.size = 0
        self.first_number = 1
        self.sections: dict[str, np.ndarray] = {}

    def read(self, line: files.Line) -> None:
        """Take in a line of the header, or the section that the line opens."""
        keyword = keyword_of(line) if line.fields else ""
        if keyword in self.sections or (keyword == "DIMENSION" and self.size):
            raise line.error(f"{keyword} appears twice")
        if keyword == "DIMENSION":
            self.size = check_city_count(line.where, line.integer(1, "the number of cities"))
        elif keyword == "TYPE" and (other := _OTHER_FORMATS.get(line.fields[-1].upper())):
            raise line.error(f"this is {other}; tsp reads the types TSP and ATSP")
        elif keyword in _SUPPORTED:
            self.header[keyword] = sections.supported_value(line, _SUPPORTED[keyword])
        elif keyword.endswith("_SECTION"):
            self.sections[keyword] = self._section(line, keyword)
        elif keyword == "FIXED_EDGES":  # TSPLIB's own linhp318 spells it so.
            self.sections["FIXED_EDGES_SECTION"] = self._section(line, "FIXED_EDGES_SECTION")
        elif ":" not in line.text and keyword not in ("NAME", "COMMENT"):
            raise line.unexpected("a TSPLIB line such as DIMENSION : 100 (or a name ending .csv)")

    def instance(self, last: files.Line) -> Instance:
        """Return what has been read, if it is complete."""
        rule = self.header.get("EDGE_WEIGHT_TYPE")
        if rule is None:
            raise last.error("expected an EDGE_WEIGHT_TYPE, but the file ends without one")
        needed = "EDGE_WEIGHT_SECTION" if rule == "EXPLICIT" else "NODE_COORD_SECTION"
        if needed not in self.sections:
            raise last.error(f"expected {needed}, but the file ends without it")
        data = self.sections[needed]
        if rule == "EXPLICIT":
            shown = self.sections.get("NODE_COORD_SECTION")
            instance = Instance(self.sections.get("DISPLAY_DATA_SECTION", shown), data)
        elif data.shape[1] != _axis_count(rule):
            raise last.error(f"{rule} needs {_axis_count(rule)} coordinates for each city")
        else:
            instance = replace(_RULES[rule], points=_as_points(data, rule))
        edges = self._fixed_edges(instance.is_directed)
        source = f"from a TSPLIB file with {rule} distances"
        return replace(instance, fixed_edges=edges, first_number=self.first_number, source=source)

    def _section(self, line: files.Line, keyword: str) -> np.ndarray:
        if not self.size:
            raise line.error(f"expected DIMENSION before {keyword}")
        if keyword in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
            return self._points(keyword)
        if keyword == "EDGE_WEIGHT_SECTION":
            layout = self.header.get("EDGE_WEIGHT_FORMAT", "FUNCTION")
            return sections.read_weights(self.lines, line, self.size, layout, LARGEST_NUMBER)
        if keyword == "FIXED_EDGES_SECTION":
            ends, numbers = sections.read_list(self.lines, "the number of a city")
            if len(ends) % 2:
                raise numbers.error("expected two cities for each fixed edge, and then -1")
            return ends.reshape(-1, 2)
        raise line.error(f"{keyword} is not supported")

    def _points(self, keyword: str) -> np.ndarray:
        rule, first = self.header.get("EDGE_WEIGHT_TYPE", "EXPLICIT"), self.lines.peek()
        if rule == "EXPLICIT" or keyword == "DISPLAY_DATA_SECTION":
            axes = 3 if first and len(first.fields) == 4 else 2
        else:
            axes = _axis_count(rule)
        limits = -LARGEST_NUMBER, LARGEST_NUMBER
        points, self.first_number = sections.read_numbered(
            self.lines, self.size, ("city", "cities"), ["a coordinate"] * axes, limits
        )
        return points

    def _fixed_edges(self, is_directed: bool) -> np.ndarray:
        edges = self.sections.get("FIXED_EDGES_SECTION", np.zeros((0, 2), np.int64))
        edges = edges - self.first_number
        try:
            if np.any((edges < 0) | (edges >= self.size)) or np.any(edges[:, 0] == edges[:, 1]):
                raise InputError("a fixed edge must join two different cities of this instance")
            edges = np.unique(edges if is_directed else np.sort(edges), axis=0)
            join_paths(edges, self.size, is_directed)
        except InputError as error:
            raise InputError(f"{self.lines.path}: {error}") from None
        return edges


def _axis_count(rule: str) -> int:
    return 3 if rule.endswith("3D") or rule.startswith("XRAY") else 2


def _as_points(data: np.ndarray, rule: str) -> np.ndarray:
    """Turn latitude and longitude, which GEO has as DEGREES.MINUTES, round and into radians."""
    if rule == "GEO":
        degrees = np.trunc(data)
        return (_PI * (degrees + 5 * (data - degrees) / 3) / 180)[:, ::-1]
    return np.radians(data)[:, ::-1] if rule == "GEOM" else data
