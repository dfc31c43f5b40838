"""HyFlex's three crossovers and its mutation, which repair nothing."""

import numpy as np

from domains.nurse_rostering.heuristics.rebuilding import empty
from domains.nurse_rostering.rules.tables import EMPTY_CELL
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT, REJECTED
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled

# The columns of `kept`.
LOSS, NURSE, DAY, SHIFT = range(4)


@compiled(inline=True)
def _cell_of(shifts: int) -> int:
    return shifts & ~EMPTY_CELL or EMPTY_CELL


def keep_best_assignments(self: Workspace, roster: Roster, partner: Roster, rng: Rng) -> int:
    """Keep only the 4 to 20 assignments of each parent that it would cost most to lose."""
    self.meter.start()
    count = 4 + int(16 * (1 - self.intensity_of_mutation) + 0.5)
    kept = self.kept[: 2 * count]
    _rank(self, roster, kept[:count])
    _rank(self, partner, kept[count:])
    for nurse in range(self.moves.nurses):
        empty(self, roster, nurse)
    for index in range(len(kept)):
        nurse, day = kept[index, NURSE], kept[index, DAY]
        cell = _cell_of(roster.cells[nurse, day] | kept[index, SHIFT])
        self.moves.assign(roster, nurse, 1 << day, cell)
        self.trial.attempt(roster, NO_LIMIT)
    return self.finish(roster)


@compiled
def _rank(self: Workspace, roster: Roster, kept: np.ndarray) -> None:
    """Fill `kept` with the assignments whose removal alone raises the cost most."""
    for index in range(len(kept)):
        kept[index, LOSS], kept[index, SHIFT] = -NO_LIMIT, 0
    weakest = 0
    for nurse in range(self.moves.nurses):
        for day in range(self.moves.days):
            shifts = roster.cells[nurse, day] & ~EMPTY_CELL
            while shifts:
                shift = shifts & -shifts
                shifts ^= shift
                self.moves.assign(
                    roster, nurse, 1 << day, _cell_of(roster.cells[nurse, day] ^ shift)
                )
                loss = self.trial.change(roster, NO_LIMIT)
                if kept[weakest, LOSS] < loss < REJECTED:
                    entry = kept[weakest]
                    entry[LOSS], entry[NURSE], entry[DAY], entry[SHIFT] = loss, nurse, day, shift
                    for index in range(len(kept)):
                        if kept[index, LOSS] < kept[weakest, LOSS]:
                            weakest = index


def unite(self: Workspace, roster: Roster, partner: Roster, rng: Rng) -> int:
    """Give each cell the shifts of both parents."""
    return _combine(self, roster, partner, True)


def intersect(self: Workspace, roster: Roster, partner: Roster, rng: Rng) -> int:
    """Give each cell the shifts that both parents have."""
    return _combine(self, roster, partner, False)


@compiled
def _combine(self: Workspace, roster: Roster, partner: Roster, unites: bool) -> int:
    self.meter.start()
    for nurse in range(self.moves.nurses):
        self.moves.open(nurse)
        for day in range(self.moves.days):
            own, others = roster.cells[nurse, day], partner.cells[nurse, day]
            self.moves.put(roster, 1 << day, _cell_of(own | others if unites else own & others))
        self.trial.attempt(roster, NO_LIMIT)
    return self.finish(roster)


def delete_shifts(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Delete the first shift of up to 80 random cells."""
    self.meter.start()
    for _ in range(int(80 * self.intensity_of_mutation + 0.5)):
        nurse, day = rng.integers(self.moves.nurses), rng.integers(self.moves.days)
        cell = roster.cells[nurse, day]
        self.moves.assign(roster, nurse, 1 << day, _cell_of(cell & (cell - 1)))
        self.trial.attempt(roster, NO_LIMIT)
    return self.finish(roster)
