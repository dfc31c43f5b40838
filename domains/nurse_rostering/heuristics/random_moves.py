"""Random moves of several kinds, each drawn as often as it has lately changed the cost."""

import math

import numpy as np

from domains.nurse_rostering.heuristics.moves import Moves
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from hyflex import Compiled, Rng, compiled
from hyflex.kit import tolerated_rise, two_distinct

# Two changes in one move can keep a nurse's hours and counts, where either alone would not.
SWAP, TWO_SWAPS, ASSIGN, TWO_ASSIGNS, SLIDE, TURN_WEEKS = range(6)
_KINDS = 6
BATCH = 50
_LEARNING_RATE = 0.002
# A kind that changes nothing keeps this yield, so that it is still tried.
_LEAST_YIELD = 1e-4
# Block lengths. Moves with two blocks, and those on one row, draw from the first few only.
_LENGTHS = (1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7)
_SHORT, _MEDIUM, _ANY = 8, 12, 16
_ONE_LONG_SWAP_IN = 8
_NEARBY_DAYS = 10


class RandomMoves(Compiled):
    """Tries random moves under the Metropolis rule."""

    def __init__(self, moves: Moves) -> None:
        self.moves, self.trial = moves, moves.trial
        self.yields = np.ones(_KINDS)
        self.lengths = np.minimum(_LENGTHS, moves.days)

    def try_batch(self, roster: Roster, rng: Rng, nurses: np.ndarray, temperature: float) -> None:
        """Try moves of one kind, which keeps the processor's branch predictions right."""
        kind, changes = self._draw_kind(rng, SWAP if len(nurses) > 1 else ASSIGN), 0
        for _ in range(BATCH):
            self._draft(roster, rng, nurses, kind)
            if self.trial.attempt(roster, int(tolerated_rise(temperature, rng))):
                changes += self.trial.total_change != 0
        self.yields[kind] += _LEARNING_RATE * (changes + _LEAST_YIELD - self.yields[kind])

    def _draw_kind(self, rng: Rng, first: int) -> int:
        total = 0.0
        for kind in range(first, _KINDS):
            total += math.sqrt(self.yields[kind])
        ticket = rng.random() * total
        for kind in range(first, _KINDS):
            ticket -= math.sqrt(self.yields[kind])
            if ticket < 0:
                return kind
        return first

    @compiled(inline=True)
    def _draft(self, roster: Roster, rng: Rng, nurses: np.ndarray, kind: int) -> None:
        moves = self.moves
        first, second = two_distinct(len(nurses), rng)
        nurse = nurses[first]
        start, length = self._draw_block(rng, _ANY if kind == SWAP else _MEDIUM)
        days = block(start, length)
        if kind <= TWO_SWAPS:
            if kind == TWO_SWAPS:
                start, length = self._draw_block(rng, _MEDIUM)
                days |= block(start, length)
            elif rng.integers(_ONE_LONG_SWAP_IN) == 0:
                days = block(start, 1 + rng.integers(moves.days - start))
            moves.swap(roster, nurse, nurses[second], days)
        elif kind == SLIDE:
            moves.slide(roster, nurse, start, self._draw_nearby(rng, start, length), length)
        elif kind == TURN_WEEKS:
            moves.turn_weeks(roster, nurse, rng.integers(7), 2 + rng.integers(6))
        else:
            moves.assign(roster, nurse, days, self._draw_cell(roster, rng, nurse))
            if kind == TWO_ASSIGNS:
                length = self.lengths[rng.integers(_SHORT)]
                days = block(self._draw_nearby(rng, start, length), length)
                moves.put(roster, days, self._draw_cell(roster, rng, nurse))

    @compiled(inline=True)
    def _draw_block(self, rng: Rng, lengths: int) -> tuple[int, int]:
        length = self.lengths[rng.integers(lengths)]
        return rng.integers(self.moves.days - length + 1), length

    @compiled(inline=True)
    def _draw_nearby(self, rng: Rng, start: int, length: int) -> int:
        last = min(start + _NEARBY_DAYS, self.moves.days - length)
        return rng.integers(max(start - _NEARBY_DAYS, 0), last + 1)

    @compiled(inline=True)
    def _draw_cell(self, roster: Roster, rng: Rng, nurse: int) -> int:
        """Return any cell, or twice as often one that the nurse has on some day."""
        choices = self.moves.choices
        cell = roster.cells[nurse, rng.integers(self.moves.days)]
        cell &= -cell & choices.members
        any_cell = choices.cells[rng.integers(len(choices.cells))]
        return cell if cell * rng.integers(3) else any_cell
