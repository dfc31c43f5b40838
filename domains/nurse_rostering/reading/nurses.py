"""Reads what belongs to a nurse and not to a contract: history, requests and fixed cells."""

from collections.abc import Iterator

from domains.nurse_rostering.instance import Cell, History, Nurse, Rule, Shift, Total
from domains.nurse_rostering.reading import schema, values
from domains.nurse_rostering.reading.values import Names
from hyflex.files import Element

DUTY_MARK = "+"


def read_histories(root: Element, names: Names) -> None:
    for element in values.by_id(root.children("SchedulingHistory/*"), "EmployeeID").values():
        names.nurse(element, "EmployeeID").history = _history(element, names)


def _history(element: Element, names: Names) -> History:
    history = History(is_given=True)
    for tag in schema.HISTORY_COUNTS:
        history.numbers[tag] = values.count(element.optional(tag))
    for tag in schema.HISTORY_FLAGS:
        history.numbers[tag] = (found := element.optional(tag)) is not None and values.flag(found)
    history.overtime = values.hours(element.optional("PreviousOvertime"), low=-values.LARGEST_COUNT)
    last_day = element.optional("LastDayType")
    if last_day is not None and last_day.content == "WorkingDay":
        history.last_shifts = names.cell(element.children("LastDayShifts/Shift"))
    elif last_day is not None:
        values.choice(last_day, ("WorkingDay", "NonWorkingDay"))
    history.run_of = _counts(element.children("PreviousConsecutiveShifts/*"), names)
    history.days_since = _counts(element.children("DaysSinceShifts/*"), names)
    history.days = [_past_day(day, names) for day in element.children("PreviousAssignments/Day")]
    return history


def _counts(entries: list[Element], names: Names) -> dict[Shift, int]:
    return {
        names.shift(entry.child("ShiftTypeID")): values.count(entry.child("Count"))
        for entry in entries
    }


def _past_day(day: Element, names: Names) -> tuple[Cell, bool]:
    shifts = [shift for shift in day.children() if shift.content not in ("", DUTY_MARK)]
    return names.cell(shifts), any(shift.content == DUTY_MARK for shift in day.children())


def read_requests(root: Element, names: Names) -> None:
    for name in ("DayOffRequests", "DayOnRequests", "ShiftOffRequests", "ShiftOnRequests"):
        # As in HyFlex, a request replaces an earlier one for the same thing.
        for request in {_subject(each): each for each in root.children(f"{name}/*")}.values():
            _read_request(name, request, names)
    name = "DayOffRequestsBetweenDates"
    for request in root.children(f"{name}/*"):
        nurse, days = names.nurse(request.child("EmployeeID")), names.period(request)
        for tag, is_minimum in (("MinimumDaysOff", True), ("MaximumDaysOff", False)):
            if (bound := request.optional(tag)) is not None:
                weight, limit = values.weight(request), values.count(bound)
                nurse.rules.append(Total(name, weight, "days off", days, limit, is_minimum))


def _subject(request: Element) -> object:
    if request.optional("ShiftGroupID") is not None:
        return id(request)
    return frozenset((child.tag, child.content) for child in request.children())


def _read_request(name: str, request: Element, names: Names) -> None:
    nurse, day = names.nurse(request.child("EmployeeID")), names.day(request.child("Date"))
    weight, is_wanted = values.weight(request), request.tag.endswith("On")
    if request.tag.startswith("Shift"):
        shifts = names.type_or_group(request, "ShiftTypeID", "ShiftGroupID")
        nurse.rules.append(Total(name, weight, "shifts", (day,), int(is_wanted), is_wanted, shifts))
    else:
        nurse.rules.append(Total(name, weight, "days worked", (day,), int(is_wanted), is_wanted))
    if request.tag == "DayOff" and values.flag(request, "holiday", default=True):
        nurse.holidays.add(day)
    if values.flag(request, "working"):
        nurse.duty_days.add(day)


def read_fixed_cells(root: Element, names: Names) -> None:
    for element in root.children("FrozenDays/*"):
        nurse = names.nurse(element.child("EmployeeID"))
        nurse.fixed |= dict.fromkeys(map(names.day, element.children("Date")), frozenset())
    for element in root.children("PreAssignments/*"):
        nurse = names.nurse(element.child("EmployeeID"))
        for assignment in element.children("Assignments/Assignment"):
            day, shift = names.day(assignment.child("Date")), assignment.child("ShiftTypeID")
            nurse.fixed[day] = nurse.fixed.get(day, frozenset()) | {names.shift(shift)}


def rules_without_contract(names: Names, nurse: Nurse, employee: Element) -> Iterator[Rule]:
    """Yield the rules that hold for every nurse: rest, skills and the dates of employment."""
    ward = names.ward
    days, weights = tuple(range(ward.days)), ward.weights
    yield Rule("MinTimeBetweenShifts", weights["MinTimeBetweenShifts"])
    unskilled = frozenset(shift for shift in ward.shifts if shift.skills - nurse.skills)
    yield Total("SkilledShifts", weights["SkilledShifts"], "shifts", days, shifts=unskilled)
    start, end = employee.optional("EmploymentStartDate"), employee.optional("EmploymentEndDate")
    employed = range(
        0 if start is None else names.offset(start), ward.days if end is None else names.offset(end)
    )
    away = tuple(day for day in days if day not in employed)
    yield Total("EmployeeAvailability", weights["EmployeeAvailability"], "days worked", away)
