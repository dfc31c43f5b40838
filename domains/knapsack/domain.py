"""The knapsack as a model."""

from typing import TYPE_CHECKING, Any, Self

from numpy.typing import ArrayLike

import hyflex
from domains.common.arrays import as_numbers
from domains.common.labels import counted
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.knapsack.drawing import draw_items
from domains.knapsack.instance import random_items, read_items
from hyflex.validation import check_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# As floats, 0.1 and 0.2 add up to more than 0.3. A sum is off by less than this share.
_ROUNDING = 1e-15


class Knapsack(hyflex.Model):
    """Pack the most profit within a capacity. The cost is minus the profit.

    A solution's `packed` is 1 for each item that is in.

    Parameters
    ----------
    profits, weights
        One for each item.
    capacity
        The most that the packed items may weigh.
    heuristics
        Either "all" or "classic"; a model's heuristics are the same for both.
    """

    def __init__(
        self, profits: ArrayLike, weights: ArrayLike, capacity: float, *, heuristics: str = "all"
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        self.profits = as_numbers("Knapsack takes the items' profits", profits, 1)
        self.weights = as_numbers("Knapsack takes the items' weights", weights, 1, 0)
        if len(self.profits) != len(self.weights):
            raise hyflex.InputError("Knapsack takes as many weights as profits")
        self.capacity = check_number("capacity", capacity, 0)
        has_fractions = self.weights.dtype.kind == "f"
        self._leeway = 1 + _ROUNDING * has_fractions
        self.packed = hyflex.Choices(len(self.profits), among=2)

    @hyflex.total(over="weights")
    def carried(self, plan: Any, item: int) -> float:
        return plan.packed[item] * self.weights[item]

    @hyflex.hard
    def overweight(self, plan: Any) -> float:
        return max(0.0, plan.carried - self.capacity * self._leeway)

    @hyflex.maximise(over="profits")
    def profit(self, plan: Any, item: int) -> float:
        return plan.packed[item] * self.profits[item]

    @classmethod
    def load(cls, instance: str, *, heuristics: str = "all") -> Self:  # type: ignore[override]
        """Return the domain for a file, a benchmark such as "kp3", or "random:ITEMS[:SEED]"."""
        drawn = parse_random(instance)
        return cls(
            *(random_items(*drawn) if drawn else read_items(instance)), heuristics=heuristics
        )

    def summary(self) -> str:
        return f"{counted(len(self.profits), 'item')}, and a capacity of {self.capacity:.12g}"

    def draw(self, solution: Any, axes: "Axes") -> None:
        draw_items(self.profits, self.weights, self.as_answer(solution).packed, axes)
