"""Tours in TSPLIB's format, in Concorde's, and as bare lists of cities."""

from pathlib import Path

import numpy as np

from domains.common.tsplib_sections import keyword_of
from hyflex import InputError, files

_CITY = "the number of a city"


def read_tour(path: files.FilePath, size: int, first: int = 1) -> np.ndarray:
    """Return the cities counted from 0. `first` is the number that the instance starts from."""
    lines = files.read_lines(path, comments=("#",), separators=":,;")
    while (line := lines.peek()) is not None and line.text[0].isalpha():
        lines.take("the header")
        if keyword_of(line) == "DIMENSION" and line.integer(1, "the number of cities") != size:
            raise line.error(f"this tour has {line.fields[1]} cities, but the instance has {size}")
    opening = line.fields if line else []
    numbers = lines.numbers(until_word=True)
    listed = numbers.integers(numbers.remaining, _CITY)
    if (line := lines.peek()) is not None and keyword_of(line) != "EOF":
        raise line.unexpected(f"{_CITY}, or EOF")
    count = len(listed)
    while count and listed[count - 1] == -1:
        count -= 1
    if not count:
        raise InputError(f"{numbers.where}: expected the cities of a tour, found none")
    # Concorde writes the number of cities, and then counts them from 0.
    if opening == [str(size)] * 2 and count == 2 + 3 * size:
        return _read_edges(numbers, size)
    is_concorde = opening == [str(size)] and 0 in listed and size not in listed[1:]
    numbers.position = int(is_concorde)
    first = 0 if is_concorde else max(first, int(size in listed and 0 not in listed))
    tour = numbers.integers(count - is_concorde, _CITY, first, first + size - 1) - first
    is_closed = len(tour) == size + 1 and tour[0] == tour[-1]
    return tour[:-1] if is_closed else tour


def _read_edges(numbers: files.Numbers, size: int) -> np.ndarray:
    """Read what Concorde's linkern writes: two counts, and each edge's two cities and length."""
    numbers.position = 2
    edges = numbers.integers(3 * size, _CITY, 0).reshape(size, 3)
    for edge, end in np.argwhere(edges[:, :2] >= size)[:1].tolist():
        message = f"expected {_CITY} from 0 to {size - 1}, found {edges[edge, end]}"
        raise numbers.error(message, 2 + 3 * edge + end)
    return edges[:, 0]


def write_tour(path: files.FilePath, tour: np.ndarray, length: float, first: int = 1) -> None:
    """Write a tour file in TSPLIB's format."""
    header = [
        f"NAME : {Path(path).name}",
        f"COMMENT : Length = {length:.15g}",
        "TYPE : TOUR",
        f"DIMENSION : {len(tour)}",
        "TOUR_SECTION",
    ]
    cities = map(str, (tour + first).tolist())
    files.write_text(path, "\n".join([*header, *cities, "-1", "EOF", ""]))
