"""The rules between two nurses: a tutor must be present, or two nurses must stay apart."""

import numpy as np

from domains.nurse_rostering.rules.tables import Vocabulary, nurse_table, series_in
from domains.nurse_rostering.solution import Draft, Roster
from hyflex import Constant, compiled
from hyflex.arrays import count_ones

# A row is about one shift type of one nurse. Three series say when the other nurse meets it from
# the day before, the same day and the day after.
NURSE, OTHER, MEMBER, INVERT, WEIGHT = range(5)
DAY_BEFORE, SAME_DAY, DAY_AFTER = 5, 8, 11


class PartnerRules(Constant):
    """Few wards have partnerships, and few of them, so a move that touches one costs all anew."""

    def __init__(self, words: Vocabulary) -> None:
        ward, rows = words.ward, []
        self.is_involved = np.zeros(len(ward.nurses), bool)
        for rule in (rule for rule in ward.partnerships if rule.weight):
            self.is_involved[[rule.nurse.number, rule.other.number]] = True
            for shift in ward.shifts:
                row = [rule.nurse.number, rule.other.number, shift.number]
                row += [-rule.is_tutorship, rule.weight]
                for later in (-1, 0, 1):
                    met = [other for other in ward.shifts if rule.meets(shift, other, later)]
                    row += words.has(met).columns
                rows.append(row)
        self.table = nurse_table([rows])

    def penalty(self, roster: Roster, first: Draft, second: Draft) -> int:
        """Return the penalty of the roster with the drafts' changes."""
        penalty = 0
        for index in range(len(self.table.items)):
            rule = self.table.items[index]
            days = _masks(roster, first, second, rule[NURSE])[rule[MEMBER]]
            others = _masks(roster, first, second, rule[OTHER])
            met = series_in(rule[SAME_DAY:], others) | series_in(rule[DAY_BEFORE:], others) << 1
            met |= series_in(rule[DAY_AFTER:], others) >> 1
            penalty += rule[WEIGHT] * count_ones(days & (met ^ rule[INVERT]))
        return penalty


@compiled(inline=True)
def _masks(roster: Roster, first: Draft, second: Draft, nurse: int) -> np.ndarray:
    if nurse == first.nurse and first.changed:
        return first.masks
    if nurse == second.nurse and second.changed:
        return second.masks
    return roster.masks[nurse]
