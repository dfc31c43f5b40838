"""Simulated annealing on the whole roster or on one or two emptied rows."""

import numpy as np

from domains.nurse_rostering.heuristics.aimed import draw_penalty
from domains.nurse_rostering.heuristics.random_moves import BATCH
from domains.nurse_rostering.heuristics.rebuilding import empty
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_STRETCH = (15_000, 75_000)
_STRETCHES_PER_THAW = 5
_TRIALS_PER_CELL = (120, 1200)
_LEAST_TRIALS, _MOST_TRIALS = 200_000, 3_000_000
_TRIALS_PER_REBUILT_CELL = 200


def anneal(self: Workspace, roster: Roster, rng: Rng, temperature: float) -> int:
    """Make random moves at the given temperature. At 0, warm and cool, and end no worse."""
    self.meter.start()
    depth = self.depth_of_search
    if temperature > 0:
        trials = int(geometric(depth, _STRETCH[0], _STRETCH[1]))
        _cool(self, roster, rng, self.order, temperature, temperature, trials)
        _thaw(self, roster, rng, temperature, _STRETCHES_PER_THAW * trials)
    else:
        per_cell = geometric(depth, _TRIALS_PER_CELL[0], _TRIALS_PER_CELL[1])
        trials = min(max(int(roster.cells.size * per_cell), _LEAST_TRIALS), _MOST_TRIALS)
        _reheat(self, roster, rng, rng.random(), 0.0, trials // 2, trials // 2)
    return self.finish(roster)


@compiled
def _thaw(self: Workspace, roster: Roster, rng: Rng, temperature: float, trials: int) -> None:
    """If a heavy penalty has just frozen in, melt and cool the roster again, and keep any gain.

    Such a penalty may need many rows to change at once, as when nights come in fixed blocks.
    """
    nurse, subject = draw_penalty(roster, rng)
    penalty = roster.penalties[nurse, subject] if nurse >= 0 else 0
    if penalty >= self.ladder.heavy and self.ladder.has_just_frozen(penalty, temperature):
        _reheat(self, roster, rng, self.ladder.melting_point(penalty), temperature, 0, trials)


@compiled
def _reheat(
    self: Workspace, roster: Roster, rng: Rng, warm: float, last: float, held: int, trials: int
) -> None:
    before = roster.cost
    self.checkpoint.save()
    _cool(self, roster, rng, self.order, warm, warm, held)
    _cool(self, roster, rng, self.order, warm, last, trials)
    if roster.cost > before:
        self.checkpoint.roll_back()


def anneal_rows(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Empty the row of a nurse with a penalty, and perhaps one more, and anneal them anew."""
    self.meter.start()
    nurse, other = draw_penalty(roster, rng)[0], rng.integers(self.moves.nurses)
    self.pair[0], self.pair[1] = other if nurse < 0 else nurse, other
    rows = self.pair[: 1 if self.pair[0] == other or rng.integers(2) else 2]
    for row in rows:
        empty(self, roster, row)
    trials = _TRIALS_PER_REBUILT_CELL * len(rows) * self.moves.days
    _cool(self, roster, rng, rows, 1.0, 0.0, trials)
    return self.finish(roster)


@compiled(inline=False)
def _cool(
    self: Workspace,
    roster: Roster,
    rng: Rng,
    nurses: np.ndarray,
    first: float,
    last: float,
    trials: int,
) -> None:
    batches = trials // BATCH + 1
    for batch in range(batches):
        if roster.cost == 0 or self.meter.is_spent(self):
            return
        temperature = self.ladder.at(first + (last - first) * batch / batches)
        self.random_moves.try_batch(roster, rng, nurses, temperature)
