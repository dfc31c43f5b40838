"""The two matrices of an instance: checked, read from a QAPLIB file, or drawn at random."""

from dataclasses import dataclass

import numpy as np

from domains.common.numbering import as_indices
from hyflex import InputError, files

LARGEST_SIZE = 5000
_BYTES_PER_CELL = 160  # The matrices, and all the tables that a search derives from them.


@dataclass(frozen=True, eq=False)
class Instance:
    """The flows between facilities and the distances between locations."""

    flows: np.ndarray
    distances: np.ndarray

    @property
    def size(self) -> int:
        """The number of facilities, and of locations."""
        return len(self.flows)

    def as_locations(self, value: object) -> np.ndarray:
        """Return a user's solution as an array. Locations may repeat."""
        locations = as_indices(value, self.size, "location")
        if len(locations) != self.size:
            raise InputError(f"expected a list of {self.size} locations, not {len(locations)}")
        return locations

    def cost_of(self, locations: np.ndarray) -> int:
        """Return the cost, from scratch, of putting each facility at its entry of `locations`."""
        return int((self.flows * self.distances[np.ix_(locations, locations)]).sum())

    def lower_bound(self) -> int:
        """Return the cost if the largest flows could have the shortest distances."""
        bound = 0
        for part in (np.diagonal, _off_diagonal):
            flows, distances = _sorted(part(self.flows)), _sorted(part(self.distances))
            bound += int(np.einsum("i,i", flows, distances[::-1], dtype=np.int64))
        return bound


def _sorted(values: np.ndarray) -> np.ndarray:
    """Sort a flat copy in the narrowest type, since a large instance waits mostly for memory."""
    widest = max(-int(values.min(initial=0)), int(values.max(initial=0)))
    copy = values.astype(np.min_scalar_type(-widest - 1)).ravel()
    copy.sort(kind="stable" if copy.itemsize <= 2 else None)
    return copy


def _off_diagonal(matrix: np.ndarray) -> np.ndarray:
    return matrix.ravel()[1:].reshape(-1, len(matrix) + 1)[:, :-1]


def make_instance(flows: object, distances: object) -> Instance:
    """Check a user's matrices."""
    first, second = _as_matrix("flows", flows), _as_matrix("distances", distances)
    if first.shape != second.shape:
        raise InputError(
            f"flows and distances must be of one size, not {len(first)} and {len(second)}"
        )
    _check_size("flows", len(first))
    extremes = np.array([second.min(), second.max()])
    if largest_product(first.reshape(1, -1), extremes) > files.limits.WHOLE_NUMBER:
        raise InputError(
            "the flows and distances are so large that a cost could pass 2^53; scale them down"
        )
    return Instance(first, second)


def largest_product(flows: np.ndarray, distances: np.ndarray) -> float:
    """Return a bound on the size of a row of `flows` times any choice of `distances`."""
    sizes = flows if flows.min() >= 0 else np.abs(flows)
    return float(sizes.sum(axis=1, dtype=float).max() * np.abs(distances).max())


def read_instance(path: files.FilePath) -> Instance:
    """Read the size and then both matrices, whatever the line breaks."""
    numbers = files.read_numbers(path, comments=("#",), separators=",;")
    size = numbers.integer("the size", low=1)
    _check_size(numbers.where, size)
    if numbers.remaining == 2 * size**2 + 1 and _words_on_first_line(path) == 2:
        numbers.real("the best known cost")  # Some copies of QAPLIB have it beside the size.
    flows = numbers.integers(size**2, "an entry of the first matrix")
    distances = numbers.integers(size**2, "an entry of the second matrix")
    numbers.expect_end()
    try:
        return make_instance(flows.reshape(size, size), distances.reshape(size, size))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def random_matrices(size: int, seed: int) -> np.ndarray:
    """Return symmetric matrices of uniform numbers below 100, like QAPLIB's tai..a."""
    _check_size(f"random:{size}", size)
    rng, matrices = np.random.default_rng(seed), np.zeros((2, size, size), np.int8)
    for matrix in matrices:
        for row in range(size):
            matrix[row, row + 1 :] = rng.integers(100, size=size)[row + 1 :]
        matrix += matrix.T
    return matrices


def _words_on_first_line(path: files.FilePath) -> int:
    return len(files.read_lines(path, comments=("#",), separators=",;").take("the size").fields)


def _check_size(where: object, size: int) -> None:
    files.check_size(where, "facilities", size, LARGEST_SIZE)
    files.check_memory(where, "the search's tables", _BYTES_PER_CELL * size**2)


def _as_matrix(name: str, value: object) -> np.ndarray:
    expected = f"{name} must be a square matrix of whole numbers"
    try:
        matrix = np.asarray(value)
    except ValueError:
        raise InputError(f"{expected}, not rows of different lengths") from None
    if matrix.ndim == 0:
        raise InputError(f"{expected}, not a {type(value).__name__}; QAP.load reads a file")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError(f"{expected}, not an array of shape {matrix.shape}")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"{expected}, not values of type {matrix.dtype}")
    limit = files.limits.WHOLE_NUMBER
    if matrix.dtype.kind != "f" and -limit <= int(matrix.min()) <= int(matrix.max()) <= limit:
        return np.array(matrix, np.int64, order="C")
    real = matrix.astype(float)
    is_whole = (real == np.floor(real)) & (np.abs(real) <= limit)
    if not is_whole.all():
        raise InputError(f"{expected} below 2^53, not {matrix[~is_whole][0]}; scale and round it")
    return np.array(matrix, np.int64, order="C")
