"""The rows of a pandas DataFrame. pandas is slow to import, so only its users load it."""

import sys
from typing import TYPE_CHECKING, Any

from hyflex.files import limits
from hyflex.files.cells import Row, cell_text, unguard_cell

if TYPE_CHECKING:
    import pandas as pd

FRAME = "the DataFrame"


class FrameRow(Row):
    """A row of a DataFrame, counted from 1. The header is number 0."""

    __slots__ = ()

    @property
    def where(self) -> str:
        return f"{self.path}, row {self.number}" if self.number else str(self.path)


def is_frame(value: object) -> bool:
    """Tell whether a value is a DataFrame or a Series."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def read_frame(frame: Any) -> tuple[Row, list[Row]]:
    """Return the header and the rows that are not empty. An index of labels is a first column."""
    frame = frame.to_frame() if frame.ndim == 1 else frame
    limits.check_size(FRAME, "cells", frame.size)
    headings = [_heading(name) for name in frame.columns]
    columns = [_texts(frame.iloc[:, index]) for index in range(len(headings))]
    for level, name in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level)
        # Unnamed row numbers would pass for data, so `numbered_index` gives them apart.
        is_label = values.dtype.kind not in "iu" if name is None else _heading(name) not in headings
        if is_label:
            headings.insert(0, _heading(name))
            columns.insert(0, _texts(values))
    rows: list[Row] = [
        FrameRow(FRAME, number, ",".join(cells), list(cells))
        for number, cells in enumerate(zip(*columns, strict=True), 1)
        if any(cells)
    ]
    return FrameRow(FRAME, 0, ",".join(headings), headings), rows


def numbered_index(frame: Any) -> list[str] | None:
    """Return an index of whole numbers that is not just 0, 1, 2, as after filtering or sorting."""
    index = frame.index
    is_plain = index.dtype.kind not in "iu" or index.tolist() == list(range(len(index)))
    return None if is_plain else _texts(index)


def frame_rows(frame: "pd.DataFrame") -> list[list[object]]:
    """Return a DataFrame's header and rows for `write_table`, with None for what is missing."""
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index()
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = ([_shortest(cell) for cell in row] for row in cells)
    return [[_heading(name) for name in frame.columns], *rows]


def _shortest(cell: object) -> object:
    is_whole = isinstance(cell, float) and cell.is_integer() and abs(cell) <= limits.WHOLE_NUMBER
    return int(cell) if is_whole else cell  # type: ignore[call-overload]


def _heading(name: object) -> str:
    parts = name if isinstance(name, tuple) else (name,)
    return unguard_cell(" ".join(map(cell_text, parts)).strip())


def _texts(values: Any) -> list[str]:
    missing = values.isna().tolist()
    return [
        "" if is_missing else unguard_cell(cell_text(value))
        for value, is_missing in zip(values.tolist(), missing, strict=True)
    ]
