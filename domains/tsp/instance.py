"""An instance: cities, and the rule that gives their distances. Plain NumPy throughout."""

import enum
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from domains.common.arrays import try_floats
from domains.common.labels import Labels
from domains.common.places import great_circle
from hyflex import InputError, files

FEWEST_CITIES = 3
MOST_CITIES = 2_000_000
LARGEST_NUMBER = 10**15
_BYTES_PER_CITY = 1000
_SIDE_OF_RANDOM_SQUARE = 1_000_000


class Rounding(enum.IntEnum):
    """What becomes of a real distance."""

    NONE = 0
    NEAREST = 1
    UP = 2
    NEXT_WHOLE = 3


class Norm(enum.IntEnum):
    """How the differences along the axes make a distance."""

    EUCLIDEAN = 0
    MANHATTAN = 1
    MAXIMUM = 2
    # A diffractometer's three motors turn at once, and the first goes round 360 degrees.
    MOTORS = 3


@dataclass(frozen=True, eq=False)
class Instance:
    """Distances come from the `matrix` if there is one, and else from the `points`.

    Points have two or three coordinates, whose squared distances are divided by `divisor`. With a
    `radius`, they are longitude and latitude on a sphere, in radians. `source` is for the summary.
    """

    points: np.ndarray | None = None
    matrix: np.ndarray | None = None
    rounding: Rounding = Rounding.NONE
    divisor: float = 1.0
    radius: float = 0.0
    norm: Norm = Norm.EUCLIDEAN
    motor_speeds: tuple[float, float, float] = (1.0, 1.0, 1.0)
    fixed_edges: np.ndarray = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    names: list[str] | None = None
    first_number: int = 1
    source: str = ""

    @property
    def size(self) -> int:
        """The number of cities."""
        return len(self.coordinates if self.matrix is None else self.matrix)

    @property
    def coordinates(self) -> np.ndarray:
        """The points, or an empty array if there are none."""
        return np.zeros((0, 2)) if self.points is None else self.points

    @cached_property
    def labels(self) -> Labels:
        """The cities' names."""
        return Labels("city", self.size, self.names, self.first_number)

    @cached_property
    def is_directed(self) -> bool:
        """Whether some distance depends on the direction."""
        return self.matrix is not None and not np.array_equal(self.matrix, self.matrix.T)

    def distances(self, origins: np.ndarray, destinations: np.ndarray) -> np.ndarray:
        """Return the distance from each origin to its destination."""
        if self.matrix is not None:
            real = self.matrix[origins, destinations]
        else:
            real = self._measure(self.coordinates[origins], self.coordinates[destinations])
        if self.rounding in (Rounding.NEAREST, Rounding.NEXT_WHOLE):
            return np.floor(real + (0.5 if self.rounding == Rounding.NEAREST else 1.0))
        return np.ceil(real) if self.rounding == Rounding.UP else real

    def _measure(self, start: np.ndarray, end: np.ndarray) -> np.ndarray:
        if self.radius:
            return great_circle(start, end, self.radius)
        gaps = np.abs(start - end)
        if self.norm == Norm.EUCLIDEAN:
            return np.sqrt((gaps**2).sum(axis=-1) / self.divisor)
        if self.norm == Norm.MOTORS:
            gaps[:, 0] = np.minimum(gaps[:, 0], np.abs(gaps[:, 0] - 360))
            return 100 * (gaps / self.motor_speeds).max(axis=-1)
        return gaps.sum(axis=-1) if self.norm == Norm.MANHATTAN else gaps.max(axis=-1)

    def tour_length(self, tour: np.ndarray) -> float:
        """Return the length of a closed tour."""
        return float(self.distances(tour, np.roll(tour, -1)).sum())

    def missing_edges(self, tour: np.ndarray) -> np.ndarray:
        """Return the fixed edges that a tour lacks."""
        if not len(self.fixed_edges):
            return self.fixed_edges
        following = np.full(self.size, -1)
        following[tour] = np.roll(tour, -1)
        one, other = self.fixed_edges.T
        is_reversed = (following[other] == one) & (not self.is_directed)
        return self.fixed_edges[(following[one] != other) & ~is_reversed]

    def longest_distance(self) -> float:
        """Return a bound on the distance between two cities."""
        if self.matrix is not None:
            return float(self.matrix.max())
        spans = np.ptp(self.coordinates, axis=0)
        real = np.linalg.norm(spans, 1 if self.norm else 2) * (
            100 if self.norm == Norm.MOTORS else 1
        )
        return float(np.pi * self.radius or real) + (self.rounding != Rounding.NONE)

    @cached_property
    def edge_penalty(self) -> float:
        """What each missing fixed edge adds to the cost: more than any tour is long."""
        if not len(self.fixed_edges):
            return 0.0
        return float(np.floor(self.size * self.longest_distance()) + 1)


def check_city_count(where: object, count: int) -> int:
    """Return `count`, unless it is too small for a tour or too large for the memory."""
    if count < FEWEST_CITIES:
        raise InputError(f"{where}: a tour needs at least {FEWEST_CITIES} cities, not {count}")
    files.check_size(where, "cities", count, MOST_CITIES)
    files.check_memory(where, f"{count:,} cities", count * _BYTES_PER_CITY)
    return count


def from_array(cities: object, names: list[str] | None = None) -> Instance:
    """Return the instance for n x 2 coordinates or an n x n matrix of distances."""
    array = try_floats(cities)
    if array.ndim != 2 or array.shape[1] not in (2, len(array)):
        raise InputError(
            "cities must be n x 2 coordinates, n x n distances or a DataFrame; "
            "for a file, use TSP.load(path)"
        )
    check_city_count("cities", len(array))
    is_matrix = array.shape[1] > 2
    if is_matrix:
        np.fill_diagonal(array, 0)
    lowest = 0 if is_matrix else -LARGEST_NUMBER
    if not np.all((array >= lowest) & (array <= LARGEST_NUMBER)):
        raise InputError(f"cities must hold numbers from {lowest:g} to {LARGEST_NUMBER:g}")
    return Instance(matrix=array, names=names) if is_matrix else Instance(array)


def random_instance(size: int, seed: int) -> Instance:
    """Return cities spread evenly over a square, with distances rounded as for EUC_2D."""
    check_city_count(f"random:{size}", size)
    points = np.random.default_rng(seed).integers(_SIDE_OF_RANDOM_SQUARE, size=(size, 2))
    return Instance(points.astype(np.float64), rounding=Rounding.NEAREST, source="drawn at random")
