"""Many lists of numbers that grow and shrink, in one array."""

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.errors import InputError
from hyflex.primitives import trailing_zeros
from hyflex.rng import Rng

# The columns of a list's head. The last is for the pool's owner.
START, COUNT, CAPACITY, MARK = range(4)
_LEAST_CAPACITY = 2


class Pool(Compiled):
    """Each list has room for a power of two, and at most four times its length.

    The system backs only those pages of `entries` that have been used.
    """

    def __init__(self, lists: int, room: int) -> None:
        self.heads = np.zeros((lists, 4), np.int64)
        self.entries = np.zeros(room, np.uint32)
        # For each capacity, the first of a chain of free blocks. No block starts at 0.
        self.free = np.zeros(40, np.int64)
        self.used = _LEAST_CAPACITY

    @compiled(inline=True)
    def of(self, number: int) -> np.ndarray:
        """Return a list. It is valid until the pool changes."""
        start = self.heads[number, START]
        return self.entries[start : start + self.heads[number, COUNT]]

    @compiled(inline=True)
    def size(self, number: int) -> int:
        """Return the length of a list."""
        return self.heads[number, COUNT]

    def draw(self, number: int, rng: Rng) -> int:
        """Return a random entry of a list, or -1 if it is empty."""
        count = self.size(number)
        return int(self.entries[self.heads[number, START] + rng.integers(count)]) if count else -1

    def append(self, number: int, entry: int) -> None:
        """Add an entry to a list."""
        count = self.size(number)
        if count == self.heads[number, CAPACITY]:
            self._move(number, max(_LEAST_CAPACITY, 2 * count))
        self.entries[self.heads[number, START] + count] = entry
        self.heads[number, COUNT] = count + 1

    def remove_at(self, number: int, place: int) -> None:
        """Remove an entry from a list. The last takes its place."""
        start, count = self.heads[number, START], self.size(number) - 1
        self.entries[start + place] = self.entries[start + count]
        self.heads[number, COUNT] = count
        if 4 * max(count, _LEAST_CAPACITY) < self.heads[number, CAPACITY]:
            self._move(number, self.heads[number, CAPACITY] // 2)

    def remove(self, number: int, entry: int) -> None:
        """Remove an entry that is in a list."""
        start, place = self.heads[number, START], 0
        while self.entries[start + place] != entry:
            place += 1
        self.remove_at(number, place)

    @compiled(inline=False)
    def _move(self, number: int, capacity: int) -> None:
        old, new = self.heads[number, START], self.free[trailing_zeros(capacity)]
        if new:
            self.free[trailing_zeros(capacity)] = self.entries[new]
        elif self.used + capacity <= len(self.entries):
            new, self.used = self.used, self.used + capacity
        else:
            raise InputError("the model's terms read too many cells in all; read rows or totals")
        for place in range(self.size(number)):
            self.entries[new + place] = self.entries[old + place]
        if old:
            chain = trailing_zeros(self.heads[number, CAPACITY])
            self.entries[old], self.free[chain] = self.free[chain], old
        self.heads[number, START], self.heads[number, CAPACITY] = new, capacity
