"""What a term gets as `plan`: the decisions, totals and derived values, which note every read."""

import functools
import weakref
from types import FunctionType
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, Constant, Indexed, compiled
from hyflex.errors import InputError
from hyflex.models.decisions import LIST_SHIFT, PLACE_MASK
from hyflex.models.outline import Watches
from hyflex.primitives import wrapping_add, wrapping_multiply

_MIXER = np.uint64(0x9E3779B97F4A7C15)
# A column, a slice or a selection with more cells than this counts as a read of the whole array.
_MOST_CELLS_WATCHED = 2048
_countings: weakref.WeakValueDictionary[int, np.ndarray] = weakref.WeakValueDictionary()


class Reads(Compiled):
    """What the case being evaluated has read.

    Mostly it only keeps a signature, which is a hash of the reads. The watches themselves are
    listed when that has changed.
    """

    def __init__(self, watches: int) -> None:
        self.signature = np.uint64(0)
        self.elements = 0
        self.is_listing = False
        self.listed = np.zeros(watches, np.uint32)
        self.is_listed = np.zeros(watches, bool)
        self.count = 0
        # The case being evaluated, for the message if it fails.
        self.case = 0

    @compiled(inline=True)
    def note(self, watch: int) -> None:
        """Hear of a read."""
        self.signature = wrapping_multiply(wrapping_add(self.signature, watch), _MIXER)
        if self.is_listing and not self.is_listed[np.uint64(watch)]:
            self.is_listed[np.uint64(watch)] = True
            self.listed[np.uint64(self.count)] = watch
            self.count += 1


class PlainReads:
    """`Reads` for terms that run in Python."""

    def __init__(self) -> None:
        self.watches: set[int] = set()
        self.note = self.watches.add
        self.elements = 0


@compiled(inline=False)
def refuse_index(index: int, size: int) -> None:
    """Raise the error for a bad index."""
    raise IndexError(index, size)


@compiled(inline=True)
def checked(index: int, size: int) -> int:
    """Return an index counted from the start, as NumPy would."""
    if 0 <= index < size:
        return index
    if not -size <= index < 0:
        refuse_index(index, size)
        raise IndexError  # Never reached. It tells the optimiser that this path ends.
    return index + size


def _counting(size: int) -> np.ndarray:
    """Return the numbers below a size. Every term has views of its own, which share these."""
    numbers = _countings.get(size)
    if numbers is None:
        numbers = _countings[size] = np.arange(size, dtype=np.int32)
    return numbers


