"""The values in a .ros file: dates, times, flags, numbers and references by ID."""

import datetime
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeVar

from domains.nurse_rostering.instance import MINUTES_A_DAY, WEEKDAYS, Cell, Nurse, Shift, Ward
from hyflex.files import Element
from hyflex.files.values import quote

Item = TypeVar("Item")

LARGEST_COUNT = 10**6
LARGEST_WEIGHT = 10**9
_TIME = re.compile(r"([01]?\d|2[0-4]):([0-5]\d)(?::00)?")
_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def date(element: Element) -> datetime.date:
    try:
        return datetime.date.fromisoformat(element.content)
    except ValueError:
        raise element.error(
            f"expected a date such as 2005-01-31 in <{element.tag}>, found {quote(element.content)}"
        ) from None


def time_span(start: Element, end: Element) -> tuple[int, int]:
    """Return the minutes from midnight to a start, and to when the clock next shows the end."""
    first, last = _minutes(start), _minutes(end)
    return first, last if last > first else last + MINUTES_A_DAY


def _minutes(element: Element) -> int:
    if not (match := _TIME.fullmatch(element.content)):
        raise element.error(
            f"expected a time such as 07:30:00 in <{element.tag}>, found {quote(element.content)}"
        )
    return (int(match[1]) * 60 + int(match[2])) % MINUTES_A_DAY


def flag(element: Element, attribute: str = "", default: bool = False) -> bool:
    """Return the text, or else the given attribute, as true or false."""
    text = element.get(attribute, "").strip() if attribute else element.content
    if text and text.lower() not in _FLAGS:
        what = f"the {attribute or 'value'} of <{element.tag}>"
        raise element.error(f"expected true or false as {what}, found {quote(text)}")
    return _FLAGS.get(text.lower(), default)


def count(element: Element | None) -> int:
    """Return a whole number, which is 0 if its element is missing."""
    return 0 if element is None else element.integer(0, LARGEST_COUNT)


def hours(element: Element | None, attribute: str = "", low: int = 0) -> Fraction:
    """Return a number of hours exactly, to four decimals. It is 0 if it is missing."""
    if element is None or (attribute and attribute not in element.attrib):
        return Fraction(0)
    return round(Fraction(element.real(low, LARGEST_COUNT, attribute=attribute)), 4)


def weight(element: Element, attribute: str = "weight") -> int:
    return element.integer(0, LARGEST_WEIGHT, attribute=attribute)


def choice(element: Element, allowed: Iterable[str], attribute: str = "") -> str:
    """Return the text, or else the given attribute, which must be one of `allowed`."""
    text = element.attribute(attribute) if attribute else element.content
    if text not in allowed:
        raise element.error(
            f"{quote(text)} in <{element.tag}> is not supported (allowed: {', '.join(allowed)})"
        )
    return text


def one_of(element: Element, *tags: str) -> Element | None:
    """Return the child with one of these tags, which exclude each other."""
    found = [child for child in element.children() if child.tag in tags]
    if len(found) > 1:
        raise found[1].error(f"expected only one of {', '.join(tags)} in <{element.tag}>")
    return found[0] if found else None


def by_id(elements: list[Element], attribute: str = "ID") -> dict[str, Element]:
    found: dict[str, Element] = {}
    for element in elements:
        if not (name := element.attribute(attribute)):
            raise element.error(f"the {attribute} of <{element.tag}> is empty")
        if found.setdefault(name, element) is not element:
            raise element.error(f"a second <{element.tag}> has the {attribute} {quote(name)}")
    return found


def look_up(element: Element, items: Mapping[str, Item], what: str, attribute: str = "") -> Item:
    name = element.attribute(attribute) if attribute else element.content
    if name not in items:
        raise element.error(f"expected the ID of {what} in <{element.tag}>, found {quote(name)}")
    return items[name]


class Names:
    """Resolves the references to a ward's days, shift types, groups and nurses."""

    def __init__(self, root: Element, ward: Ward) -> None:
        self.ward = ward
        self.shifts = {shift.id: shift for shift in ward.shifts}
        self.nurses = {nurse.id: nurse for nurse in ward.nurses}
        self.groups = {
            name: self.cell(group.children("Shift"))
            for name, group in by_id(root.children("ShiftGroups/ShiftGroup")).items()
        }
        self.skill_groups = {
            name: frozenset(skill.content for skill in group.children("Skill"))
            for name, group in by_id(root.children("SkillGroups/SkillGroup")).items()
        }
        holidays = set(map(self.offset, root.children("BankHolidays/BankHoliday/Date")))
        self.bank_holidays = tuple(day for day in range(ward.days) if day in holidays)

    def offset(self, element: Element) -> int:
        """Return a date's day number, which may lie outside the roster."""
        return (date(element) - self.ward.start).days

    def day(self, element: Element) -> int:
        if not 0 <= (day := self.offset(element)) < self.ward.days:
            first, last = self.ward.date(0), self.ward.date(self.ward.days - 1)
            raise element.error(f"expected a date from {first} to {last}, found {element.content}")
        return day

    def period(self, element: Element) -> tuple[int, ...]:
        first, last = self.day(element.child("StartDate")), self.day(element.child("EndDate"))
        if last < first:
            raise element.error(f"the EndDate of <{element.tag}> is before its StartDate")
        return tuple(range(first, last + 1))

    def weekdays(self, element: Element) -> tuple[int, ...]:
        return self.ward.days_on(choice(element, WEEKDAYS))

    def shift(self, element: Element) -> Shift:
        return look_up(element, self.shifts, "a shift type")

    def cell(self, elements: Iterable[Element]) -> Cell:
        return frozenset(map(self.shift, elements))

    def group(self, element: Element) -> Cell:
        return look_up(element, self.groups, "a shift group")

    def type_or_group(self, parent: Element, type_tag: str, group_tag: str) -> Cell:
        """Return the shift types that one of these two children names."""
        found = one_of(parent, type_tag, group_tag)
        if found is not None and found.tag == group_tag:
            return self.group(found)
        return self.cell([parent.child(type_tag)])

    def nurse(self, element: Element, attribute: str = "") -> Nurse:
        return look_up(element, self.nurses, "an employee", attribute)
