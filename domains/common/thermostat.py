"""How warm the next of a series of annealing passes should be."""

from hyflex import Compiled

# After a pass that ends worse, the level falls this many times faster than the budget is spent.
_HASTE = 4.0
_LEAST_STEP = 0.003
_LARGEST_STEP = 0.25


class Thermostat(Compiled):
    """Keeps a level between 1, the hottest, and 0, at which passes are likely to gain.

    A hyper-heuristic stops calling a heuristic that gains nothing, so a fixed schedule would be
    dropped while it is still hot. Here the level falls with the budget while passes gain, falls
    faster when they end worse, and rises when they end where they began.
    """

    def __init__(self) -> None:
        self.level = 1.0
        self.fruitless_passes = 0
        self.last_progress = 0.0

    def record(self, change: float, progress: float) -> None:
        """Hear what a pass at `level` added to the cost, and how much of the budget is used."""
        step = max(progress - self.last_progress, _LEAST_STEP)
        if change >= 0:
            step = min(_HASTE * step, _LARGEST_STEP)
        self.level = min(max(self.level + (step if change == 0 else -step), 0.0), 1.0)
        self.fruitless_passes = 0 if change < 0 else self.fruitless_passes + 1
        self.last_progress = progress
