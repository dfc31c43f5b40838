"""For each city, the few others that moves try to join it to."""

import numpy as np
from scipy import spatial

from domains.common.curve import curve_order
from domains.common.places import nearest_points
from domains.tsp.instance import Instance, Norm
from domains.tsp.metric import Metric
from hyflex import Constant, compiled, jit

_NEAREST = 8
_NEAREST_AMONG_CANDIDATES = 5
_MOST_CANDIDATES = 10
# A directed search has few moves, and matrices have many ties, so it looks further.
_MOST_DIRECTED = 40
_MOST_IN_A_TILE, _MOST_TRIANGULATED = 20_000, 200_000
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
    fixed = np.vstack([instance.fixed_edges, instance.fixed_edges[:, ::-1]])
    width = _MOST_DIRECTED if instance.is_directed else _NEAREST
    closest = _closest(instance, min(width + 1, instance.size))
    edges = np.vstack([_edges_of(closest), fixed])
    nearest = Neighbours(metric, edges, _NEAREST)
    if instance.is_directed:
        return nearest, Neighbours(metric, edges, width)
    if instance.matrix is not None or instance.size > _MOST_TRIANGULATED:
        return nearest, nearest
    few = _edges_of(closest[:, : _NEAREST_AMONG_CANDIDATES + 1])
    edges = np.vstack([few, *_delaunay_by_tiles(instance.coordinates[:, :2]), fixed])
    return nearest, Neighbours(metric, edges, _MOST_CANDIDATES)


def _closest(instance: Instance, count: int) -> np.ndarray:
    """Return each city's closest cities, itself among them."""
    if instance.matrix is not None:
        return np.argsort(instance.matrix, axis=1, kind="stable")[:, :count]
    norm = {Norm.EUCLIDEAN: 2, Norm.MANHATTAN: 1}.get(instance.norm, np.inf)
    return nearest_points(instance.coordinates, count, bool(instance.radius), norm)


def _delaunay_by_tiles(points: np.ndarray) -> list[np.ndarray]:
    """Triangulate many points in parts, since Qhull slows down once they outgrow the cache."""
    if len(points) <= _MOST_IN_A_TILE:
        return [_delaunay_edges(points)]
    tiles = np.array_split(curve_order(points), 1 + 2 * len(points) // _MOST_IN_A_TILE)
    return [tile[_delaunay_edges(points[tile])] for tile in tiles]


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
