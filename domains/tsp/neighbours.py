"""For each city, the few others that moves try to join it to."""

import numpy as np
from scipy import spatial

from domains.tsp.instance import Instance
from domains.tsp.metric import Metric
from hyflex import Constant, compiled, jit

_NEAREST = 8
_NEAREST_AMONG_CANDIDATES = 5
_MOST_CANDIDATES = 10
# A length that no gain can pay for.
UNREACHABLE = 2**61


class Neighbours(Constant):
    """Row c of `cities` holds `counts[c]` neighbours of c, by rising `lengths` from it."""

    def __init__(self, metric: Metric, edges: np.ndarray, width: int) -> None:
        size = metric.size
        self.cities = np.zeros((size, width), np.uint32)
        self.lengths = np.full((size, width), UNREACHABLE, np.int64)
        self.counts = np.zeros(size, np.int32)
        jit.call(_enter, metric, np.ascontiguousarray(edges, np.int64), *vars(self).values())


@compiled
def _enter(
    metric: Metric, edges: np.ndarray, cities: np.ndarray, lengths: np.ndarray, counts: np.ndarray
) -> None:
    """Insert each edge into the row of its first city, which keeps the shortest."""
    width = cities.shape[1]
    for index in range(len(edges)):
        city, other = edges[index, 0], edges[index, 1]
        length = metric.distance(city, other)
        is_new = city != other
        for rank in range(counts[city]):
            is_new &= cities[city, rank] != other
        if not is_new or length >= lengths[city, width - 1]:
            continue
        counts[city] = min(counts[city] + 1, width)
        rank = counts[city] - 1
        while rank and lengths[city, rank - 1] > length:
            cities[city, rank] = cities[city, rank - 1]
            lengths[city, rank] = lengths[city, rank - 1]
            rank -= 1
        cities[city, rank], lengths[city, rank] = other, length


def find_neighbours(instance: Instance, metric: Metric) -> tuple[Neighbours, Neighbours]:
    """Return HyFlex's 8 nearest neighbours, and better candidates for the extra heuristics.

    The nearest cities never lead out of a cluster. The edges of the Delaunay triangulation do.
    """
    closest = _closest(instance, min(_NEAREST + 1, instance.size))
    nearest = Neighbours(metric, _edges_of(closest), _NEAREST)
    if instance.matrix is not None:
        return nearest, nearest
    few = _edges_of(closest[:, : _NEAREST_AMONG_CANDIDATES + 1])
    edges = np.concatenate([few, _delaunay_edges(instance.coordinates)])
    return nearest, Neighbours(metric, edges, _MOST_CANDIDATES)


def _closest(instance: Instance, count: int) -> np.ndarray:
    """Return each city's closest cities, itself among them."""
    if instance.matrix is not None:
        return np.argsort(instance.matrix, axis=1, kind="stable")[:, :count]
    points = instance.coordinates
    if instance.radius:
        (cosine, ring), (sine, height) = np.cos(points.T), np.sin(points.T)
        points = np.column_stack([ring * cosine, ring * sine, height])
    return spatial.KDTree(points).query(points, count)[1]


def _edges_of(table: np.ndarray) -> np.ndarray:
    return np.column_stack([np.repeat(np.arange(len(table)), table.shape[1]), table.ravel()])


def _delaunay_edges(points: np.ndarray) -> np.ndarray:
    # A fixed jitter keeps Qhull quick on grids, lines, circles and repeated points.
    unit = (points - points.mean(axis=0)) / (np.ptp(points, axis=0).max() or 1.0)
    unit += np.random.default_rng(0).uniform(-1e-6, 1e-6, unit.shape)
    try:
        starts, others = spatial.Delaunay(unit).vertex_neighbor_vertices
    except spatial.QhullError:
        return np.zeros((0, 2), np.int64)
    return np.column_stack([np.repeat(np.arange(len(points)), np.diff(starts)), others])
