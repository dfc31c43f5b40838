"""Repacking by minimum bin slack (Gupta and Ho 1999; Fleszar and Hindi 2002)."""

from domains.bin_packing.solution import Packing
from domains.bin_packing.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_FEWEST_BINS, _MOST_BINS = 4, 64
_FEWEST_TRIALS, _MOST_TRIALS = 10, 500
_TRIALS_PER_CLOCK_READING = 8


def repack_tightly(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Empty 4 to 64 bins, and refill them one by one with the least slack."""
    count = int(geometric(self.intensity_of_mutation, _FEWEST_BINS, _MOST_BINS))
    _plan(self, packing, count, rng)
    self.repacker.apply(packing)


def tighten(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Repack many small groups of bins with the least slack, and keep what is no worse."""
    for trial in range(1, 1 + int(geometric(self.depth_of_search, _FEWEST_TRIALS, _MOST_TRIALS))):
        is_late = trial % _TRIALS_PER_CLOCK_READING == 0 and self.out_of_time()
        if is_late or packing.open_count == 0:
            break
        if _plan(self, packing, rng.integers(3, 8), rng) <= packing.cost():
            self.repacker.apply(packing)


@compiled
def _plan(domain: Workspace, packing: Packing, count: int, rng: Rng) -> float:
    repacker = domain.repacker
    cost = repacker.plan(packing, repacker.choose_bins(packing, domain.chosen[:count], rng))
    domain.add_work(repacker.steps / 100)
    return cost
