"""A packing, in which moving an item and finding the cost take constant time."""

import math

import numpy as np

import hyflex
from domains.bin_packing.instance import Instance

NO_ITEM = -1


class Items(hyflex.Constant):
    """The items, numbered by falling size. `labels` gives each one's number in the instance."""

    def __init__(self, instance: Instance) -> None:
        self.labels = np.argsort(-instance.sizes, kind="stable")
        self.sizes = instance.sizes[self.labels]
        self.count = len(self.sizes)
        self.capacity = instance.capacity
        # The items of the same size as i are those from `equal_from[i]` up to `equal_to[i]`.
        self.equal_from = np.searchsorted(-self.sizes, -self.sizes, "left").astype(np.int32)
        self.equal_to = np.searchsorted(-self.sizes, -self.sizes, "right").astype(np.int32)
        # Squared loads are summed as integers, which never drift. This keeps the sum below 2**62.
        self.shrink = 2.0 ** min(0, math.floor(62 - math.log2(self.count * self.capacity**2)))

    @hyflex.compiled(inline=True)
    def square(self, load: int) -> int:
        """Return a bin's term in the sum of squared loads."""
        return int(self.shrink * load * load)

    @hyflex.compiled(inline=True)
    def cost_of(self, squares: int, bins: int) -> float:
        """Return the cost of `bins` bins whose terms sum to `squares`."""
        most = bins * self.square(self.capacity)
        return (most - squares) / most


class Packing(hyflex.Solution):
    """Each bin is a doubly linked list of items.

    `bins` lists the open bins, which have both items and room, up to `open_count`; then the full
    ones, up to `used_count`; and then the empty ones. `places` is its inverse.
    """

    def __init__(self, items: Items) -> None:
        self.items = items
        self.bin_of = np.zeros(items.count, np.int32)
        self.following = np.zeros(items.count, np.int32)
        self.preceding = np.zeros(items.count, np.int32)
        self.first: np.ndarray = np.full(items.count + 1, NO_ITEM, np.int32)
        self.counts = np.zeros(items.count + 1, np.int32)
        self.loads: np.ndarray = np.zeros(items.count + 1, np.int64)
        self.bins: np.ndarray = np.arange(items.count + 1, dtype=np.int32)
        self.places = np.arange(items.count + 1, dtype=np.int32)
        self.open_count = 0
        self.used_count = 0
        self.squares = 0

    def cost(self) -> float:
        """Return the cost. All items must be packed."""
        return self.items.cost_of(self.squares, self.used_count)

    @hyflex.compiled(inline=True)
    def room(self, bin_: int) -> int:
        """Return a bin's free space."""
        return self.items.capacity - self.loads[bin_]

    @hyflex.compiled(inline=True)
    def empty_bin(self) -> int:
        """Return a bin that holds nothing."""
        return self.bins[self.used_count]

    def put(self, item: int, bin_: int) -> None:
        """Put a loose item in a bin."""
        head = self.first[bin_]
        self.bin_of[item], self.following[item], self.preceding[item] = bin_, head, NO_ITEM
        if head != NO_ITEM:
            self.preceding[head] = item
        self.first[bin_] = item
        self.counts[bin_] += 1
        self._add_load(bin_, self.items.sizes[item])

    def take(self, item: int) -> None:
        """Take an item out of its bin."""
        bin_, before, after = self.bin_of[item], self.preceding[item], self.following[item]
        if before == NO_ITEM:
            self.first[bin_] = after
        else:
            self.following[before] = after
        if after != NO_ITEM:
            self.preceding[after] = before
        self.counts[bin_] -= 1
        self._add_load(bin_, -self.items.sizes[item])

    def move(self, item: int, bin_: int) -> None:
        """Move an item to a bin. A bin may be overfull between two moves, and counts as full."""
        self.take(item)
        self.put(item, bin_)

    def list_items(self, bin_: int, into: np.ndarray, count: int) -> int:
        """Append a bin's items to the first `count` of `into`, and return the new count."""
        item = self.first[bin_]
        while item != NO_ITEM:
            into[count] = item
            count += 1
            item = self.following[item]
        return count

    @hyflex.compiled(inline=True)
    def _add_load(self, bin_: int, amount: int) -> None:
        capacity, old = self.items.capacity, self.loads[bin_]
        new = old + amount
        self.loads[bin_] = new
        self.squares += self.items.square(min(new, capacity)) - self.items.square(
            min(old, capacity)
        )
        if old == 0:
            self._place(bin_, self.used_count)
            self.used_count += 1
        was_open, is_open = 0 < old < capacity, 0 < new < capacity
        if is_open and not was_open:
            self._place(bin_, self.open_count)
            self.open_count += 1
        elif was_open and not is_open:
            self.open_count -= 1
            self._place(bin_, self.open_count)
        if new == 0:
            self.used_count -= 1
            self._place(bin_, self.used_count)

    @hyflex.compiled(inline=True)
    def _place(self, bin_: int, place: int) -> None:
        other, old_place = self.bins[place], self.places[bin_]
        self.bins[old_place], self.places[other] = other, old_place
        self.bins[place], self.places[bin_] = bin_, place
