"""The sections of TSPLIB's format (Reinelt 1991), which VRPLIB's shares."""

from collections.abc import Sequence

import numpy as np

from hyflex import files

# Each triangle's cells by rows, with its offset from the diagonal. As the matrix is symmetric,
# one triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
LAYOUTS = ("FULL_MATRIX", *_TRIANGLES, "FUNCTION")
_BYTES_PER_CELL = 48


def keyword_of(line: files.Line) -> str:
    """Return the word that a line of the header, or a section, starts with."""
    return line.fields[0].partition(":")[0].upper()


def supported_value(line: files.Line, supported: Sequence[str]) -> str:
    """Return the word after a line's keyword, if it is one of those."""
    keyword = keyword_of(line)
    value = line.word(1, f"the {keyword}").upper()
    if value not in supported:
        raise line.error(
            f"{keyword} {value[:40]} is not supported (supported: {', '.join(supported)})"
        )
    return value


def read_numbered(
    lines: files.Lines,
    count: int,
    nouns: tuple[str, str],
    values: Sequence[str],
    limits: tuple[float, float],
) -> tuple[np.ndarray, int]:
    """Read a line for each of `count` things, in any order: its number, and then its `values`.

    Return a row for each, and the first number, which is 1 or 0. `nouns` are singular and plural.
    """
    noun, plural = nouns
    rows, is_listed = np.zeros((count + 1, len(values))), [False] * (count + 1)
    for index in range(count):
        what = f"line {index + 1:,} of the {count:,} {plural}"
        line = lines.take(what)
        if len(line.fields) != 1 + len(values):
            raise line.unexpected(f"a number and {len(values)} more, as {what}")
        number = line.integer(0, f"the number of a {noun}", 0, count)
        if is_listed[number]:
            raise line.error(f"{noun} {number} appears twice")
        is_listed[number] = True
        if is_listed[0] and is_listed[count]:
            raise line.error(f"the {plural} must be numbered 1 to {count}, or 0 to {count - 1}")
        rows[number] = [line.real(at, value, *limits) for at, value in enumerate(values, 1)]
    if (extra := lines.peek()) is not None and extra.is_numeric():
        raise extra.unexpected(f"no more than the {count:,} {plural} of the header")
    return (rows[:-1], 0) if is_listed[0] else (rows[1:], 1)


def read_weights(
    lines: files.Lines, line: files.Line, size: int, layout: str, limit: float
) -> np.ndarray:
    """Read the EDGE_WEIGHT_SECTION that `line` opens. The diagonal is a filler, and becomes 0."""
    if layout == "FUNCTION":
        raise line.error("expected an EDGE_WEIGHT_FORMAT, such as FULL_MATRIX, before this")
    files.check_size(line.where, "distances", size * size)
    files.check_memory(line.where, "the distance matrix", size * size * _BYTES_PER_CELL)
    numbers = lines.numbers(until_word=True)
    if layout == "FULL_MATRIX":
        values = numbers.reals(size * size, "a distance")
        values[:: size + 1] = 0
        for position in np.flatnonzero((values < 0) | (values > limit))[:1].tolist():
            raise numbers.error(f"expected a distance from 0 to {limit:g}", position)
        matrix = values.reshape(size, size)
    else:
        cells, offset = _TRIANGLES[layout]
        count = size * (size - 1 if offset else size + 1) // 2
        values = numbers.reals(count, "a distance", 0, limit)
        matrix = np.zeros((size, size))
        rows, columns = cells(size, offset)
        matrix[rows, columns] = matrix[columns, rows] = values
        np.fill_diagonal(matrix, 0)
    numbers.expect_end()
    return matrix


def read_list(lines: files.Lines, what: str) -> tuple[np.ndarray, files.Numbers]:
    """Read whole numbers up to a closing -1 or the next keyword, and where they stand."""
    numbers = lines.numbers(until_word=True)
    listed = numbers.integers(numbers.remaining, what, -1)
    return listed[:-1] if len(listed) and listed[-1] == -1 else listed, numbers
