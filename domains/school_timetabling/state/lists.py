"""Ragged lists and bit masks, as compiled code reads them."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain

import numpy as np

from hyflex import Constant, Rng, compiled

WORD_BITS = 64


class Lists(Constant):
    """A list of numbers for each row."""

    def __init__(self, rows: Iterable[Sequence[int]]) -> None:
        rows = list(rows)
        self.starts = offsets(map(len, rows))
        self.items = np.fromiter(chain.from_iterable(rows), np.int32)

    @compiled(inline=True)
    def places(self, row: int) -> range:
        """Return where a row lies in `items`."""
        return range(self.starts[np.uint64(row)], self.starts[np.uint64(row + 1)])

    @compiled(inline=True)
    def at(self, place: int) -> int:
        """Return the item at a place."""
        return self.items[np.uint64(place)]

    @compiled(inline=True)
    def size(self, row: int) -> int:
        """Return the length of a row."""
        return self.starts[np.uint64(row + 1)] - self.starts[np.uint64(row)]

    @compiled(inline=True)
    def item(self, row: int, index: int) -> int:
        """Return an item of a row. The index may go round the row once."""
        size = self.size(row)
        return self.at(self.starts[np.uint64(row)] + (index if index < size else index - size))

    @compiled(inline=True)
    def draw(self, row: int, rng: Rng) -> int:
        """Return a random item of a row that is not empty."""
        return self.at(self.starts[np.uint64(row)] + rng.integers(self.size(row)))


def offsets(sizes: Iterable[int]) -> np.ndarray:
    """Return where parts of these sizes begin, and where the last one ends."""
    return np.fromiter(accumulate(sizes, initial=0), np.int64)


def masks(rows: Sequence[Iterable[int]], bits: int) -> np.ndarray:
    """Return a row of 64-bit words for each set of numbers below `bits`."""
    flags = np.zeros((len(rows), WORD_BITS * (1 + max(bits - 1, 0) // WORD_BITS)), bool)
    for row, members in zip(flags, rows, strict=True):
        row[list(members)] = True
    return np.packbits(flags, axis=1, bitorder="little").view("<i8").astype(np.int64)


@compiled(inline=True)
def has_bit(table: np.ndarray, row: int, bit: int) -> bool:
    """Tell whether a bit is set in a row of masks."""
    return (table[np.uint64(row), np.uint64(bit >> 6)] >> (bit & 63)) & 1 != 0
