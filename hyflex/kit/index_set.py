"""Sets of small numbers, in which each operation takes constant time."""

import numpy as np

from hyflex.compiling import Compiled, Solution, compiled
from hyflex.rng import Rng
from hyflex.validation import check_integer


class IndexSet(Compiled):
    """A set of numbers below `size`. They are the first `count` of `members`, in no fixed order."""

    def __init__(self, size: int) -> None:
        size = check_integer("the size of an IndexSet", size, 0, 2**32 - 1)
        self.members = np.zeros(size, np.uint32)
        self._places = np.zeros(size, np.uint32)
        self.count = 0

    @compiled(inline=True)
    def contains(self, number: int) -> bool:
        """Tell whether a number is in the set."""
        if not 0 <= number < len(self._places):
            raise IndexError("an IndexSet holds numbers from 0 up to but not including its size")
        place = self._places[np.uint64(number)]
        return place < self.count and self.members[place] == number

    @compiled(inline=True)
    def add(self, number: int) -> None:
        """Add a number, unless it is in the set."""
        if not self.contains(number):
            self.add_absent(number)

    @compiled(inline=True)
    def discard(self, number: int) -> None:
        """Remove a number, if it is in the set."""
        if self.contains(number):
            self.remove_present(number)

    @compiled(inline=True)
    def add_absent(self, number: int) -> None:
        """Add a number that is known not to be in the set. Nothing is checked."""
        self.members[np.uint64(self.count)] = number
        self._places[np.uint64(number)] = self.count
        self.count += 1

    @compiled(inline=True)
    def remove_present(self, number: int) -> None:
        """Remove a number that is known to be in the set. The last member takes its place."""
        self.count -= 1
        last, place = self.members[np.uint64(self.count)], self._places[np.uint64(number)]
        self.members[place] = last
        self._places[last] = place

    @compiled(inline=True)
    def clear(self) -> None:
        """Remove all numbers."""
        self.count = 0

    @compiled(inline=True)
    def draw(self, rng: Rng) -> int:
        """Return a random member of a set that is not empty."""
        return self.members[np.uint64(rng.integers(self.count))]


class SolutionIndexSet(IndexSet, Solution):
    """An `IndexSet` as a part of a solution, so that each slot has its own."""
