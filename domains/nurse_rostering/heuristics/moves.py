"""The moves that all heuristics are made of. None takes a fixed cell from its value."""

import numpy as np

from domains.nurse_rostering.rules.book import Choices
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT, Trial
from hyflex import Compiled, compiled
from hyflex.arrays import trailing_zeros

ASSIGN, SLIDE, SWAP = range(3)
LONGEST_BLOCK = 5


class Moves(Compiled):
    """Drafts moves for `trial`. Days come as a mask."""

    def __init__(self, trial: Trial, choices: Choices) -> None:
        self.trial, self.choices = trial, choices
        self.nurses, self.days = trial.rules.nurses, trial.rules.days

    @compiled(inline=True)
    def open(self, nurse: int) -> None:
        """Begin a move on one row."""
        self.trial.first.open(nurse, self.trial.rules.cover.posts_of[nurse])
        self.trial.second.open(nurse, 0)

    @compiled(inline=True)
    def put(self, roster: Roster, days: int, cell: int) -> None:
        """Set days of the open row. A fixed cell gets the value that it should have."""
        draft = self.trial.first
        fixed = self.choices.fixed_days[draft.nurse]
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            if fixed >> day & 1:
                draft.put(roster, day, self.choices.wanted[draft.nurse, day])
            else:
                draft.put(roster, day, cell)

    @compiled(inline=True)
    def assign(self, roster: Roster, nurse: int, days: int, cell: int) -> None:
        self.open(nurse)
        self.put(roster, days, cell)

    @compiled(inline=True)
    def slide(self, roster: Roster, nurse: int, start: int, other_start: int, length: int) -> None:
        """Exchange two blocks of one row, unless they overlap."""
        self.open(nurse)
        if abs(start - other_start) >= length:
            for offset in range(length):
                self._exchange(roster, start + offset, other_start + offset)

    def turn_weeks(self, roster: Roster, nurse: int, start: int, length: int) -> None:
        """Exchange the same few weekdays between the two weeks of every fortnight.

        A nurse who works every other weekend cannot get to the other ones by smaller moves.
        """
        self.open(nurse)
        for fortnight in range(0, self.days, 14):
            for offset in range(length):
                day = fortnight + (start + offset) % 7
                if day + 7 < self.days:
                    self._exchange(roster, day, day + 7)

    @compiled(inline=True)
    def _exchange(self, roster: Roster, day: int, other_day: int) -> None:
        draft = self.trial.first
        if not (1 << day | 1 << other_day) & self.choices.fixed_days[draft.nurse]:
            draft.put(roster, day, roster.cells[draft.nurse, other_day])
            draft.put(roster, other_day, roster.cells[draft.nurse, day])

    @compiled(inline=True)
    def swap(self, roster: Roster, nurse: int, other: int, days: int) -> None:
        """Exchange days between two rows. Only a post that admits just one of them can change."""
        first, second, posts = self.trial.first, self.trial.second, self.trial.rules.cover.posts_of
        first.open(nurse, posts[nurse] & ~posts[other])
        second.open(other, posts[other] & ~posts[nurse])
        days &= ~(self.choices.fixed_days[nurse] | self.choices.fixed_days[other])
        changed = 0
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            own, others = roster.cells[nurse, day], roster.cells[other, day]
            first.cells[day], second.cells[day] = others, own
            changed |= int(own != others) << day
        first.changed = second.changed = changed

    def replace(self, roster: Roster, nurse: int, cells: np.ndarray) -> None:
        """Give a nurse a whole new row, whatever it costs."""
        self.open(nurse)
        for day in range(self.days):
            self.trial.first.put(roster, day, cells[day])
        self.trial.attempt(roster, NO_LIMIT)

    @compiled(inline=True)
    def alternatives(self, kind: int, length: int) -> int:
        """Return how many cells, other starts or other nurses `draft` takes for a block."""
        if kind == ASSIGN:
            return len(self.choices.cells)
        return self.days - length + 1 if kind == SLIDE else self.nurses

    def draft(
        self, roster: Roster, kind: int, nurse: int, start: int, length: int, alternative: int
    ) -> bool:
        """Draft a move by number, and tell whether no shorter block does the same."""
        days = block(start, length)
        if kind == ASSIGN:
            self.assign(roster, nurse, days, self.choices.cells[alternative])
        elif kind == SLIDE:
            self.slide(roster, nurse, start, alternative, length)
        else:
            self.swap(roster, nurse, alternative, days)
        ends = 1 << start | 1 << start + length - 1
        self.trial.meter.add(1)
        return self.trial.first.changed & ends == ends
