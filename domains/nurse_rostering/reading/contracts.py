"""Turns a contract into one nurse's rules, with that nurse's history carried in."""

from collections.abc import Iterator
from dataclasses import replace

from domains.nurse_rostering.instance import (
    WEEKDAYS,
    WORD_BITS,
    GoodPattern,
    Limit,
    Nurse,
    Pattern,
    PatternGroup,
    Rule,
    RunLengths,
    Step,
    Successions,
    Total,
)
from domains.nurse_rostering.reading import schema, values
from domains.nurse_rostering.reading.nurses import DUTY_MARK
from hyflex.files import Element

_NOT_RULES = ("Name", "Label", "Description", "WeekendDefinition", "StandardPerformance")
_WEEKENDS = ("SaturdaySunday", "FridaySaturdaySunday", "FridaySaturdaySundayMonday")
# HyFlex wrote some rules for the calendar of the ORTEC instances.
_ORTEC_CALENDAR = ("Wednesday", 31)
_ORTEC_WEEKS = (range(5), range(5, 12), range(12, 19), range(19, 26), range(26, 31))
_MISSING_DAYS_OF_LAST_WEEK = 2

Rules = Iterator[Rule]


class ContractReader:
    """Has a method for each family of rules, which `_FAMILIES` finds by the element's tag."""

    def __init__(
        self, names: values.Names, nurse: Nurse, employee: Element, contract: Element
    ) -> None:
        self.names, self.ward = names, names.ward
        self.nurse, self.history = nurse, nurse.history
        self.employee, self.contract = employee, contract
        self.all_days = tuple(range(self.ward.days))

    def rules(self) -> Rules:
        if (weekend := self.contract.optional("WeekendDefinition")) is not None:
            self.nurse.weekend = values.choice(weekend, _WEEKENDS)
        for element in self.contract.children():
            self.contract.child(element.tag)  # Refuses a rule that is given twice.
            is_on = values.flag(element, "on", default=True) and element.content.lower() != "false"
            if is_on and element.tag not in _NOT_RULES:
                read = _FAMILIES.get(element.tag) or _FAMILIES[element.tag[len("Max") :]]
                yield from read(self, element)

    def _weight(self, element: Element) -> int:
        return (
            values.weight(element) if "weight" in element.attrib else self.ward.weights[element.tag]
        )

    def _limit(self, element: Element, bound: Element) -> Limit:
        return Limit(element.tag, self._weight(element), values.count(bound))

    def _total(self, element: Element, bound: Element | None) -> Total:
        """Return a bound on the number of all shifts on all days, for the caller to narrow."""
        limit, shifts = values.count(bound), frozenset(self.ward.shifts)
        is_minimum = element.tag.startswith("Min")
        weight = self._weight(element)
        return Total(element.tag, weight, "shifts", self.all_days, limit, is_minimum, shifts)

    def _hours(self, element: Element, bound: Element) -> Total:
        for shift in self.ward.shifts:
            if shift.hours is None:
                raise element.error(f"<{element.tag}> needs the HoursWorked of shift {shift.id}")
        return replace(self._total(element, None), counted="hours", limit=values.hours(bound))

    def _need_ortec_calendar(self, element: Element) -> None:
        calendar = WEEKDAYS[self.ward.weekday(0)], self.ward.days
        if calendar != _ORTEC_CALENDAR:
            raise element.error(
                f"<{element.tag}> is supported only for 31 days from a Wednesday, for which HyFlex "
                f"defines it, and not for {calendar[1]} days from a {calendar[0]}"
            )

    def unweighted(self, element: Element) -> Rules:
        if self._weight(element):
            raise element.error(f"<{element.tag}> is not supported, unless it is off or weighs 0")
        return iter(())

    def flag(self, element: Element) -> Rules:
        if values.flag(element, default=True):
            yield Rule(element.tag, self._weight(element))

    def limit(self, element: Element) -> Rules:
        carry = self.history.numbers[schema.LIMIT_RULES[element.tag]]
        yield replace(self._limit(element, element), carry=carry)

    def assignments(self, element: Element) -> Rules:
        yield self._total(element, element)

    def assignments_by_entry(self, element: Element) -> Rules:
        for entry in element.children():
            total = self._total(element, entry.child("Value"))
            if element.tag == "MaxAssignmentsForDayOfWeek":
                total = replace(total, days=self.names.weekdays(entry.child("Day")))
            else:
                total = replace(
                    total, shifts=self.names.type_or_group(entry, "ShiftType", "ShiftGroup")
                )
            if element.tag == "MaxShiftTypesPerWeek":
                week = entry.child("Week").integer(low=1)
                total = replace(total, days=self.all_days[7 * week - 7 : 7 * week])
            yield total

    def assignments_by_week(self, element: Element) -> Rules:
        self._need_ortec_calendar(element)
        total = replace(self._total(element, element), is_squared=True)
        for week in _ORTEC_WEEKS:
            is_excused = total.is_minimum and week is _ORTEC_WEEKS[-1]
            yield replace(
                total, days=tuple(week), threshold=_MISSING_DAYS_OF_LAST_WEEK * is_excused
            )

    def _weeks(self, count: int = 1) -> list[tuple[int, ...]]:
        """Return the days of `count` weeks from every seventh day, as far as the roster goes."""
        return [self.all_days[first : first + 7 * count] for first in self.all_days[::7]]

    def shifts_per_week(self, element: Element) -> Rules:
        for days in self._weeks():
            yield replace(self._total(element, element), days=days, is_squared=True)

    def working_days_per_week(self, element: Element) -> Rules:
        total = replace(self._total(element, element), counted="days worked")
        for week in self._weeks():
            days = tuple(day for day in week if day not in self.nurse.duty_days)
            yield replace(total, days=days, carry=len(week) - len(days))

    def hours_per_weeks(self, element: Element) -> Rules:
        if self._weight(element):
            for days in self._weeks(2 if element.tag.endswith("Fortnight") else 1):
                yield replace(self._hours(element, element), days=days, is_pro_rata=True)

    def weekend_days(self, element: Element) -> Rules:
        days = sorted((*self.ward.days_on("Saturday"), *self.ward.days_on("Sunday")))
        yield replace(self._total(element, element), days=tuple(days))

    def days_off(self, element: Element) -> Rules:
        days = tuple(day for day in self.all_days if day not in self.nurse.duty_days)
        yield replace(self._total(element, element), counted="days off", days=days)

    def bank_holidays(self, element: Element) -> Rules:
        days, carry = self.names.bank_holidays, self.history.numbers["PreviousWorkingBankHolidays"]
        yield replace(self._total(element, element), counted="days worked", days=days, carry=carry)

    def hours(self, element: Element) -> Rules:
        yield replace(
            self._hours(element, element),
            carry=self.history.overtime,
            threshold=values.hours(element, "threshold"),
            hours_of_leave=values.hours(self.contract.optional("StandardPerformance")),
        )

    def hours_between_dates(self, element: Element) -> Rules:
        for entry in element.children():
            yield replace(self._hours(element, entry.child("Value")), days=self.names.period(entry))

    def secondary_skills(self, element: Element) -> Rules:
        secondary = {
            skill.content
            for skill in self.employee.children("Skills/Skill[@Type]")
            if values.choice(skill, ("Primary", "Secondary"), "Type") == "Secondary"
        }
        if values.flag(element, default=True):
            shifts = frozenset(shift for shift in self.ward.shifts if shift.skills & secondary)
            yield replace(self._total(element, None), shifts=shifts)

    def ratios(self, element: Element) -> Rules:
        for entry in element.children():
            shifts = self.names.group(entry.child("ShiftGroup"))
            yield replace(self._limit(element, entry.child("Ratio")), shifts=shifts)

    def runs(self, element: Element) -> Rules:
        for entry in element.children():
            rule = self._limit(element, entry.child("Value"))
            subject = values.one_of(entry, "ShiftType", "ShiftGroup")
            if subject is not None and subject.tag == "ShiftGroup":
                rule = replace(rule, shifts=self.names.group(subject))
            else:
                shift = self.names.shift(entry.child("ShiftType"))
                carry = self.history.run_of.get(shift, 0)
                rule = replace(rule, shifts=frozenset([shift]), carry=carry)
            if rule.limit:
                yield rule

    def gaps(self, element: Element) -> Rules:
        for entry in element.children():
            rule = self._limit(element, entry.child("Value"))
            shift = self.names.shift(entry.child("ShiftType"))
            # Without a history, the first gap is long enough for a minimum and new to a maximum.
            carry = self.history.days_since.get(shift, rule.limit + 1)
            if carry > rule.limit and not rule.is_minimum:
                carry = 0
            yield replace(rule, shifts=frozenset([shift]), carry=carry)

    def run_lengths(self, element: Element) -> Rules:
        allowed = [
            (self.names.shift(entry.child("ShiftType")), entry.child("Value"))
            for entry in element.children()
        ]
        for shift in self.ward.shifts:
            lengths = {value.integer(0, WORD_BITS - 1) for own, value in allowed if own is shift}
            carry = self.history.run_of.get(shift, 0)
            yield RunLengths(
                element.tag, self._weight(element), frozenset([shift]), frozenset(lengths), carry
            )

    def run_lengths_of_groups(self, element: Element) -> Rules:
        if self.history.numbers["PreviousConsecutiveHolidayDaysOff"] and self._weight(element):
            raise element.error(f"<{element.tag}> is not supported after leave in the history")
        allowed: dict[str, set[int]] = {name: set() for name in self.names.groups}
        for entry in element.children():
            lengths = values.look_up(entry.child("ShiftGroup"), allowed, "a shift group")
            lengths.add(entry.child("Value").integer(0, WORD_BITS - 1))
        for name, shifts in self.names.groups.items():
            yield RunLengths(
                element.tag, self._weight(element), shifts, frozenset(allowed[name]), 0
            )

    def successions(self, element: Element) -> Rules:
        def number(side: Element) -> int:
            return self.names.shift(side).number if side.content else 0

        allowed = frozenset(
            (number(entry.child("ShiftTypeID1")), number(entry.child("ShiftTypeID2")))
            for entry in element.children()
        )
        yield Successions(element.tag, self._weight(element), allowed)

    def weekends_with_friday_night(self, element: Element) -> Rules:
        self._need_ortec_calendar(element)
        if "N" not in self.names.shifts:
            raise element.error(f"<{element.tag}> is supported only with a night shift named N")
        yield replace(self._limit(element, element), shifts=frozenset([self.names.shifts["N"]]))

    def patterns(self, element: Element) -> Rules:
        # As in HyFlex, a pattern without a StartDay replaces an earlier one with the same days.
        found: dict[object, Pattern] = {}
        for number, entry in enumerate(element.children()):
            start = entry.optional("StartDay")
            weekday = None if start is None else WEEKDAYS.index(values.choice(start, WEEKDAYS))
            key = tuple((day.tag, day.content) for day in entry.children())
            pattern = Pattern(element.tag, values.weight(entry), self._steps(entry), weekday)
            found[key if start is None else number] = pattern
        yield from found.values()

    def good_patterns(self, element: Element) -> Rules:
        for group in element.children():
            patterns = tuple(
                GoodPattern(
                    values.weight(entry),
                    self.names.day(entry.child("StartDate")),
                    self._steps(entry),
                )
                for entry in group.children()
            )
            yield PatternGroup(element.tag, values.weight(group), patterns)

    def _steps(self, pattern: Element) -> tuple[Step, ...]:
        days = [day for day in pattern.children() if not day.tag.startswith("Start")]
        if not days:
            raise pattern.error("expected at least one day in <Pattern>")
        return tuple(map(self._step, days))

    def _step(self, day: Element) -> Step:
        if day.tag == "ShiftGroup":
            return Step("has", self.names.group(day))
        if day.content in ("*", "$") and day.content not in self.names.shifts:
            return Step("any" if day.content == "*" else "busy")
        if day.tag == "Shift" and day.content in ("", DUTY_MARK):
            return Step("duty" if day.content else "not busy")
        return Step("has" if day.tag == "Shift" else "lacks", self.names.cell([day]))


