"""The three classical constructions, as Kheiri (2014, section 2.6) describes them.

Each writes a row at a time from short tables, so a square is built at the speed of memory and
without a second copy. The numbers run from `first` up.
"""

from typing import Protocol

import numpy as np

_L, _U, _X = range(3)
_LETTERS = [[[3, 0], [1, 2]], [[0, 3], [1, 2]], [[0, 3], [2, 1]]]


class Construction(Protocol):
    """A magic square that is known by rule."""

    def write_row(self, row: int, out: np.ndarray) -> None:
        """Write the numbers of `row` into `out`."""


def construction_for(order: int, first: int, dtype: np.dtype) -> Construction:
    """Return the construction that suits `order`."""
    if order % 2:
        return Siamese(order, first, dtype)
    return Lux(order, first, dtype) if order % 4 else DoublyEven(order, first, dtype)


class Siamese:
    """De la Loubère's method for odd orders, in closed form.

    Written in base `order`, a row's high digits rise by one and its low digits by two, so each is
    a slice of one cycle. With a `width`, every cell stands for a box of that side.
    """

    def __init__(self, order: int, first: int, dtype: np.dtype, width: int = 1) -> None:
        self.order = order
        self.width = width
        steps = np.arange(2 * order).repeat(width)
        self.high = (steps % order * order * width**2).astype(dtype)
        self.low = (2 * steps % order * width**2 + first).astype(dtype)

    def write_row(self, row: int, out: np.ndarray) -> None:
        half = (self.order + 1) // 2
        high = (row + half) % self.order * self.width
        low = (row + 1) * half % self.order * self.width
        np.add(self.high[high : high + len(out)], self.low[low : low + len(out)], out=out)


class Lux:
    """Conway's LUX method for orders 6, 10, 14, ...: a Siamese square of 2 x 2 boxes."""

    def __init__(self, order: int, first: int, dtype: np.dtype) -> None:
        self.boxes = Siamese(order // 2, first, dtype, width=2)
        self.middle = order // 4
        self.letters = np.tile(np.array(_LETTERS, dtype), order // 2)

    def write_row(self, row: int, out: np.ndarray) -> None:
        box_row, half = divmod(row, 2)
        letter = _L if box_row <= self.middle else _U if box_row == self.middle + 1 else _X
        self.boxes.write_row(box_row, out)
        out += self.letters[letter, half]
        if box_row in (self.middle, self.middle + 1):
            # The middle U changes places with the L above it.
            box = out[2 * self.middle : 2 * self.middle + 2]
            box -= self.letters[letter, half, :2]
            box += self.letters[_U if letter == _L else _L, half, :2]


class DoublyEven:
    """The cross method for orders 4, 8, 12, ...

    Cells are numbered in reading order: backwards on the diagonals of each 4 x 4 box, and forwards
    elsewhere.
    """

    def __init__(self, order: int, first: int, dtype: np.dtype) -> None:
        self.order = order
        columns = np.arange(order)
        is_inner = np.isin(columns % 4, (1, 2))
        crossed = is_inner[:4, None] == is_inner
        self.top = (first + np.where(crossed, order**2 - 1 - columns, columns)).astype(dtype)
        # Unsigned numbers wrap around, so adding the cast of a negative step subtracts.
        self.step = np.where(crossed, -order, order).astype(dtype)

    def write_row(self, row: int, out: np.ndarray) -> None:
        np.multiply(self.step[row % 4], row, out=out)
        out += self.top[row % 4]
