"""A table's cells: numbers as spreadsheets spell them, and text that they will not run."""

import datetime
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral, Real

from hyflex.files.lines import Line
from hyflex.files.values import quote, to_number

_DECIMAL = re.compile(r"[-+−]?\d*([.,])\d+(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(
    r"[-+−]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?"
)
_FORMULA = re.compile(r"'*(?:\s*[-=+@＝＋－＠]|[\t\r\n])")


@dataclass(slots=True)
class Row(Line):
    """A row of a table. Its numbers follow the marks that the table's other cells show."""

    decimal_marks: str = "."
    group_marks: str = ""

    def is_numeric(self) -> bool:
        """Tell whether every cell is a number."""
        return all(map(looks_numeric, self.fields))

    def _to_number(self, text: str) -> float:
        if _MAYBE_THOUSANDS.fullmatch(text) and text[-4] != self.decimal_marks:
            if text[-4] in self.group_marks and text[-4] not in self.decimal_marks:
                return to_number(text[:-4] + text[-3:])
            raise self.error(
                f"{quote(text)} is ambiguous, as {text[-4]!r} may mark decimals or thousands; "
                f"write {text[:-4]}{text[-3:]} or {text}0"
            )
        return cell_number(text)


def cell_number(cell: str) -> float:
    """Return the number in a cell, or NaN. A single point or comma marks the decimals."""
    number = to_number(cell.replace(",", "."))
    if math.isnan(number) and (grouped := _GROUPED.fullmatch(cell)):
        return to_number(cell.replace(grouped[1], "").replace(",", "."))
    return number


def looks_numeric(cell: str) -> bool:
    """Tell whether a cell holds a number."""
    return not math.isnan(cell_number(cell))


def settle_marks(rows: list[Row], delimiter: str) -> None:
    """Tell each row the marks in the cells that leave no doubt, such as 0,5 but not 1,500."""
    decimals, groups = set(), set()
    for cell in (cell for row in rows for cell in row.fields if not cell.isdigit()):
        if _MAYBE_THOUSANDS.fullmatch(cell):
            continue
        if match := _DECIMAL.fullmatch(cell):
            decimals.add(match[1])
        elif match := _GROUPED.fullmatch(cell):
            groups.add(match[1])
            decimals.update(match[2] or "")
    # Semicolons are the habit of countries that write a thousand as 1.000.
    usual = "" if delimiter == ";" or "." in groups else "."
    decimal_marks, group_marks = "".join(sorted(decimals)) or usual, "".join(groups)
    for row in rows:
        row.decimal_marks, row.group_marks = decimal_marks, group_marks


def cell_text(value: object) -> str:
    """Return what a workbook's or a DataFrame's value would be in a CSV file."""
    if isinstance(value, str | bool):
        return str(value).strip()
    if isinstance(value, float | Integral | Real):
        return "" if value != value else str(value).removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value).strip()


def counts_up(cells: Iterable[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    """Tell whether cells are 0, 1, 2 and so on, or 1, 2, 3, as numbered rows and columns are."""
    numbers = map(cell_number, cells)
    first = next(numbers, math.nan)
    return first in starts and all(each == first + step for step, each in enumerate(numbers, 1))


def guard_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard_cell(text: str) -> str:
    """Undo `guard_cell`. `read_table` does so for every cell."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
