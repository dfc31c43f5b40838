"""A ward from a text file. Tables have a column for each shift type's number; 0 is a day off."""

import datetime
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from domains.nurse_rostering.instance import MOST_DAYS, Nurse, Shift, Ward

MOST_TEXT_DAYS = 732
# In a roster of more than `MOST_DAYS`, a move and the runs on both its sides must fit in a word.
LONGEST_RUN_LIMIT = 24
_A_MONDAY = datetime.date(2024, 1, 1)


class Contract(NamedTuple):
    """One nurse's hard limits, in the order of the file's columns."""

    most_minutes: int
    least_minutes: int
    longest_run: int
    shortest_run: int
    shortest_rest: int
    most_weekends: int

    def reach(self, days: int) -> int:
        """Return how many days away from a change the rules on runs can notice it."""
        longest = self.longest_run if self.longest_run < days else 1
        return max(longest, self.shortest_run, self.shortest_rest, 1)

    def is_supported(self, days: int) -> bool:
        return days <= MOST_DAYS or self.reach(days) <= LONGEST_RUN_LIMIT


@dataclass(frozen=True)
class Request:
    """A wish to work a shift on a day, or not to."""

    nurse: Nurse
    day: int
    shift: Shift
    weight: int
    is_wanted: bool


class TextWard(Ward):
    """Day 0 is a Monday, and days have numbers instead of dates."""

    def __init__(self, source: str, days: int, shifts: list[Shift], nurses: list[Nurse]) -> None:
        super().__init__(source, _A_MONDAY, days, shifts, nurses)
        members = len(shifts) + 1
        self.minutes = np.array([0, *(shift.end for shift in shifts)], np.int64)
        self.cannot_follow = np.zeros((members, members), bool)
        self.contracts: list[Contract] = []
        self.most_shifts = np.full((len(nurses), members), days, np.int64)
        self.days_off = np.zeros((len(nurses), days), bool)
        self.requests: list[Request] = []
        self.needed, self.under_weights, self.over_weights = np.zeros((3, days, members), np.int64)

    def date(self, day: int) -> str:
        return f"day {day}"

    @property
    def shortest_shift(self) -> int:
        """The minutes too many or too few that count as one breach."""
        return max(int(self.minutes[1:].min()), 1)

    @property
    def breach_cost(self) -> int:
        """What one breach of a hard rule costs: a power of ten above twice any soft cost."""
        cover = np.maximum(self.needed * self.under_weights, len(self.nurses) * self.over_weights)
        return 10 ** len(str(2 * (int(cover.sum()) + sum(each.weight for each in self.requests))))
