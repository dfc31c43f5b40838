"""Matrices that come as DataFrames, with the user's names for facilities and locations."""

from typing import Any

from hyflex import InputError
from hyflex.files.cells import cell_text
from hyflex.files.frames import is_frame


def split_labels(name: str, matrix: Any) -> tuple[Any, list[str] | None]:
    """Return a matrix's numbers, and its labels if it has any.

    The rows' labels are the index, or a first column. Columns with the same labels in another
    order are put in the order of the rows.
    """
    if not is_frame(matrix) or matrix.ndim != 2:
        return matrix, None
    if matrix.shape[1] == len(matrix) + 1:
        matrix = matrix.iloc[:, 1:].set_axis(matrix.iloc[:, 0])
    rows, columns = ([cell_text(label) for label in axis] for axis in matrix.axes)
    plain = [str(number) for number in range(len(rows))]
    if rows == plain and set(columns) != set(rows):
        rows = columns
    elif len(set(rows)) == len(rows) and sorted(rows) == sorted(columns):
        matrix = matrix.set_axis(columns, axis=1)[rows]
    elif columns not in (rows, plain) and set(rows) & set(columns):
        raise InputError(f"the rows and the columns of {name} must have the same labels")
    # Labels that repeat could not be read back, so numbers stand in for them.
    return matrix.to_numpy(), None if rows == plain or len(set(rows)) < len(rows) else rows
