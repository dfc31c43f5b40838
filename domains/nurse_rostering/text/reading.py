"""Reads the sections of a text file. The files' own comments name the columns."""

import re
from collections.abc import Mapping
from typing import TypeVar

from domains.nurse_rostering.instance import MOST_DAYS, MOST_NURSES, MOST_SHIFT_TYPES, Nurse, Shift
from domains.nurse_rostering.text.instance import (
    LONGEST_RUN_LIMIT,
    MOST_TEXT_DAYS,
    Contract,
    Request,
    TextWard,
)
from hyflex import InputError, files
from hyflex.files import Line
from hyflex.files.values import quote
from hyflex.validation import suggest

Item = TypeVar("Item")

_SECTIONS = (
    "SECTION_HORIZON", "SECTION_SHIFTS", "SECTION_STAFF", "SECTION_DAYS_OFF",
    "SECTION_SHIFT_ON_REQUESTS", "SECTION_SHIFT_OFF_REQUESTS", "SECTION_COVER",
)  # fmt: skip
_NEEDED = ("SECTION_HORIZON", "SECTION_SHIFTS", "SECTION_STAFF", "SECTION_COVER")
_LIMITS = (
    "MaxTotalMinutes", "MinTotalMinutes", "MaxConsecutiveShifts", "MinConsecutiveShifts",
    "MinConsecutiveDaysOff", "MaxWeekends",
)  # fmt: skip
_LARGEST_WEIGHT = _LONGEST_SHIFT = _MOST_NEEDED = 10**6
_LARGEST_LIMIT = 2**31 - 1


def is_text_format(text: str) -> bool:
    """Tell whether a file's content has a section of this format."""
    return re.search(r"(?im)^\s*SECTION_", text) is not None and text.lstrip()[:1] != "<"


def read_text_ward(path: files.FilePath) -> TextWard:
    """Read a file. The sections may come in any order, and those of requests may be missing."""
    horizon, shift_lines, staff, days_off, wanted, unwanted, cover = _split_sections(path)
    if len(horizon) > 1:
        raise horizon[1].unexpected("SECTION_SHIFTS after the number of days")
    horizon[0].expect_fields(1, "the number of days")
    days = horizon[0].integer(0, "the number of days", 1)
    files.check_size(horizon[0].where, "days", days, MOST_TEXT_DAYS)
    shifts = {
        name: Shift(name, number, 0, line.integer(1, "the shift's minutes", 0, _LONGEST_SHIFT))
        for number, (name, line) in enumerate(
            _by_id(shift_lines, "shift types", MOST_SHIFT_TYPES), 1
        )
    }
    nurses = {
        name: Nurse(name, number)
        for number, (name, _) in enumerate(_by_id(staff, "employees", MOST_NURSES))
    }
    ward = TextWard(str(path), days, list(shifts.values()), list(nurses.values()))
    _read_successions(ward, shift_lines, shifts)
    for nurse, line in zip(ward.nurses, staff, strict=True):
        _read_contract(ward, nurse, line, shifts)
    for line in days_off:
        nurse = _look_up(line, line.fields[0], nurses, "an employee")
        ward.days_off[nurse.number, line.integers("a day", 0, days - 1, start=1)] = True
    for lines, is_wanted in ((wanted, True), (unwanted, False)):
        for line in lines:
            line.expect_fields(4, "EmployeeID, Day, ShiftID, Weight")
            nurse = _look_up(line, line.fields[0], nurses, "an employee")
            shift = _look_up(line, line.fields[2], shifts, "a shift type")
            day = line.integer(1, "a day", 0, days - 1)
            weight = line.integer(3, "a weight", 0, _LARGEST_WEIGHT)
            ward.requests.append(Request(nurse, day, shift, weight, is_wanted))
    _read_cover(ward, cover, shifts)
    _check_exact(ward)
    return ward


def _split_sections(path: files.FilePath) -> list[list[Line]]:
    sections: dict[str, list[Line]] = {}
    current = None
    for line in files.read_lines(path, comments=("#",)):
        # A spreadsheet pads its rows with commas.
        fields = [field.strip() for field in line.text.rstrip(", \t").split(",")]
        if (name := fields[0].upper()).startswith("SECTION_"):
            if name not in _SECTIONS or len(fields) > 1:
                raise line.unexpected(f"one of {', '.join(_SECTIONS)}")
            if name in sections:
                raise line.error(f"{name} is given twice")
            current = sections[name] = []
        elif fields != [""]:
            if current is None:
                raise line.unexpected("SECTION_HORIZON")
            current.append(Line(path, line.number, line.text, fields))
    for name in _NEEDED:
        if not sections.get(name):
            raise InputError(f"{path}: expected {name} with at least one line, found none")
    return [sections.get(name, []) for name in _SECTIONS]


