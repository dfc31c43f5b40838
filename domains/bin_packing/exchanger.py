"""The search for the best exchange of subsets between two bins."""

import numpy as np

from domains.bin_packing.solution import Packing
from hyflex import Compiled, Rng

_OFFERED = 4
_MASK_BITS = 2 * _OFFERED
# The offer comes from this many of a bin's items, which bounds the work for tiny items.
_MOST_SEEN = 64


class Exchanger(Compiled):
    """Shares out up to four items from each of two bins in all ways."""

    def __init__(self) -> None:
        self.offered = np.zeros(_MASK_BITS, np.int32)
        self.sums = np.zeros(1 << _MASK_BITS, np.int64)

    def exchange(self, packing: Packing, one: int, other: int, rng: Rng) -> None:
        """Make the fuller bin as full as it can be, which never raises the cost."""
        if packing.loads[one] < packing.loads[other]:
            one, other = other, one
        own = self._offer(packing, one, 0, rng)
        count = self._offer(packing, other, own, rng)
        sums, offered = self.sums, self.offered
        for index in range(count):
            size, half = packing.items.sizes[offered[index]], 1 << index
            for mask in range(half):
                sums[np.uint64(half + mask)] = sums[mask] + size
        mask = self._best_subset(count, sums[(1 << own) - 1] + packing.room(one), rng)
        for index in range(count):
            target = one if mask >> index & 1 else other
            if packing.bin_of[offered[index]] != target:
                packing.move(offered[index], target)

    def _best_subset(self, count: int, space: int, rng: Rng) -> int:
        """Return the mask of the largest sum that fits. Random ties keep full bins changing."""
        salt, best = rng.integers(1 << count), 0
        for mask in range(1 << count):
            key = self.sums[mask] << _MASK_BITS | (mask ^ salt)
            best = max(best, key if self.sums[mask] <= space else 0)
        return (best & ((1 << _MASK_BITS) - 1)) ^ salt

    def _offer(self, packing: Packing, bin_: int, count: int, rng: Rng) -> int:
        """Append a random sample of a bin's items to `offered`, and return the new count."""
        item, unseen = packing.first[bin_], min(packing.counts[bin_], _MOST_SEEN)
        wanted = min(_OFFERED, unseen)
        while wanted:
            if wanted == unseen or rng.integers(unseen) < wanted:
                self.offered[count] = item
                count += 1
                wanted -= 1
            unseen -= 1
            item = packing.following[item]
        return count
