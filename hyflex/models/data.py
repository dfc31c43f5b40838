"""A model's attributes as its compiled methods see them."""

import copy
import math
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Constant, Indexed, compiled, function_behind, is_marked
from hyflex.jit.places import nested
from hyflex.models.decisions import Decision
from hyflex.models.views import checked
from hyflex.run.budget import Budget
from hyflex.run.limits import Limits


class Length(Constant):
    """All that compiled code sees of a decision or of labels: `len`."""

    def __init__(self, length: int) -> None:
        self.length = length

    def __len__(self) -> int:
        return self.length


class Ragged(Indexed):
    """Stands for a list of rows of different lengths."""

    def __init__(self, rows: list[np.ndarray]) -> None:
        self.numbers = np.concatenate([row for row in rows if len(row)])
        self.starts = np.cumsum([0, *map(len, rows)])
        # Only its length and its type matter.
        self.values = np.zeros((len(rows), 0), self.numbers.dtype)

    @compiled(inline=True)
    def _row(self, index: int) -> np.ndarray:
        index = checked(index, len(self.values))
        return self.numbers[self.starts[index] : self.starts[index + 1]]

    def _element(self, indices: Any) -> Any:
        row = self._row(indices[0])
        return row[checked(indices[1], len(row))]

    def _whole(self) -> Any:
        return [self._row(index) for index in range(len(self.values))]


def for_compiling(model: Any) -> Any:
    """Return a copy whose type depends on its data alone, and not on pins or labels."""
    twin, named = with_arrays(model), _names_in_methods(model)
    for name, value in vars(twin).items():
        if _has_only_a_length(value):
            # Labels that no method reads become the count that might have stood there.
            vars(twin)[name] = Length(len(value)) if name in named else len(value)
    twin.lower_bound = 0.0
    if not isinstance(twin._controls, jit.Proxy):  # Outside of a run, the same code must serve.
        twin._controls = Budget(Limits(), -math.inf, int)
    return twin


def with_arrays(model: Any) -> Any:
    """Return a copy with arrays for the lists and pandas objects of numbers that methods name."""
    twin = copy.copy(model)
    for name in _names_in_methods(model) & vars(twin).keys():
        value = vars(twin)[name]
        is_nested = isinstance(value, tuple) and any(map(np.ndim, value[:1]))
        if is_nested or isinstance(value, list | range) or hasattr(value, "to_numpy"):
            vars(twin)[name] = _as_array(value)
    return twin


def _has_only_a_length(value: Any) -> bool:
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        return len(value) > 0 and isinstance(value[0], str)
    return (
        isinstance(value, Decision | range) or hasattr(value, "iloc") or hasattr(value, "get_loc")
    )


def _names_in_methods(model: Any) -> set[str]:
    members = [member for base in type(model).__mro__ for member in vars(base).values()]
    members += [member.fget for member in members if isinstance(member, property)]
    methods = filter(None, map(function_behind, (*model._terms.values(), *members)))
    functions, names = [method for method in methods if method.__name__ != "__init__"], set[str]()
    for function in functions:
        own = {name for code in nested(function.__code__) for name in code.co_names}
        names |= own
        helpers: Any = filter(is_marked, map(function.__globals__.get, own))
        functions += [helper for helper in helpers if helper not in functions]
    return names


def _as_array(value: Any) -> Any:
    """Return the value itself unless it holds only numbers."""
    try:
        array = np.asarray(value)
    except ValueError:  # The rows differ in length.
        rows = [_as_array(row) for row in value]
        are_flat = all(_is_numeric(row) and row.ndim == 1 for row in rows)
        return Ragged(rows) if are_flat else value
    if array.dtype == object and hasattr(value, "to_numpy"):  # Nullable or mixed columns.
        array = np.array(array.tolist())
    if array.size == 0 and isinstance(value, list | tuple):  # It may be meant to hold indices.
        array = array.astype(np.int64)
    return array if _is_numeric(array) else value


def _is_numeric(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "biuf"
