"""The rules on runs of like days: how long, how short, and which lengths are valid."""

from collections.abc import Iterator

import numpy as np

from domains.nurse_rostering.instance import WORD_BITS, Limit, Nurse, RunLengths
from domains.nurse_rostering.rules.tables import (
    FLIP,
    Series,
    Vocabulary,
    bits,
    block,
    nurse_table,
    rules_of,
    series_in,
)
from hyflex import Constant, compiled
from hyflex.arrays import count_ones, trailing_zeros

# LIMIT holds the mask of valid lengths in a LENGTHS rule. LEAVE and DUTY are the nurse's days.
KIND, LIMIT, CARRY, WEIGHT, LEAVE, DUTY = range(FLIP + 1, FLIP + 7)
LONG, SHORT, LONG_FREE, SHORT_FREE, LENGTHS = range(5)


class RunRules(Constant):
    """Each nurse's rules on runs, the heaviest first."""

    def __init__(self, words: Vocabulary) -> None:
        self.days = words.ward.days
        self.table = nurse_table(
            [
                sorted(_rows(words, nurse), key=lambda row: -row[WEIGHT])
                for nurse in words.ward.nurses
            ]
        )

    @compiled(inline=True)
    def penalty(self, nurse: int, masks: np.ndarray, room: int) -> int:
        """Return a row's penalty, or any part of it that is above `room`."""
        rules, penalty = self.table.of(nurse), 0
        for index in range(len(rules)):
            rule = rules[index]
            series, kind, limit, carry = (
                series_in(rule, masks),
                rule[KIND],
                rule[LIMIT],
                rule[CARRY],
            )
            if kind == LONG:
                units = too_long(series, limit, carry)
            elif kind == LONG_FREE:
                units = _too_long_free(series, limit, carry, rule[LEAVE], rule[DUTY])
            elif kind == LENGTHS:
                units = _invalid(series, self.days, limit, carry, masks[0] & rule[LEAVE])
            else:
                charged = block(0, self.days) & ~rule[LEAVE] if kind == SHORT_FREE else -1
                units = too_short(series, self.days, limit, carry, charged)
            penalty += units * rule[WEIGHT]
            if penalty > room:
                break
        return penalty


def _rows(words: Vocabulary, nurse: Nurse) -> Iterator[tuple[int, ...]]:
    days = bits(nurse.holidays), bits(nurse.duty_days)
    for rule in rules_of(nurse, Limit):
        series = _series(words, nurse, rule)
        can_break = rule.limit > 1 if rule.is_minimum else rule.limit < words.ward.days + rule.carry
        if series and can_break:
            kind = SHORT if rule.is_minimum else LONG
            if rule.name.endswith("FreeDays") and (rule.is_minimum or any(days)):
                kind = SHORT_FREE if rule.is_minimum else LONG_FREE
            yield *series.columns, kind, rule.limit, rule.carry, rule.weight, *days
    for valid in rules_of(nurse, RunLengths):
        series = words.has(valid.shifts)
        yield *series.columns, LENGTHS, bits(valid.lengths), valid.carry, valid.weight, *days


def _series(words: Vocabulary, nurse: Nurse, rule: Limit) -> Series | None:
    match rule.name[len("Max") :]:
        case "ConsecutiveWorkingDays":
            return words.busy(nurse)
        case "ConsecutiveFreeDays":
            return words.off
        case "ConsecutiveShiftTypes":
            return words.has(rule.shifts)
        case "DaysBetweenShiftSeries":
            return ~words.has(rule.shifts)
    return None


@compiled(inline=True)
def windows(series: int, length: int) -> int:
    """Return the places at which `length` trues in a row begin."""
    reach, length = 1, min(length, WORD_BITS)
    while reach < length:
        step = min(reach, length - reach)
        series &= series >> step
        reach += step
    return series


@compiled(inline=True)
def too_long(series: int, limit: int, carry: int) -> int:
    """Return the sum of the runs' lengths beyond `limit`. `carry` lengthens the first."""
    first = trailing_zeros(~series)
    return max(first + carry - limit, 0) + count_ones(windows(series >> first, limit + 1))


@compiled(inline=True)
def too_short(series: int, size: int, limit: int, carry: int, charged: int) -> int:
    """Return what the runs lack of `limit`, but for one that reaches the end of `size` places.

    A run counts only if it has a place in `charged`, whose sign stands for the carry's places.
    """
    first, units = trailing_zeros(~series), 0
    if first < size and 0 < first + carry < limit and (charged < 0 or charged & block(0, first)):
        units = limit - first - carry
    series &= series + 1
    starts = series & ~(series << 1) & ~windows(series, limit)
    while starts:
        start = trailing_zeros(starts)
        starts &= starts - 1
        length = trailing_zeros(~(series >> start))
        if start + length < size and charged & block(start, length):
            units += limit - length
    return units


@compiled
def _too_long_free(off: int, limit: int, carry: int, holidays: int, duty_days: int) -> int:
    """Cut the leave out of the series, and end a run after each duty day."""
    leave, ends, units = off & holidays, off & duty_days, 0
    while leave:
        earlier = block(0, trailing_zeros(leave))
        off = (off & earlier) | (off >> 1 & ~earlier)
        ends = (ends & earlier) | (ends >> 1 & ~earlier)
        leave = leave >> 1 & ~earlier
    while ends:
        length = trailing_zeros(ends) + 1
        units += too_long(off & block(0, length), limit, carry)
        off, ends, carry = off >> length, ends >> length, 0
    return units + too_long(off, limit, carry)


@compiled(inline=True)
def _invalid(worked: int, size: int, valid_lengths: int, carry: int, leave: int) -> int:
    """Count the runs that no choice of their days of leave makes valid."""
    series, units = worked | leave, 0
    start = 0 if carry else trailing_zeros(series)
    while start < size:
        length = trailing_zeros(~(series >> start))
        run = block(start, length)
        spare = count_ones(leave & run)
        least = min(length + carry - spare, WORD_BITS)
        if least and start + length < size:
            units += not valid_lengths & block(least, spare + 1)
        series, carry = series & ~run, 0
        start = trailing_zeros(series)
    return units
