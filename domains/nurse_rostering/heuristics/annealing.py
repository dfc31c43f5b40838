"""Simulated annealing in bounded passes, on the whole roster or on one or two emptied rows."""

import numpy as np

from domains.nurse_rostering.heuristics.aimed import draw_penalty
from domains.nurse_rostering.heuristics.random_moves import BATCH
from domains.nurse_rostering.heuristics.rebuilding import empty
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.temperatures import FROZEN, MOLTEN
from domains.nurse_rostering.trial import NO_LIMIT
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import geometric

_TRIALS_PER_CELL = (120, 1200)
# After n passes without gain, n in this many are reheated, and half of them at most.
_PATIENCE = 20
_LEAST_TRIALS, _MOST_TRIALS = 200_000, 3_000_000
_TRIALS_PER_REBUILT_CELL = 200


def anneal(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Warm the roster to a temperature at which passes have been gaining, and cool it again."""
    thermostat, top = self.thermostat, len(self.ladder) - 1
    cells = self.moves.nurses * self.moves.days
    per_cell = geometric(self.depth_of_search, _TRIALS_PER_CELL[0], _TRIALS_PER_CELL[1])
    trials = min(max(int(cells * per_cell), _LEAST_TRIALS), _MOST_TRIALS)
    rung = usual = int(thermostat.level * top)
    if rng.integers(_PATIENCE) < min(thermostat.fruitless_passes, _PATIENCE // 2):
        rung = max(rung, _melting_rung(self, roster, rng))
    self.begin(NO_LIMIT)
    self.backup.save(roster)
    _cool(self, roster, rng, self.order, rung, rung, trials // 2)
    _cool(self, roster, rng, self.order, rung, 0, trials // 2)
    change = roster.cost - self.backup.cost
    if rung == usual or change < 0:
        thermostat.level = max(thermostat.level, rung / top)
        thermostat.record(change, self.progress())
    self.backup.keep_better(roster)
    return self.finish(roster)


@compiled
def _melting_rung(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Return a rung at which some nurse's penalty, frozen in by now, could move again."""
    nurse, subject = draw_penalty(roster, rng)
    penalty = roster.penalties[nurse, subject] if nurse >= 0 else 0
    temperature, rung = penalty * geometric(rng.random(), FROZEN / 2, MOLTEN), 0
    while rung + 1 < len(self.ladder) and self.ladder[rung] < temperature:
        rung += 1
    return rung


def anneal_rows(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Empty the row of a nurse with a penalty, and perhaps one more, and anneal them anew."""
    self.begin(NO_LIMIT)
    nurse, other = draw_penalty(roster, rng)[0], rng.integers(self.moves.nurses)
    self.pair[0], self.pair[1] = other if nurse < 0 else nurse, other
    rows = self.pair[: 1 if self.pair[0] == other or rng.integers(2) else 2]
    for row in rows:
        empty(self, roster, row)
    trials = _TRIALS_PER_REBUILT_CELL * len(rows) * self.moves.days
    _cool(self, roster, rng, rows, len(self.ladder) - 1, 0, trials)
    return self.finish(roster)


@compiled
def _cool(
    self: Workspace,
    roster: Roster,
    rng: Rng,
    nurses: np.ndarray,
    first_rung: int,
    last_rung: int,
    trials: int,
) -> None:
    batches = trials // BATCH + 1
    for batch in range(batches):
        if roster.cost == 0 or self.is_spent():
            return
        rung = first_rung - (first_rung - last_rung + 1) * batch // batches
        self.random_moves.try_batch(roster, rng, nurses, self.ladder[rung])
