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


def working(row: Row, rule: Limit) -> Breaches:
    """Duty counts as work here, and so does a first day that is a Sunday."""
    firsts = [-1] * _starts_on_sunday(row) + list(_saturdays(row))
    busy = [max(day, 0) for day in firsts if any(row.busy[max(day, 0) : day + 2])]
    yield len(busy) - rule.limit, busy


def working_with_friday_night(row: Row, rule: Limit) -> Breaches:
    yield sum(_worked(row)) + row.has(rule.shifts)[-1] > rule.limit, row.days


def complete(row: Row, rule: Rule) -> Breaches:
    """The weekend before the roster counts if that starts on its Sunday, or on the Monday after."""
    for saturday in row.ward.saturday_just_before() + _complete(row):
        friday, monday = saturday - 1, saturday + 2
        (works_saturday, saturday_is_free), (works_sunday, sunday_is_free) = (
            _weekend_day(row, day, name)
            for day, name in ((saturday, "Saturday"), (saturday + 1, "Sunday"))
        )
        if works_saturday and works_sunday:
            lacks_friday = "Friday" in row.nurse.weekend and friday >= 0 and not row.worked[friday]
            # To HyFlex, a Monday after the roster is free.
            lacks_monday = "Monday" in row.nurse.weekend and (
                monday not in row.days or row.free[monday]
            )
            is_broken = lacks_friday or lacks_monday
        else:
            is_broken = (works_saturday and sunday_is_free) or (works_sunday and saturday_is_free)
        yield is_broken, range(max(saturday, 0), saturday + 2)


def _weekend_day(row: Row, day: int, name: str) -> tuple[bool, bool]:
    """Tell whether a day is worked, and whether it is free. Leave is neither."""
    if day >= 0:
        return row.worked[day], row.free[day]
    is_worked = bool(row.past[f"Previous{name}Worked"])
    return is_worked, not is_worked and not row.past[f"Previous{name}RequestedHoliday"]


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
