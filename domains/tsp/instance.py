"""An instance: cities, and the rule that gives their distances. Plain NumPy throughout."""

import enum
from dataclasses import dataclass

import numpy as np

from hyflex import InputError, files

FEWEST_CITIES = 3
MOST_CITIES = 10_000_000
LARGEST_NUMBER = 10**15
_BYTES_PER_CITY = 1000
_SIDE_OF_RANDOM_SQUARE = 1_000_000


class Rounding(enum.IntEnum):
    """What becomes of a real distance."""

    NONE = 0
    NEAREST = 1
    UP = 2
    NEXT_WHOLE = 3


@dataclass(frozen=True, eq=False)
class Instance:
    """Distances come from the `matrix` if there is one, and else from the `points`.

    Points are x and y in the plane, where squared distances are divided by `divisor`. With a
    `radius`, they are longitude and latitude on a sphere, in radians.
    """

    points: np.ndarray | None = None
    matrix: np.ndarray | None = None
    rounding: Rounding = Rounding.NONE
    divisor: float = 1.0
    radius: float = 0.0

    @property
    def size(self) -> int:
        """The number of cities."""
        return len(self.coordinates if self.matrix is None else self.matrix)

    @property
    def coordinates(self) -> np.ndarray:
        """The points, or an empty array if there are none."""
        return np.zeros((0, 2)) if self.points is None else self.points

    def distances(self, origins: np.ndarray, destinations: np.ndarray) -> np.ndarray:
        """Return the distance from each origin to its destination."""
        if self.matrix is not None:
            return self.matrix[origins, destinations]
        start, end = self.coordinates[origins].T, self.coordinates[destinations].T
        if self.radius:
            across, up = np.sin((start - end) / 2) ** 2
            haversine = np.clip(up + np.cos(start[1]) * np.cos(end[1]) * across, 0, 1)
            real = 2 * self.radius * np.arcsin(np.sqrt(haversine))
        else:
            real = np.sqrt(((start - end) ** 2).sum(axis=0) / self.divisor)
        if self.rounding in (Rounding.NEAREST, Rounding.NEXT_WHOLE):
            return np.floor(real + (0.5 if self.rounding == Rounding.NEAREST else 1.0))
        return np.ceil(real) if self.rounding == Rounding.UP else real

    def tour_length(self, tour: np.ndarray) -> float:
        """Return the length of a closed tour."""
        return float(self.distances(tour, np.roll(tour, -1)).sum())

    def longest_distance(self) -> float:
        """Return a bound on the distance between two cities."""
        if self.matrix is not None:
            return float(self.matrix.max())
        real = np.pi * self.radius or np.hypot(*np.ptp(self.coordinates, axis=0))
        return float(real) + (self.rounding != Rounding.NONE)


def check_city_count(where: object, count: int) -> int:
    """Return `count`, unless it is too small for a tour or too large for the memory."""
    if count < FEWEST_CITIES:
        raise InputError(f"{where}: a tour needs at least {FEWEST_CITIES} cities, not {count}")
    files.check_size(where, "cities", count, MOST_CITIES)
    files.check_memory(where, f"{count:,} cities", count * _BYTES_PER_CITY)
    return count


def check_symmetric(where: object, matrix: np.ndarray) -> np.ndarray:
    """Return a matrix with zeros on its diagonal, unless some distance depends on the direction."""
    for origin, destination in np.argwhere(matrix != matrix.T)[:1].tolist():
        raise InputError(
            f"{where}: asymmetric distances (ATSP) are not supported: from city {origin + 1} to "
            f"city {destination + 1} is {matrix[origin, destination]:g}, and back is "
            f"{matrix[destination, origin]:g}"
        )
    np.fill_diagonal(matrix, 0)
    return matrix


def from_array(cities: object) -> Instance:
    """Return the instance for n x 2 coordinates or an n x n matrix of distances."""
    try:
        array = np.array(cities, np.float64, order="C")
    except (TypeError, ValueError):
        array = np.zeros(0)
    if array.ndim != 2 or array.shape[1] not in (2, len(array)):
        raise InputError(
            "cities must be n x 2 coordinates or n x n distances; for a file, use TSP.load(path)"
        )
    check_city_count("cities", len(array))
    lowest = -LARGEST_NUMBER if array.shape[1] == 2 else 0
    if not np.all((array >= lowest) & (array <= LARGEST_NUMBER)):
        raise InputError(f"cities must hold numbers from {lowest:g} to {LARGEST_NUMBER:g}")
    if array.shape[1] == 2:
        return Instance(array)
    return Instance(matrix=check_symmetric("cities", array))


def random_instance(size: int, seed: int) -> Instance:
    """Return cities spread evenly over a square, with distances rounded as for EUC_2D."""
    check_city_count(f"random:{size}", size)
    points = np.random.default_rng(seed).integers(_SIDE_OF_RANDOM_SQUARE, size=(size, 2))
    return Instance(points.astype(np.float64), rounding=Rounding.NEAREST)
