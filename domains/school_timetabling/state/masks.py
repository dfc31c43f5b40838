"""Bit masks, and ways through flat lists."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from hyflex import compiled
from hyflex.kit import RaggedLists

WORD_BITS = 64


@compiled(inline=True)
def round_robin(lists: RaggedLists, row: int, index: int) -> int:
    """Return an item of a row. The index may go round the row once."""
    start = lists.start(row)
    size = lists.start(row + 1) - start
    return lists.at(start + (index if index < size else index - size))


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
