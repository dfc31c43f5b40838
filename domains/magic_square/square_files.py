"""Squares in files: a row on each line, or NumPy's format if the name ends in ".npy"."""

import contextlib
import gzip
import io
import os
from collections.abc import Iterator
from typing import IO, Any, cast

import numpy as np

from domains.magic_square.evaluation import as_square
from domains.magic_square.instance import Instance
from hyflex import InputError, files

_SEPARATORS = ",;"


def read_square(instance: Instance, path: files.FilePath) -> np.ndarray:
    """Read a square of the instance's order. It need not be magic."""
    if files.suffix(path) == ".npy":
        return _read_array(instance, path)
    order = instance.order
    square = np.empty((order, order), instance.dtype)
    count = 0
    for count, line in enumerate(_rows(path), 1):
        if count > order:
            raise line.error(f"expected {order} rows, found more")
        line.expect_fields(order, f"a row of a square of order {order}")
        square[count - 1] = line.integers("a cell's number", 1, order**2)
    if count < order:
        raise InputError(f"{path}: expected {order} rows, found {count}")
    return square


def square_in_table(instance: Instance, frame: Any) -> np.ndarray:
    """Return the square in a DataFrame. If it numbers its rows, they may come in any order."""
    if frame.ndim == 2 and "row" in frame.columns:
        frame = frame.set_index("row")
    if frame.index.name == "row":
        if set(frame.index) != set(range(1, instance.order + 1)):
            raise InputError(f"expected the rows 1 to {instance.order} of a square")
        frame = frame.sort_index()
    return np.array(as_square(instance, frame.to_numpy()))


def write_square(square: np.ndarray, path: files.FilePath) -> None:
    """Write a square in the format that the ending of `path` asks for."""
    suffix = files.suffix(path)
    with _open_to_write(path) as stream:
        if suffix == ".npy":
            np.save(stream, square)
        elif suffix == ".csv":
            np.savetxt(stream, square, fmt="%d", delimiter=",")
        else:
            np.savetxt(stream, square, fmt=f"%{len(str(square.size))}d")


def _rows(path: files.FilePath) -> Iterator[files.Line]:
    if files.suffix(path) == ".csv":
        return iter(files.read_table(path).rows)
    return iter(files.read_lines(path, comments=("#",), separators=_SEPARATORS))


def _read_array(instance: Instance, path: files.FilePath) -> np.ndarray:
    name = os.path.expanduser(path)
    # A plain file is mapped, so it may be of any size. The shared reader unpacks or refuses others.
    is_plain = os.path.isfile(name) and not _is_packed(path)
    source = name if is_plain else io.BytesIO(files.read_bytes(path))
    try:
        array = np.load(source, mmap_mode="r" if is_plain else None)
    except Exception as error:  # A damaged header raises whatever Python's parser makes of it.
        reason = (
            error.strerror if isinstance(error, OSError) else "it is damaged or of another kind"
        )
        raise InputError(f"{path}: cannot be read as a NumPy array ({reason})") from None
    try:
        return as_square(instance, array)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


@contextlib.contextmanager
def _open_to_write(path: files.FilePath) -> Iterator[IO[bytes]]:
    with files.atomic_write(path) as stream:
        if _is_packed(path):
            with gzip.GzipFile("", "wb", fileobj=stream, mtime=0) as packed:
                yield cast(IO[bytes], packed)
        else:
            yield stream


def _is_packed(path: files.FilePath) -> bool:
    return os.fspath(path).lower().endswith(".gz")
