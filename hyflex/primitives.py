"""Operations that compiled code needs and Python cannot express.

Compiled code never runs these bodies: `hyflex.jit.adapter` has the machine code for each. The
bodies serve callers in plain Python, where that makes sense.
"""

import time
from typing import Any, TypeVar

import numpy as np

from hyflex.compiling import compiled

Template = TypeVar("Template")

_WORD = 2**64 - 1


def _only_compiled() -> RuntimeError:
    return RuntimeError("this operation exists in compiled code only")


@compiled
def clock() -> float:
    """Return `time.perf_counter()`."""
    return time.perf_counter()


@compiled
def wrapping_add(first: Any, second: Any) -> Any:
    """Return the low 64 bits of a sum, unsigned."""
    return (int(first) + int(second)) & _WORD


@compiled
def wrapping_multiply(first: Any, second: Any) -> Any:
    """Return the low 64 bits of a product, unsigned."""
    return (int(first) * int(second)) & _WORD


@compiled
def multiply_high(first: Any, second: Any) -> int:
    """Return the high 64 bits of an unsigned product."""
    return (int(first) * int(second)) >> 64


@compiled
def count_ones(word: Any) -> int:
    """Return the number of set bits in a 64-bit word."""
    return (int(word) & _WORD).bit_count()


@compiled
def trailing_zeros(word: Any) -> int:
    """Return the position of the lowest set bit, or 64 if there is none."""
    word = int(word)
    return (word & -word).bit_length() - 1 if word else 64


@compiled
def leading_zeros(word: Any) -> int:
    """Return the number of clear bits above the highest set bit of a 64-bit word."""
    return 64 - (int(word) & _WORD).bit_length()


@compiled
def writable(array: np.ndarray) -> np.ndarray:
    """Return a solution's array as a plain one, whose writes are not recorded."""
    return array


@compiled
def mark_changed(array: np.ndarray, start: int, stop: int) -> None:
    """Record `array[start:stop]` as changed, if it is a solution's."""


@compiled
def load_word(address: int) -> int:
    """Return the 64-bit integer at an address."""
    raise _only_compiled()


@compiled
def store_word(address: int, word: int) -> None:
    """Write a 64-bit integer at an address."""
    raise _only_compiled()


@compiled
def copy_bytes(source: int, destination: int, count: int) -> None:
    """Copy between two areas that do not overlap."""
    raise _only_compiled()


@compiled
def equal_bytes(first: int, second: int, count: int) -> bool:
    """Compare two areas."""
    raise _only_compiled()


@compiled
def object_at(address: int, template: Template) -> Template:
    """Return the object at an address, which has the same layout as `template`."""
    raise _only_compiled()


@compiled
def call_native(address: int, *words: int) -> float:
    """Call the compiled function at an address. Its exceptions pass through."""
    raise _only_compiled()


@compiled
def try_native(address: int, *words: int) -> bool:
    """Call the compiled function at an address, and tell whether it ended without an exception."""
    raise _only_compiled()


@compiled
def call_python(address: int, *values: float | str) -> float:
    """Call the Python object whose `id` is given. Its exceptions pass through."""
    raise _only_compiled()


@compiled
def format_value(conversion: str, value: object, specification: str = "") -> str:
    """Return one part of an f-string. Compiled code calls Python to run this."""
    if conversion:
        value = {"s": str, "r": repr, "a": ascii}[conversion](value)
    return format(value, specification)


@compiled
def join_texts(*texts: str) -> str:
    """Return the parts of an f-string as one. Compiled code calls Python to run this."""
    return "".join(texts)
