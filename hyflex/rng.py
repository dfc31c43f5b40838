"""The random number generator of compiled code."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.errors import InputError
from hyflex.primitives import multiply_high, wrapping_add, wrapping_multiply

# The constants of SplitMix64 (Steele, Lea and Flood 2014), with Stafford's mixer 13.
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MIXER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MIXER = np.uint64(0x94D049BB133111EB)


class Draws:
    """The draws that are made from `integers` and `random`."""

    if TYPE_CHECKING:

        def integers(self, low: int, high: int | None = None) -> int: ...
        def random(self) -> float: ...

    def uniform(self, low: float = 0.0, high: float = 1.0) -> float:
        """Return a number from `low` up to but not including `high`."""
        return low + (high - low) * self.random()

    def choice(self, options: Any) -> Any:
        """Return a random element of an array or a tuple, or a number below a count."""
        if isinstance(options, (int, np.int64, np.int32)):
            return self.integers(int(options))
        return options[self.integers(len(options))]

    def permutation(self, items: Any) -> np.ndarray:
        """Return a new array with an array's elements, or the numbers below a count, shuffled."""
        if isinstance(items, (int, np.int64, np.int32)):
            order = np.arange(items)
        else:
            order = np.asarray(items).copy()
        self.shuffle(order)
        return order

    def shuffle(self, array: np.ndarray) -> None:
        """Put the elements of a one-dimensional array in random order."""
        for index in range(len(array) - 1, 0, -1):
            other = self.integers(index + 1)
            array[index], array[other] = array[other], array[index]


class Rng(Draws, Compiled):
    """SplitMix64: one word of state, and the same numbers in Python and in compiled code."""

    def __init__(self, seed: int | np.random.SeedSequence = 0) -> None:
        if not isinstance(seed, np.random.SeedSequence):
            seed = np.random.SeedSequence(seed)
        self.state = seed.generate_state(1, np.uint64)[0]

    @compiled(inline=True)
    def bits(self) -> int:
        """Return 64 random bits, unsigned."""
        word = wrapping_add(self.state, _INCREMENT)
        self.state = np.uint64(word)
        word = wrapping_multiply(word ^ (word >> 30), _FIRST_MIXER)
        word = wrapping_multiply(word ^ (word >> 27), _SECOND_MIXER)
        return word ^ (word >> 31)

    @compiled(inline=True)
    def integers(self, low: int, high: int | None = None) -> int:
        """Return an integer from `low` up to but not including `high`; or, given one, below it."""
        if high is None:
            return self._below(low)
        return low + self._below(high - low)

    @compiled(inline=True)
    def random(self) -> float:
        """Return a number in [0, 1)."""
        return (self.bits() >> 11) * 2.0**-53

    def normal(self) -> float:
        """Return a number from the standard normal distribution, by the Box-Muller method."""
        radius = math.sqrt(-2.0 * math.log(1.0 - self.random()))
        return radius * math.cos(2.0 * math.pi * self.random())

    @compiled(inline=True)
    def _below(self, count: int) -> int:
        if count <= 0:
            raise InputError("rng.integers needs a range with at least one number in it")
        # The bias of scaling a word is below count / 2**64, so nothing is rejected.
        return multiply_high(self.bits(), count)
