"""What is asked for: an order, and perhaps a place for the block of the numbers 1 to 9."""

import re
from dataclasses import dataclass

import numpy as np

from hyflex import InputError, files
from hyflex.validation import check_integer

Cell = tuple[int, int]

BLOCK = np.arange(1, 10).reshape(3, 3)
SMALLEST_ORDER_WITH_BLOCK = 10

_NUMBER = r"\s*([-+]?\d{1,30})\s*"
_INSTANCE = re.compile(rf"{_NUMBER}(?:@{_NUMBER},{_NUMBER})?")


@dataclass(frozen=True)
class Instance:
    """An order, and the row and column of the block's top left cell, counted from 1."""

    order: int
    block_at: Cell | None = None

    @property
    def pair_sum(self) -> int:
        """The sum of a number and its counterpart, such as the first and the last."""
        return self.order**2 + 1

    @property
    def magic_sum(self) -> int:
        """The sum that every row, column and diagonal must have."""
        return self.order * self.pair_sum // 2

    @property
    def is_small(self) -> bool:
        """Whether all cells are searched, or only frames (Kheiri and Özcan 2014, 3.1)."""
        return self.order <= (23 if self.order % 2 else 18)

    @property
    def dtype(self) -> np.dtype:
        """The type of a square's numbers."""
        return np.dtype(np.uint32 if self.pair_sum < 2**32 else np.uint64)

    def block_cells(self) -> dict[Cell, int]:
        """Return the number that each cell of the block must hold. Cells count from 0."""
        if self.block_at is None:
            return {}
        top, left = self.block_at
        return {
            (top - 1 + row, left - 1 + column): int(number)
            for (row, column), number in np.ndenumerate(BLOCK)
        }


def make_instance(order: object, block_at: object) -> Instance:
    """Check a user's order and block position."""
    size = check_integer("order", order, low=1)
    if size == 2:
        raise InputError("no magic square of order 2 exists; the order must be 1, or 3 or more")
    instance = Instance(size, None if block_at is None else _check_block(size, block_at))
    files.check_memory(f"order {size}", "the square", size**2 * instance.dtype.itemsize)
    return instance


def parse_instance(text: object) -> tuple[int, Cell | None]:
    """Return the order and the block position in "N" or "N@ROW,COLUMN"."""
    match = _INSTANCE.fullmatch(str(text))
    if match is None:
        raise InputError(
            f"a magic square is N or N@ROW,COLUMN, such as 20 or 20@1,4, not {str(text)!r}"
            + ('; in a YAML list, put it in quotes: "20@1,4"' if "@" in str(text) else "")
        )
    order, row, column = match.groups()
    return int(order), None if row is None else (int(row), int(column))


def _check_block(order: int, block_at: object) -> Cell:
    if isinstance(block_at, np.ndarray):
        block_at = block_at.tolist()
    if not isinstance(block_at, tuple | list) or len(block_at) != 2:
        raise InputError(f"block_at must be a row and a column, such as (1, 4), not {block_at!r}")
    if order < SMALLEST_ORDER_WITH_BLOCK:
        raise InputError(
            f"the block needs an order of at least {SMALLEST_ORDER_WITH_BLOCK}, not {order}"
        )
    row = check_integer("the block's row", block_at[0])
    column = check_integer("the block's column", block_at[1])
    last = order - len(BLOCK) + 1
    if not (1 <= row <= last and 1 <= column <= last):
        raise InputError(
            f"a block at {row},{column} does not fit in a square of order {order}; "
            f"its row and column must be from 1 to {last}"
        )
    return row, column
