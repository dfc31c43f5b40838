"""Maximum cut as a model."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common.arrays import as_numbers
from domains.common.labels import counted
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.max_cut.drawing import draw_cut
from domains.max_cut.instance import MOST_NODES, random_graph, read_graph
from hyflex.validation import check_integer

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class MaxCut(hyflex.Model):
    """Split the nodes in two, so that the edges between the sides weigh the most.

    The cost is minus that weight. A solution's `side` is 0 or 1 for each node.

    Parameters
    ----------
    edges
        A row for each edge: two nodes, from 0, and a weight, which is 1 if it is left out.
    nodes
        How many there are, if the last ones have no edge.
    heuristics
        Either "all" or "classic"; a model's heuristics are the same for both.
    """

    def __init__(
        self, edges: ArrayLike, nodes: int | None = None, *, heuristics: str = "all"
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        edges = as_numbers("MaxCut takes a row for each edge", edges, 2)
        ends = edges[:, :2]
        if edges.shape[1] not in (2, 3) or np.any(
            (ends < 0) | (ends % 1 != 0) | (ends >= MOST_NODES)
        ):
            raise hyflex.InputError("an edge of MaxCut is two nodes, counted from 0, and a weight")
        self.ends = ends.astype(np.uint32)
        self.weights = edges[:, 2].copy() if edges.shape[1] == 3 else np.ones(len(edges), np.int64)
        least = int(ends.max()) + 1
        nodes = least if nodes is None else check_integer("nodes", nodes, least, MOST_NODES)
        self.side = hyflex.Choices(nodes, among=2)

    @hyflex.maximise(over="weights")
    def cut(self, plan: Any, edge: int) -> float:
        is_cut = plan.side[self.ends[edge, 0]] != plan.side[self.ends[edge, 1]]
        return is_cut * self.weights[edge]

    @classmethod
    def load(cls, instance: str, *, heuristics: str = "all") -> Self:  # type: ignore[override]
        """Return the domain for a file, a benchmark such as "g14", or "random:NODES[:SEED]"."""
        drawn = parse_random(instance, 2)
        return cls(
            *(random_graph(*drawn) if drawn else read_graph(instance)), heuristics=heuristics
        )

    def summary(self) -> str:
        return f"{counted(len(self.side), 'node')} and {counted(len(self.weights), 'edge')}"

    def draw(self, solution: Any, axes: "Axes") -> None:
        draw_cut(self.ends, self.as_answer(solution).side, axes)