def _by_id(lines: list[Line], what: str, most: int) -> list[tuple[str, Line]]:
    files.check_size(lines[-1].where, what, len(lines), most)
    found: dict[str, Line] = {}
    for line in lines:
        if found.setdefault(line.word(0, "an ID"), line) is not line:
            raise line.error(f"two {what} have the ID {quote(line.fields[0])}")
    return list(found.items())


def _look_up(line: Line, name: str, items: Mapping[str, Item], what: str) -> Item:
    if name.strip() not in items:
        raise line.error(f"expected the ID of {what}, found {quote(name)}{suggest(name, items)}")
    return items[name.strip()]


def _listed(text: str) -> list[str]:
    return [part for part in text.split("|") if part.strip()]


def _read_successions(ward: TextWard, lines: list[Line], shifts: dict[str, Shift]) -> None:
    for shift, line in zip(ward.shifts, lines, strict=True):
        if len(line.fields) > 3:
            raise line.unexpected("an ID, minutes, and the shifts that cannot follow, joined by |")
        for name in _listed("".join(line.fields[2:])):
            following = _look_up(line, name, shifts, "a shift type")
            ward.cannot_follow[shift.number, following.number] = True


def _read_contract(ward: TextWard, nurse: Nurse, line: Line, shifts: dict[str, Shift]) -> None:
    line.expect_fields(2 + len(_LIMITS), ", ".join(("ID", "MaxShifts", *_LIMITS)))
    seen = set()
    for entry in _listed(line.fields[1]):
        name, _, limit = entry.rpartition("=")
        pair = Line(line.path, line.number, line.text, [limit.strip()])
        shift = _look_up(line, name or limit, shifts, "a shift type")
        if shift in seen:
            raise line.error(f"MaxShifts has the shift type {shift.id} twice")
        seen.add(shift)
        most = pair.integer(0, f"the most shifts of type {shift.id}", 0, _LARGEST_LIMIT)
        ward.most_shifts[nurse.number, shift.number] = min(most, ward.days)
    limits = (line.integer(at, name, 0, _LARGEST_LIMIT) for at, name in enumerate(_LIMITS, 2))
    contract = Contract(*limits)
    if contract.least_minutes > contract.most_minutes:
        raise line.error("MinTotalMinutes is above MaxTotalMinutes, which comes first in the line")
    if not contract.is_supported(ward.days):
        raise line.error(
            f"in a roster of more than {MOST_DAYS} days, the limits on consecutive days may be at "
            f"most {LONGEST_RUN_LIMIT}; for no maximum, give the number of days"
        )
    ward.contracts.append(contract)


def _read_cover(ward: TextWard, lines: list[Line], shifts: dict[str, Shift]) -> None:
    seen = set()
    for line in lines:
        line.expect_fields(5, "Day, ShiftID, Requirement, Weight for under, Weight for over")
        day = line.integer(0, "a day", 0, ward.days - 1)
        shift = _look_up(line, line.fields[1], shifts, "a shift type")
        if (place := (day, shift.number)) in seen:
            raise line.error(f"a second cover for shift {shift.id} on day {day}")
        seen.add(place)
        ward.needed[place] = line.integer(2, "the number of people", 0, _MOST_NEEDED)
        ward.under_weights[place] = line.integer(3, "a weight", 0, _LARGEST_WEIGHT)
        ward.over_weights[place] = line.integer(4, "a weight", 0, _LARGEST_WEIGHT)


def _check_exact(ward: TextWard) -> None:
    """A feasible roster's cost must be exact. Breaches only have to fit in a word."""
    minutes = max(ward.days * int(ward.minutes.max()), *(c.least_minutes for c in ward.contracts))
    runs = max(ward.days * min(each.reach(ward.days), ward.days) for each in ward.contracts)
    breaches = len(ward.nurses) * (minutes // ward.shortest_shift + runs + 6 * ward.days)
    if ward.breach_cost > files.limits.WHOLE_NUMBER or breaches * ward.breach_cost > 2**62:
        raise InputError(f"{ward.source}: the weights and limits are too large for exact costs")
