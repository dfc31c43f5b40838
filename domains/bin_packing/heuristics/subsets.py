"""The best exchange of subsets between two bins."""

from domains.bin_packing.solution import Packing
from domains.bin_packing.workspace import Workspace
from hyflex import Rng
from hyflex.kit import geometric

_FEWEST_TRIALS, _MOST_TRIALS = 100, 5000
_NANOSECONDS_PER_TRIAL = 143


def exchange_subsets(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Exchange the best subsets between an open bin and another bin, for many random pairs."""
    trials = int(geometric(self.depth_of_search, _FEWEST_TRIALS, _MOST_TRIALS))
    self.meter.start()
    for trial in range(1, trials + 1):
        self.meter.add(_NANOSECONDS_PER_TRIAL)
        if self.meter.is_late(self) or packing.open_count == 0:
            break
        one = packing.bins[rng.integers(packing.open_count)]
        other = packing.bins[rng.integers(packing.used_count if trial % 2 else packing.open_count)]
        if one != other:
            self.exchanger.exchange(packing, one, other, rng)
    self.meter.report(self)
