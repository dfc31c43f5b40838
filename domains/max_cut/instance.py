"""Reading and generating graphs."""

import numpy as np

from domains.common.arrays import LARGEST
from hyflex import InputError, files

MOST_NODES = 2_000_000
MOST_EDGES = 10_000_000

Graph = tuple[np.ndarray, int]


def read_graph(path: files.FilePath) -> Graph:
    """Read the G-set's layout: the counts, then each edge's two nodes, from 1, and its weight."""
    numbers = files.read_lines(path, comments=("#", "%")).numbers()
    nodes = numbers.integer("the number of nodes", 1, MOST_NODES)
    count = numbers.integer("the number of edges", 1, MOST_EDGES)
    start = numbers.position
    values = numbers.reals(3 * count, "an edge's two nodes and weight", -LARGEST, LARGEST)
    numbers.expect_end()
    edges = values.reshape(count, 3)
    ends = edges[:, :2]
    for edge in np.flatnonzero(((ends < 1) | (ends > nodes) | (ends % 1 != 0)).any(axis=1))[:1]:
        found = " and ".join(f"{end:.15g}" for end in ends[edge])
        message = f"edge {edge + 1} must join nodes from 1 to {nodes}, not {found}"
        raise numbers.error(message, start + 3 * int(edge))
    return edges - (1, 1, 0), nodes


def random_graph(nodes: int, seed: int) -> Graph:
    """Return a graph with three edges of weight 1 for each node."""
    if nodes > MOST_NODES:
        raise InputError(f"a graph may have at most {MOST_NODES:,} nodes, not {nodes:,}")
    random = np.random.default_rng(seed)
    starts = random.integers(nodes, size=3 * nodes)
    ends = (starts + random.integers(1, nodes, len(starts))) % nodes
    return np.column_stack([starts, ends]), nodes
