"""The rules on weekends: those on one weekend are patterns, and the others count weekends."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domains.nurse_rostering.instance import WEEKS_AGO, Limit, Nurse
from domains.nurse_rostering.rules.patterns import Chain, Matcher, Test
from domains.nurse_rostering.rules.runs import too_long, too_short
from domains.nurse_rostering.rules.tables import (
    FLIP,
    OFF,
    Vocabulary,
    bits,
    block,
    nurse_table,
    rules_of,
    series_in,
)
from hyflex import Constant, compiled
from hyflex.arrays import count_ones

# A row's series is the Friday nights or the busy days that its rule reads. GIVEN is the carry, the
# weekends worked in the weeks before, or the duty days.
KIND, LIMIT, GIVEN, WEIGHT = range(FLIP + 1, FLIP + 5)
_COUNTS = (
    "MaxConsecutiveWorkingWeekends", "MaxConsecutiveFreeWeekends", "MinConsecutiveFreeWeekends",
    "MaxWorkingWeekendsInFourWeeks", "MaxWeekendsOff", "MaxWorkingWeekendsIncFriNight",
    "MaxWorkingWeekends",
)  # fmt: skip
LONG_WORKED, LONG_FREE, SHORT_FREE, IN_FOUR_WEEKS, DAYS_OFF, WITH_FRIDAY, BUSY = range(len(_COUNTS))
_WEEKS_AGO = len(WEEKS_AGO)


class WeekendRules(Constant):
    """A nurse's penalty can change only on the days in `days_read`."""

    def __init__(self, words: Vocabulary) -> None:
        ward = words.ward
        saturdays = ward.days_on("Saturday")
        self.saturdays = np.array(saturdays, np.int64)
        self.saturday_mask = bits(saturdays)
        self.complete = block(0, len(_complete(words)))
        self.starts_on_sunday = int(0 in ward.days_on("Sunday"))
        self.table = nurse_table([list(_count_rows(words, nurse)) for nurse in ward.nurses])
        self.matcher = Matcher(ward, [_chains(words, nurse) for nurse in ward.nurses])
        self.days_read = np.array([_days_read(words, nurse) for nurse in ward.nurses], np.int64)

    @compiled(inline=True)
    def penalty(self, nurse: int, masks: np.ndarray, room: int, matches: np.ndarray) -> int:
        """Return a row's penalty, or any part of it that is above `room`."""
        penalty = self.matcher.penalty(nurse, masks, room, matches)
        if penalty > room:
            return penalty
        off, worked = masks[OFF], 0
        for week in range(len(self.saturdays)):
            weekend = 3 if self.complete >> week & 1 else 1
            worked |= int(~off >> self.saturdays[week] & weekend != 0) << week
        rules = self.table.of(nurse)
        for index in range(len(rules)):
            penalty += rules[index, WEIGHT] * self._units(rules[index], masks, worked)
        return penalty

    @compiled(inline=True)
    def _units(self, rule: np.ndarray, masks: np.ndarray, worked: int) -> int:
        kind, limit, given, off = rule[KIND], rule[LIMIT], rule[GIVEN], masks[OFF]
        if kind == LONG_WORKED:
            return too_long(worked, limit, max(given, self.starts_on_sunday & ~off))
        free, carry = self.complete & ~worked, self.starts_on_sunday & off
        if kind == LONG_FREE:
            return too_long(free, limit, carry)
        if kind == SHORT_FREE:
            return too_short(free, len(self.saturdays), limit, carry, -1)
        if kind == IN_FOUR_WEEKS:
            worked, units = worked << _WEEKS_AGO | given, 0
            for week in range(_WEEKS_AGO + len(self.saturdays)):
                units += max(count_ones(worked & block(week, 4)) - limit, 0)
            return units
        if kind == BUSY:
            busy = series_in(rule, masks)
            count = count_ones(self.saturday_mask & (busy | busy >> 1))
            return max(count + (self.starts_on_sunday & busy) - limit, 0)
        nights = series_in(rule, masks)
        if kind == WITH_FRIDAY:
            return int(count_ones(worked) + count_ones(nights) > limit)
        off &= ~given
        return max(count_ones(self.saturday_mask & off & off >> 1 & ~(nights << 1)) - limit, 0)


def _complete(words: Vocabulary) -> list[int]:
    return [day for day in words.ward.days_on("Saturday") if day + 1 < words.ward.days]


