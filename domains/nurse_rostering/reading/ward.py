"""Reads a ward: its calendar, shift types and nurses, and then their rules."""

import warnings

from domains.nurse_rostering.instance import (
    MINUTES_A_DAY,
    MOST_DAYS,
    MOST_NURSES,
    MOST_SHIFT_TYPES,
    Limit,
    Nurse,
    Partnership,
    PatternGroup,
    Rule,
    Shift,
    Total,
    Ward,
)
from domains.nurse_rostering.reading import nurses, values
from domains.nurse_rostering.reading.contracts import ContractReader
from domains.nurse_rostering.reading.cover import read_cover
from domains.nurse_rostering.reading.schema import check_elements
from hyflex import files
from hyflex.files import Element


def read_ward(path: files.FilePath) -> Ward:
    """Read a .ros file."""
    root = files.read_xml(path)
    if root.tag != "SchedulingPeriod":
        raise root.error(f"expected <SchedulingPeriod>, as in a .ros file, found <{root.tag}>")
    check_elements(root)
    ward = _calendar(root)
    ward.shifts = _shifts(root.child("ShiftTypes"))
    employees = _listed(root.child("Employees"), "employees", MOST_NURSES)
    for number, (name, employee) in enumerate(employees.items()):
        ward.nurses.append(_nurse(name, number, employee))
    weights = root.optional("MasterWeights")
    for entry in root.children("MasterWeights/*"):
        ward.weights[entry.tag] = values.weight(root.child("MasterWeights").child(entry.tag), "")

    names = values.Names(root, ward)
    nurses.read_histories(root, names)
    nurses.read_requests(root, names)
    nurses.read_fixed_cells(root, names)
    contracts = values.by_id(root.children("Contracts/Contract"))
    for nurse, employee in zip(ward.nurses, employees.values(), strict=True):
        contract = values.look_up(employee.child("ContractID"), contracts, "a contract")
        nurse.rules += ContractReader(names, nurse, employee, contract).rules()
        nurse.rules += nurses.rules_without_contract(names, nurse, employee)
        nurse.rules = [rule for rule in nurse.rules if rule.weight]
    ward.partnerships = [_partnership(entry, names) for entry in root.children("Partnerships/*")]
    ward.cover = read_cover(root, names)
    if _highest_cost(ward) > files.limits.WHOLE_NUMBER:
        raise (root if weights is None else weights).error(
            "the weights and limits are too large for costs to be exact"
        )
    if ward.cover and not any(ward.weights[bound.name] for bound in ward.cover):
        missing = ", ".join(sorted({bound.name for bound in ward.cover}))
        warnings.warn(
            f"{path}: the cover has no weight, so an empty roster meets it at no cost; "
            f"give {missing} a weight in <MasterWeights>",
            stacklevel=2,
        )
    return ward


def _highest_cost(ward: Ward) -> int:
    """Return a generous bound on the cost of any roster."""
    shifts = ward.days * len(ward.shifts)
    rest = max(shift.rest_before + shift.rest_after for shift in ward.shifts) + 4 * MINUTES_A_DAY
    hours = max(int(shift.hours or 0) for shift in ward.shifts) + 1

    def units(rule: Rule) -> int:
        if isinstance(rule, Total):
            most = int(rule.limit + abs(int(rule.carry)) + shifts * (hours + rule.hours_of_leave))
            return most**2 if rule.is_squared else most
        if isinstance(rule, PatternGroup):
            return 1 + max((pattern.weight for pattern in rule.patterns), default=0)
        if isinstance(rule, Limit):
            return ward.days * (rule.limit + rule.carry + len(ward.shifts) + 100)
        return 2 * shifts * len(ward.shifts) * (rest if rule.name == "MinTimeBetweenShifts" else 1)

    rules = [*ward.partnerships, *(rule for nurse in ward.nurses for rule in nurse.rules)]
    supply = 2 * len(ward.nurses) * len(ward.shifts)
    cover = sum(ward.weights[bound.name] * (bound.limit + supply) for bound in ward.cover)
    return cover + sum(rule.weight * units(rule) for rule in rules)


def _calendar(root: Element) -> Ward:
    start, end = values.date(root.child("StartDate")), root.child("EndDate")
    days = (values.date(end) - start).days + 1
    if days < 1:
        raise end.error("the EndDate is before the StartDate")
    return Ward(str(root.path), start, files.check_size(end.where, "days", days, MOST_DAYS))


def _listed(parent: Element, what: str, limit: int) -> dict[str, Element]:
    if not files.check_size(parent.where, what, len(parent), limit):
        raise parent.error(f"expected {what} in <{parent.tag}>, found none")
    return values.by_id(parent.children())


def _nurse(name: str, number: int, employee: Element) -> Nurse:
    is_in = employee.optional("InRoster")
    if is_in is not None and not values.flag(is_in, default=True):
        raise is_in.error(f"<InRoster> false is not supported: remove the employee {name}")
    return Nurse(name, number, _skills(employee))


def _skills(element: Element) -> frozenset[str]:
    return frozenset(skill.content for skill in element.children("Skills/Skill"))


def _shifts(parent: Element) -> list[Shift]:
    elements = _listed(parent, "shift types", MOST_SHIFT_TYPES)
    spans = {
        name: values.time_span(element.child("StartTime"), element.child("EndTime"))
        for name, element in elements.items()
    }
    in_order = sorted(elements, key=spans.__getitem__)
    return [_shift(elements[name], number, spans[name]) for number, name in enumerate(in_order, 1)]


def _shift(element: Element, number: int, span: tuple[int, int]) -> Shift:
    hours, automatic = element.optional("HoursWorked"), element.optional("AutoAllocate")
    return Shift(
        element.attribute("ID"),
        number,
        *span,
        hours=None if hours is None else values.hours(hours),
        rest_before=values.count(element.optional("FreeTimeBefore")),
        rest_after=values.count(element.optional("FreeTimeAfter")),
        skills=_skills(element),
        is_automatic=automatic is None or values.flag(automatic, default=True),
    )


def _partnership(element: Element, names: values.Names) -> Partnership:
    first, second = (names.nurse(element.child(f"Employee{place}ID")) for place in (1, 2))
    if values.choice(element, ("Tutorship", "Separation"), "Type") == "Tutorship":
        return Partnership("Tutorship", names.ward.weights["Tutorship"], second, first)
    return Partnership("WorkSeparately", names.ward.weights["WorkSeparately"], first, second)
