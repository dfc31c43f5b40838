"""CSV tables as spreadsheets save them, and as they can safely open them."""

import csv
import io
import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.files.lines import Line
from hyflex.files.text import FilePath, read_text
from hyflex.files.values import quote, to_number
from hyflex.files.writing import write_text

# On a tie the first wins: commas between semicolons are decimal commas.
_DELIMITERS = "\t;,|"
_DECLARED_DELIMITER = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_DECIMAL = re.compile(r"[-+−]?\d*([.,])\d+(?:[eE][-+]?\d+)?")
_MAYBE_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_TOTALS = ("total", "totals", "grand total", "sum")
_FORMULA = re.compile(r"'*(?:\s*[-=+@＝＋－＠]|[\t\r\n])")


@dataclass(slots=True)
class Row(Line):
    """A row of a table. Its numbers follow the table's decimal mark."""

    decimal_marks: str = "."

    def is_numeric(self) -> bool:
        """Tell whether every cell is a number."""
        return all(map(_looks_numeric, self.fields))

    def _to_number(self, text: str) -> float:
        if _MAYBE_THOUSANDS.fullmatch(text) and text[-4] != self.decimal_marks:
            raise self.error(
                f"{quote(text)} is ambiguous, as {text[-4]!r} may mark decimals or thousands; "
                f"write {text[:-4]}{text[-3:]} or {text}0"
            )
        return to_number(text.replace(",", "."))


@dataclass
class Table:
    """A `header`, if there is one, and the `rows` that are not empty, padded to one width."""

    path: FilePath
    header: Line | None
    rows: list[Line]

    def find_column(self, *names: str) -> int | None:
        """Return the index of the first of `names` in the header, in any letter case, or None."""
        if self.header is None:
            return None
        headings = [_simplify(heading) for heading in self.header.fields]
        for name in map(_simplify, names):
            if headings.count(name) > 1:
                raise self.header.error(f"more than one column is named {name!r}")
            if name in headings:
                return headings.index(name)
        return None

    def column(self, *names: str) -> int:
        """Return the index of a column that must be there under one of `names`."""
        index = self.find_column(*names)
        if index is None:
            first = self.header or self.rows[0]
            raise first.unexpected("a header with the column " + " or ".join(map(repr, names)))
        return index


def read_table(path: FilePath, *, header: bool | None = None) -> Table:
    """Read a CSV file. Cells are trimmed; titles, totals, empty rows and margins are left out.

    Parameters
    ----------
    header
        Whether the first row names the columns. By default it does if it holds no number.
    """
    text = read_text(path, limits.TABLE_BYTES)
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: (_regularity(text, each), each in text))
    rows = _drop_titles(list(_parse(path, text, delimiter)))
    if not rows:
        raise InputError(f"{path}: expected a table, but the file is empty")
    if header is None:
        header = not any(map(_looks_numeric, rows[0].fields))
    _square(rows, header)
    marks = _decimal_marks(rows, delimiter)
    for row in rows:
        row.decimal_marks = marks
    if _ends_with_total(rows[header:]):
        rows.pop()
    return Table(path, rows[0] if header else None, list(rows[header:]))


def write_table(path: FilePath, rows: Iterable[Iterable[object]]) -> None:
    """Write rows as CSV, atomically. Text is guarded against formulas; None is an empty cell."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark.
    write_text(path, text if text.isascii() else "\ufeff" + text)


def guard_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard_cell(text: str) -> str:
    """Undo `guard_cell`. `read_table` does so for every cell."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _regularity(text: str, delimiter: str) -> int:
    """Count the first rows that `delimiter` splits."""
    rows = (row for row in _reader(text[: limits.MEBIBYTE], delimiter) if "".join(row).strip())
    try:
        return sum(len(row) > 1 for row in itertools.islice(rows, 100))
    except csv.Error:
        return 0


def _parse(path: FilePath, text: str, delimiter: str) -> Iterator[Row]:
    # A quote that is never closed swallows the blank line added here, which gives it away.
    lines = [line + "\n" for line in text.split("\n")] + ["\n"]
    number = 1
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        for cells in reader:
            if cells and reader.line_num == len(lines):
                raise csv.Error("a quotation mark is never closed")
            fields = [unguard_cell(cell.strip()) for cell in cells]
            if any(fields):
                yield Row(path, number, lines[number - 1].strip(), fields)
            number = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, line {number}: not a CSV row ({error})") from None


def _drop_titles(rows: list[Row]) -> list[Row]:
    """Leave out the lines of text above the table: lone cells, or words too few for a row."""
    if not rows:
        return rows
    width = Counter(len(row.fields) for row in reversed(rows)).most_common(1)[0][0]
    for index, row in enumerate(rows[:10]):
        filled = [cell for cell in row.fields if cell]
        if width == 1 or any(map(_looks_numeric, filled)):
            return rows[index:]
        # A short row above numbers may be their header, which `_square` must get to see.
        below = rows[index + 1].fields if index + 1 < len(rows) else ["0"]
        is_short = len(row.fields) < width and not any(map(_looks_numeric, below))
        if len(filled) > 1 and not is_short:
            return rows[index:]
    return rows


def _square(rows: list[Row], has_header: bool) -> None:
    """Give all rows one width, without the empty columns at either side."""
    spans = [[index for index, cell in enumerate(row.fields) if cell] for row in rows]
    start, stop = min(span[0] for span in spans), max(span[-1] for span in spans) + 1
    limits.check_size(rows[0].path, "cells", len(rows) * (stop - start))
    width = len(rows[0].fields)
    for row, span in zip(rows, spans, strict=True):
        if has_header and span[-1] >= width:
            raise row.error(
                f"expected {width} cells as in the header, found {span[-1] + 1}; "
                "a cell that holds the separator, such as a decimal comma, needs quotation marks"
            )
        row.fields = row.fields[start:stop] + [""] * (stop - len(row.fields))


def _decimal_marks(rows: list[Row], delimiter: str) -> str:
    """Return the decimal marks in the cells that leave no doubt, such as 0,5 but not 1,500."""
    marks = {
        match[1]
        for row in rows
        for cell in row.fields
        if (match := _DECIMAL.fullmatch(cell)) and not _MAYBE_THOUSANDS.fullmatch(cell)
    }
    # Semicolons are the habit of countries that write a thousand as 1.000.
    return "".join(sorted(marks)) or ("" if delimiter == ";" else ".")


def _ends_with_total(rows: list[Row]) -> bool:
    """Tell whether the last row is a spreadsheet's total, by its label and by its sums."""
    if len(rows) < 3 or rows[-1].fields[0].casefold().rstrip(":") not in _TOTALS:
        return False
    for column in zip(*(row.fields for row in rows), strict=True):
        *values, total = (to_number(cell.replace(",", ".")) for cell in column)
        if math.isclose(sum(values), total):
            return True
    return False


def _looks_numeric(cell: str) -> bool:
    return not math.isnan(to_number(cell.replace(",", ".")))


def _simplify(heading: str) -> str:
    return " ".join(heading.casefold().replace("_", " ").replace("-", " ").split())
