"""Small .ros files: one to alter by hand, and random ones with every rule on every calendar."""

import datetime

import numpy as np

from domains.nurse_rostering.instance import WEEKDAYS
from domains.nurse_rostering.reading import schema

SMALL = """<SchedulingPeriod ID="small">
<StartDate>2024-01-01</StartDate><EndDate>2024-01-07</EndDate>
<ShiftTypes>
<Shift ID="N"><StartTime>22:00:00</StartTime><EndTime>06:00:00</EndTime></Shift>
<Shift ID="D"><StartTime>08:00:00</StartTime><EndTime>16:00:00</EndTime></Shift>
</ShiftTypes>
<Contracts><Contract ID="all">
<MaxConsecutiveWorkingDays>3</MaxConsecutiveWorkingDays>
<CompleteWeekends>true</CompleteWeekends>
</Contract></Contracts>
<Employees>
<Employee ID="007"><ContractID>all</ContractID></Employee>
<Employee ID="=Zoë"><ContractID>all</ContractID></Employee>
</Employees>
<CoverRequirements><DayOfWeekCover><Day>Monday</Day>
<Cover><Shift>D</Shift><Min>2</Min></Cover>
</DayOfWeekCover></CoverRequirements>
<MasterWeights>
<MaxConsecutiveWorkingDays>10</MaxConsecutiveWorkingDays>
<CompleteWeekends>7</CompleteWeekends>
<MinUnderStaffing>100</MinUnderStaffing>
</MasterWeights>
</SchedulingPeriod>
"""
SHIFTS = {"E": ("05:00", "13:00"), "D": ("05:00", "17:00"), "L": ("13:00", "23:00")}
SHIFTS["N"] = ("22:00", "07:00")
NURSES = "abc"


def tag(name, *children, **attributes):
    opening = " ".join([name, *(f'{key}="{value}"' for key, value in attributes.items())])
    return f"<{opening}>{''.join(map(str, children))}</{name}>"


def fields(**values):
    return "".join(tag(name, value) for name, value in values.items())


