"""HyFlex's four crossovers of permutations."""

import numpy as np

from hyflex import arrays
from hyflex.compiling import Compiled
from hyflex.kit.sampling import two_distinct
from hyflex.rng import Rng


class Crossovers(Compiled):
    """Crossovers of two orders of 0 to size - 1.

    Each returns the child in a scratch array, which the next call overwrites.
    """

    def __init__(self, size: int) -> None:
        self.child = np.zeros(size, np.int32)
        self.taken = np.zeros(size, np.bool_)

    def ordered(self, first: np.ndarray, second: np.ndarray, rng: Rng) -> np.ndarray:
        """HyFlex's OX: a slice of `first` goes where its leading element stands in `second`."""
        start, stop = self._random_slice(rng)
        self._take(first, start, stop)
        place = 0
        for element in second:
            if not self.taken[element]:
                self.child[place] = element
                place += 1
            elif element == first[start]:
                for index in range(start, stop):
                    self.child[place] = first[index]
                    place += 1
        return self.child

    def partially_mapped(self, first: np.ndarray, second: np.ndarray, rng: Rng) -> np.ndarray:
        """HyFlex's PMX: a slice of `first` stays, and the rest takes the order of `second`."""
        start, stop = self._random_slice(rng)
        return self._fill_around(first, second, start, stop)

    def one_point(self, first: np.ndarray, second: np.ndarray, rng: Rng) -> np.ndarray:
        """A prefix of `first` stays, and the rest takes the order of `second`."""
        return self._fill_around(first, second, 0, rng.integers(len(first)))

    def precedence(self, first: np.ndarray, second: np.ndarray, rng: Rng) -> np.ndarray:
        """PPX: at each place, a coin picks the parent that gives its first unused element."""
        arrays.fill(self.taken, False)
        in_first = in_second = 0
        for place in range(len(first)):
            while self.taken[first[in_first]]:
                in_first += 1
            while self.taken[second[in_second]]:
                in_second += 1
            element = first[in_first] if rng.integers(2) else second[in_second]
            self.child[place] = element
            self.taken[element] = True
        return self.child

    def _random_slice(self, rng: Rng) -> tuple[int, int]:
        one, other = two_distinct(len(self.child), rng)
        return min(one, other), max(one, other)

    def _take(self, first: np.ndarray, start: int, stop: int) -> None:
        arrays.fill(self.taken, False)
        for index in range(start, stop):
            self.child[index] = first[index]
            self.taken[first[index]] = True

    def _fill_around(
        self, first: np.ndarray, second: np.ndarray, start: int, stop: int
    ) -> np.ndarray:
        self._take(first, start, stop)
        place = 0
        for element in second:
            if not self.taken[element]:
                place = stop if place == start else place
                self.child[place] = element
                place += 1
        return self.child
