"""The one reader of tables: CSV files, Excel workbooks and DataFrames."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from hyflex.errors import InputError
from hyflex.files import layout
from hyflex.files.cells import cell_number, cell_text, counts_up
from hyflex.files.csv_rows import read_csv, write_csv
from hyflex.files.frames import FRAME, is_frame, numbered_index, read_frame
from hyflex.files.lines import Line
from hyflex.files.text import FilePath, suffix
from hyflex.files.workbooks import WORKBOOK_SUFFIXES, check_table_name, read_sheet, write_sheet
from hyflex.validation import check_flag, check_integer, suggest

if TYPE_CHECKING:
    import pandas as pd

_SUFFIXES = (".csv", ".tsv", *WORKBOOK_SUFFIXES)


@dataclass
class Table:
    """A `header`, if there is one, and the `rows` that are not empty, padded to one width."""

    path: FilePath
    header: Line | None
    rows: list[Line]
    _index: list[str] | None = None

    @property
    def width(self) -> int:
        """The number of columns."""
        return len((self.header or self.rows[0]).fields)

    def find_column(self, *names: str) -> int | None:
        """Return the index of the first of `names` in the header, in any letter case, or None."""
        if self.header is None:
            return None
        headings = [_key(heading) for heading in self.header.fields]
        for name in names:
            if headings.count(_key(name)) > 1:
                raise self.header.error(f"more than one column is named {name!r}")
            if _key(name) in headings:
                return headings.index(_key(name))
        return None

    def column(self, *names: str) -> int:
        """Return the index of a column that must be there under one of `names`."""
        index = self.find_column(*names)
        if index is None:
            first = self.header or self.rows[0]
            raise first.unexpected("a header with the column " + " or ".join(map(repr, names)))
        return index

    def choose_columns(self, option: str, given: object) -> list[int]:
        """Return the columns that a user's option lists, by heading or by number from 1."""
        if not isinstance(given, list | tuple):
            given = [part.strip() for part in str(given).split(",")]
        chosen = [self._chosen_column(option, cell_text(name)) for name in given]
        if not chosen or len(set(chosen)) < len(chosen):
            raise InputError(f"the option {option} must name each of its columns once")
        return chosen

    def label_columns(self) -> list[int]:
        """Return the columns that only tell rows apart, by their heading or else by their text.

        Those with names come before those with numbers, and unheaded ones last.
        """
        if self.header is None or counts_up(self.header.fields):
            return [index for index in range(self.width) if self._is_text(index)]
        headings = self.header.fields
        found = [at for at in range(self.width) if layout.is_label_heading(headings[at])]
        # A heading that is missing amid numbers is no sign of labels.
        found = [at for at in found if headings[at] or at == 0 or self._is_text(at)]
        found += [at for at in range(self.width) if at not in found and self._is_text(at)]
        return sorted(found, key=lambda at: (not self._is_text(at), not self._is_named(at)))

    def labels(self, data: Iterable[int] = ()) -> list[str] | None:
        """Return the rows' labels, if any: from the best label column that is not `data`."""
        for column in [at for at in self.label_columns() if at not in set(data)][:1]:
            return self.texts(column)
        return self._index and [self._index[row.number - 1] for row in self.rows]

    def name(self, column: int) -> str:
        """Return a column's heading, or else its number from 1."""
        return (self.header.fields[column] if self.header else "") or str(column + 1)

    def texts(self, column: int) -> list[str]:
        """Return a column's cells."""
        return [row.fields[column] for row in self.rows]

    def reals(
        self,
        column: int,
        what: str,
        low: float = -inf,
        high: float = inf,
        *,
        blank: float | None = None,
    ) -> np.ndarray:
        """Return a column's numbers. An empty cell is refused, unless `blank` stands in for it."""
        return np.array(
            [
                row.real(column, what, low, high) if blank is None or row.fields[column] else blank
                for row in self.rows
            ],
            float,
        )

    def to_frame(self) -> "pd.DataFrame":
        """Return the cells. A column becomes numbers only if nothing is lost: 007 stays text."""
        import pandas as pd

        frame = pd.DataFrame({index: self._values(index) for index in range(self.width)})
        return frame.set_axis(self.header.fields, axis=1) if self.header else frame

    def _values(self, column: int) -> "list[str] | np.ndarray":
        texts = self.texts(column)
        mark = (
            "," if any(getattr(row, "decimal_marks", "") == "," for row in self.rows[:1]) else "."
        )
        numbers = np.array([cell_number(text) for text in texts])
        if [cell_text(number).replace(".", mark) for number in numbers.tolist()] != texts:
            return texts
        is_whole = np.all((numbers == np.floor(numbers)) & (np.abs(numbers) < 2**53))
        return numbers.astype(np.int64) if is_whole else numbers

    def _chosen_column(self, option: str, name: str) -> int:
        if (index := self.find_column(name)) is not None:
            return index
        if name.isdecimal():
            return check_integer(f"a column in the option {option}", int(name), 1, self.width) - 1
        headings = self.header.fields if self.header else []
        raise InputError(
            f"{self.path} has no column {name!r}{suggest(name, headings)} "
            f"(the option {option} takes headings, or numbers from 1 to {self.width})"
        )

    def _is_named(self, column: int) -> bool:
        return not self.name(column).lower().startswith(("unnamed", str(column + 1)))

    def _is_text(self, column: int) -> bool:
        """Tell whether all of a column is text. A few words amid numbers are mistakes."""
        texts = self.texts(column)
        return any(texts) and all(np.isnan(cell_number(text)) for text in texts)


