"""A roster in a memory slot, and a draft of one changed row."""

import numpy as np

from domains.nurse_rostering.rules.tables import EMPTY_CELL
from hyflex import Compiled, Solution, compiled

# The subjects for which each nurse's penalty is kept.
CELLS, TOTALS, SERIES, WEEKENDS = range(4)
SUBJECTS = 4


class Roster(Solution):
    """The cells, and all that is kept so that a move need not cost anything twice."""

    def __init__(
        self, nurses: int, days: int, members: int, masks: int, totals: int, posts: int
    ) -> None:
        self.cells = np.full((nurses, days + 1), EMPTY_CELL, np.int64)
        # The spare column is day -1. Its one member stands for the nurse's history.
        self.cells[:, -1] = 1 << members
        self.masks = np.zeros((nurses, masks), np.int64)
        self.penalties = np.zeros((nurses, SUBJECTS), np.int64)
        self.excess = np.zeros(totals, np.int64)
        # The last day's nights spill into a spare day.
        self.supply = np.zeros((days + 1) * posts, np.int32)
        self.cover_penalties = np.zeros(days + 1, np.int64)
        self.partner_penalty = 0
        self.cost = 0

    @compiled(inline=True)
    def penalty_of(self, nurse: int) -> int:
        penalties = self.penalties[nurse]
        return penalties[CELLS] + penalties[TOTALS] + penalties[SERIES] + penalties[WEEKENDS]


class Draft(Compiled):
    """A nurse's row as a move would leave it. Only the `changed` days of `cells` count."""

    def __init__(self, roster: Roster, totals: int) -> None:
        self.nurse = 0
        self.changed = 0
        self.changed_members = 0
        # The cover lines that the change may affect.
        self.posts = 0
        self.cells = roster.cells[0].copy()
        self.masks = roster.masks[0].copy()
        self.penalties = np.zeros(SUBJECTS, np.int64)
        self.excess = np.zeros(totals, np.int64)

    @compiled(inline=True)
    def open(self, nurse: int, posts: int) -> None:
        self.nurse, self.posts, self.changed = nurse, posts, 0

    @compiled(inline=True)
    def put(self, roster: Roster, day: int, cell: int) -> None:
        """Set a cell. A later call for the same day overrides an earlier one."""
        self.cells[day] = cell
        differs = int(cell != roster.cells[self.nurse, day])
        self.changed = (self.changed & ~(1 << day)) | (differs << day)

    @compiled(inline=True)
    def penalty(self) -> int:
        penalties = self.penalties
        return penalties[CELLS] + penalties[TOTALS] + penalties[SERIES] + penalties[WEEKENDS]
