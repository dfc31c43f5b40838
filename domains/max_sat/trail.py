"""The way back from the end of a walk to the best assignment that it met."""

import numpy as np

from domains.max_sat.formula import Formula
from hyflex import Compiled, compiled

FEWEST_FLIPS, MOST_FLIPS = 1000, 50_000


class Trail(Compiled):
    """The variables that a walk has flipped since its best assignment."""

    def __init__(self, formula: Formula) -> None:
        self.variables = np.zeros(MOST_FLIPS, np.uint32)
        self.is_odd = np.zeros(formula.variables, np.bool_)
        self.length = 0
        self.best_cost = 0.0

    def start(self, cost: float) -> None:
        """Begin a walk."""
        self.length, self.best_cost = 0, cost

    @compiled(inline=True)
    def note(self, variable: int, cost: float) -> None:
        """Note a flip. Of equal assignments the last is kept, so that walks cross plateaus."""
        self.variables[self.length] = variable
        self.length += 1
        if cost <= self.best_cost:
            self.length, self.best_cost = 0, cost

    def way_back(self) -> np.ndarray:
        """Return the fewest flips that lead to the best assignment. Call it once for a walk."""
        for variable in self.variables[: self.length]:
            self.is_odd[variable] = not self.is_odd[variable]
        count = 0
        for variable in self.variables[: self.length]:
            if self.is_odd[variable]:
                self.is_odd[variable] = False
                self.variables[count] = variable
                count += 1
        return self.variables[:count]
