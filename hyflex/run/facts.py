"""All that crosses the barrier about a domain, apart from costs."""

from collections.abc import Sequence

import numpy as np

from hyflex.compiling import Constant
from hyflex.heuristics import Heuristic, HeuristicType

TYPES = len(HeuristicType)


class Facts(Constant):
    """What a hyper-heuristic may know about the heuristics."""

    def __init__(self, table: Sequence[Heuristic], tie_break: tuple[float, float]) -> None:
        self.count = len(table)
        self.types = np.array([entry.type for entry in table], np.int64)
        self.uses_intensity = np.array([entry.uses_intensity for entry in table], bool)
        self.uses_depth = np.array([entry.uses_depth for entry in table], bool)
        self.is_long = np.array([entry.long for entry in table], bool)
        self.by_type = np.argsort(self.types, kind="stable")
        self.type_starts = np.searchsorted(self.types[self.by_type], np.arange(TYPES + 1))
        self.resolution, self.exact_from = map(float, tie_break)