class RandomWard:
    def __init__(self, seed, days):
        self.random, self.days = np.random.default_rng(seed), days
        self.start = datetime.date(2024, 1, 1 + seed % 7)

    def pick(self, options):
        return list(options)[self.random.integers(len(options))]

    def number(self, below=5):
        return int(self.random.integers(below))

    def some(self, make, most=3):
        return "".join(make() for _ in range(self.number(most + 1)))

    def date(self):
        return self.start + datetime.timedelta(self.number(self.days))

    def period(self):
        first, last = sorted((self.date(), self.date()))
        return fields(StartDate=first, EndDate=last)

    def shift(self, name="ShiftType"):
        return tag(name, self.pick(SHIFTS))

    def group(self):
        return tag("ShiftGroup", self.pick(("early", "late", "all")))

    def value(self, below=5):
        return tag("Value", self.number(below))

    def entries(self, name, entry, *parts, most=3):
        return tag(name, self.some(lambda: tag(entry, *(part() for part in parts)), most))

    def step(self):
        shift, lacks = self.shift("Shift"), self.shift("NotShift")
        symbol = tag("Shift", self.pick("+*$"))
        return self.pick((shift, shift, lacks, self.group(), "<Shift/>", symbol))

    def pattern_group(self):
        def good():
            start = tag("StartDate", self.date())
            return tag("Pattern", start, self.step(), self.some(self.step, 2), weight=self.number())

        return tag("PatternGroup", self.some(good), weight=self.number(20))

    def pattern(self):
        start = tag("StartDay", self.pick(WEEKDAYS)) * (self.number() == 0)
        return tag("Pattern", start, self.step(), self.some(self.step), weight=1 + self.number(20))

    def succession(self):
        return fields(ShiftTypeID1=self.pick(["", *SHIFTS]), ShiftTypeID2=self.pick(["", *SHIFTS]))

    def two_sided_rules(self, side):
        def subject():
            return self.pick((self.shift(), self.group()))

        def ratio():
            return tag("Ratio", self.number(101))

        for name, entry, *parts in (
            ("ShiftTypes", "ShiftType", subject, self.value),
            ("HoursWorkedBetweenDates", "HoursWorked", self.period, lambda: self.value(60)),
            ("ShiftTypeRatios", "ShiftTypeRatio", self.group, ratio),
            ("ConsecutiveShiftTypes", "ConsecutiveShiftType", subject, self.value),
            ("DaysBetweenShiftSeries", "DaysBetweenShifts", self.shift, self.value),
        ):
            yield self.entries(side + name, side + entry, *parts)
        yield tag(side + "HoursWorked", self.number(80 * self.days) / 10, threshold=self.number(9))
        if self.days == 31 and self.start.weekday() == 2:
            yield tag(side + "ShiftsPerWeekStartMon", self.number(7))
            yield tag("MaxWorkingWeekendsIncFriNight", 3) * (side == "Max")

    def contract(self, name):
        def week():
            return tag("Week", 1 + self.number())

        def weekday():
            return tag("Day", self.pick(WEEKDAYS))

        counts = (*schema.LIMIT_RULES, "MaxNumAssignments", "MinDaysOff", "MaxWorkingBankHolidays")
        rules = [tag(rule, "true") for rule in (*schema.FLAG_RULES, "AlternativeSkillCategory")]
        rules += [tag(rule, self.number()) for rule in counts]
        weekly = ("MaxShiftsPerWeek", "MinShiftsPerWeek", "MaxWorkingDaysPerWeek")
        for rule in (*weekly, "MaxDaysOff", "MaxWeekendDays"):
            rules.append(tag(rule, self.number(), weight=self.number(9)))
        rules += [tag("MaxHoursPerWeek", 20.5), tag("MaxHoursPerFortnight", 33, weight=3)]
        rules += [*self.two_sided_rules("Max"), *self.two_sided_rules("Min")]
        rules += [
            self.entries(
                "MaxShiftTypesPerWeek", "MaxShiftTypePerWeek", self.shift, week, self.value
            ),
            self.entries("MaxAssignmentsForDayOfWeek", "MaxAssignments", weekday, self.value),
            self.entries(
                "ValidNumConsecutiveShiftTypes", "NumConsecutiveShiftType", self.shift, self.value
            ),
            self.entries("ValidShiftTypeSuccessions", "Succession", self.succession, most=30),
            self.entries(
                "ValidNumConsecutiveShiftGroups", "NumConsecutiveShiftGroup", self.group, self.value
            ),
            tag("GoodPatterns", self.some(self.pattern_group)),
            tag("BadPatterns", self.some(self.pattern, 12)),
        ]
        weekend = self.pick(
            ("SaturdaySunday", "FridaySaturdaySunday", "FridaySaturdaySundayMonday")
        )
        terms = fields(WeekendDefinition=weekend, StandardPerformance=7.25)
        return tag("Contract", terms, *(rule for rule in rules if self.number(3)), ID=name)

    def history(self, name):
        def count():
            return self.shift("ShiftTypeID") + tag("Count", self.number())

        def past_shifts():
            return self.some(lambda: tag("Shift", self.pick([*SHIFTS, "+"])), 2)

        return tag(
            "EmployeeHistory",
            *(
                tag(field, self.number(3))
                for field in schema.HISTORY_COUNTS
                if "HolidayDaysOff" not in field
            ),
            *(tag(field, self.pick(("true", "false"))) for field in schema.HISTORY_FLAGS),
            fields(PreviousOvertime=self.number(20) - 10, LastDayType="WorkingDay"),
            tag("LastDayShifts", self.some(lambda: self.shift("Shift"), 2)),
            self.entries("PreviousAssignments", "Day", past_shifts, most=min(5, 63 - self.days)),
            self.entries("PreviousConsecutiveShifts", "PreviousConsecutiveShift", count),
            self.entries("DaysSinceShifts", "DaysSinceShift", count),
            EmployeeID=name,
        )

    def employee(self, name):
        skills = self.some(lambda: tag("Skill", "senior", Type=self.pick(("Primary", "Secondary"))))
        end = fields(EmploymentEndDate=self.date())
        return tag("Employee", tag("ContractID", name), tag("Skills", skills), end, ID=name)

    def requests(self, kind, attributes=()):
        def request():
            flags = {name: self.number(2) for name in attributes}
            shift = self.shift("ShiftTypeID") if "Shift" in kind else ""
            if kind == "ShiftOn" and self.number(3) == 0:
                shift = tag("ShiftGroupID", "late")
            who = fields(EmployeeID=self.pick(NURSES), Date=self.date())
            return tag(kind, who, shift, weight=self.number(9), **flags)

        return tag(kind + "Requests", self.some(request, 2 * self.days))

    def cover(self, weekday):
        night_and_early = tag("TimePeriod", fields(Start="05:00:00", End="07:00:00"))
        targets = (self.shift("Shift"), night_and_early, tag("Skill", "senior") + night_and_early)
        bounds = fields(Min=self.number(2), Preferred=self.number(3), Max=self.number(3))
        return tag(
            "DayOfWeekCover", tag("Day", weekday), *(tag("Cover", t, bounds) for t in targets)
        )

    def shift_type(self, name):
        start, end = SHIFTS[name]
        times = fields(StartTime=start, EndTime=end, HoursWorked=self.pick((8, 7.5, 7.6)))
        rest = fields(FreeTimeBefore=self.number(700), FreeTimeAfter=self.number(700))
        return tag(
            "Shift", times, rest, tag("Skills", tag("Skill", "senior") * (name == "D")), ID=name
        )

    def text(self):
        weighed = schema.ROS["MasterWeights"].keys() - schema.UNWEIGHTED_RULES
        groups = {"early": "ED", "late": "LN", "all": "EDLN"}
        frozen = fields(EmployeeID="a", Date=self.date())
        return tag(
            "SchedulingPeriod",
            fields(StartDate=self.start, EndDate=self.start + datetime.timedelta(self.days - 1)),
            tag("ShiftTypes", *map(self.shift_type, SHIFTS)),
            tag(
                "ShiftGroups",
                *(tag("ShiftGroup", *(tag("Shift", s) for s in groups[g]), ID=g) for g in groups),
            ),
            tag("Contracts", *map(self.contract, NURSES)),
            tag("Employees", *map(self.employee, NURSES)),
            tag("SchedulingHistory", *map(self.history, NURSES[:2])),
            tag("CoverRequirements", *map(self.cover, WEEKDAYS[:6])),
            tag("MasterWeights", *(tag(name, 1 + self.number(30)) for name in sorted(weighed))),
            self.entries("BankHolidays", "BankHoliday", lambda: tag("Date", self.date())),
            self.requests("DayOff", ("holiday", "working")),
            *map(self.requests, ("DayOn", "ShiftOff", "ShiftOn")),
            tag(
                "Partnerships",
                tag("Partnership", fields(Employee1ID="a", Employee2ID="b"), Type="Tutorship"),
                tag("Partnership", fields(Employee1ID="b", Employee2ID="a"), Type="Separation"),
            ),
            tag("FrozenDays", tag("EmployeeFrozenDays", frozen)),
        )

    def roster(self):
        """Return runs of like cells, at a random density and with some crowded cells."""
        density, cell, rows = self.random.random(), None, []
        for _ in NURSES:
            rows.append([])
            for _ in range(self.days):
                if self.number(2):
                    shifts = sorted({self.pick(SHIFTS) for _ in range(self.pick((1, 1, 1, 3)))})
                    cell = shifts if self.random.random() < density else None
                rows[-1].append(cell)
        return rows


TEXT = """# Two nurses for a week
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,480,E
SECTION_STAFF
A,E=7|L=2,1920,960,3,2,2,1
B,E=7|L=7,2400,0,5,1,1,0
SECTION_DAYS_OFF
B,0
SECTION_SHIFT_ON_REQUESTS
A,2,L,2
SECTION_SHIFT_OFF_REQUESTS
A,1,E,3
SECTION_COVER
0,E,1,100,1
1,E,0,100,1
2,L,1,100,1
"""
