"""Random wards: four weeks of early, late and night shifts under three kinds of contract."""

import datetime
from collections import Counter
from fractions import Fraction

import numpy as np

from domains.nurse_rostering.instance import (
    MOST_NURSES,
    CoverBound,
    Limit,
    Nurse,
    Post,
    Rule,
    Shift,
    Successions,
    Total,
    Ward,
)
from hyflex import files

_A_MONDAY = datetime.date(2024, 1, 1)
_DAYS = 28
_HOURS = 8
# Each shift type's name, first hour and share of a day's staff.
_SHIFTS = (("E", 6, 0.45), ("L", 14, 0.35), ("N", 22, 0.2))
_SHIFTS_BY_CONTRACT = (12, 16, 20)
_SENIOR = frozenset(["senior"])
_COVER_WEIGHTS = {"MinUnderStaffing": 100, "PrefUnderStaffing": 10, "PrefOverStaffing": 10}


def random_ward(size: int, seed: int) -> Ward:
    """Return a ward of `size` nurses, whose cover asks for about the hours that they work."""
    name = f"random:{size}:{seed}"
    files.check_size(name, "nurses", size, MOST_NURSES)
    rng = np.random.default_rng(seed)
    ward = Ward(name, _A_MONDAY, _DAYS, weights=Counter(_COVER_WEIGHTS))
    for number, (label, hour, _) in enumerate(_SHIFTS, 1):
        ward.shifts.append(Shift(label, number, 60 * hour, 60 * (hour + _HOURS), Fraction(_HOURS)))
    loads = rng.choice(_SHIFTS_BY_CONTRACT, size).tolist()
    for number, load in enumerate(loads):
        skills = _SENIOR if number % 3 == 0 else frozenset()
        ward.nurses.append(Nurse(str(number + 1), number, skills, _rules(ward, load, rng)))
    for shift, (_, _, share) in zip(ward.shifts, _SHIFTS, strict=True):
        anybody = Post(f"shift {shift.id}", None, frozenset([shift]))
        seniors = Post(f"shift {shift.id} with skill senior", _SENIOR, anybody.shifts)
        for day in range(_DAYS):
            staff = round(sum(loads) / _DAYS * share * rng.uniform(0.85, 1.1))
            bounds = {"MinUnderStaffing": staff * 3 // 4, "PrefUnderStaffing": staff}
            bounds["PrefOverStaffing"] = staff
            ward.cover += [CoverBound(rule, day, anybody, limit) for rule, limit in bounds.items()]
            ward.cover.append(CoverBound("MinUnderStaffing", day, seniors, staff // 5))
    return ward


def _rules(ward: Ward, load: int, rng: np.random.Generator) -> list[Rule]:
    days, members = tuple(range(_DAYS)), range(len(_SHIFTS) + 1)
    forwards = {(old, new) for old in members for new in members if not new or new >= old}
    wishes = rng.choice(_DAYS, 4, replace=False).tolist()
    return [
        Total("MaxHoursWorked", 5, "hours", days, _HOURS * load),
        Total("MinHoursWorked", 5, "hours", days, _HOURS * (load - 1), is_minimum=True),
        Total("MaxShiftTypes", 30, "shifts", days, load // 3, shifts=ward.nights),
        Limit("MaxShiftsPerDay", 1000, 1),
        Limit("MaxConsecutiveWorkingDays", 50, 5),
        Limit("MinConsecutiveWorkingDays", 20, 2),
        Limit("MinConsecutiveFreeDays", 20, 2),
        Limit("MaxConsecutiveWorkingWeekends", 30, 2),
        Rule("CompleteWeekends", 30),
        Rule("TwoFreeDaysAfterNightShifts", 30),
        Successions("ValidShiftTypeSuccessions", 100, frozenset(forwards)),
        *(Total("DayOffRequests", 5, "days worked", (day,)) for day in wishes),
    ]