# A name without Max or Min stands for both.
_FAMILIES = {
    **dict.fromkeys(schema.UNWEIGHTED_RULES, ContractReader.unweighted),
    **dict.fromkeys(schema.FLAG_RULES, ContractReader.flag),
    **dict.fromkeys(schema.LIMIT_RULES, ContractReader.limit),
    "MaxNumAssignments": ContractReader.assignments,
    "ShiftTypes": ContractReader.assignments_by_entry,
    "MaxShiftTypesPerWeek": ContractReader.assignments_by_entry,
    "MaxAssignmentsForDayOfWeek": ContractReader.assignments_by_entry,
    "ShiftsPerWeekStartMon": ContractReader.assignments_by_week,
    "DaysOff": ContractReader.days_off,
    "ShiftsPerWeek": ContractReader.shifts_per_week,
    "MaxWorkingDaysPerWeek": ContractReader.working_days_per_week,
    "MaxHoursPerWeek": ContractReader.hours_per_weeks,
    "MaxHoursPerFortnight": ContractReader.hours_per_weeks,
    "MaxWeekendDays": ContractReader.weekend_days,
    "ValidNumConsecutiveShiftGroups": ContractReader.run_lengths_of_groups,
    "GoodPatterns": ContractReader.good_patterns,
    "MaxWorkingBankHolidays": ContractReader.bank_holidays,
    "HoursWorked": ContractReader.hours,
    "HoursWorkedBetweenDates": ContractReader.hours_between_dates,
    "AlternativeSkillCategory": ContractReader.secondary_skills,
    "ShiftTypeRatios": ContractReader.ratios,
    "ConsecutiveShiftTypes": ContractReader.runs,
    "DaysBetweenShiftSeries": ContractReader.gaps,
    "ValidNumConsecutiveShiftTypes": ContractReader.run_lengths,
    "ValidShiftTypeSuccessions": ContractReader.successions,
    "MaxWorkingWeekendsIncFriNight": ContractReader.weekends_with_friday_night,
    "BadPatterns": ContractReader.patterns,
}
