"""HyFlex's ruin and recreate: rows are emptied and built anew, a block at a time."""

from domains.nurse_rostering.heuristics.descents import descend
from domains.nurse_rostering.heuristics.moves import ASSIGN, LONGEST_BLOCK, SLIDE
from domains.nurse_rostering.rules.tables import EMPTY_CELL, OFF, block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT
from domains.nurse_rostering.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.arrays import copy_into, fill

# Shared by the rows of one call. A row always gets one candidate, and more while its share lasts.
_TRIALS_FOR_CANDIDATES = 100_000
_MOST_TRIALS = 5_000_000


def rebuild_one(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Rebuild one nurse's row."""
    self.meter.start(_MOST_TRIALS)
    nurse = rng.integers(self.moves.nurses)
    rebuild(self, roster, rng, nurse, LONGEST_BLOCK, _TRIALS_FOR_CANDIDATES)
    return self.finish(roster)


def rebuild_few(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Empty two to six rows, and rebuild them."""
    return _rebuild_drawn(self, roster, rng, int(4 * self.intensity_of_mutation + 0.5) + 2)


def rebuild_share(self: Workspace, roster: Roster, rng: Rng) -> int:
    """Empty a share of the rows, and rebuild them."""
    draws = int(self.intensity_of_mutation * self.moves.nurses + 0.5)
    return _rebuild_drawn(self, roster, rng, draws)


@compiled
def _rebuild_drawn(self: Workspace, roster: Roster, rng: Rng, draws: int) -> int:
    self.meter.start(_MOST_TRIALS)
    fill(self.is_drawn, False)
    for _ in range(draws):
        nurse = rng.integers(self.moves.nurses)
        self.is_drawn[nurse] = True
        empty(self, roster, nurse)
    for nurse in range(self.moves.nurses):
        if self.is_drawn[nurse]:
            rebuild(self, roster, rng, nurse, LONGEST_BLOCK, _TRIALS_FOR_CANDIDATES // draws)
    return self.finish(roster)


@compiled
def empty(self: Workspace, roster: Roster, nurse: int) -> None:
    """Clear a row, but for its fixed cells."""
    self.moves.assign(roster, nurse, block(0, self.moves.days), EMPTY_CELL)
    self.trial.attempt(roster, NO_LIMIT)


@compiled
def rebuild(
    self: Workspace, roster: Roster, rng: Rng, nurse: int, longest: int, trials: int
) -> None:
    """Make a candidate row for each block length, and keep the best that is admissible.

    A candidate is admissible if it lowers the cost, or the nurse's own penalty.
    """
    old_cost, old_penalty, least = roster.cost, roster.penalty_of(nurse), NO_LIMIT
    copy_into(self.best_row, roster.cells[nurse])
    self.pair[0], last_trial = nurse, self.meter.count + trials
    first_length = rng.integers(longest)
    for candidate in range(longest):
        _grant_requests(self, roster, nurse)
        length = (first_length + candidate) % longest + 1
        while not self.meter.is_spent(self) and _add_best_block(self, roster, rng, nurse, length):
            pass
        descend(self, roster, self.pair[:1], ASSIGN)
        descend(self, roster, self.pair[:1], SLIDE)
        is_admissible = roster.cost < old_cost or roster.penalty_of(nurse) < old_penalty
        if is_admissible and roster.cost < least:
            least = roster.cost
            copy_into(self.best_row, roster.cells[nurse])
        if self.meter.count > last_trial:
            break
    self.moves.replace(roster, nurse, self.best_row)


@compiled
def _grant_requests(self: Workspace, roster: Roster, nurse: int) -> None:
    choices = self.moves.choices
    self.moves.replace(roster, nurse, choices.wanted[nurse])
    for day in range(self.moves.days):
        if (choices.days_on[nurse] & roster.masks[nurse, OFF]) >> day & 1:
            for cell in choices.cells[1:]:
                is_off = roster.cells[nurse, day] == EMPTY_CELL
                self.moves.assign(roster, nurse, 1 << day, cell)
                self.trial.attempt(roster, NO_LIMIT if is_off else -1)


@compiled
def _add_best_block(self: Workspace, roster: Roster, rng: Rng, nurse: int, longest: int) -> bool:
    """Fill the empty block that costs least, unless all cost something. A coin decides ties."""
    moves, least, best_days, best_cell = self.moves, 0, 0, EMPTY_CELL
    taken = ~roster.masks[nurse, OFF] | moves.choices.fixed_days[nurse]
    for start in range(moves.days):
        for length in range(1, longest + 1):
            days = block(start, length)
            if days & taken:
                break
            for cell in moves.choices.cells:
                if cell & moves.choices.suitable[nurse] & ~EMPTY_CELL:
                    moves.assign(roster, nurse, days, cell)
                    change = self.trial.change(roster, least)
                    if change < least or (change == least and rng.integers(2)):
                        least, best_days, best_cell = change, days, cell
    moves.assign(roster, nurse, best_days, best_cell)
    return self.trial.attempt(roster, 0)
