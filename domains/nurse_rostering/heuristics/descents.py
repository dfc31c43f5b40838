"""HyFlex's three descents, which take the first improving move for each block in turn."""

import numpy as np

from domains.nurse_rostering.heuristics.moves import ASSIGN, LONGEST_BLOCK, SLIDE, SWAP
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled

_TRIALS_PER_CELL = 400
# On a large ward a descent stops early, so that a short run is not spent on one call.
_MOST_TRIALS = 1_500_000


def assign_descent(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Set blocks of up to five days to one shift type, or to none, while that improves."""
    return descend_all(self, roster, rng, ASSIGN)


def slide_descent(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Exchange two blocks within a nurse's row while that improves."""
    return descend_all(self, roster, rng, SLIDE)


def swap_descent(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Exchange a block between two nurses while that improves."""
    return descend_all(self, roster, rng, SWAP)


@compiled
def descend_all(self: Workspace, roster: Roster, rng: Rng, kind: int) -> int:
    """Descend on all rows, in random order."""
    self.meter.start(min(_TRIALS_PER_CELL * roster.cells.size, _MOST_TRIALS))
    rng.shuffle(self.order)
    descend(self, roster, self.order, kind)
    return self.finish(roster)


@compiled
def descend(self: Workspace, roster: Roster, nurses: np.ndarray, kind: int) -> None:
    """Cycle through the lengths until a whole cycle brings nothing, or the effort is spent."""
    length, fruitless = 1, 0
    while fruitless < LONGEST_BLOCK:
        before = roster.cost
        for nurse in nurses:
            if self.meter.is_spent(self):
                return
            for start in range(self.moves.days - length + 1):
                _improve_block(self, roster, kind, nurse, start, length)
        fruitless = fruitless + 1 if roster.cost == before else 0
        length = length % LONGEST_BLOCK + 1


@compiled(inline=True)
def _improve_block(
    self: Workspace, roster: Roster, kind: int, nurse: int, start: int, length: int
) -> None:
    # A slide or a swap is the same move from its other side, so one side is enough.
    first = 0 if kind == ASSIGN else start + length if kind == SLIDE else nurse + 1
    for alternative in range(first, self.moves.alternatives(kind, length)):
        is_new = self.moves.draft(roster, kind, nurse, start, length, alternative)
        if is_new and self.trial.attempt(roster, -1):
            return
