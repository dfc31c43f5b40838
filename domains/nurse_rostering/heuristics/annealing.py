"""Simulated annealing in bounded passes, on all rows or on a few."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.sampling import two_distinct
from domains.common.strengths import geometric
from domains.nurse_rostering.heuristics.aimed import draw_penalty
from domains.nurse_rostering.heuristics.moves import Moves
from domains.nurse_rostering.heuristics.rebuilding import empty
from domains.nurse_rostering.instance import COVER_RULES, Ward
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from hyflex import Compiled, Rng, compiled
from hyflex.arrays import leading_zeros

if TYPE_CHECKING:
    from domains.nurse_rostering.domain import NurseRostering

SWAP, TWO_SWAPS, ASSIGN, TWO_ASSIGNS, SLIDE = range(5)
_KINDS = 5
_BATCH = 50
_LENGTHS = (1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7)
_LN2 = 0.6931471805599453


class Annealer(Compiled):
    """Makes random moves on some rows, and draws most often the kinds that have changed the cost."""

    def __init__(self, ward: Ward, moves: Moves) -> None:
        self.moves, self.trial = moves, moves.trial
        self.hot, self.cold = 30.0, 0.2
        self.yields = np.ones(_KINDS)
        self.lengths = np.minimum(_LENGTHS, ward.days)
        self.tune = np.array([30, 0.2, 1e4, 1e4, 4, 1e3, 30, 0])

    def run_batch(self, roster: Roster, rng: Rng, nurses: np.ndarray, temperature: float) -> None:
        """Try some moves of one kind, which keeps the processor's predictions right."""
        kind, changes = self._draw_kind(rng, len(nurses)), 0
        for _ in range(_BATCH):
            self._draft(roster, rng, nurses, kind)
            if self.trial.attempt(roster, int(temperature * _exponential(rng))):
                changes += self.trial.total_change != 0
        self.yields[kind] += 0.002 * (changes - self.yields[kind])

    def _draw_kind(self, rng: Rng, nurses: int) -> int:
        first = SWAP if nurses > 1 else ASSIGN
        total = 0.0
        for kind in range(first, _KINDS):
            total += self.yields[kind] ** 0.5
        ticket = rng.random() * total
        for kind in range(first, _KINDS):
            ticket -= self.yields[kind] ** 0.5
            if ticket < 0:
                return kind
        return first

    @compiled(inline=True)
    def _draft(self, roster: Roster, rng: Rng, nurses: np.ndarray, kind: int) -> None:
        moves = self.moves
        first, second = two_distinct(len(nurses), rng)
        nurse = nurses[first]
        start, length = self._draw_block(rng, 16 if kind == SWAP else 12)
        days = block(start, length)
        if kind <= TWO_SWAPS:
            if kind == TWO_SWAPS:
                start, length = self._draw_block(rng, 12)
                days |= block(start, length)
            elif rng.integers(8) == 0:
                days = block(start, 1 + rng.integers(moves.days - start))
            moves.swap(roster, nurse, nurses[second], days)
        elif kind == SLIDE:
            moves.slide(roster, nurse, start, self._draw_near(rng, start, length), length)
        else:
            moves.assign(roster, nurse, days, self._draw_cell(roster, rng, nurse))
            if kind == TWO_ASSIGNS:
                length = self.lengths[rng.integers(8)]
                days = block(self._draw_near(rng, start, length), length)
                moves.put(roster, days, self._draw_cell(roster, rng, nurse))

    @compiled(inline=True)
    def _draw_block(self, rng: Rng, lengths: int) -> tuple[int, int]:
        length = self.lengths[rng.integers(lengths)]
        return rng.integers(self.moves.days - length + 1), length

    @compiled(inline=True)
    def _draw_near(self, rng: Rng, start: int, length: int) -> int:
        last = min(start + 10, self.moves.days - length)
        return rng.integers(max(min(start - 10, last), 0), last + 1)

    @compiled(inline=True)
    def _draw_cell(self, roster: Roster, rng: Rng, nurse: int) -> int:
        """Return any cell, or more often one that the nurse has on some day."""
        choices = self.moves.choices
        cell = roster.cells[nurse, rng.integers(self.moves.days)]
        any_cell = choices.cells[rng.integers(len(choices.cells))]
        cell &= -cell & choices.members
        return cell if cell * rng.integers(3) else any_cell


@compiled(inline=True)
def _exponential(rng: Rng) -> float:
    """Return about -ln(u), by a logarithm that is linear between the powers of two."""
    word = rng.bits()
    return _LN2 * (leading_zeros(word) + (word & np.uint64(1023)) / 1024)


@compiled
def cool(
    self: "NurseRostering",
    roster: Roster,
    rng: Rng,
    nurses: np.ndarray,
    hot: float,
    cold: float,
    trials: int,
) -> None:
    """Anneal some rows from one temperature down to another."""
    batches = trials // _BATCH + 1
    temperature, factor = hot, (cold / hot) ** (1 / batches)
    for _ in range(batches):
        if roster.cost == 0 or self.is_spent():
            return
        self.annealer.run_batch(roster, rng, nurses, temperature)
        temperature *= factor


def anneal(self: "NurseRostering", roster: Roster, rng: Rng) -> int:
    annealer = self.annealer
    self.begin(10**12)
    tune = annealer.tune
    temperature = geometric(self.progress(), tune[0], tune[1])
    cool(self, roster, rng, self.order, temperature, temperature, int(tune[2]))
    if tune[3]:
        cool(self, roster, rng, self.order, temperature, tune[1], int(tune[3]))
    return self.finish(roster)


def anneal_group(self: "NurseRostering", roster: Roster, rng: Rng) -> int:
    self.begin(10**12)
    tune = self.annealer.tune
    self.backup.save(roster)
    rng.shuffle(self.order)
    size = min(2 + rng.integers(int(tune[4])), self.moves.nurses)
    cool(self, roster, rng, self.order[:size], geometric(rng.random(), tune[0], tune[6]), tune[1], int(tune[5]) * size)
    self.backup.keep_better(roster)
    return self.finish(roster)
