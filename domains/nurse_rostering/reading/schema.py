"""Every element and attribute that is understood. Any other is refused: it may be a rule."""

from typing import Any

from domains.nurse_rostering.instance import WEEKS_AGO
from hyflex.files import Element
from hyflex.validation import suggest

# A child's tag maps to its own schema, and "@name" allows an attribute.
Schema = dict[str, Any]


def _leaves(names: str, **children: Schema) -> Schema:
    return {name: {} for name in names.split()} | children


def _entries(tag: str, fields: str) -> Schema:
    return _leaves("@on @weight", **{tag: _leaves(fields)})


FLAG_RULES = (
    "CompleteWeekends", "IdenticalShiftTypesDuringWeekend", "NoNightShiftBeforeFreeWeekend",
    "TwoFreeDaysAfterNightShifts",
)  # fmt: skip
# These rules have a limit and nothing else, but for the history field that carries into them.
LIMIT_RULES = {
    "MaxShiftsPerDay": "",
    "MaxConsecutiveWorkingDays": "PreviousConsecutiveWorkingDays",
    "MinConsecutiveWorkingDays": "PreviousConsecutiveWorkingDays",
    "MaxConsecutiveFreeDays": "PreviousConsecutiveFreeDays",
    "MinConsecutiveFreeDays": "PreviousConsecutiveFreeDaysAndHoliday",
    "MaxConsecutiveWorkingWeekends": "PreviousConsecutiveWorkingWeekends",
    "MaxConsecutiveFreeWeekends": "",
    "MinConsecutiveFreeWeekends": "",
    "MaxWorkingWeekendsInFourWeeks": "",
    "MaxWeekendsOff": "",
    "MaxWorkingWeekends": "",
}
# HyFlex does not evaluate this. The benchmark files hold it switched off or without a weight.
UNWEIGHTED_RULES = ("MinNumAssignments",)

HISTORY_COUNTS = (
    "PreviousConsecutiveWorkingDays", "PreviousConsecutiveFreeDays", "PreviousWorkingBankHolidays",
    "PreviousConsecutiveFreeDaysAndHoliday", "PreviousConsecutiveWorkingWeekends",
    "PreviousFreeDaysAfterNightShift", "PreviousConsecutiveHolidayDaysOff",
    "PreviousConsecutiveWorkingDaysAndHoliday",
)  # fmt: skip
HISTORY_FLAGS = (
    "PreviousNightShift", "PreviousFridayWorked", "PreviousSaturdayWorked", "PreviousSundayWorked",
    "NightShiftThursday", "NightShiftFriday", *WEEKS_AGO,
    "PreviousSaturdayRequestedHoliday",
    "PreviousSundayRequestedHoliday",
)  # fmt: skip

_PLAIN_RULES = (
    *FLAG_RULES, *LIMIT_RULES, *UNWEIGHTED_RULES, "AlternativeSkillCategory", "MaxNumAssignments",
    "MinDaysOff", "MaxWorkingBankHolidays", "MaxShiftsPerWeekStartMon", "MinShiftsPerWeekStartMon",
    "MaxWorkingWeekendsIncFriNight", "MaxDaysOff", "MaxHoursPerWeek", "MaxHoursPerFortnight",
    "MaxWeekendDays", "MaxWorkingDaysPerWeek", "MinShiftsPerWeek",
    "MaxShiftsPerWeek",
)  # fmt: skip
_RULES = {
    **{name: _leaves("@on @weight") for name in _PLAIN_RULES},
    **{
        side + name: _entries(side + entry, fields) if entry else _leaves(fields)
        for side in ("Max", "Min")
        for name, entry, fields in (
            ("HoursWorked", "", "@on @weight @threshold"),
            ("ShiftTypes", "ShiftType", "ShiftType ShiftGroup Value"),
            ("HoursWorkedBetweenDates", "HoursWorked", "StartDate EndDate Value"),
            ("ShiftTypeRatios", "ShiftTypeRatio", "ShiftGroup Ratio"),
            ("ConsecutiveShiftTypes", "ConsecutiveShiftType", "ShiftType ShiftGroup Value"),
            ("DaysBetweenShiftSeries", "DaysBetweenShifts", "ShiftType Value"),
        )
    },
    "MaxShiftTypesPerWeek": _entries("MaxShiftTypePerWeek", "ShiftType Week Value"),
    "MaxAssignmentsForDayOfWeek": _entries("MaxAssignments", "Day Value"),
    "ValidNumConsecutiveShiftTypes": _entries("NumConsecutiveShiftType", "ShiftType Value"),
    "ValidNumConsecutiveShiftGroups": _entries("NumConsecutiveShiftGroup", "ShiftGroup Value"),
    "ValidShiftTypeSuccessions": _entries("Succession", "ShiftTypeID1 ShiftTypeID2"),
}
_OTHER_WEIGHTS = (
    "MinTimeBetweenShifts SkilledShifts EmployeeAvailability Tutorship WorkSeparately "
    "MinUnderStaffing MaxOverStaffing PrefUnderStaffing PrefOverStaffing "
    # A weight alone does nothing, and a contract that holds one of these rules is refused.
    "BrokenWeekends MinConsecutiveWorkingWeekends"
)
_TEXTS = "@ID Name Label Description "
_COVER = _leaves("Skill SkillGroup Shift Min Max Preferred", TimePeriod=_leaves("Start End"))
_DAY_REQUEST = "@weight EmployeeID Date "
_HISTORY = _leaves(
    " ".join(("@EmployeeID LastDayType PreviousOvertime", *HISTORY_COUNTS, *HISTORY_FLAGS)),
    LastDayShifts=_leaves("Shift"),
    PreviousAssignments={"Day": _leaves("Shift")},
    PreviousConsecutiveShifts={"PreviousConsecutiveShift": _leaves("ShiftTypeID Count")},
    DaysSinceShifts={"DaysSinceShift": _leaves("ShiftTypeID Count")},
)
_SHIFT = "Colour StartTime EndTime HoursWorked FreeTimeBefore FreeTimeAfter AutoAllocate"
_PATTERN = "@weight Shift NotShift ShiftGroup "
_EMPLOYEE = "FirstName LastName InRoster ContractID EmploymentStartDate EmploymentEndDate"

