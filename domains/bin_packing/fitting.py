"""Best fit, and the choice of bins to empty."""

import numpy as np

from domains.bin_packing.solution import Packing
from domains.bin_packing.workspace import Workspace
from domains.common.casts import uint32
from hyflex import Rng, arrays, compiled

_ITEMS_PER_CLOCK_READING = 64


@compiled
def unpack(packing: Packing, bins: np.ndarray, loose: np.ndarray) -> np.ndarray:
    """Empty the bins, and return their items, largest first, as a part of `loose`."""
    count = 0
    for bin_ in bins:
        count = packing.list_items(bin_, loose, count)
    for item in loose[:count]:
        packing.take(item)
    arrays.sort_by_key(loose[:count], packing.items.equal_from)
    return loose[:count]


@compiled
def best_fit(domain: Workspace, packing: Packing, loose: np.ndarray) -> None:
    """Put each loose item where it leaves the least room."""
    is_late, scanned = False, 0
    for index, item in enumerate(loose):
        if (index + 1) % _ITEMS_PER_CLOCK_READING == 0:
            is_late = domain.out_of_time()
        limit = packing.items.capacity - packing.items.sizes[item]
        best, best_load = packing.empty_bin(), 0
        # After the deadline only the newest open bin is tried.
        start = max(0, packing.open_count - 1) if is_late else 0
        for bin_ in packing.bins[start : packing.open_count]:
            load = packing.loads[uint32(bin_)]
            scanned += 1
            # One unsigned comparison stands for best_load < load <= limit.
            if np.uint64(load - best_load - 1) < np.uint64(limit - best_load):
                best, best_load = bin_, load
                if load == limit:
                    break
        packing.put(item, best)
    domain.add_work(scanned / 1500 + len(loose) / 20)


@compiled
def extreme_bins(packing: Packing, sign: int, chosen: np.ndarray, rng: Rng) -> np.ndarray:
    """Return up to `len(chosen)` bins: the emptiest if `sign` is 1, and the fullest if it is -1."""
    wanted = min(len(chosen), packing.used_count)
    # Full bins are all alike, so they need a look only when they can be among the chosen.
    span = packing.open_count if sign > 0 and packing.open_count >= wanted else packing.used_count
    count, place, bar = 0, rng.integers(span), 2**62
    for _ in range(span):
        place = place + 1 if place + 1 < span else 0
        bin_ = packing.bins[np.uint64(place)]
        key = sign * packing.loads[uint32(bin_)]
        if key < bar:
            count = min(count + 1, wanted)
            rank = count - 1
            while rank > 0 and sign * packing.loads[chosen[rank - 1]] > key:
                chosen[rank] = chosen[rank - 1]
                rank -= 1
            chosen[rank] = bin_
            if count == wanted:
                bar = sign * packing.loads[chosen[count - 1]]
                if bar == -packing.items.capacity:
                    break
    return chosen[:wanted]
