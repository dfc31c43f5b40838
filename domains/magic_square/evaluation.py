"""The cost and the faults of any square, from scratch. Nothing here is shared with the search."""

import numpy as np

from domains.magic_square.instance import BLOCK, Instance
from hyflex import InputError

_CHUNK_CELLS = 2**25
_LARGEST_ORDER_UNCOMPILED = 4096
_LINES_NAMED = 20


def as_square(instance: Instance, value: object) -> np.ndarray:
    """Return a user's square as an array of whole numbers, without a copy if it is one."""
    expected = f"a square of order {instance.order} must be that many rows of as many whole numbers"
    try:
        square = np.asarray(value)
    except ValueError:
        raise InputError(f"{expected}, not rows of different lengths") from None
    if square.shape != (instance.order, instance.order):
        raise InputError(f"{expected}, not an array of shape {square.shape}")
    if square.dtype.kind == "f" and np.all((square == np.floor(square)) & (abs(square) < 2**53)):
        return square.astype(np.int64)
    if square.dtype.kind not in "iu":
        raise InputError(f"{expected}, not values of type {square.dtype}")
    return square


def deviations(instance: Instance, square: np.ndarray) -> np.ndarray:
    """Return each line's sum less the magic sum: rows, columns, main diagonal, anti-diagonal."""
    may_wrap = square.itemsize > 4 and max(-int(square.min()), int(square.max())) > 2**40
    wide = object if may_wrap else np.int64
    rows = square.sum(axis=1, dtype=wide)
    columns = square.sum(axis=0, dtype=wide)
    diagonals = np.array([square.diagonal(), square[::-1].diagonal()]).sum(axis=1, dtype=wide)
    return np.concatenate([rows, columns, diagonals]) - instance.magic_sum


def total_deviation(instance: Instance, square: np.ndarray) -> int:
    """Return the cost of Kheiri and Özcan (2014), equation 2."""
    return sum(np.abs(deviations(instance, square)).tolist())


def arrangement_faults(instance: Instance, square: np.ndarray) -> list[str]:
    """Describe what keeps `square` from holding each number once, with the block in its place."""
    faults = []
    least, greatest = int(square.min()), int(square.max())
    if least < 1 or greatest > square.size:
        faults.append(f"{least if least < 1 else greatest} is not from 1 to {square.size}")
    elif missing := _first_missing(square):
        faults.append(f"{missing} is missing, and another number is repeated")
    if instance.block_at is not None:
        row, column = instance.block_at
        found = square[row - 1 : row + 2, column - 1 : column + 2]
        if not np.array_equal(found, BLOCK):
            faults.append(f"the block at {row},{column} holds {found.tolist()}, not 1 to 9")
    return faults


def sum_faults(instance: Instance, square: np.ndarray) -> list[str]:
    """Describe the lines that miss the magic sum."""
    deviation = deviations(instance, square)
    wrong = np.flatnonzero(deviation)
    faults = [
        f"{_line_name(instance.order, line)} sums to {instance.magic_sum + deviation[line]}, "
        f"not {instance.magic_sum}"
        for line in wrong[:_LINES_NAMED]
    ]
    if len(wrong) > _LINES_NAMED:
        faults.append(f"{len(wrong) - _LINES_NAMED} more lines miss the magic sum")
    return faults


def _line_name(order: int, line: int) -> str:
    kind, index = divmod(line, order)
    if kind < 2:
        return f"{('row', 'column')[kind]} {index + 1}"
    return "the main diagonal" if line == 2 * order else "the anti-diagonal"


def _first_missing(square: np.ndarray) -> int | None:
    """Return the least number that a square of numbers in range lacks.

    A mark takes one bit, so that checking a huge square needs little more memory than it has.
    """
    seen = np.zeros(square.size // 8 + 1, np.uint8)
    if len(square) <= _LARGEST_ORDER_UNCOMPILED:
        marks = np.zeros(square.size + 1, bool)
        marks[square] = True
        seen[:] = np.packbits(marks, bitorder="little")
    else:
        from hyflex import jit

        for rows in np.array_split(square, 1 + square.size // _CHUNK_CELLS):
            jit.call(
                _mark, np.ascontiguousarray(rows, square.dtype.newbyteorder("=")).ravel(), seen
            )
    seen[0] |= 1  # There is no 0.
    byte = int((seen != 255).argmax())
    gaps = np.flatnonzero(np.unpackbits(~seen[byte : byte + 1], bitorder="little")) + 8 * byte
    return int(gaps[0]) if len(gaps) and gaps[0] <= square.size else None


def _mark(numbers: np.ndarray, seen: np.ndarray) -> None:
    for number in numbers:
        seen[np.int64(number) >> 3] |= 1 << (np.int64(number) & 7)
