"""Filling bins one by one, each with the subset that leaves the least slack."""

import numpy as np

from domains.bin_packing.solution import Items, Packing
from hyflex import Compiled, Rng, arrays

_BACKTRACKS = 40


class Repacker(Compiled):
    """Plans new bins for the items of some bins, and leaves the packing alone until `apply`.

    The plan lists the items in `planned`, with a new bin after each of `ends`.
    """

    def __init__(self, items: Items) -> None:
        self.items = items
        self.pool = np.zeros(items.count, np.int32)
        self.planned = np.zeros(items.count, np.int32)
        self.ends = np.zeros(items.count, np.int64)
        self.path = np.zeros(items.count, np.int64)
        self.best_path = np.zeros(items.count, np.int64)
        self.is_chosen = np.zeros(items.count + 1, np.bool_)
        self.bin_count = 0
        self.steps = 0

    def choose_bins(self, packing: Packing, chosen: np.ndarray, rng: Rng) -> np.ndarray:
        """Return up to `len(chosen)` bins. A random share of the draws is from the open ones."""
        count, open_share = 0, rng.random()
        for turn in range(len(chosen)):
            is_open = packing.open_count > 0 and (turn == 0 or rng.random() < open_share)
            bin_ = packing.bins[rng.integers(packing.open_count if is_open else packing.used_count)]
            if is_open and rng.integers(2):
                rival = packing.bins[rng.integers(packing.open_count)]
                bin_ = rival if packing.loads[rival] < packing.loads[bin_] else bin_
            if not self.is_chosen[bin_]:
                self.is_chosen[bin_] = True
                chosen[count] = bin_
                count += 1
        for bin_ in chosen[:count]:
            self.is_chosen[bin_] = False
        return chosen[:count]

    def plan(self, packing: Packing, bins: np.ndarray) -> float:
        """Plan to fill one bin after another as fully as possible, and return the cost of that."""
        squares, left, done = packing.squares, 0, 0
        for bin_ in bins:
            left = packing.list_items(bin_, self.pool, left)
            squares -= self.items.square(packing.loads[bin_])
        arrays.sort_by_key(self.pool[:left], self.items.equal_from)
        self.bin_count, self.steps = 0, 4 * left
        while left:
            length, room = self._fill_one(self.pool[:left])
            self._remove_best_path(self.pool[:left], length, done)
            squares += self.items.square(self.items.capacity - room)
            left, done = left - length, done + length
            self.ends[self.bin_count] = done
            self.bin_count += 1
        return self.items.cost_of(squares, packing.used_count - len(bins) + self.bin_count)

    def apply(self, packing: Packing) -> None:
        """Carry out the plan."""
        start = 0
        for end in self.ends[: self.bin_count]:
            target = packing.empty_bin()
            for item in self.planned[start:end]:
                packing.move(item, target)
            start = end

    def _fill_one(self, pool: np.ndarray) -> tuple[int, int]:
        """Seek the fullest bin with the largest item, depth first. Return its length and room."""
        sizes, path = self.items.sizes, self.path
        smallest = sizes[pool[len(pool) - 1]]
        path[0], depth, index, room = 0, 1, 1, self.items.capacity - sizes[pool[0]]
        best_length, best_room = 0, self.items.capacity
        for _ in range(_BACKTRACKS):
            while room >= smallest and index < len(pool):
                while sizes[pool[index]] > room:
                    index += 1
                path[depth] = index
                room -= sizes[pool[index]]
                depth, index = depth + 1, index + 1
                self.steps += 1
            if room < best_room:
                best_length, best_room = depth, room
                for level in range(depth):
                    self.best_path[level] = path[level]
            if room == 0 or depth == 1:
                break
            depth -= 1
            index = path[depth]
            size = sizes[pool[index]]
            room += size
            while index < len(pool) and sizes[pool[index]] == size:
                index += 1
        return best_length, best_room

    def _remove_best_path(self, pool: np.ndarray, length: int, done: int) -> None:
        level = 0
        for index in range(len(pool)):
            if level < length and index == self.best_path[level]:
                self.planned[done + level] = pool[index]
                level += 1
            else:
                pool[index - level] = pool[index]
