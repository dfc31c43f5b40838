"""Rosters as users have them: nested lists in Python, and a CSV table of nurses by days."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from domains.nurse_rostering.instance import WEEKDAYS, Cell, Nurse, Shift, Ward
from hyflex import InputError, files
from hyflex.files.values import quote, to_number

Named = TypeVar("Named", Shift, Nurse)
# For each nurse and day: None, a shift type's ID, or a list of several.
Rows = list[list[str | list[str] | None]]

_JOINER = "+"
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def ids_in(cell: Iterable[Shift]) -> list[str]:
    return [shift.id for shift in sorted(cell, key=lambda shift: shift.number)]


def to_rows(roster: Iterable[Iterable[Cell]]) -> Rows:
    return [
        [None if not cell else ids_in(cell)[0] if len(cell) == 1 else ids_in(cell) for cell in row]
        for row in roster
    ]


def to_cells(ward: Ward, rows: Any) -> list[list[Cell]]:
    """Check a user's roster, and return each cell as a set of shift types."""
    if not _has_length(rows, len(ward.nurses)) or not all(_has_length(r, ward.days) for r in rows):
        raise InputError(f"a roster must have {len(ward.nurses)} rows of {ward.days} days")
    shifts = {shift.id: shift for shift in ward.shifts}

    def to_cell(entry: Any) -> Cell:
        names = entry if isinstance(entry, list | tuple) else [entry] if entry else []
        for name in names:
            if not isinstance(name, str) or name not in shifts:
                raise InputError(f"unknown shift type {name!r} (allowed: {', '.join(shifts)})")
        return frozenset(shifts[name] for name in names)

    return [[to_cell(entry) for entry in row] for row in rows]


def _has_length(value: object, length: int) -> bool:
    is_list = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
    return is_list and len(value) == length  # type: ignore[arg-type]


def write_roster(ward: Ward, roster: list[list[Cell]], path: files.FilePath) -> None:
    # With the weekday in front, a spreadsheet leaves the date as it is.
    dates = [f"{WEEKDAYS[ward.weekday(day)][:3]} {ward.date(day)}" for day in range(ward.days)]
    rows = [
        [nurse.id, *(_JOINER.join(ids_in(cell)) for cell in roster[nurse.number])]
        for nurse in ward.nurses
    ]
    files.write_table(path, [["Employee", *dates], *rows])


def read_roster(ward: Ward, path: files.FilePath) -> list[list[Cell]]:
    """Read a table with a header, and a row for each nurse in any order."""
    table = files.read_table(path, header=True)
    assert table.header is not None
    days = _days_of_columns(ward, table.header)
    nurses, shifts = _Lookup(ward.nurses), _Lookup(ward.shifts)
    found: dict[Nurse, list[Cell]] = {}
    for row in table.rows:
        if (nurse := nurses.find(row.fields[0])) is None:
            raise row.error(f"expected the ID of an employee, found {quote(row.fields[0])}")
        if nurse in found:
            raise row.error(f"a second row for the employee {nurse.id}")
        texts = dict(zip(days, row.fields[1:], strict=True))
        found[nurse] = [_read_cell(row, texts[day], shifts) for day in range(ward.days)]
    for nurse in ward.nurses:
        if nurse not in found:
            raise InputError(f"{path}: expected a row for the employee {nurse.id}, found none")
    return [found[nurse] for nurse in ward.nurses]


def _days_of_columns(ward: Ward, header: files.Line) -> Sequence[int]:
    """Go by the dates in the header if all columns have one, and else by position."""
    headings = header.fields[1:]
    if len(headings) != ward.days:
        raise header.error(
            f"expected a column for the employee and {ward.days} for the days, "
            f"found {len(headings)} for the days"
        )
    dates = [match[0] for heading in headings if (match := _ISO_DATE.search(heading))]
    if len(dates) < ward.days:
        return range(ward.days)
    days = {ward.date(day): day for day in range(ward.days)}
    for date in days:
        if date not in dates:
            raise header.error(f"expected a column for {date}; is this another ward's roster?")
    return [days[date] for date in dates]


def _read_cell(row: files.Line, text: str, shifts: "_Lookup[Shift]") -> Cell:
    if shift := shifts.find(text):
        return frozenset([shift])
    cell = set()
    for name in [] if text in ("", "-") else text.split(_JOINER):
        if (shift := shifts.find(name.strip())) is None:
            allowed = ", ".join(shifts.exact)
            raise row.error(f"expected a shift type ({allowed}) or nothing, found {quote(text)}")
        cell.add(shift)
    return frozenset(cell)


class _Lookup(Generic[Named]):
    """Finds an ID that a spreadsheet may have respelled, such as 007 as 7, if only one fits."""

    def __init__(self, items: list[Named]) -> None:
        self.exact: dict[str, Named] = {item.id: item for item in items}
        self.loose: dict[str | float, Named | None] = {}
        for item in items:
            key = self._loosen(item.id)
            self.loose[key] = None if key in self.loose else item

    def find(self, text: str) -> Named | None:
        return self.exact.get(text) or self.loose.get(self._loosen(text))

    @staticmethod
    def _loosen(text: str) -> str | float:
        number = to_number(text.replace(",", "."))
        return text.casefold() if math.isnan(number) else number
