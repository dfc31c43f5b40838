"""The cost of a roster from scratch, in plain Python, apart from the compiled rules."""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence

from domains.nurse_rostering.checking import Penalty
from domains.nurse_rostering.instance import Cell, Nurse
from domains.nurse_rostering.text.instance import TextWard

# A rule's name, how far it is broken, on which days, and the figures.
Breach = tuple[str, int, Sequence[int], str]


def penalties(ward: TextWard, roster: list[list[Cell]]) -> list[Penalty]:
    """Return every penalty that costs anything. Their sum is the roster's cost."""
    found, breach_cost = [], ward.breach_cost
    for nurse, row in zip(ward.nurses, roster, strict=True):
        checks = (_days(ward, nurse, row), _sums(ward, nurse, row), _runs(ward, nurse, row))
        found += [
            Penalty(rule, f"nurse {nurse.id}", days, units * breach_cost, detail, is_hard=True)
            for rule, units, days, detail in itertools.chain(*checks)
            if units > 0
        ]
    for each in ward.requests:
        if (each.shift in roster[each.nurse.number][each.day]) != each.is_wanted:
            rule = "ShiftOnRequests" if each.is_wanted else "ShiftOffRequests"
            subject, detail = f"nurse {each.nurse.id}", f" for {each.shift.id}"
            found.append(Penalty(rule, subject, [each.day], each.weight, detail))
    return [penalty for penalty in (*found, *_cover(ward, roster)) if penalty.cost > 0]


def _days(ward: TextWard, nurse: Nurse, row: list[Cell]) -> Iterator[Breach]:
    for day, cell in enumerate(row):
        if not cell:
            continue
        yield "OneShiftPerDay", len(cell) - 1, [day], ""
        yield "DaysOff", int(ward.days_off[nurse.number, day]), [day], ""
        for before, after in itertools.product(row[day - 1] if day else (), cell):
            if ward.cannot_follow[before.number, after.number]:
                yield "ShiftRotation", 1, [day - 1, day], f" with {after.id} after {before.id}"


def _sums(ward: TextWard, nurse: Nurse, row: list[Cell]) -> Iterator[Breach]:
    contract, days = ward.contracts[nurse.number], range(ward.days)
    counts = Counter(shift for cell in row for shift in cell)
    for shift, count in counts.items():
        most = int(ward.most_shifts[nurse.number, shift.number])
        yield "MaxShifts", count - most, days, f" for {shift.id} with {count} against {most}"
    minutes = sum(int(ward.minutes[shift.number]) for shift in counts.elements())
    for rule, limit, sign in (
        ("MaxTotalMinutes", contract.most_minutes, 1),
        ("MinTotalMinutes", contract.least_minutes, -1),
    ):
        units = math.ceil(sign * (minutes - limit) / ward.shortest_shift)
        yield rule, units, days, f" with {minutes} against {limit}"
    weekends = sum(any(row[saturday : saturday + 2]) for saturday in ward.days_on("Saturday"))
    detail = f" with {weekends} against {contract.most_weekends}"
    yield "MaxWeekends", weekends - contract.most_weekends, days, detail


def _runs(ward: TextWard, nurse: Nurse, row: list[Cell]) -> Iterator[Breach]:
    contract = ward.contracts[nurse.number]
    for is_worked, group in itertools.groupby(range(ward.days), lambda day: bool(row[day])):
        days = list(group)
        if is_worked:
            yield "MaxConsecutiveShifts", len(days) - contract.longest_run, days, ""
        if days[0] > 0 and days[-1] < ward.days - 1:
            rule = "MinConsecutiveShifts" if is_worked else "MinConsecutiveDaysOff"
            least = contract.shortest_run if is_worked else contract.shortest_rest
            yield rule, int(len(days) < least), days, ""


def _cover(ward: TextWard, roster: list[list[Cell]]) -> Iterator[Penalty]:
    for day in range(ward.days):
        supply = Counter(shift for row in roster for shift in row[day])
        for shift in ward.shifts:
            needed = int(ward.needed[day, shift.number])
            is_under = supply[shift] < needed
            weights = ward.under_weights if is_under else ward.over_weights
            yield Penalty(
                "UnderCover" if is_under else "OverCover",
                f"the cover of shift {shift.id}",
                [day],
                abs(supply[shift] - needed) * int(weights[day, shift.number]),
                f" with {supply[shift]} against {needed}",
            )
