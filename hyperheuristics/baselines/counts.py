"""Tables of counts that a method draws from and reinforces."""

import numpy as np

import hyflex
from hyflex import Rng
from hyperheuristics.common.sampling import roulette

STRENGTHS = 11  # 0.0, 0.1, ..., 1.0


class Counts(hyflex.Compiled):
    """A row of counts for each situation, starting at 1 in the columns that may be drawn.

    Uses are noted as they happen, and rewarded or forgotten once the outcome is known.
    """

    def __init__(self, rows: int, columns: int, among: np.ndarray | None = None) -> None:
        self.among = np.arange(columns) if among is None else among.copy()
        self.counts = np.zeros((rows, columns))
        self.counts[:, self.among] = 1
        self.pending = np.zeros((rows, columns))
        # The cells with something pending, so that settling does not visit the whole table.
        self.noted = np.zeros((rows * columns, 2), np.int64)
        self.length = 0

    def draw(self, row: int, rng: Rng) -> int:
        """Return a column, drawn in proportion to its count."""
        return roulette(self.counts[row], self.among, rng)

    def draw_noted(self, row: int, rng: Rng) -> int:
        column = self.draw(row, rng)
        self.note(row, column)
        return column

    def note(self, row: int, column: int) -> None:
        if self.pending[row, column] == 0:
            self.noted[self.length, 0] = row
            self.noted[self.length, 1] = column
            self.length += 1
        self.pending[row, column] += 1

    def settle(self, success: bool) -> None:
        """Add 1 for each noted use if it was a success, and forget them in any case."""
        for entry in range(self.length):
            row, column = self.noted[entry, 0], self.noted[entry, 1]
            if success:
                self.counts[row, column] += self.pending[row, column]
            self.pending[row, column] = 0
        self.length = 0
