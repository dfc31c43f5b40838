"""Unwanted series of days, matched at all days at once.

A nurse's patterns form a tree, so that a common beginning is matched only once. Within this
module, masks are shifted up by a margin that holds the days of history.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from domains.nurse_rostering.instance import WORD_BITS, Nurse, Pattern, Step, Ward
from domains.nurse_rostering.rules.tables import (
    FLIP,
    KEEP,
    MASK,
    Series,
    Vocabulary,
    bits,
    nurse_table,
    rules_of,
)
from hyflex import Constant, InputError, compiled
from hyflex.arrays import count_ones

ADVANCE, DEPTH, WEIGHT = range(FLIP + 1, FLIP + 4)
# A weekend's Thursday may be this far before day 0.
_LEAST_MARGIN = 2


@dataclass(frozen=True)
class Test:
    """What must hold on the next day, or on the same day again.

    `past` lists the days before day 0 on which it holds, and `only` narrows it to given days.
    """

    series: Series
    past: Sequence[int] = ()
    only: Sequence[int] | None = None
    is_same_day: bool = False

    def columns(self, margin: int) -> tuple[int, ...]:
        def shifted(days: Sequence[int]) -> int:
            return bits(day + margin for day in days if day >= -margin)

        only = -1 if self.only is None else shifted(self.only)
        keep, flip = self.series.keep << margin, self.series.flip << margin | shifted(self.past)
        return self.series.mask, keep & only, flip & only, not self.is_same_day


# A weight, and the tests that a match must pass.
Chain = tuple[int, list[Test]]


@dataclass
class _Node:
    weight: int = 0
    heaviest: int = 0
    children: dict[tuple[int, ...], "_Node"] = field(default_factory=dict)


class Matcher(Constant):
    """Each nurse's tree of tests in depth-first order, the heaviest branch first."""

    def __init__(self, ward: Ward, chains: Sequence[Iterable[Chain]]) -> None:
        self.margin = history_margin(ward)
        self.table = nurse_table([_flatten(own, self.margin) for own in chains])
        self.depth = int(self.table.items[:, DEPTH].max()) + 1 if len(self.table.items) else 0

    @compiled(inline=True)
    def penalty(self, nurse: int, masks: np.ndarray, room: int, matches: np.ndarray) -> int:
        """Return a row's penalty, or any part of it that is above `room`.

        `matches` is scratch: for each depth, the days on which a match so far ends.
        """
        tests, margin, penalty = self.table.of(nurse), self.margin, 0
        for index in range(len(tests)):
            test = tests[index]
            depth = np.uint64(test[DEPTH])
            passes = (masks[np.uint64(test[MASK])] << margin & test[KEEP]) ^ test[FLIP]
            passes &= matches[depth] << test[ADVANCE]
            matches[depth + np.uint64(1)] = passes
            penalty += test[WEIGHT] * count_ones(passes >> margin)
            if penalty > room:
                break
        return penalty


def _flatten(chains: Iterable[Chain], margin: int) -> list[tuple[int, ...]]:
    root = _Node()
    for weight, tests in chains:
        node = root
        for test in tests:
            node = node.children.setdefault(test.columns(margin), _Node())
            node.heaviest = max(node.heaviest, weight)
        node.weight += weight

    def rows(parent: _Node, depth: int) -> Iterator[tuple[int, ...]]:
        for columns, node in sorted(parent.children.items(), key=lambda item: -item[1].heaviest):
            yield *columns[:ADVANCE], columns[ADVANCE] and depth > 0, depth, node.weight
            yield from rows(node, depth + 1)

    return list(rows(root, 0))


def history_margin(ward: Ward) -> int:
    """Return how many days of history a pattern can reach."""
    reaches = [
        min(len(rule.steps) - 1, len(nurse.history.days))
        for nurse in ward.nurses
        for rule in rules_of(nurse, Pattern)
    ]
    margin = max([_LEAST_MARGIN, *reaches])
    if margin + ward.days > WORD_BITS:
        raise InputError(
            f"{ward.source}: {ward.days} days, and the {margin} of PreviousAssignments that a "
            f"pattern reaches, are more than the limit of {WORD_BITS}"
        )
    return margin


def is_pair(rule: Pattern) -> bool:
    """Tell whether a pattern is one shift type after another, which a table costs faster."""
    is_plain = all(step.kind == "has" and len(step.shifts) == 1 for step in rule.steps)
    return is_plain and len(rule.steps) == 2 and rule.weekday is None


def day_chains(words: Vocabulary, nurse: Nurse) -> Iterator[Chain]:
    """Yield the bad patterns, and the rule on free days after nights as two more."""
    for rule in nurse.rules:
        if isinstance(rule, Pattern) and not is_pair(rule):
            if len(rule.steps) <= words.ward.days + len(nurse.history.days):
                yield rule.weight, _pattern_tests(words, nurse, rule)
        elif rule.name == "TwoFreeDaysAfterNightShifts":
            history, night = nurse.history.numbers, words.has(words.ward.nights)
            past = [-1 - history["PreviousFreeDaysAfterNightShift"]] * history["PreviousNightShift"]
            first, back = Test(night, past), Test(words.worked)
            yield 2 * rule.weight, [first, back, Test(~night, is_same_day=True)]
            yield rule.weight, [first, Test(words.off, [-1]), back]


def _pattern_tests(words: Vocabulary, nurse: Nurse, rule: Pattern) -> list[Test]:
    ward, history, starts = words.ward, nurse.history.days, None
    if rule.weekday is not None:
        starts = [
            day for day in range(-len(history), ward.days) if ward.weekday(day) == rule.weekday
        ]
    tests: list[Test] = []
    for step in rule.steps:
        past = [day for day in range(-len(history), 0) if step.fits(*history[day])]
        tests.append(Test(step_series(words, nurse, step), past, None if tests else starts))
    return tests


def step_series(words: Vocabulary, nurse: Nurse, step: Step) -> Series:
    if step.kind == "duty":
        return words.never | bits(nurse.duty_days)
    if step.kind == "any":
        return ~words.never
    if step.kind in ("busy", "not busy"):
        return words.busy(nurse) if step.kind == "busy" else ~words.busy(nurse)
    return words.has(step.shifts) if step.kind == "has" else ~words.has(step.shifts)
