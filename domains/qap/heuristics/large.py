"""The local search of instances that are too large for tables of deltas."""

from domains.qap.solution import Assignment
from domains.qap.workspace import Workspace
from hyflex import Rng
from hyflex.kit import geometric, two_distinct

_CELLS = (1e6, 1e7)


def random_descent(domain: Workspace, solution: Assignment, rng: Rng) -> None:
    """Try random swaps for a while, by the depth of search, and make those that gain."""
    meter = domain.meter
    meter.start(geometric(domain.depth_of_search, _CELLS[0], _CELLS[1]))
    while not meter.is_spent(domain):
        first, second = two_distinct(domain.size, rng)
        if solution.delta(first, second) < 0:
            solution.swap(first, second)
        meter.add(domain.size)
    meter.report(domain)
