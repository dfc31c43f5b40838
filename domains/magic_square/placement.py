"""Bringing the block into the frames of a large square, wherever it is asked for.

The search builds a bordered square: three frames around an inner square that is known by rule.
The block can only lie in the frames. So the bordered square's rows and columns are reordered
afterwards, which keeps their sums, in a way that also keeps the sums of the diagonals.
"""

import random
from collections.abc import Iterable

import numpy as np

from domains.magic_square.constructions import construction_for
from domains.magic_square.instance import BLOCK, Cell, Instance

_INNER_RINGS_AT_THE_CENTRE = 5


class Placement:
    """How a bordered square becomes the square that is asked for.

    Attributes
    ----------
    frames
        How many there are.
    pairs
        The frames hold the numbers from 1 to `pairs` and their counterparts.
    inner
        The construction of the inner square, which holds the numbers between those.
    rows, columns
        For each row and column of the final square, the one of the bordered square that goes there.
    pins
        The cells of the frames whose numbers are settled before the search.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        order = instance.order
        top, left = min(instance.block_cells(), default=(0, 0))
        # The three rings of the side that is further from the centre hold all of the block.
        sides = [[self._ring(start + step) for step in range(len(BLOCK))] for start in (top, left)]
        rings = min(sides, key=max)
        is_central = max(rings) >= order // 2 - 1

        self.frames = len(BLOCK)
        self.inner_order = order - 2 * self.frames
        self.pairs = (order**2 - self.inner_order**2) // 2
        self.inner = construction_for(self.inner_order, self.pairs + 1, instance.dtype)
        self.pins: dict[Cell, int] = {}
        if is_central:
            self._cover_centre(top)
        else:
            self.rows = self.columns = self._exchange_rings(rings)
            self._pin_block()

    def _ring(self, line: int) -> int:
        return min(line, self.instance.order - 1 - line)

    def _exchange_rings(self, rings: Iterable[int]) -> np.ndarray:
        """Return an order of lines that puts the outermost ones at `rings`.

        It treats a line and its mirror image alike. Applied to both rows and columns, it therefore
        only reorders each diagonal.
        """
        lines = np.arange(self.instance.order)
        for frame, ring in reversed(list(enumerate(sorted(rings)))):
            lines[[frame, ring]] = lines[[ring, frame]]
            lines[[-1 - frame, -1 - ring]] = lines[[-1 - ring, -1 - frame]]
        return lines

    def _pin_block(self) -> None:
        self.pins = {}
        for (row, column), number in self.instance.block_cells().items():
            self._pin((int(self.rows[row]), int(self.columns[column])), number)

    def _pin(self, cell: Cell, number: int) -> None:
        """Settle a cell's number, and its counterpart in the cell across the frame."""
        row, column = cell
        last = self.instance.order - 1
        across = (
            last - row if self._ring(row) <= self._ring(column) else row,
            last - column if self._ring(column) <= self._ring(row) else column,
        )
        self.pins[cell] = number
        self.pins[across] = self.instance.pair_sum - number

    def _cover_centre(self, top: int) -> None:
        """Bring the frames to the centre, and lay their top rows over the block.

        That reorders the central rows, so the diagonals run through other cells there, and pins
        must restore their sums. A few rings of the inner square come along: they part the cells
        that must hold counterparts, and they have the middling numbers that an odd order needs.
        """
        order = self.instance.order
        count = self.frames + _INNER_RINGS_AT_THE_CENTRE
        core = range(order // 2 - count, order - order // 2 + count)
        self.columns = self._exchange_rings(core[:count])
        self.rows = self.columns.copy()
        lines = self.columns[core].tolist()
        inner = self._inner_numbers(lines)
        dues = [
            self.frames * self.instance.pair_sum + sum(inner.get(cell, 0) for cell in cells)
            for cells in _diagonals(lines, lines)
        ]
        # The seed is fixed so that an instance has one layout, and its squares can be read back.
        rng = random.Random(0)
        while True:
            rows = sorted(lines[len(BLOCK) :], key=lambda _: rng.random())
            rows[top - core.start : top - core.start] = range(len(BLOCK))
            self.rows[core] = rows
            self._pin_block()
            if self._pin_diagonals(_diagonals(rows, lines), dues, inner, rng) and all(
                map(self._has_free_corner, range(self.frames))
            ):
                return

    def _inner_numbers(self, lines: list[int]) -> dict[Cell, int]:
        """Return the inner square's numbers where `lines` cross."""
        inside = [line for line in lines if self._ring(line) >= self.frames]
        numbers = np.empty(self.inner_order, self.instance.dtype)
        found: dict[Cell, int] = {}
        for row in inside:
            self.inner.write_row(row - self.frames, numbers)
            found |= {(row, column): int(numbers[column - self.frames]) for column in inside}
        return found

    def _pin_diagonals(
        self,
        diagonals: list[list[Cell]],
        dues: list[int],
        inner: dict[Cell, int],
        rng: random.Random,
    ) -> bool:
        """Draw numbers for the diagonals' free cells in turn. Tell if that made up their dues."""
        pair_sum = self.instance.pair_sum
        lacks = [0, 0]
        for turn in range(2 * len(diagonals[0])):
            cells = diagonals[turn % 2]
            free = [cell for cell in cells if cell not in inner and cell not in self.pins]
            lack = dues[turn % 2] - sum(inner.get(cell) or self.pins.get(cell, 0) for cell in cells)
            lacks[turn % 2] = lack
            if free:
                number = self._draw(lack, len(free), rng)
                is_spare = 0 < min(number, pair_sum - number) <= self.pairs
                if not is_spare or number in self.pins.values():
                    return False
                # A cell of a side column pins one of the other diagonal too, so those go first.
                self._pin(min(free, key=lambda at: self._ring(at[1]) - self._ring(at[0])), number)
        return not any(lacks)

    def _draw(self, lack: int, cells: int, rng: random.Random) -> int:
        """Return a number for the first of some cells that must sum to `lack`."""
        if cells == 1:
            return lack
        pair_sum, low = self.instance.pair_sum, 1 + int(rng.random() * self.pairs)
        return pair_sum - low if rng.random() * cells * pair_sum < lack else low

    def _has_free_corner(self, frame: int) -> bool:
        """Only a corner's number can change the parity of a frame's deviation."""
        last = self.instance.order - 1
        return (frame, frame) not in self.pins or (frame, last - frame) not in self.pins


def _diagonals(rows: list[int], columns: list[int]) -> list[list[Cell]]:
    return [list(zip(rows, way, strict=True)) for way in (columns, columns[::-1])]
