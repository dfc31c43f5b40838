"""What the long heuristics share: a walk, its delta matrix, and an eye on the clock."""

import numpy as np

import hyflex
from domains.qap.instance import Instance
from domains.qap.matrices import Matrices
from domains.qap.solution import Assignment
from domains.qap.swaps import Pairs, Swaps
from domains.qap.walk import Walk

# Work is counted in operations: an operation is a table's cell in a vector loop.
SCALAR = 30  # A look at one swap, outside such a loop.
_OVERHEAD = 1000
_PER_MICROSECOND = 10_000
_BETWEEN_LOOKS = 200 * _PER_MICROSECOND


class Walker(hyflex.Compiled):
    """Leads the walk through one heuristic call at a time.

    Attributes
    ----------
    iteration
        The swaps made on the delta matrix in this call: the time that tabus refer to.
    is_late
        Whether the run must end.
    """

    def __init__(self, instance: Instance) -> None:
        matrices = Matrices(instance)
        self.size = instance.size
        self.walk = Walk(matrices, instance.cost_of(np.arange(self.size)))
        self.swaps = Swaps(self.walk, matrices, Pairs(instance, matrices.width))
        self.per_swap = _OVERHEAD + matrices.flows.size * matrices.flows.itemsize // 4
        self.iteration = 0
        self.operations = 0
        self.is_late = False

    @hyflex.compiled(inline=False)
    def begin(self, domain: hyflex.CompiledDomain, solution: Assignment) -> None:
        """Bring the walk to `solution`, unless time runs out on the way."""
        self.iteration, self.is_late = 0, False
        for facility in range(self.size):
            self.walk.place(facility, solution.locations[facility])
            if self.per_swap > _BETWEEN_LOOKS // 100 and domain.out_of_time():
                self.is_late = True
                break
        # The same work is counted wherever the last call left the walk, so that calls replay alone.
        self.operations = self.size * self.per_swap // 2

    def end(self, domain: hyflex.CompiledDomain) -> None:
        """Report the work that is not reported yet."""
        domain.add_work(self.operations // _PER_MICROSECOND)
        self.operations = 0

    def spend(self, domain: hyflex.CompiledDomain, operations: int) -> None:
        """Count work, and look at the clock if that is due."""
        self.operations += operations
        if self.operations >= _BETWEEN_LOOKS:
            self.end(domain)
            self.is_late = domain.out_of_time()

    def iterate(self, domain: hyflex.CompiledDomain, first: int, second: int) -> None:
        """Make a swap on the delta matrix."""
        self.swaps.make(first, second)
        self.iteration += 1
        self.spend(domain, 2 * self.per_swap)
