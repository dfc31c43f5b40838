"""HyFlex's heuristics for bin packing (Hyde, Ochoa, Curtois and Vázquez-Rodríguez)."""

import numpy as np

from domains.bin_packing.fitting import best_fit, extreme_bins, unpack
from domains.bin_packing.solution import NO_ITEM, Items, Packing
from domains.bin_packing.workspace import Workspace
from domains.common.casts import int32
from hyflex import Rng, arrays, compiled
from hyflex.kit import mutation_count, trial_count

_EMPTIEST, _FULLEST = 1, -1
# A pair is sought among this many of a bin's items, which bounds the work for tiny items.
_MOST_PAIRED = 64


def exchange(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Exchange 1 to 5 random pairs of items. One that does not fit gets a bin of its own."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        large, small = _unlike_items(self.items, rng)
        source, target = packing.bin_of[large], packing.bin_of[small]
        if source != target:
            packing.move(small, source)
            fits = self.items.sizes[large] <= packing.room(target)
            packing.move(large, target if fits else packing.empty_bin())


def repack_fullest(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Empty the 3 to 15 fullest bins, and repack their items by best fit decreasing."""
    _repack(self, packing, _FULLEST, 3 * mutation_count(self.intensity_of_mutation), rng)


def repack_emptiest(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Empty the 3 to 15 emptiest bins, and repack their items by best fit decreasing."""
    _repack(self, packing, _EMPTIEST, 3 * mutation_count(self.intensity_of_mutation), rng)


def dissolve_emptiest(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Repack the items of the emptiest bin, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        _repack(self, packing, _EMPTIEST, 1, rng)


def relieve_emptiest(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Try 10 to 20 times to trade the emptiest bin's largest item for less from another bin."""
    emptiest = extreme_bins(packing, _EMPTIEST, self.chosen[:1], rng)[0]
    self.add_work(packing.open_count / 1000)
    for _ in range(trial_count(self.depth_of_search)):
        if packing.counts[emptiest] == 0 or packing.open_count < 2:
            return
        # A full bin cannot take more than it gives.
        other = packing.bins[rng.integers(packing.open_count)]
        if other != emptiest:
            _trade_largest(self, packing, emptiest, other)


def split_bin(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Move half the items of a crowded bin to a new one, 1 to 5 times. Roomy bins are likelier."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if packing.used_count == self.items.count:
            return
        count = packing.list_items(_crowded_bin(packing, rng), self.loose, 0)
        rng.shuffle(self.loose[:count])
        target = packing.empty_bin()
        for item in self.loose[: count // 2]:
            packing.move(item, target)
        self.add_work(packing.open_count / 500)


def exchange_upwards(self: Workspace, packing: Packing, rng: Rng) -> None:
    """Try 10 to 20 exchanges of two random items, and keep those that make loads less even."""
    for _ in range(trial_count(self.depth_of_search)):
        large, small = _unlike_items(self.items, rng)
        source, target = packing.bin_of[large], packing.bin_of[small]
        fits = self.items.sizes[large] - self.items.sizes[small] <= packing.room(target)
        if fits and source != target and packing.loads[target] >= packing.loads[source]:
            packing.move(small, source)
            packing.move(large, target)


def exon_shuffling(self: Workspace, packing: Packing, partner: Packing, rng: Rng) -> None:
    """Keep both parents' bins, fullest first, that share no item; repack the items left over.

    This is the crossover of Rohlfshagen and Bullinaria (2007).
    """
    own, is_taken, dropped, adopted = packing.used_count, self.is_taken, 0, 0
    ranking = _rank_bins(self, packing, partner)
    arrays.fill(is_taken, False)
    for entry in ranking:
        parent = packing if entry < own else partner
        bin_ = parent.bins[entry if entry < own else entry - own]
        is_kept = _claim(self.loose[: parent.list_items(bin_, self.loose, 0)], is_taken)
        if entry < own and not is_kept:
            self.chosen[dropped] = bin_
            dropped += 1
        elif entry >= own and is_kept:
            ranking[adopted] = bin_
            adopted += 1
    loose = unpack(packing, self.chosen[:dropped], self.loose)
    for bin_ in ranking[:adopted]:
        item, target = partner.first[bin_], packing.empty_bin()
        while item != NO_ITEM:
            packing.put(item, target)
            item = partner.following[item]
    count = 0
    for item in loose:
        loose[count] = item
        count += not is_taken[item]
    best_fit(self, packing, loose[:count])
    self.add_work(self.items.count / 50)


@compiled(inline=True)
def _unlike_items(items: Items, rng: Rng) -> tuple[int, int]:
    """Return two random items, the larger first. If all sizes are equal, return one twice."""
    one = other = rng.integers(items.count)
    equal = items.equal_to[one] - items.equal_from[one]
    if equal < items.count:
        other = rng.integers(items.count - equal)
        other += equal * (other >= items.equal_from[one])
    return min(one, other), max(one, other)


@compiled
def _repack(domain: Workspace, packing: Packing, sign: int, count: int, rng: Rng) -> None:
    domain.add_work(packing.open_count / 1000)
    bins = extreme_bins(packing, sign, domain.chosen[:count], rng)
    best_fit(domain, packing, unpack(packing, bins, domain.loose))


@compiled
def _trade_largest(domain: Workspace, packing: Packing, source: int, target: int) -> None:
    """Move the largest item of `source`, for nothing, for one smaller item or for two."""
    sizes, loose = packing.items.sizes, domain.loose
    largest = packing.first[source]
    for item in loose[: packing.list_items(source, loose, 0)]:
        largest = min(largest, item)
    needed = sizes[largest] - packing.room(target)
    if needed > 0:
        offered = loose[: packing.list_items(target, loose, 0)]
        one, other = _find_return(sizes, offered, needed, sizes[largest])
        if one == NO_ITEM:
            return
        packing.move(one, source)
        if other != NO_ITEM:
            packing.move(other, source)
    packing.move(largest, target)


@compiled
def _find_return(sizes: np.ndarray, offered: np.ndarray, low: int, high: int) -> tuple[int, int]:
    """Return the largest item with a size in [low, high), or else a pair with such a sum."""
    one = other = int32(NO_ITEM)
    for item in offered:
        if low <= sizes[item] < high and (one == NO_ITEM or item < one):
            one = item
    if one == NO_ITEM:
        for first in range(min(len(offered), _MOST_PAIRED)):
            for second in range(first):
                if low <= sizes[offered[first]] + sizes[offered[second]] < high:
                    one, other = offered[first], offered[second]
    return one, other


@compiled
def _crowded_bin(packing: Packing, rng: Rng) -> int:
    """Draw a bin with at least the mean number of items, in proportion to its room."""
    least = -(-packing.items.count // packing.used_count)
    total = 0.0
    for bin_ in packing.bins[: packing.open_count]:
        total += packing.room(bin_) if packing.counts[bin_] >= least else 0
    if total > 0:
        total *= rng.random()
        for bin_ in packing.bins[: packing.open_count]:
            total -= packing.room(bin_) if packing.counts[bin_] >= least else 0
            if total < 0:
                return bin_
    place = rng.integers(packing.used_count)
    while packing.counts[packing.bins[place]] < least:
        place = (place + 1) % packing.used_count
    return packing.bins[place]


@compiled
def _rank_bins(domain: Workspace, packing: Packing, partner: Packing) -> np.ndarray:
    """Return the places of both parents' bins by falling load, the partner's shifted past ours."""
    own = packing.used_count
    ranking = domain.ranking[: own + partner.used_count]
    full, rest = 0, len(ranking)
    for entry in range(len(ranking)):
        parent = packing if entry < own else partner
        domain.keys[entry] = parent.room(parent.bins[entry if entry < own else entry - own])
        if domain.keys[entry] == 0:
            ranking[full] = entry
            full += 1
        else:
            rest -= 1
            ranking[rest] = entry
    arrays.sort_by_key(ranking[full:], domain.keys)
    return ranking


@compiled
def _claim(items: np.ndarray, is_taken: np.ndarray) -> bool:
    """Mark the items as taken, unless one is already."""
    for item in items:
        if is_taken[item]:
            return False
    for item in items:
        is_taken[item] = True
    return True
