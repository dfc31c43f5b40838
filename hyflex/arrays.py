"""Small array loops and bit counts for compiled code. They work in plain Python too.

They compile much faster than the NumPy calls that they stand for. Each checks its own bounds.
"""

from typing import Any

import numpy as np

from hyflex.compiling import compiled
from hyflex.primitives import count_ones, leading_zeros, mark_changed, trailing_zeros, writable

__all__ = [
    "copy_into",
    "count_ones",
    "edit",
    "equal",
    "fill",
    "leading_zeros",
    "sort_by_key",
    "trailing_zeros",
]

_INSERTION_SORT_LIMIT = 24


@compiled(inline=True)
def edit(array: np.ndarray, start: int = 0, stop: int = 2**62) -> np.ndarray:
    """Return `array[start:stop]` for writing. In a solution, all of that part counts as changed."""
    if start < 0 or stop < 0:
        raise IndexError("edit counts from the start of the array, so its bounds are not negative")
    stop = min(stop, len(array))
    mark_changed(array, start, stop)
    return writable(array)[start:stop]


@compiled
def fill(array: np.ndarray, value: Any) -> None:
    """Set every element of an array, of any shape."""
    elements = edit(array).flat
    for index in range(array.size):
        elements[index] = value


@compiled
def copy_into(destination: np.ndarray, source: np.ndarray) -> None:
    """Copy `source` over the start of `destination`. Their rows must be alike, and not overlap."""
    if len(source) > len(destination) or source.shape[1:] != destination.shape[1:]:
        raise IndexError("copy_into(destination, source): the source does not fit")
    written, read = edit(destination, 0, len(source)).flat, source.flat
    for index in range(source.size):
        written[index] = read[index]


@compiled
def equal(first: np.ndarray, second: np.ndarray) -> bool:
    """Tell whether two arrays have the same shape and elements."""
    if first.shape != second.shape:
        return False
    firsts, seconds = first.flat, second.flat
    for index in range(first.size):
        if firsts[index] != seconds[index]:
            return False
    return True


@compiled
def sort_by_key(items: np.ndarray, keys: np.ndarray) -> None:
    """Sort `items`, which are indices into `keys`, by rising key and then by index."""
    items = edit(items)
    for index in range(len(items)):
        if not 0 <= items[index] < len(keys):
            raise IndexError("sort_by_key(items, keys): an item is not an index into the keys")
    # Shell sort needs no scratch memory and no recursion. Short arrays get plain insertion.
    gap = len(items) // 5 if len(items) > _INSERTION_SORT_LIMIT else 1
    while gap > 1:
        _insert_with_gap(items, keys, gap)
        gap = (gap * 4 // 9) | 1
    _insert_with_gap(items, keys, 1)


@compiled
def _insert_with_gap(items: np.ndarray, keys: np.ndarray, gap: int) -> None:
    for index in range(gap, len(items)):
        item, place = items[index], index
        key = keys[item]
        while place >= gap:
            other = items[place - gap]
            if keys[other] < key or (keys[other] == key and other <= item):
                break
            items[place] = other
            place -= gap
        items[place] = item
