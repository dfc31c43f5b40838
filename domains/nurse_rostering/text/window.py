"""The stretch of days that moves may change, whose worked days fit in one word."""

import numpy as np

from domains.nurse_rostering.instance import WORD_BITS
from domains.nurse_rostering.rules.runs import windows
from domains.nurse_rostering.rules.tables import bits, block
from domains.nurse_rostering.text.solution import (
    LONGEST_RUN,
    SHORTEST_REST,
    SHORTEST_RUN,
    Tables,
)
from hyflex import Compiled, Rng, compiled
from hyflex.arrays import count_ones

_SATURDAYS = bits(range(6, WORD_BITS, 7))
_ALL = 2**WORD_BITS - 1


class Window(Compiled):
    """Bit 0 is the place `base`. Moves change the bits from `low` up to `high`.

    The bits on both sides of those are as many as any rule looks at. So what a move adds to the
    breaches within the window is what it adds to those of the whole row.
    """

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.last_base = 7 * max(0, -((WORD_BITS - 2 - tables.days) // 7))
        self.base = self.low = self.high = self.days = 0
        self.show(0)

    def show(self, place: int) -> None:
        """Move so that a place can be changed. Whole weeks keep the weekends at the same bits."""
        self.base = min(max(place - WORD_BITS // 2 + 3, 0) // 7 * 7, self.last_base)
        end = min(self.tables.days + 1 - self.base, WORD_BITS)
        self.low = self.tables.reach if self.base else 1
        self.high = end if self.base == self.last_base else WORD_BITS - self.tables.reach
        self.days = _ALL >> WORD_BITS - end & ~int(self.base == 0)

    def wander(self, rng: Rng) -> None:
        """Move to a random part of a long roster."""
        if self.last_base:
            self.show(rng.integers(self.tables.days + 1))

    @compiled(inline=True)
    def read(self, words: np.ndarray, nurse: int) -> int:
        """Return the window's part of a nurse's bits."""
        row, word, shift = np.uint64(nurse), np.uint64(self.base >> 6), self.base & 63
        if self.base == 0:
            return words[row, 0] & _ALL
        low = words[row, word] >> shift & ~(-1 << 63 - shift << 1)
        return (low | words[row, word + np.uint64(1)] << 63 - shift << 1) & _ALL

    @compiled(inline=True)
    def weekends(self, worked: int) -> int:
        """Count the worked weekends."""
        return count_ones((worked | worked >> 1) & _SATURDAYS)

    @compiled(inline=True)
    def breaches(self, nurse: int, worked: int) -> int:
        """Count the days beyond the longest run, the short runs, and the worked days off."""
        contract, off = self.tables.contracts[np.uint64(nurse)], self.days & ~worked
        found = count_ones(worked & self.read(self.tables.days_off, nurse))
        found += count_ones(windows(worked, contract[LONGEST_RUN] + 1))
        found += _short_runs(worked, off, contract[SHORTEST_RUN])
        return found + _short_runs(off, worked, contract[SHORTEST_REST])

    @compiled(inline=True)
    def draw_block(self, length: int, rng: Rng) -> int:
        """Return a random block of bits. It is cut at the ends, which else would seldom change."""
        start = rng.integers(self.low - length + 1, self.high)
        first = max(start, self.low)
        return block(first, min(start + length, self.high) - first)


@compiled(inline=True)
def _short_runs(inside: int, outside: int, least: int) -> int:
    """Count the runs of `inside` shorter than `least` that have `outside` on both sides."""
    ends, short = outside << 1 & inside, 0
    for _ in range(least - 1):
        short |= ends << 1 & outside
        ends = ends << 1 & inside
    return count_ones(short)
