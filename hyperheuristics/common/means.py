"""Changes in cost, and their averages over a run."""

import math

import hyflex
from hyflex.validation import check_number


@hyflex.compiled(inline=True)
def gain(current: float, candidate: float) -> float:
    """Return by how much a move lowers the cost, or 0 if either cost is infinite."""
    return current - candidate if max(current, candidate) < math.inf else 0.0


class Mean(hyflex.Compiled):
    """The mean of the values added so far, and 0 before the first."""

    def __init__(self) -> None:
        self.total = 0.0
        self.count = 0

    def add(self, value: float) -> None:
        if value < math.inf:  # a domain may mark a solution with an infinite cost
            self.total += value
            self.count += 1

    def clear(self) -> None:
        self.total = 0.0
        self.count = 0

    def value(self) -> float:
        return self.total / max(self.count, 1)


class CostScale(hyflex.Compiled):
    """The size of a typical change in cost, unless the user has given one."""

    def __init__(self, name: str, given: float | None) -> None:
        self.given = 0.0 if given is None else check_number(name, given, 0, above=True)
        self.improvement = Mean()
        self.worsening = Mean()

    def observe(self, current: float, candidate: float) -> None:
        if candidate < current:
            self.improvement.add(current - candidate)
        elif candidate > current and self.improvement.count == 0:
            self.worsening.add(candidate - current)

    def value(self) -> float:
        """Return the mean improvement. A run that starts at a local optimum has none yet, and
        gets the mean worsening, so that it can leave."""
        if self.given > 0:
            return self.given
        return self.improvement.value() if self.improvement.count else self.worsening.value()