ROS = _leaves(
    "@ID @OrganisationID StartDate EndDate",
    Skills={"Skill": _leaves(_TEXTS)},
    SkillGroups={"SkillGroup": _leaves(_TEXTS + "Skill")},
    ShiftTypes={"Shift": _leaves(_TEXTS + _SHIFT, Skills=_leaves("Skill"))},
    ShiftGroups={"ShiftGroup": _leaves(_TEXTS + "Shift")},
    Contracts={
        "Contract": _leaves(
            _TEXTS + "WeekendDefinition StandardPerformance",
            BadPatterns=_leaves("@on", Pattern=_leaves(_PATTERN + "StartDay")),
            GoodPatterns=_leaves(
                "@on", PatternGroup=_leaves("@weight", Pattern=_leaves(_PATTERN + "StartDate"))
            ),
            **_RULES,
        )
    },
    Employees={"Employee": _leaves(_TEXTS + _EMPLOYEE, Skills={"Skill": _leaves("@Type")})},
    CoverRequirements={
        "DayOfWeekCover": _leaves("Day", Cover=_COVER),
        "DateSpecificCover": _leaves("Date", Cover=_COVER),
    },
    MasterWeights=_leaves(" ".join((*_RULES, _OTHER_WEIGHTS))),
    BankHolidays={"BankHoliday": _leaves(_TEXTS + "Date")},
    DayOffRequests={"DayOff": _leaves(_DAY_REQUEST + "@holiday @working")},
    DayOnRequests={"DayOn": _leaves(_DAY_REQUEST)},
    ShiftOffRequests={"ShiftOff": _leaves(_DAY_REQUEST + "ShiftTypeID")},
    ShiftOnRequests={"ShiftOn": _leaves(_DAY_REQUEST + "ShiftTypeID ShiftGroupID")},
    DayOffRequestsBetweenDates={
        "Request": _leaves("@weight EmployeeID StartDate EndDate MinimumDaysOff MaximumDaysOff")
    },
    Partnerships={"Partnership": _leaves("@Type Employee1ID Employee2ID")},
    SchedulingHistory={"EmployeeHistory": _HISTORY},
    FrozenDays={"EmployeeFrozenDays": _leaves("EmployeeID Date")},
    PreAssignments={
        "EmployeeAssignments": _leaves(
            "EmployeeID", Assignments={"Assignment": _leaves("Date ShiftTypeID")}
        )
    },
)


def check_elements(element: Element, schema: Schema = ROS) -> None:
    """Refuse, by name, the first element or attribute that the schema lacks."""
    for name in element.attrib:
        if f"@{name}" not in schema and not name.startswith(("xmlns", "xsi:")):
            raise element.error(f"the attribute {name} of <{element.tag}> is not supported")
    for child in element.children():
        if child.tag not in schema:
            hint = suggest(child.tag, (name for name in schema if name[0] != "@"))
            raise child.error(f"<{child.tag}> in <{element.tag}> is not supported{hint}")
        check_elements(child, schema[child.tag])
