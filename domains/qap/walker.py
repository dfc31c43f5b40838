"""What the long heuristics share: a walk, its delta matrix, and an eye on the clock."""

import numpy as np

import hyflex
from domains.qap.instance import Instance
from domains.qap.matrices import Matrices
from domains.qap.solution import Assignment
from domains.qap.swaps import Pairs, Swaps
from domains.qap.walk import Walk
from hyflex.kit import Meter

# Work is counted in operations: an operation is a table's cell in a vector loop.
SCALAR = 30  # A look at one swap, outside such a loop.
_OVERHEAD = 1000
_PER_MICROSECOND = 10_000


class Walker(hyflex.Compiled):
    """Leads the walk through one heuristic call at a time.

    Attributes
    ----------
    iteration
        The swaps made on the delta matrix in this call: the time that tabus refer to.
    """

    def __init__(self, instance: Instance) -> None:
        matrices = Matrices(instance)
        self.size = instance.size
        self.walk = Walk(matrices, instance.cost_of(np.arange(self.size)))
        self.swaps = Swaps(self.walk, matrices, Pairs(instance, matrices.width))
        self.per_swap = _OVERHEAD + matrices.flows.size * matrices.flows.itemsize // 4
        self.iteration = 0
        self.meter = Meter(_PER_MICROSECOND)

    @hyflex.compiled(inline=False)
    def begin(self, domain: hyflex.CompiledDomain, solution: Assignment) -> None:
        """Bring the walk to `solution`, unless time runs out on the way."""
        self.iteration = 0
        self.meter.start()
        for facility in range(self.size):
            self.walk.place(facility, solution.locations[facility])
            # The same work is counted wherever the last call left the walk, so that calls replay.
            self.meter.add(self.per_swap // 2)
            if self.meter.is_late(domain):
                break

    def iterate(self, first: int, second: int) -> None:
        """Make a swap on the delta matrix."""
        self.swaps.make(first, second)
        self.iteration += 1
        self.meter.add(2 * self.per_swap)
