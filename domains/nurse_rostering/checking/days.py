"""The rules on sums, runs and successions of days. A breach of no units or fewer is none."""

import itertools
import math
from fractions import Fraction

from domains.nurse_rostering.checking.row import Breaches, Row, bounded_runs, runs
from domains.nurse_rostering.instance import (
    Cell,
    Limit,
    Pattern,
    PatternGroup,
    Rule,
    RunLengths,
    Successions,
    Total,
)


def total(row: Row, rule: Total) -> Breaches:
    found = rule.carry + sum(_amount(row, rule, day) for day in rule.days)
    excess = rule.limit - found if rule.is_minimum else found - rule.limit
    if rule.is_pro_rata:
        yield excess, rule.days
    elif excess > rule.threshold:
        yield math.floor(excess) ** (2 if rule.is_squared else 1), rule.days


def _amount(row: Row, rule: Total, day: int) -> int | Fraction:
    if rule.counted == "shifts":
        return len(row.cells[day] & rule.shifts)
    if rule.counted == "hours":
        worked = sum(shift.hours or 0 for shift in row.cells[day])
        return worked + row.leave[day] * rule.hours_of_leave
    return row.worked[day] == (rule.counted == "days worked")


def ratio(row: Row, rule: Limit) -> Breaches:
    shifts = [shift for cell in row.cells for shift in cell]
    percent = 100 * sum(shift in rule.shifts for shift in shifts) // max(len(shifts), 1)
    yield (rule.limit - percent if rule.is_minimum else percent - rule.limit), row.days


def shifts_per_day(row: Row, rule: Limit) -> Breaches:
    for day, cell in enumerate(row.cells):
        yield len(cell) - rule.limit, [day]


def working_days(row: Row, rule: Limit) -> Breaches:
    return bounded_runs(row.busy, rule, rule.carry)


def shift_runs(row: Row, rule: Limit) -> Breaches:
    return bounded_runs(row.has(rule.shifts), rule, rule.carry)


def shift_gaps(row: Row, rule: Limit) -> Breaches:
    return bounded_runs([not has for has in row.has(rule.shifts)], rule, rule.carry)


def most_free_days(row: Row, rule: Limit) -> Breaches:
    """Leave is passed over, and a duty day without a shift is the last of its run."""
    length = rule.carry
    days: list[int] = []
    for day in row.days:
        if row.free[day]:
            length, days = length + 1, [*days, day]
        if row.busy[day] and not row.leave[day]:
            yield length - rule.limit, days
            length, days = 0, []
    yield length - rule.limit, days


def least_free_days(row: Row, rule: Limit) -> Breaches:
    for units, days in bounded_runs([not worked for worked in row.worked], rule, rule.carry):
        if any(row.free[day] for day in days):
            yield units, days


def run_lengths(row: Row, rule: RunLengths) -> Breaches:
    """Leave may stand in for the shift, on as many of its days as makes the length valid."""
    series = [has or leave for has, leave in zip(row.has(rule.shifts), row.leave, strict=True)]
    for length, days in runs(series, rule.carry):
        worked = length - sum(row.leave[day] for day in days)
        if worked and row.days[-1] not in days:
            yield not any(worked <= valid <= length for valid in rule.lengths), days


def free_days_after_nights(row: Row, rule: Rule) -> Breaches:
    nights = [day for day in row.days if row.night[day]]
    if row.past["PreviousNightShift"]:
        nights.append(-1 - row.past["PreviousFreeDaysAfterNightShift"])
    for night in nights:
        back = next((day for day in row.days if day > night and row.worked[day]), None)
        if back is not None and not (back == night + 1 and row.night[back]):
            yield 2 - (back - night - 1), range(max(night, 0), back + 1)


def successions(row: Row, rule: Successions) -> Breaches:
    def members(cell: Cell) -> list[int]:
        return [shift.number for shift in cell] or [0]

    history = row.nurse.history
    for day in range(0 if history.is_given else 1, len(row.days)):
        before = row.cells[day - 1] if day else history.last_shifts
        pairs = itertools.product(members(before), members(row.cells[day]))
        yield sum(pair not in rule.allowed for pair in pairs), range(max(day - 1, 0), day + 1)


def rest(row: Row, rule: Rule) -> Breaches:
    for day, cell in enumerate(row.cells):
        before = row.cells[day - 1] if day else row.nurse.history.last_shifts
        for first, second in itertools.product(before, cell):
            yield first.missing_rest(second, 1), range(max(day - 1, 0), day + 1)
        for first, second in itertools.combinations(sorted(cell, key=lambda it: it.number), 2):
            yield first.missing_rest(second, 0), [day]


def pattern(row: Row, rule: Pattern) -> Breaches:
    past = row.nurse.history.days
    known = past + [(row.cells[day], day in row.nurse.duty_days) for day in row.days]
    for last in row.days:
        first = last + 1 - len(rule.steps)
        if first >= -len(past) and rule.weekday in (None, row.ward.weekday(first)):
            days = zip(rule.steps, known[len(past) + first :], strict=False)
            yield all(step.fits(*day) for step, day in days), range(max(first, 0), last + 1)


def pattern_group(row: Row, rule: PatternGroup) -> Breaches:
    """A pattern may run past the last day. The units are a share of the group's weight."""
    for good in rule.patterns:
        days = row.days[good.start : good.start + len(good.steps)]
        steps = zip(good.steps, days, strict=False)
        if all(step.fits(row.cells[day], day in row.nurse.duty_days) for step, day in steps):
            yield Fraction(good.weight, rule.weight), days
            return
    yield 1, row.days
