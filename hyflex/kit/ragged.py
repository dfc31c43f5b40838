"""Lists of different lengths in one flat array, as compiled code reads them."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from hyflex.compiling import Constant, compiled
from hyflex.errors import InputError
from hyflex.rng import Rng

_MOST_ITEMS = 2**32 - 1


class RaggedLists(Constant):
    """A fixed list of items for each row. Row r is `items[starts[r] : starts[r + 1]]`.

    An item is a number, or a sequence of numbers of one length for all items.
    """

    def __init__(self, rows: Iterable[Sequence[Any]], dtype: DTypeLike = np.int32) -> None:
        rows = list(rows)
        self._fill([len(row) for row in rows], np.array(list(chain.from_iterable(rows)), dtype))

    @classmethod
    def from_lengths(cls, lengths: ArrayLike, items: np.ndarray) -> Self:
        """Return the lists that cut `items` into rows of these lengths, with no loop in Python."""
        lists = cls.__new__(cls)
        lists._fill(lengths, items)
        return lists

    def _fill(self, lengths: ArrayLike, items: np.ndarray) -> None:
        sizes = np.asarray(lengths, np.int64)
        if np.any(sizes < 0) or sizes.sum() != len(items):
            raise InputError(f"the rows' lengths must be at least 0, and add up to {len(items)}")
        if len(items) > _MOST_ITEMS:
            raise InputError(f"RaggedLists hold at most {_MOST_ITEMS:,} items, not {len(items):,}")
        # Unsigned, so that the compiler drops its tests for negative indices.
        self.starts = np.concatenate(([0], np.cumsum(sizes))).astype(np.uint32)
        self.items = np.ascontiguousarray(items)

    @compiled(inline=True)
    def of(self, row: int) -> np.ndarray:
        """Return a row's items."""
        self._check(row)
        return self.items[self.start(row) : self.start(row + 1)]

    @compiled(inline=True)
    def size(self, row: int) -> int:
        """Return the length of a row."""
        self._check(row)
        return self.start(row + 1) - self.start(row)

    @compiled(inline=True)
    def draw(self, row: int, rng: Rng) -> Any:
        """Return a random item of a row that is not empty."""
        return self.at(rng.integers(self.size(row)) + self.start(row))

    @compiled(inline=True)
    def start(self, row: int) -> int:
        """Return where a row begins in `items`. Like `places` and `at`, it checks nothing."""
        return np.int64(self.starts[np.uint64(row)])  # type: ignore[return-value]

    @compiled(inline=True)
    def places(self, row: int) -> range:
        """Return where a row lies in `items`, and in any array of values that go with them."""
        return range(self.start(row), self.start(row + 1))

    @compiled(inline=True)
    def at(self, place: int) -> Any:
        """Return the item at a place."""
        return self.items[np.uint64(place)]

    @compiled(inline=True)
    def _check(self, row: int) -> None:
        if not 0 <= row < len(self.starts) - 1:
            raise IndexError("the RaggedLists have no such row")
