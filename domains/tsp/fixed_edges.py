"""Edges that every tour must have. They form paths, which a tour takes whole."""

import numpy as np

from hyflex import Constant, InputError, compiled

NO_CITY = -1


class FixedEdges(Constant):
    """`following[c]` is the next city on c's path, and `heads[c]` the first, which may be c.

    With no fixed edges, both arrays are empty.
    """

    def __init__(self, edges: np.ndarray, size: int, is_directed: bool) -> None:
        self.count = len(edges)
        self.is_directed = is_directed
        self.following = np.full(size if self.count else 0, NO_CITY, np.int32)
        self.heads = np.arange(len(self.following), dtype=np.int32)
        for path in join_paths(edges, size, is_directed):
            self.following[path[:-1]] = path[1:]
            self.heads[path] = path[0]

    @compiled(inline=True)
    def holds(self, one: int, other: int) -> bool:
        """Tell whether the step from one city to another is along a fixed edge."""
        return self.following[one] == other or (
            not self.is_directed and self.following[other] == one
        )


def join_paths(edges: np.ndarray, size: int, is_directed: bool) -> list[list[int]]:
    """Return the paths that distinct edges form. A whole tour ends with its first city again."""
    onward: dict[int, list[int]] = {}
    for one, other in (edges if is_directed else np.vstack([edges, edges[:, ::-1]])).tolist():
        onward.setdefault(one, []).append(other)
    entered = set(edges[:, 1].tolist())
    is_forked = any(len(others) > 2 - is_directed for others in onward.values())
    if is_forked or (is_directed and len(entered) < len(edges)):
        raise InputError("no tour has all the fixed edges, since too many meet at one city")
    ends = [at for at in onward if (at not in entered if is_directed else len(onward[at]) == 1)]
    paths = []
    for start in (*ends, *onward):
        path = [start]
        while onward.get(path[-1]):
            path.append(onward[path[-1]].pop())
            if not is_directed:
                onward[path[-1]].remove(path[-2])
        if len(path) > 1 and path[0] == path[-1] and len(path) <= size:
            raise InputError("no tour has all the fixed edges, since some close a shorter cycle")
        paths += [path] * (len(path) > 1)
    return paths
