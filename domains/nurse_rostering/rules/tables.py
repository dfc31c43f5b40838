"""What all subjects share: masks, series of days, and tables with some rows for each nurse."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from domains.nurse_rostering.instance import Cell, Nurse, Rule, Ward
from hyflex import Constant, compiled
from hyflex.arrays import trailing_zeros
from hyflex.kit import RaggedLists

Kind = TypeVar("Kind", bound=Rule)

OFF = 0
EMPTY_CELL = 1 << OFF
# The first columns of any table whose rows read a series.
MASK, KEEP, FLIP = range(3)


def bits(places: Iterable[int]) -> int:
    return sum(1 << place for place in set(places))


def cell_word(cell: Cell) -> int:
    return bits(shift.number for shift in cell) or EMPTY_CELL


def rules_of(nurse: Nurse, kind: type[Kind]) -> list[Kind]:
    return [rule for rule in nurse.rules if isinstance(rule, kind)]


@compiled(inline=True)
def block(start: int, length: int) -> int:
    """Return the mask of `length` days from `start`."""
    return ((1 << length) - 1) << start


@compiled(inline=True)
def series_in(row: np.ndarray, masks: np.ndarray) -> int:
    """Return the days on which a table row's `Series` is true."""
    return (masks[np.uint64(row[MASK])] & row[KEEP]) ^ row[FLIP]


@dataclass(frozen=True)
class Series:
    """Something that is true on some days of a row: on `(masks[mask] & keep) ^ flip`."""

    mask: int
    keep: int
    flip: int
    all_days: int

    @property
    def columns(self) -> tuple[int, int, int]:
        return self.mask, self.keep, self.flip

    def __invert__(self) -> "Series":
        return replace(self, flip=self.flip ^ self.all_days)

    def __and__(self, days: int) -> "Series":
        return replace(self, keep=self.keep & days, flip=self.flip & days)

    def __or__(self, days: int) -> "Series":
        return replace(self, keep=self.keep & ~days, flip=self.flip | days)


class Vocabulary:
    """Makes the series that rules speak of, and notes which groups need a mask."""

    def __init__(self, ward: Ward) -> None:
        self.ward = ward
        self.all_days = block(0, ward.days)
        self.members = len(ward.shifts) + 1
        self.groups: dict[int, int] = {}
        self.off = Series(OFF, self.all_days, 0, self.all_days)
        self.worked = ~self.off
        self.never = self.off & 0

    def has(self, shifts: Iterable) -> Series:
        numbers = [shift.number for shift in shifts]
        if len(numbers) in (0, len(self.ward.shifts)):
            return self.worked if numbers else self.never
        if len(numbers) == 1:
            return replace(self.off, mask=numbers[0])
        mask = self.groups.setdefault(bits(numbers), self.members + len(self.groups))
        return replace(self.off, mask=mask)

    def busy(self, nurse: Nurse) -> Series:
        return self.worked | bits(nurse.duty_days)

    def free(self, nurse: Nurse) -> Series:
        return self.off & ~bits(nurse.holidays)


class Groups(Constant):
    """The groups of shift types, whose masks follow the members'."""

    def __init__(self, words: Vocabulary) -> None:
        self.first = words.members
        self.members = np.array(list(words.groups), np.int64)

    @compiled(inline=True)
    def derive(self, masks: np.ndarray, changed_members: int) -> None:
        """Bring the groups' masks up to date with their members'."""
        for group in range(len(self.members)):
            members, days = self.members[group], 0
            if members & changed_members:
                while members:
                    days |= masks[trailing_zeros(members)]
                    members &= members - 1
                masks[self.first + group] = days


def nurse_table(rows_by_nurse: Sequence[Sequence[Sequence[int]]]) -> RaggedLists:
    """Return some rows of whole numbers for each nurse. It has two dimensions even if empty."""
    rows = [row for own in rows_by_nurse for row in own]
    items = np.array(rows, np.int64) if rows else np.zeros((0, 1), np.int64)
    return RaggedLists.from_lengths(list(map(len, rows_by_nurse)), items)