def _count_rows(words: Vocabulary, nurse: Nurse) -> Iterator[tuple[int, ...]]:
    for rule in rules_of(nurse, Limit):
        if rule.name not in _COUNTS:
            continue
        kind, series, given = _COUNTS.index(rule.name), words.never, rule.carry
        if kind == IN_FOUR_WEEKS:
            given = bits(week for week, name in enumerate(WEEKS_AGO) if nurse.history.numbers[name])
        elif kind == DAYS_OFF:
            series, given = words.has(words.ward.nights), bits(nurse.duty_days)
        elif kind == WITH_FRIDAY:
            series = words.has(rule.shifts) & 1 << words.ward.days - 1
        elif kind == BUSY:
            series = words.busy(nurse)
        yield *series.columns, kind, rule.limit, given, rule.weight


def _days_read(words: Vocabulary, nurse: Nurse) -> int:
    names = {rule.name for rule in nurse.rules if "Weekend" in rule.name}
    weekdays = ["Saturday", "Sunday"] if names else []
    if names & {_COUNTS[DAYS_OFF], _COUNTS[WITH_FRIDAY], "NoNightShiftBeforeFreeWeekend"}:
        weekdays += ["Friday"]
    if nurse.weekend != "SaturdaySunday":
        weekdays += ["Thursday", "Friday", "Monday"]
    return bits(day for weekday in weekdays for day in words.ward.days_on(weekday))


def _chains(words: Vocabulary, nurse: Nurse) -> Iterator[Chain]:
    makers = {
        "CompleteWeekends": _broken_weekends,
        "IdenticalShiftTypesDuringWeekend": _unlike_days,
        "NoNightShiftBeforeFreeWeekend": _nights_before,
    }
    for rule in nurse.rules:
        if rule.name in makers:
            yield from ((rule.weight, tests) for tests in makers[rule.name](words, nurse))


def _broken_weekends(words: Vocabulary, nurse: Nurse) -> Iterator[list[Test]]:
    before, past = words.ward.saturday_just_before(), nurse.history.numbers
    saturdays = before + _complete(words)

    def tests(name: str, days: list[int], only: list[int] | None) -> tuple[Test, Test]:
        did_work = past[f"Previous{name}Worked"]
        was_free = not did_work and not past[f"Previous{name}RequestedHoliday"]
        return Test(words.worked, days * did_work, only), Test(
            words.free(nurse), days * was_free, only
        )

    works_saturday, free_saturday = tests("Saturday", before, saturdays)
    works_sunday, free_sunday = tests("Sunday", [-1], None)
    # A match counts only if it ends within the roster, so one in the history goes on to day 0.
    anything = Test(~words.never)
    for broken in ([works_saturday, free_sunday], [free_saturday, works_sunday]):
        yield broken
        if before == [-2]:
            yield [replace(broken[0], only=before), broken[1], anything]
    if "Friday" in nurse.weekend:
        yield [Test(words.off), works_saturday, works_sunday]
    if "Monday" in nurse.weekend:
        works_friday = Test(words.worked, [-1])
        yield [works_friday, works_saturday, works_sunday, Test(words.free(nurse))]
        yield [replace(works_saturday, only=before), works_sunday, Test(words.free(nurse))]
        # To HyFlex, a Monday after the roster is free.
        last_day = [words.ward.days - 1]
        yield [works_friday, works_saturday, replace(works_sunday, only=last_day)]
        yield [replace(works_saturday, only=before), replace(works_sunday, only=last_day)]


def _unlike_days(words: Vocabulary, nurse: Nurse) -> Iterator[list[Test]]:
    """One day has a type, and the other has other types or is free."""
    saturdays = _complete(words)
    not_leave = Test(words.worked | words.all_days & ~bits(nurse.holidays), is_same_day=True)
    check = [not_leave] if nurse.holidays else []
    for shift in words.ward.shifts:
        has = words.has([shift])
        yield [Test(has, only=saturdays), Test(~has), *check]
        yield [Test(~has, only=saturdays), *check, Test(has)]


def _nights_before(words: Vocabulary, nurse: Nurse) -> Iterator[list[Test]]:
    past, night = nurse.history.numbers, words.has(words.ward.nights)
    weekend = [Test(words.off, only=_complete(words)), Test(words.off)]
    if nurse.weekend == "SaturdaySunday":
        yield [Test(night, [-1] * past["NightShiftFriday"]), *weekend]
    else:
        thursday = Test(night, [-2, -1] * past["NightShiftThursday"])
        yield [thursday, Test(words.off, [-1] * (not past["PreviousFridayWorked"])), *weekend]