class ArrayView(Indexed):
    """A `Choices`, a total or derived values."""

    def __init__(self, values: np.ndarray, watches: Watches, reads: Any) -> None:
        self.values = values.view()
        self.values.flags.writeable = False
        self.cells = self.values.reshape(-1)
        self.numbers = _counting(values.size).reshape(values.shape)
        self.shape, self.size = values.shape, values.size
        self.first_cell, self.first_row, self.whole = watches.cells, watches.rows, watches.whole
        self.reads = reads

    @compiled(inline=True)
    def _cell(self, indices: Any) -> int:
        cell = checked(indices[0], len(self.values))
        for axis in range(1, len(indices)):
            cell = cell * self.shape[axis] + checked(indices[axis], self.values.shape[axis])
        return cell

    @compiled(inline=True)
    def _element(self, indices: Any) -> Any:
        cell = self._cell(indices)
        self._before_reading(self.first_cell + cell)
        return self.cells[np.uint64(cell)]

    @compiled(inline=True)
    def _row(self, index: int) -> np.ndarray:
        index = checked(index, len(self.values))
        self._before_reading(self.first_row + index)
        self.reads.elements += self.shape[-1]
        return self.values[index]

    @compiled(inline=True)
    def _whole(self) -> np.ndarray:
        self._before_reading(self.whole)
        self.reads.elements += self.size
        return self.values

    @compiled(inline=True)
    def _numbers(self) -> np.ndarray:
        return self.numbers

    def _before_reading_cells(self, numbers: np.ndarray) -> np.ndarray:
        if numbers.size > min(_MOST_CELLS_WATCHED, self.size // 2):
            return self._whole()
        for cell in numbers.flat:
            self._before_reading(self.first_cell + int(cell))
        self.reads.elements += numbers.size
        return self.values

    @compiled(inline=True)
    def _before_reading(self, watch: int) -> None:
        self.reads.note(watch)


class OrderView(ArrayView):
    """An `Order`. The cells of its array are its places."""

    def __init__(
        self, items: np.ndarray, positions: np.ndarray, watches: Watches, reads: Any
    ) -> None:
        super().__init__(items, Watches(watches.rows, 0, watches.whole), reads)
        self.positions = positions
        self.first_item = watches.cells

    @compiled(inline=True)
    def place_of(self, item: int) -> int:
        """Return where an item is."""
        item = checked(item, len(self.values))
        self._before_reading(self.first_item + item)
        return int(self.positions[np.uint64(item)] & PLACE_MASK)


class ListsView(Indexed):
    """A `Lists`."""

    def __init__(
        self,
        rows: np.ndarray,
        lengths: np.ndarray,
        positions: np.ndarray,
        watches: Watches,
        reads: Any,
    ) -> None:
        self.values = rows.view()
        self.values.flags.writeable = False
        self.lengths, self.positions = lengths, positions
        self.first_item, self.first_row = watches.cells, watches.rows
        self.reads = reads

    @compiled(inline=True)
    def _row(self, index: int) -> np.ndarray:
        index = checked(index, len(self.lengths))
        self.reads.note(self.first_row + index)
        self.reads.elements += self.lengths[index]
        return self.values[index][: self.lengths[index]]

    def _element(self, indices: Any) -> int:
        row = self._row(indices[0])
        return row[checked(indices[1], len(row))]

    def _whole(self) -> Any:
        return [self._row(index) for index in range(len(self.lengths))]

    @compiled(inline=True)
    def list_of(self, item: int) -> int:
        """Return the list that an item is in, or -1 for none."""
        item = checked(item, len(self.positions))
        self.reads.note(self.first_item + item)
        return int(self.positions[np.uint64(item)] >> LIST_SHIFT)


class InPython:
    """Makes a view serve plain Python: with Python's own numbers, and as an array for NumPy."""

    def _element(self, indices: Any) -> Any:
        number = super()._element(indices).item()  # type: ignore[misc]
        # Python's totals have no declared type, so they are kept as floats.
        return int(number) if type(number) is float and number.is_integer() else number

    def __setitem__(self, index: Any, value: Any) -> None:
        if not hasattr(self, "_assign"):
            raise InputError("a term may only read the plan")
        super().__setitem__(index, value)  # type: ignore[misc]

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return np.array(self._whole(), dtype)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or isinstance(self, ListsView):
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
        return getattr(self._whole(), name)


def _delegating(name: str) -> Any:
    return lambda self, *others: getattr(self._whole(), name)(*others)


for _name in ("eq", "ne", "lt", "le", "gt", "ge", "neg", "abs", "and", "or", "mod", "pow"):
    setattr(InPython, f"__{_name}__", _delegating(f"__{_name}__"))
for _name in ("add", "sub", "mul", "matmul", "truediv", "floordiv"):
    for _method in (f"__{_name}__", f"__r{_name}__"):
        setattr(InPython, _method, _delegating(_method))


@functools.cache
def in_python(view: type) -> type:
    """Return the class of a view for plain Python."""
    return type(view.__name__, (InPython, view), {})


class Plan(Constant):
    """Its attributes are the views."""

    def __init__(self, views: dict[str, Any]) -> None:
        vars(self).update(views)

    def __setattr__(self, name: str, value: object) -> None:
        raise InputError(f"plan.{name} cannot be assigned; a term may only read the plan")


@functools.cache
def plan_class(numbers: tuple[str, ...]) -> type:
    """Return a `Plan` in which these names are single numbers: totals that have no groups."""
    properties = {}
    for name in numbers:
        # Compiled code finds an attribute by the name in its bytecode.
        code = _read_number.__code__.replace(co_names=(f"{name} view",))
        properties[name] = property(FunctionType(code, {}))
    return type("Plan", (Plan,), properties)


def _read_number(plan: Any) -> Any:
    return plan.view[0]
