"""All of a ward's compiled rules, and what a search may put in a cell."""

import numpy as np

from domains.nurse_rostering.instance import Nurse, Total, Ward
from domains.nurse_rostering.rules.cells import CellRules
from domains.nurse_rostering.rules.cover import CoverRules
from domains.nurse_rostering.rules.partners import PartnerRules
from domains.nurse_rostering.rules.pattern_groups import PatternGroupRules
from domains.nurse_rostering.rules.patterns import Matcher, day_chains
from domains.nurse_rostering.rules.runs import RunRules
from domains.nurse_rostering.rules.tables import (
    EMPTY_CELL,
    Groups,
    Vocabulary,
    bits,
    cell_word,
    rules_of,
)
from domains.nurse_rostering.rules.totals import RatioRules, TotalRules
from domains.nurse_rostering.rules.weekends import WeekendRules
from domains.nurse_rostering.solution import Roster
from hyflex import Constant


class RuleBook(Constant):
    """The rules by subject."""

    def __init__(self, ward: Ward) -> None:
        words = Vocabulary(ward)
        self.nurses, self.days, self.members = len(ward.nurses), ward.days, words.members
        self.cells = CellRules(ward)
        self.totals = TotalRules(ward)
        self.ratios = RatioRules(ward)
        self.runs = RunRules(words)
        self.patterns = Matcher(ward, [day_chains(words, nurse) for nurse in ward.nurses])
        self.pattern_groups = PatternGroupRules(words)
        self.weekends = WeekendRules(words)
        self.partners = PartnerRules(words)
        self.cover = CoverRules(ward)
        # Last, as the rules above have now named all their groups.
        self.groups = Groups(words)

    def blank_roster(self) -> Roster:
        masks, totals = self.members + len(self.groups.members), len(self.totals.table.items)
        return Roster(self.nurses, self.days, self.members, masks, totals, self.cover.posts)


class Choices(Constant):
    """The cells that moves may assign, and those that are fixed or asked for."""

    def __init__(self, ward: Ward) -> None:
        automatic = [1 << shift.number for shift in ward.shifts if shift.is_automatic]
        self.cells = np.array([EMPTY_CELL, *automatic], np.int64)
        self.members = int(self.cells.sum())
        self.suitable = np.array([self.members & ~_unsuitable(n) for n in ward.nurses], np.int64)
        self.fixed_days = np.array([bits(nurse.fixed) for nurse in ward.nurses], np.int64)
        self.days_on = np.zeros(len(ward.nurses), np.int64)
        # Each cell as it is fixed, or else as its nurse has asked for it.
        self.wanted = np.full((len(ward.nurses), ward.days), EMPTY_CELL, np.int64)
        for nurse in ward.nurses:
            for rule in rules_of(nurse, Total):
                if rule.name == "ShiftOnRequests" and (
                    word := cell_word(rule.shifts) & self.members
                ):
                    # Of a group, the first shift type stands for all.
                    self.wanted[nurse.number, rule.days[0]] = word & -word
                elif rule.name == "DayOnRequests":
                    self.days_on[nurse.number] |= bits(rule.days)
            for day, cell in nurse.fixed.items():
                self.wanted[nurse.number, day] = cell_word(cell)


def _unsuitable(nurse: Nurse) -> int:
    """Return the shift types that a nurse lacks the skill for, or may never work."""
    return bits(
        shift.number
        for rule in rules_of(nurse, Total)
        if rule.name in ("SkilledShifts", "MaxShiftTypes") and not rule.limit
        for shift in rule.shifts
    )
