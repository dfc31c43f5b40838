"""Which attributes an object has, and how a Python number becomes a word."""

import functools
import struct
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, Unavailable
from hyflex.jit.adapter.kinds import (
    BOOLEAN,
    FLOAT,
    INTEGER,
    UNSIGNED,
    is_tuple,
    named_kind,
    tuple_kind,
)

_FORMATS = {BOOLEAN: "q", INTEGER: "q", UNSIGNED: "Q", FLOAT: "d"}
_CLASS_LEVEL = (bool, int, float, np.generic, np.ndarray, tuple, Compiled)


class UncompilableError(Exception):
    """An attribute's value has no compiled form. The text completes "the attribute ..."."""


def attributes_of(subject: object) -> list[tuple[str, Any]]:
    """Return an object's attributes by name, with the constants of its class."""
    found: dict[str, Any] = {}
    for base in reversed(type(subject).__mro__[:-1]):
        for name, value in vars(base).items():
            if isinstance(value, _CLASS_LEVEL) and not name.startswith("__"):
                found[name] = value
            elif name in found:
                del found[name]
    for name, value in vars(subject).items():
        # A dataclass keeps its defaults in the class. A float there makes a whole number a float.
        is_widened = type(value) is int and type(found.get(name)) is float
        found[name] = float(value) if is_widened else value
    return sorted(found.items())


def numbers_kind(value: object) -> Any:
    """Return the type of a number or of a tuple of numbers, and None for anything else."""
    if not isinstance(value, tuple):
        return _number_kind(value)
    kinds = [_number_kind(element) for element in value]
    return None if None in kinds else tuple_kind(kinds)


def _number_kind(value: object) -> Any:
    if isinstance(value, bool | np.bool_):
        return BOOLEAN
    if isinstance(value, np.uint64):
        return UNSIGNED
    if isinstance(value, int | np.integer):
        if not -(2**63) <= value < 2**63:
            raise UncompilableError("does not fit in 64 bits")
        return INTEGER
    return FLOAT if isinstance(value, float | np.floating) else None


def encode(kind: Any, value: Any) -> tuple[int, ...]:
    """Return the words that hold a number or a tuple of numbers."""
    numbers = value if is_tuple(kind) else (value,)
    numbers = [int(number) if isinstance(number, np.bool_) else number for number in numbers]
    return struct.unpack(f"{len(numbers)}q", codec(kind).pack(*numbers))


def decode(kind: Any, memory: np.ndarray, offset: int) -> Any:
    """Return the number or tuple that starts `offset` bytes into `memory`."""
    numbers = codec(kind).unpack_from(memory.data, offset)
    if not is_tuple(kind):
        return _restore(kind, numbers[0])
    return tuple(map(_restore, kind, numbers))


def _restore(kind: Any, number: Any) -> Any:
    if kind is BOOLEAN:
        return bool(number)
    return np.uint64(number) if kind is UNSIGNED else number


@functools.cache
def codec(kind: Any) -> struct.Struct:
    """Return the packer for a number or a tuple of numbers."""
    kinds = kind if is_tuple(kind) else (kind,)
    return struct.Struct("".join(_FORMATS[element] for element in kinds))


@functools.cache
def element_kind(dtype: np.dtype) -> Any:
    """Return the type of an array's elements."""
    if dtype.kind not in "biuf" or not dtype.isnative or dtype.name in ("float16", "float128"):
        raise UncompilableError(f"is an array of {dtype}; use booleans, integers or floats")
    return named_kind("boolean" if dtype.kind == "b" else dtype.name)


def refusal(value: object) -> UncompilableError:
    """Return the error for a value that is no number, array, compiled object or function."""
    name = type(value).__name__
    if isinstance(value, Unavailable):
        return UncompilableError(str(value))
    if isinstance(value, list | tuple):
        return UncompilableError(f"is a {name} of plain values; make it a NumPy array")
    if value is None:
        return UncompilableError("is None; give it its real type in __init__ or prepare")
    if type(value).__module__ == "builtins":
        return UncompilableError(f"is a {name}; use numbers, NumPy arrays or Compiled objects")
    return UncompilableError(f"is a {name}, which does not derive from hyflex.Compiled")
