"""Distances or travel times between places, as a square table or as a row for each pair."""

from typing import Any

import numpy as np

from hyflex import InputError, files
from hyflex.files.cells import cell_text, counts_up, looks_numeric
from hyflex.files.frames import is_frame

Matrix = tuple[np.ndarray, list[str] | None]

_FROM, _TO = ("from", "origin", "source"), ("to", "destination", "target")


def is_matrix(table: files.Table) -> bool:
    """Tell whether a table lists pairs, or is square apart from a column of labels."""
    if _pair_columns(table):
        return True
    return table.width - _has_row_labels(table) == len(table.rows)


def read_matrix(table: files.Table, what: str, limit: float) -> Matrix:
    """Return the values from each place to each other, and the places' labels if it has any.

    The diagonal may hold anything, and a triangle that is left empty mirrors the other.
    """
    if ends := _pair_columns(table):
        return _read_pairs(table, ends, what, limit)
    if not is_matrix(table):
        raise InputError(
            f"{table.path}: expected a row and a column for each place, or the columns from and "
            f"to, but found {len(table.rows):,} rows of {table.width:,} cells"
        )
    start, size = int(_has_row_labels(table)), len(table.rows)
    headings = table.header.fields[start:] if table.header else None
    labels = table.texts(0) if start else headings
    order = _column_order(table, labels, headings)
    matrix = np.full((size, size), np.nan)
    for origin, row in enumerate(table.rows):
        for destination, column in enumerate(order):
            if origin != destination and row.fields[start + column]:
                matrix[origin, destination] = row.real(start + column, what, 0, limit)
    if any(np.isnan(matrix[cells]).all() for cells in _triangles(size)):
        matrix = np.fmin(matrix, matrix.T)
    return _complete(table, matrix, labels, what), labels


def numeric_matrix(source: Any) -> Matrix | None:
    """Return a DataFrame that is plainly a matrix, without the slow way through its cells' text."""
    if not is_frame(source) or source.ndim != 2 or source.shape[0] != source.shape[1]:
        return None
    if any(kind.kind not in "iuf" for kind in source.dtypes) or source.isna().any(axis=None):
        return None
    labels = [cell_text(label) for label in source.columns]
    if labels != [cell_text(label) for label in source.index]:
        return None
    return source.to_numpy(float, copy=True), None if counts_up(labels, starts=(0,)) else labels


def _triangles(size: int) -> tuple[tuple[np.ndarray, ...], ...]:
    return np.triu_indices(size, 1), np.tril_indices(size, -1)


def _has_row_labels(table: files.Table) -> bool:
    first = table.texts(0)
    if any(first[1:]) and not any(map(looks_numeric, first)):
        return True
    if table.width != len(table.rows) + 1 or table.header is None:
        return False
    return sorted(table.header.fields[1:]) == sorted(first) or 0 in table.label_columns()


def _column_order(
    table: files.Table, labels: list[str] | None, headings: list[str] | None
) -> list[int]:
    """Return the column of each row's place, since the two sides may be sorted differently."""
    if labels is None or headings is None or labels == headings:
        return list(range(len(table.rows)))
    if set(labels) != set(headings):
        labels, headings = ([name.casefold() for name in names] for names in (labels, headings))
    if sorted(labels) == sorted(headings) and len(set(labels)) == len(labels):
        columns = {heading: at for at, heading in enumerate(headings)}
        return [columns[label] for label in labels]
    if counts_up(headings) or counts_up(labels):
        return list(range(len(table.rows)))
    odd = min(set(labels) ^ set(headings), default=labels[0])
    raise InputError(
        f"{table.path}: the rows and columns must name the same places, unlike {odd!r}"
    )


def _pair_columns(table: files.Table) -> list[int]:
    ends = [table.find_column(*names) for names in (_FROM, _TO)]
    return [] if None in ends else [end for end in ends if end is not None]


def _read_pairs(table: files.Table, ends: list[int], what: str, limit: float) -> Matrix:
    """Read the columns from, to and a value. A pair that is listed one way holds both ways."""
    others = [at for at in range(table.width) if at not in (*ends, *table.label_columns())]
    named = table.find_column(what.split()[-1])
    if named is None and len(others) != 1:
        raise InputError(
            f"{table.path}: beside from and to, expected the column {what.split()[-1]}"
        )
    column = others[0] if named is None else named
    pairs = [[row.word(end, "a place") for end in ends] for row in table.rows]
    labels = list(dict.fromkeys(label for pair in pairs for label in pair))
    files.check_size(table.path, "pairs of places", len(labels) ** 2)
    numbers = {label: at for at, label in enumerate(labels)}
    matrix = np.full((len(labels), len(labels)), np.nan)
    for row, (origin, destination) in zip(table.rows, pairs, strict=True):
        cell, value = (numbers[origin], numbers[destination]), row.real(column, what, 0, limit)
        if matrix[cell] != value and not np.isnan(matrix[cell]):
            raise row.error(f"from {origin} to {destination} is given a second value")
        matrix[cell] = value
    return _complete(table, np.where(np.isnan(matrix), matrix.T, matrix), labels, what), labels


def _complete(
    table: files.Table, matrix: np.ndarray, labels: list[str] | None, what: str
) -> np.ndarray:
    np.fill_diagonal(matrix, 0)
    for cell in np.argwhere(np.isnan(matrix))[:1].tolist():
        origin, destination = (labels[at] if labels else at + 1 for at in cell)
        raise InputError(
            f"{table.path}: expected {what} from {origin} to {destination}, found none"
        )
    return matrix
