"""The user's own names for cities, jobs or items, in the table of a solution and back."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from hyflex import InputError, files
from hyflex.files.cells import cell_number, cell_text, looks_numeric
from hyflex.files.frames import is_frame
from hyflex.files.values import quote


class Labels:
    """A name for each of `size` things. Without `texts`, they are numbered from `first`."""

    def __init__(
        self, noun: str, size: int, texts: Sequence[str] | None = None, first: int = 1
    ) -> None:
        self.noun, self.size, self.first = noun, size, first
        self.texts = texts and [text or str(at) for at, text in enumerate(texts, first)]

    def name(self, index: int) -> str:
        """Return one thing's label."""
        return self.texts[index] if self.texts else str(index + self.first)

    def columns(self, indices: np.ndarray) -> dict[str, Any]:
        """Return the column that names these things. If labels repeat, their numbers follow."""
        if not self.texts:
            return {self.noun: indices + self.first}
        is_whole = all(text.isdecimal() and text == cell_text(float(text)) for text in self.texts)
        values = [int(text) for text in self.texts] if is_whole else self.texts
        columns: dict[str, Any] = {self.noun: [values[index] for index in indices.tolist()]}
        if len(self._unique) < self.size:
            columns["number"] = indices + self.first
        return columns

    def indices(self, table: files.Table) -> np.ndarray:
        """Return the thing that each row of a table from `columns` names."""
        column, numbered = table.column(self.noun), table.find_column("number")
        found = [self.find(row.fields[column]) for row in table.rows]
        for at in (at for at, index in enumerate(found) if index is None):
            row, last = table.rows[at], self.first + self.size - 1
            if numbered is None or row.fields[column] not in self._repeated:
                label = quote(row.fields[column])
                raise row.error(f"expected one {self.noun} of this instance, found {label}")
            found[at] = index = row.integer(numbered, "its number", self.first, last) - self.first
            if self.name(index) != row.fields[column]:
                raise row.error(f"its number is that of another {self.noun}")
        return np.array(found, np.int64)

    def find(self, label: str) -> int | None:
        """Return the one thing with this label, or None."""
        if self.texts:
            index = self._unique.get(label)
            return self._by_meaning.get(_meaning(label)) if index is None else index
        number = cell_number(label) - self.first
        return int(number) if 0 <= number < self.size and number.is_integer() else None

    def faults(self, indices: np.ndarray, exempt: Sequence[int] = ()) -> list[str]:
        """Return a sentence for each thing that is not listed exactly once."""
        counts = np.bincount(indices, minlength=self.size)
        counts[list(exempt)] = 1
        return [
            f"{self.noun} {self.name(index)} "
            + (f"appears {counts[index]} times" if counts[index] else "is missing")
            for index in np.flatnonzero(counts != 1).tolist()
        ]

    @cached_property
    def _repeated(self) -> set[str]:
        return {text for text, count in Counter(self.texts or ()).items() if count > 1}

    @cached_property
    def _unique(self) -> dict[str, int]:
        return {text: at for at, text in enumerate(self.texts or ()) if text not in self._repeated}

    @cached_property
    def _by_meaning(self) -> dict[float | str, int]:
        meanings = [_meaning(text) for text in self.texts or ()]
        counts = Counter(meanings)
        return {meaning: at for at, meaning in enumerate(meanings) if counts[meaning] == 1}


def _meaning(label: str) -> float | str:
    """People vary their capitals, and a spreadsheet that opens a CSV file saves 007 as 7."""
    return cell_number(label) if looks_numeric(label) else label.casefold()


def check_frame(frame: Any) -> Any:
    """Return the argument of `from_frame`."""
    if not is_frame(frame):
        raise InputError(f"expected a DataFrame as to_frame gives, not a {type(frame).__name__}")
    return frame


def read_answer_table(frame: object) -> files.Table:
    """Return the table of a solution. Its column `position`, if any, gives the rows' order."""
    table = files.read_table(check_frame(frame), header=True)
    if (column := table.find_column("position")) is not None:
        order = np.argsort(table.reals(column, "a position"), kind="stable")
        table.rows = [table.rows[index] for index in order.tolist()]
    return table


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, such as "1 job" or "1,200 jobs"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def naming_columns(table: files.Table, columns: Sequence[int]) -> str:
    """Return words for a summary, such as "from the columns lat and lon"."""
    names = [table.name(column) for column in columns]
    if len(names) > 8:
        return f"from the columns {names[0]} to {names[-1]}"
    listed = ", ".join(names[:-1]) + " and " * (len(names) > 1) + names[-1]
    return f"from the column{'s' * (len(names) > 1)} {listed}"