def is_table(source: object) -> bool:
    """Tell whether `source` is a DataFrame, or a file whose name ends as a table's does."""
    return is_frame(source) or (
        isinstance(source, str | os.PathLike) and suffix(source) in _SUFFIXES
    )


def read_table(
    path: "FilePath | pd.DataFrame", *, header: bool | None = None, sheet: str | int | None = None
) -> Table:
    """Read a CSV file, an Excel workbook or a DataFrame.

    Cells are trimmed text. Titles, totals, empty rows and margins are left out.

    Parameters
    ----------
    header
        Whether a file's first row names the columns. By default it does if it holds no number, or
        numbers the columns after a corner, as ",0,1" does. A DataFrame has a header unless its
        columns are just 0, 1 and so on.
    sheet
        In a workbook with several, the name of one or its number from 1.
    """
    if header is not None:
        check_flag("header", header)
    if sheet is not None and (is_frame(path) or suffix(path) not in WORKBOOK_SUFFIXES):
        raise InputError("the option sheet is only for Excel workbooks")
    index = numbered_index(path) if is_frame(path) else None
    if is_frame(path):
        first, rows = read_frame(path)
        if not rows and not first.fields:
            raise InputError("expected a table, but the DataFrame is empty")
        path, is_headed = FRAME, header or not rows or not counts_up(first.fields, starts=(0,))
    else:
        is_workbook = suffix(path) in WORKBOOK_SUFFIXES
        rows = layout.drop_titles(read_sheet(path, sheet) if is_workbook else read_csv(path))
        if not rows:
            raise InputError(f"{path}: expected a table, but the file is empty")
        is_headed = layout.has_header(rows) if header is None else header
        layout.square(rows, is_headed)
        first, rows = rows[0], rows[is_headed:]
    if layout.ends_with_total(rows):
        rows.pop()
    return Table(path, first if is_headed else None, list(rows), index)


def write_table(path: FilePath, rows: Iterable[Iterable[object]]) -> None:
    """Write rows atomically, as CSV or, for ".xlsx", as a workbook.

    Text never becomes a formula, and None is an empty cell. Other kinds of workbook are refused.
    """
    check_table_name(path)
    (write_sheet if suffix(path) == ".xlsx" else write_csv)(path, rows)


def _key(heading: str) -> str:
    return layout.simplify(heading).replace(" ", "")
