"""Repacking by minimum bin slack (Gupta and Ho 1999; Fleszar and Hindi 2002)."""

from domains.bin_packing.solution import Packing
from domains.bin_packing.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_FEWEST_BINS, _MOST_BINS = 4, 64
_FEWEST_TRIALS, _MOST_TRIALS = 10, 500


def repack_tightly(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Empty 4 to 64 bins, and refill them one by one with the least slack."""
    count = int(geometric(self.intensity_of_mutation, _FEWEST_BINS, _MOST_BINS))
    _plan(self, packing, count, rng)
    self.repacker.apply(packing)
    self.meter.report(self)


def tighten(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Repack many small groups of bins with the least slack, and keep what is no worse."""
    self.meter.start()
    for _ in range(int(geometric(self.depth_of_search, _FEWEST_TRIALS, _MOST_TRIALS))):
        if self.meter.is_late(self) or packing.open_count == 0:
            break
        if _plan(self, packing, rng.integers(3, 8), rng) <= packing.cost():
            self.repacker.apply(packing)
    self.meter.report(self)


@compiled
def _plan(domain: Workspace, packing: Packing, count: int, rng: Rng) -> float:
    repacker = domain.repacker
    cost = repacker.plan(packing, repacker.choose_bins(packing, domain.chosen[:count], rng))
    domain.meter.add(10 * repacker.steps)
    return cost
