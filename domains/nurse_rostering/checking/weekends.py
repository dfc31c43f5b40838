"""The rules on weekends. There is one for each Saturday; it is complete if it has its Sunday."""

from domains.nurse_rostering.checking.row import Breaches, Row, bounded_runs
from domains.nurse_rostering.instance import WEEKS_AGO, Limit, Rule


def _saturdays(row: Row) -> tuple[int, ...]:
    return row.ward.days_on("Saturday")


def _complete(row: Row) -> list[int]:
    return [saturday for saturday in _saturdays(row) if saturday + 1 in row.days]


def _worked(row: Row) -> list[bool]:
    return [any(row.worked[saturday : saturday + 2]) for saturday in _saturdays(row)]


def _starts_on_sunday(row: Row) -> bool:
    return 0 in row.ward.days_on("Sunday")


def _runs_by_day(row: Row, series: list[bool], rule: Limit, carry: int) -> Breaches:
    for units, weeks in bounded_runs(series, rule, carry):
        yield units, [_saturdays(row)[week] for week in weeks]


def working_in_a_row(row: Row, rule: Limit) -> Breaches:
    carry = rule.carry or int(_starts_on_sunday(row) and row.worked[0])
    return _runs_by_day(row, _worked(row), rule, carry)


def free_in_a_row(row: Row, rule: Limit) -> Breaches:
    series = [row.worked[day : day + 2] == [False, False] for day in _saturdays(row)]
    return _runs_by_day(row, series, rule, int(_starts_on_sunday(row) and not row.worked[0]))


def working_in_four_weeks(row: Row, rule: Limit) -> Breaches:
    series = [row.past[name] for name in WEEKS_AGO] + _worked(row)
    for first in range(len(series)):
        saturdays = _saturdays(row)[max(first - len(WEEKS_AGO), 0) : first + 1]
        yield sum(series[first : first + 4]) - rule.limit, saturdays


def weekends_off(row: Row, rule: Limit) -> Breaches:
    off = [
        saturday
        for saturday in _complete(row)
        if not any(row.busy[saturday : saturday + 2]) and not (saturday and row.night[saturday - 1])
    ]
    yield len(off) - rule.limit, off


def working_with_friday_night(row: Row, rule: Limit) -> Breaches:
    yield sum(_worked(row)) + row.has(rule.shifts)[-1] > rule.limit, row.days


def complete(row: Row, rule: Rule) -> Breaches:
    for saturday in [-1] * _starts_on_sunday(row) + _complete(row):
        friday, sunday, monday = saturday - 1, saturday + 1, saturday + 2
        is_past = saturday < 0
        works_saturday = row.past["PreviousSaturdayWorked"] if is_past else row.worked[saturday]
        if works_saturday and row.worked[sunday]:
            lacks_friday = "Friday" in row.nurse.weekend and friday >= 0 and not row.worked[friday]
            lacks_monday = "Monday" in row.nurse.weekend and monday in row.days and row.free[monday]
            is_broken = lacks_friday or lacks_monday
        elif works_saturday:
            is_broken = row.free[sunday]
        else:
            is_broken = row.worked[sunday] and (is_past or row.free[saturday])
        yield is_broken, range(max(saturday, 0), sunday + 1)


def identical_shifts(row: Row, rule: Rule) -> Breaches:
    for saturday in _complete(row):
        if not any(row.leave[saturday : saturday + 2]):
            yield len(row.cells[saturday] ^ row.cells[saturday + 1]), [saturday, saturday + 1]


def no_night_before(row: Row, rule: Rule) -> Breaches:
    for saturday in _complete(row):
        thursday, friday = saturday - 2, saturday - 1
        if row.nurse.weekend == "SaturdaySunday":
            has_night = row.night[friday] if friday >= 0 else row.past["NightShiftFriday"]
        else:
            works_friday = row.worked[friday] if friday >= 0 else row.past["PreviousFridayWorked"]
            has_night = row.night[thursday] if thursday >= 0 else row.past["NightShiftThursday"]
            has_night = has_night and not works_friday
        yield has_night and not any(row.worked[saturday : saturday + 2]), [saturday, saturday + 1]
