"""The rules that look at a cell and the one before it: requests, skills, successions and rest."""

import itertools

import numpy as np

from domains.nurse_rostering.instance import Limit, Nurse, Pattern, Successions, Total, Ward
from domains.nurse_rostering.rules.patterns import is_pair
from domains.nurse_rostering.rules.tables import OFF, rules_of
from domains.nurse_rostering.rules.totals import Tally
from domains.nurse_rostering.solution import Draft, Roster
from hyflex import Constant, compiled
from hyflex.arrays import count_ones, trailing_zeros


class CellRules(Constant):
    """Tables of what each member costs on each day, and after each member of the day before."""

    def __init__(self, ward: Ward) -> None:
        nurses, members = len(ward.nurses), len(ward.shifts) + 1
        self.days = ward.days
        self.constant = np.zeros(nurses, np.int64)
        self.alone = np.zeros((nurses, ward.days, members), np.int64)
        self.after = np.zeros((nurses, members + 1, members), np.int64)
        self.crowding = np.zeros((nurses, 2), np.int64)
        self.rest_in_day, rest_overnight = (_missing_rest(ward, later) for later in (0, 1))
        for nurse in ward.nurses:
            self._add_linear_totals(ward, nurse)
            self._add_successions(nurse, rest_overnight)
            for rule in rules_of(nurse, Limit):
                if rule.name == "MaxShiftsPerDay":
                    self.crowding[nurse.number] = max(rule.limit, 1), rule.weight
                    # Under a limit of 0, a day's first shift costs too.
                    self.alone[nurse.number, :, OFF] -= rule.weight * (rule.limit == 0)
                    self.constant[nurse.number] += rule.weight * (rule.limit == 0) * ward.days

    def _add_linear_totals(self, ward: Ward, nurse: Nurse) -> None:
        for rule in rules_of(nurse, Total):
            if (tally := Tally(ward, nurse, rule)).is_linear:
                self.constant[nurse.number] += tally.weight * tally.base
                for member, amount in tally.amounts.items():
                    self.alone[nurse.number, tally.days_of(member), member] += tally.weight * amount

    def _add_successions(self, nurse: Nurse, rest_overnight: np.ndarray) -> None:
        after, history = self.after[nurse.number], nurse.history
        last = [shift.number for shift in history.last_shifts] or [OFF]
        after[:-1] += rest_overnight
        after[-1] += rest_overnight[last].sum(axis=0)
        for rule in rules_of(nurse, Successions):
            penalties = np.full_like(rest_overnight, rule.weight)
            for pair in rule.allowed:
                penalties[pair] = 0
            after[:-1] += penalties
            after[-1] += penalties[last].sum(axis=0) * history.is_given
        for pattern in filter(is_pair, rules_of(nurse, Pattern)):
            (first,), (second,) = (step.shifts for step in pattern.steps)
            after[first.number, second.number] += pattern.weight
            if history.days and first in history.days[-1][0]:
                after[-1, second.number] += pattern.weight

    def penalty(self, roster: Roster, nurse: int) -> int:
        row, penalty = roster.cells[nurse], self.constant[nurse]
        for day in range(self.days):
            penalty += self._of_day(nurse, day, row[day - 1], row[day])
        return penalty

    @compiled(inline=True)
    def change(self, roster: Roster, draft: Draft) -> int:
        """Return what a draft adds to the penalty, from the changed days and those after them."""
        nurse, changed, change = draft.nurse, draft.changed, 0
        row = roster.cells[nurse]
        days = (changed | changed << 1) & ~(1 << self.days)
        while days:
            day = trailing_zeros(days)
            days &= days - 1
            before, cell = row[day - 1], row[day]
            drafted_before, drafted = draft.cells[day - 1], draft.cells[day]
            new_before = drafted_before if changed << 1 >> day & 1 else before
            new_cell = drafted if changed >> day & 1 else cell
            change += self._of_day(nurse, day, new_before, new_cell)
            change -= self._of_day(nurse, day, before, cell)
        return change

    @compiled(inline=True)
    def _of_day(self, nurse: int, day: int, before: int, cell: int) -> int:
        if (before & (before - 1)) | (cell & (cell - 1)):
            return self._of_crowded_day(nurse, day, before, cell)
        member = trailing_zeros(cell)
        return self.alone[nurse, day, member] + self.after[nurse, trailing_zeros(before), member]

    @compiled(inline=False)
    def _of_crowded_day(self, nurse: int, day: int, before: int, cell: int) -> int:
        limit, weight = self.crowding[nurse, 0], self.crowding[nurse, 1]
        penalty = weight * max(count_ones(cell) - limit, 0)
        while cell:
            member = trailing_zeros(cell)
            cell &= cell - 1
            penalty += self.alone[nurse, day, member]
            for other in range(self.after.shape[1]):
                if before >> other & 1:
                    penalty += self.after[nurse, other, member]
                if cell >> other & 1:
                    penalty += self.rest_in_day[member, other]
        return penalty


def _missing_rest(ward: Ward, days_later: int) -> np.ndarray:
    penalties = np.zeros((len(ward.shifts) + 1,) * 2, np.int64)
    for first, second in itertools.product(ward.shifts, repeat=2):
        penalties[first.number, second.number] = first.missing_rest(second, days_later)
    return penalties * ward.weights["MinTimeBetweenShifts"]
