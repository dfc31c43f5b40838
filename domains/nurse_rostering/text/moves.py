"""Random moves of several kinds."""

import numpy as np

from domains.common.casts import int64
from domains.nurse_rostering.text.editor import Editor
from domains.nurse_rostering.text.solution import Roster
from hyflex import Compiled, Rng, compiled
from hyflex.arrays import count_ones, trailing_zeros

# Two changes in one move can keep a nurse's minutes, where either alone would not.
SWAP, TWO_SWAPS, ASSIGN, TWO_ASSIGNS, SLIDE = range(5)
KINDS = 5
_SHARES = {SWAP: 3, TWO_SWAPS: 2, ASSIGN: 1, TWO_ASSIGNS: 2, SLIDE: 6}
# Block lengths. Moves with two blocks, and those on one row, draw from the first few only.
_LENGTHS = (1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 11, 14, 28)
_SHORT, _MEDIUM = 12, 17


class Moves(Compiled):
    """Draws a move in the editor's window, and lets the editor try it."""

    def __init__(self, editor: Editor) -> None:
        self.editor, self.window, self.tables = editor, editor.window, editor.tables
        self.lengths = np.array(_LENGTHS)
        self.mix = np.repeat(list(_SHARES), list(_SHARES.values()))

    def draw_kind(self, rng: Rng) -> int:
        """Return a random kind of move."""
        return self.mix[rng.integers(len(self.mix))]

    @compiled(inline=True)
    def attempt(
        self, roster: Roster, kind: int, nurse: int, other: int, limit: float, rng: Rng
    ) -> bool:
        """Change a row or swap with `other`, at random, if the cost rises by at most `limit`."""
        editor = self.editor
        if kind <= TWO_SWAPS:
            bits = self._draw_block(len(self.lengths) if kind == SWAP else _MEDIUM, rng)
            if kind == TWO_SWAPS:
                bits |= self._draw_block(_MEDIUM, rng)
            return editor.try_swap(roster, nurse, other, bits, int(limit))
        editor.open(roster, nurse)
        bits = self._draw_block(_SHORT if kind == TWO_ASSIGNS else _MEDIUM, rng)
        if kind == SLIDE:
            self._slide(roster, nurse, bits, rng)
        else:
            editor.put(roster, bits, self._draw_shift(roster, nurse, bits, rng))
        if kind == TWO_ASSIGNS:
            bits = self._draw_block(_SHORT, rng)
            editor.put(roster, bits, self._draw_shift(roster, nurse, bits, rng))
        return editor.try_row(roster, int(limit))

    @compiled(inline=True)
    def _draw_block(self, lengths: int, rng: Rng) -> int:
        return self.window.draw_block(self.lengths[np.uint64(rng.integers(lengths))], rng)

    @compiled(inline=True)
    def _draw_shift(self, roster: Roster, nurse: int, bits: int, rng: Rng) -> int:
        """Return a type that the nurse may work, or none, or that of a day beside the block."""
        choice, first = rng.integers(4), trailing_zeros(bits)
        if choice >= 2:
            beside = first - 1 if choice == 2 else first + count_ones(bits)
            return int64(self.editor.cell(roster, nurse, beside))
        return int64(self.tables.choices.draw(nurse, rng))

    @compiled(inline=True)
    def _slide(self, roster: Roster, nurse: int, bits: int, rng: Rng) -> None:
        """Exchange a block with another one of the row, unless they overlap."""
        editor, first, length = self.editor, trailing_zeros(bits), count_ones(bits)
        second = rng.integers(self.window.low, self.window.high - length + 1)
        for offset in range(length if abs(first - second) >= length else 0):
            editor.put(roster, 1 << first + offset, editor.cell(roster, nurse, second + offset))
            editor.put(roster, 1 << second + offset, editor.cell(roster, nurse, first + offset))
