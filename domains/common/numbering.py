"""Solutions that list jobs, cities or items: they count from 0 in Python, and from 1 in files."""

import numpy as np

from domains.common.arrays import try_array
from hyflex import InputError, files


def as_indices(value: object, size: int, noun: str) -> np.ndarray:
    """Return a user's list of things as an int64 array. `noun` names one, such as "job"."""
    array = try_array(value)
    is_numeric = array.ndim == 1 and array.dtype.kind in "iuf"
    if not is_numeric or not np.all((array >= 0) & (array < size) & (array == np.floor(array))):
        raise InputError(f"expected a list of {noun} numbers from 0 to {size - 1}")
    return array.astype(np.int64)


def refuse_faults(faults: list[str]) -> None:
    """Refuse to start from a solution that has violations."""
    if faults:
        more = f" (and {len(faults) - 1:,} more)" if len(faults) > 1 else ""
        raise InputError(f"cannot start from this solution: {faults[0]}{more}")


def read_index_lines(path: files.FilePath, size: int, noun: str) -> list[np.ndarray]:
    """Read lines of numbers from 1, and return each line's counted from 0."""
    lines = files.read_lines(path, comments=("#",), separators=",;")
    what = f"the number of {'an' if noun[0] in 'aeiou' else 'a'} {noun}"
    return [np.array(line.integers(what, 1, size)) - 1 for line in (lines.take(what), *lines)]


def write_index_lines(path: files.FilePath, rows: list[np.ndarray]) -> None:
    """Write each row on a line, counted from 1."""
    files.write_text(path, "".join(" ".join(map(str, (row + 1).tolist())) + "\n" for row in rows))
