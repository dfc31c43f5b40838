"""One nurse's row, and the runs in a series of days or weekends."""

import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction

from domains.nurse_rostering.instance import Cell, Limit, Nurse, Ward

# Each breach of a rule: its units, and the days that it concerns.
Breaches = Iterator[tuple[int | Fraction, Sequence[int]]]


class Row:
    """A nurse's cells, and the kinds of day that the rules speak of."""

    def __init__(self, ward: Ward, nurse: Nurse, cells: list[Cell]) -> None:
        self.ward, self.nurse, self.cells = ward, nurse, cells
        self.days = range(ward.days)
        self.past = nurse.history.numbers
        self.worked = [bool(cell) for cell in cells]
        self.leave = [not cells[day] and day in nurse.holidays for day in self.days]
        self.busy = [self.worked[day] or day in nurse.duty_days for day in self.days]
        self.free = [not self.worked[day] and not self.leave[day] for day in self.days]
        self.night = self.has(ward.nights)

    def has(self, shifts: Cell) -> list[bool]:
        return [bool(cell & shifts) for cell in self.cells]


def runs(series: Sequence[bool], carry: int) -> Iterator[tuple[int, list[int]]]:
    """Yield each run's length and its places in the series. The carry belongs to the first."""
    if carry and not (series and series[0]):
        yield carry, []
    for is_true, group in itertools.groupby(range(len(series)), series.__getitem__):
        if is_true:
            places = list(group)
            yield len(places) + (carry if places[0] == 0 else 0), places


def bounded_runs(series: Sequence[bool], rule: Limit, carry: int) -> Breaches:
    """Yield how much too long or too short each run is. One that reaches the end may go on."""
    for length, places in runs(series, carry):
        if not rule.is_minimum:
            yield length - rule.limit, places
        elif series and len(series) - 1 not in places:
            yield rule.limit - length, places
