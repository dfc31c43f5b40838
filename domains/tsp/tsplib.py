"""TSPLIB's instance and tour files (Reinelt 1991)."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from domains.tsp.instance import (
    LARGEST_NUMBER,
    Instance,
    Rounding,
    check_city_count,
    check_symmetric,
)
from hyflex import InputError, files

# The published optima rest on these two values.
_PI, _EARTH_RADIUS = 3.141592, 6378.388
_RULES = {
    "EUC_2D": Instance(rounding=Rounding.NEAREST),
    "CEIL_2D": Instance(rounding=Rounding.UP),
    "ATT": Instance(rounding=Rounding.UP, divisor=10.0),
    "GEO": Instance(rounding=Rounding.NEXT_WHOLE, radius=_EARTH_RADIUS),
    "EXPLICIT": Instance(),
}
# Each triangle's cells by rows, with its offset from the diagonal. As the matrix is symmetric,
# one triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
_SUPPORTED = {
    "TYPE": ("TSP",),
    "EDGE_WEIGHT_TYPE": tuple(_RULES),
    "EDGE_WEIGHT_FORMAT": ("FULL_MATRIX", *_TRIANGLES, "FUNCTION"),
}
_BYTES_PER_CELL = 48


def read_instance(path: files.FilePath) -> Instance:
    """Read a symmetric instance."""
    reader = _Reader(path)
    line = reader.lines.take("a TSPLIB header")
    while _keyword(line) != "EOF":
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
        self.sections: dict[str, np.ndarray] = {}

    def read(self, line: files.Line) -> None:
        """Take in a line of the header, or the section that the line opens."""
        keyword = _keyword(line)
        if keyword in self.sections or (keyword == "DIMENSION" and self.size):
            raise line.error(f"{keyword} appears twice")
        if keyword == "DIMENSION":
            self.size = check_city_count(line.where, line.integer(1, "the number of cities"))
        elif keyword in _SUPPORTED:
            self.header[keyword] = _supported_value(line, keyword)
        elif keyword.endswith("_SECTION"):
            self.sections[keyword] = self._section(line, keyword)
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
            return Instance(self.sections.get("DISPLAY_DATA_SECTION", shown), data)
        return replace(_RULES[rule], points=_to_radians(data) if rule == "GEO" else data)

    def _section(self, line: files.Line, keyword: str) -> np.ndarray:
        if not self.size:
            raise line.error(f"expected DIMENSION before {keyword}")
        if keyword in ("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"):
            return self._points()
        if keyword == "EDGE_WEIGHT_SECTION":
            return self._matrix(line)
        raise line.error(f"{keyword} is not supported")

    def _points(self) -> np.ndarray:
        points = np.full((self.size, 2), np.nan)
        for index in range(self.size):
            what = f"line {index + 1:,} of the {self.size:,} cities"
            line = self.lines.take(what)
            if len(line.fields) != 3:
                raise line.unexpected(f"a number, x and y as {what}")
            city = line.integer(0, "the number of a city", 1, self.size) - 1
            if not np.isnan(points[city, 0]):
                raise line.error(f"city {city + 1} appears twice")
            points[city] = line.reals("a coordinate", -LARGEST_NUMBER, LARGEST_NUMBER, start=1)
        if (extra := self.lines.peek()) is not None and extra.is_numeric():
            raise extra.unexpected(f"no more than the {self.size:,} cities of DIMENSION")
        return points

    def _matrix(self, line: files.Line) -> np.ndarray:
        size, layout = self.size, self.header.get("EDGE_WEIGHT_FORMAT", "FUNCTION")
        if layout == "FUNCTION":
            raise line.error("expected an EDGE_WEIGHT_FORMAT, such as FULL_MATRIX, before this")
        files.check_size(line.where, "distances", size * size)
        files.check_memory(line.where, "the distance matrix", size * size * _BYTES_PER_CELL)
        numbers = self.lines.numbers(until_word=True)
        if layout == "FULL_MATRIX":
            matrix = numbers.reals(size * size, "a distance", 0, LARGEST_NUMBER).reshape(size, size)
        else:
            cells, offset = _TRIANGLES[layout]
            count = size * (size - 1 if offset else size + 1) // 2
            values = numbers.reals(count, "a distance", 0, LARGEST_NUMBER)
            matrix = np.zeros((size, size))
            rows, columns = cells(size, offset)
            matrix[rows, columns] = matrix[columns, rows] = values
        numbers.expect_end()
        return check_symmetric(line.where, matrix)


def _keyword(line: files.Line) -> str:
    return line.fields[0].partition(":")[0].upper()


def _supported_value(line: files.Line, keyword: str) -> str:
    value = line.word(1, f"the {keyword}").upper()
    if value not in _SUPPORTED[keyword]:
        supported = ", ".join(_SUPPORTED[keyword])
        raise line.error(f"{keyword} {value[:40]} is not supported (supported: {supported})")
    return value


def _to_radians(points: np.ndarray) -> np.ndarray:
    """Turn latitude and longitude as DEGREES.MINUTES into longitude and latitude in radians."""
    degrees = np.trunc(points)
    return np.ascontiguousarray((_PI * (degrees + 5 * (points - degrees) / 3) / 180)[:, ::-1])


def read_tour(path: files.FilePath, size: int) -> np.ndarray:
    """Read a tour file, or bare city numbers from 1, and return the cities counted from 0."""
    lines = files.read_lines(path, comments=("#",), separators=":,;")
    while (line := lines.peek()) is not None and line.text[0].isalpha():
        lines.take("the header")
        if _keyword(line) == "DIMENSION" and line.integer(1, "the number of cities") != size:
            raise line.error(f"this tour has {line.fields[1]} cities, but the instance has {size}")
    numbers = lines.numbers(until_word=True)
    listed = numbers.integers(numbers.remaining, "the number of a city")
    count = len(listed)
    while count and listed[count - 1] == -1:
        count -= 1
    if not count:
        raise InputError(f"{numbers.where}: expected the cities of a tour, found none")
    numbers.position = 0
    tour = numbers.integers(count, "the number of a city", 1, size) - 1
    if (line := lines.peek()) is not None and _keyword(line) != "EOF":
        raise line.unexpected("the number of a city, or EOF")
    is_closed = len(tour) == size + 1 and tour[0] == tour[-1]
    return tour[:-1] if is_closed else tour


def write_tour(path: files.FilePath, tour: np.ndarray, length: float) -> None:
    """Write a tour file."""
    header = [
        f"NAME : {Path(path).name}",
        f"COMMENT : Length = {length:.15g}",
        "TYPE : TOUR",
        f"DIMENSION : {len(tour)}",
        "TOUR_SECTION",
    ]
    files.write_text(path, "\n".join([*header, *map(str, (tour + 1).tolist()), "-1", "EOF", ""]))
