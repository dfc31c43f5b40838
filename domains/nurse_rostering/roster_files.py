"""Rosters as users have them: nested lists in Python, and a CSV table of nurses by days."""

import math
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from domains.nurse_rostering.instance import WEEKDAYS, Cell, Nurse, Shift, Ward
from hyflex import InputError, files
from hyflex.files.values import quote, to_number

if TYPE_CHECKING:
    import pandas as pd

Named = TypeVar("Named", Shift, Nurse)
# For each nurse and day: None, a shift type's ID, or a list of several.
Rows = list[list[str | list[str] | None]]

_JOINER = "+"
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DAY_NUMBER = re.compile(r"(?<= )day \d+$")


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


def _headings(ward: Ward) -> list[str]:
    # With the weekday in front, a spreadsheet leaves the date as it is.
    return [f"{WEEKDAYS[ward.weekday(day)][:3]} {ward.date(day)}" for day in range(ward.days)]


def roster_table(ward: Ward, roster: list[list[Cell]]) -> list[list[str]]:
    """Return a header, and a row for each nurse."""
    rows = [
        [nurse.id, *(_JOINER.join(ids_in(cell)) for cell in roster[nurse.number])]
        for nurse in ward.nurses
    ]
    return [["Employee", *_headings(ward)], *rows]


def read_roster(ward: Ward, source: "files.FilePath | pd.DataFrame") -> list[list[Cell]]:
    """Read a table with a header, and a row for each nurse in any order."""
    table = files.read_table(source, header=True)
    assert table.header is not None
    id_column = table.find_column("employee") or 0
    columns = _columns_of_days(ward, table.header, id_column)
    nurses, shifts = _Lookup(ward.nurses), _Lookup(ward.shifts)
    found: dict[Nurse, list[Cell]] = {}
    for row in table.rows:
        if (nurse := nurses.find(row.fields[id_column])) is None:
            raise row.error(f"expected the ID of an employee, found {quote(row.fields[id_column])}")
        if nurse in found:
            raise row.error(f"a second row for the employee {nurse.id}")
        found[nurse] = [_read_cell(row, row.fields[column], shifts) for column in columns]
    for nurse in ward.nurses:
        if nurse not in found:
            raise InputError(
                f"{table.path}: expected a row for the employee {nurse.id}, found none"
            )
    return [found[nurse] for nurse in ward.nurses]


def _columns_of_days(ward: Ward, header: files.Line, id_column: int) -> list[int]:
    """Go by the days or dates in the header if it has them all, and else by position."""
    others = [column for column in range(len(header.fields)) if column != id_column]
    is_dated = _ISO_DATE.match(ward.date(0)) is not None
    mark = _ISO_DATE if is_dated else _DAY_NUMBER
    dated = [(found[0], at) for at in others if (found := mark.search(header.fields[at]))]
    if len(dated) == ward.days:
        columns, dates = dict(dated), [ward.date(day) for day in range(ward.days)]
        if missing := [date for date in dates if date not in columns]:
            raise header.error(
                f"expected a column for {missing[0]}; is this another ward's roster?"
            )
        return [columns[date] for date in dates]
    if len(others) != ward.days:
        raise header.error(
            f"expected a column for the employee and {ward.days} for the days, "
            f"found {len(others)} for the days"
        )
    return others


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
