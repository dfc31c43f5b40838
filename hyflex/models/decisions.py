"""What a model decides: `Choices`, `Order` and `Lists`."""

import abc
import functools
import math
from typing import Any

import numpy as np

from hyflex.errors import InputError
from hyflex.models.axes import Axis, subscript
from hyflex.validation import check_flag

MOST_VARIABLES = 20_000_000
# Each list has room for all items.
MOST_LIST_PLACES = 400_000_000
NEIGHBOURS = 16

# An item's value is its list times this, plus its place; or NOWHERE.
LIST_SHIFT = 32
PLACE_MASK = (1 << LIST_SHIFT) - 1
NOWHERE = -1


class Decision(abc.ABC):
    """Some variables, each with one integer for its value: a cell's choice, or an item's position.

    Attributes
    ----------
    size, axis
        The number of variables, and what `len` counts.
    pins
        What each pinned variable is tied to.
    """

    size: int
    axis: Axis
    pins: dict[int, int]

    def __len__(self) -> int:
        return self.axis.size

    @abc.abstractmethod
    def encode(self, name: str, given: Any) -> np.ndarray:
        """Check a user's value, and return the variables' values."""

    @abc.abstractmethod
    def decode(self, values: np.ndarray) -> Any:
        """Return the variables' values as users get them."""

    @abc.abstractmethod
    def first_values(self) -> np.ndarray:
        """Return some values that keep all the rules of the decision."""

    @abc.abstractmethod
    def with_pins(self, values: np.ndarray) -> np.ndarray:
        """Return the values, changed as little as the pins allow."""

    @abc.abstractmethod
    def faults(self, name: str, values: np.ndarray) -> list[str]:
        """Return a sentence for each broken pin, and each value that is not allowed."""

    def _pinned(self) -> tuple[np.ndarray, np.ndarray]:
        return np.array(list(self.pins), np.int64), np.array(list(self.pins.values()), np.int64)


class Choices(Decision):
    """Cells that each take one of several values.

    Parameters
    ----------
    shape
        A count or labels, or a tuple of them for several axes.
    among
        A count or labels; or a boolean array of the allowed values, with one more axis.
    """

    def __init__(self, shape: Any, among: Any) -> None:
        is_shape = isinstance(shape, tuple) and shape and not isinstance(shape[0], str)
        self.axes = tuple(Axis.of("the shape", each) for each in (shape if is_shape else [shape]))
        self.axis = self.axes[0]
        self.shape = tuple(axis.size for axis in self.axes)
        self.size = _check_size(math.prod(self.shape))
        self.pins = {}
        self.allowed: np.ndarray | None = None
        if np.ndim(among) < 2 or hasattr(among, "get_loc"):
            self.options = Axis.of("among", among)
        else:
            self.allowed = self._check_allowed(np.asarray(among))
            self.options = Axis.of("among", getattr(among, "columns", self.allowed.shape[1]))

    def _check_allowed(self, among: np.ndarray) -> np.ndarray:
        if among.shape[:-1] != self.shape or not np.isin(among, (0, 1)).all():
            raise InputError(
                f"among must be a count, or a boolean array of the shape {self.shape} and one more "
                f"axis, not an array of {among.dtype} of the shape {among.shape}"
            )
        allowed = among.astype(bool).reshape(self.size, among.shape[-1])
        for cell in np.flatnonzero(~allowed.any(axis=1))[:1]:
            raise InputError(f"among gives the cell {subscript(self.axes, cell)} no allowed value")
        return allowed

    def pin(self, index: Any, value: Any) -> None:
        """Fix a cell's value. With several axes, `index` is a tuple."""
        parts = tuple(index) if len(self.axes) > 1 and isinstance(index, tuple | list) else (index,)
        if len(parts) != len(self.axes):
            raise InputError(f"a pin needs {len(self.axes)} indices for its cell, not {index!r}")
        indices = [
            axis.index("a pin's cell", each) for axis, each in zip(self.axes, parts, strict=True)
        ]
        cell = int(np.ravel_multi_index(indices, self.shape))
        value = self.options.index("a pin's value", value)
        wish = (
            f"the cell {subscript(self.axes, cell)} cannot be pinned to {self.options.label(value)}"
        )
        if self.allowed is not None and not self.allowed[cell, value]:
            raise InputError(f"{wish}, which among does not allow")
        if self.pins.setdefault(cell, value) != value:
            raise InputError(f"{wish}: it is pinned to {self.options.label(self.pins[cell])}")

    def encode(self, name: str, given: Any) -> np.ndarray:
        values = _integers(name, given)
        if values.shape != self.shape:
            raise InputError(f"{name} must have the shape {self.shape}, not {values.shape}")
        values = values.ravel()
        for cell in np.flatnonzero((values < 0) | (values >= self.options.size))[:1]:
            limit, where = self.options.size - 1, subscript(self.axes, cell)
            raise InputError(f"{name}{where} must be from 0 to {limit}, not {values[cell]}")
        return values

    def decode(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(self.shape).copy()

    def first_values(self) -> np.ndarray:
        if self.allowed is not None:
            return self.with_pins(self.allowed.argmax(axis=1))
        return self.with_pins(np.arange(self.size) % self.options.size)

    def with_pins(self, values: np.ndarray) -> np.ndarray:
        cells, wanted = self._pinned()
        values = values.copy()
        values[cells] = wanted
        return values

    def faults(self, name: str, values: np.ndarray) -> list[str]:
        reasons = {}
        if self.allowed is not None:
            barred = np.flatnonzero(~self.allowed[np.arange(self.size), values])
            reasons = dict.fromkeys(barred.tolist(), "which among does not allow")
        cells, wanted = self._pinned()
        for cell in cells[values[cells] != wanted].tolist():
            reasons[cell] = f"but it is pinned to {self.options.label(self.pins[cell])}"
        return [
            f"{name}{subscript(self.axes, cell)} is {self.options.label(values[cell])}, {reason}"
            for cell, reason in reasons.items()
        ]


class Sequences(Decision):
    """Items in ordered lists."""

    optional = False

    def __init__(self, items: Any, lists: Any, near: Any) -> None:
        self.items, self.lists = Axis.of("items", items), Axis.of("lists", lists)
        self.size = _check_size(self.items.size)
        if self.size * self.lists.size > MOST_LIST_PLACES:
            raise InputError(f"items times lists may be at most {MOST_LIST_PLACES:,}")
        self.pins = {}
        self.near = None if near is None else self._check_near(near)

    def _check_near(self, near: Any) -> np.ndarray:
        try:
            matrix = np.ascontiguousarray(near, np.float32)
        except (TypeError, ValueError):
            raise InputError("near must be a matrix of numbers") from None
        if matrix.shape != (self.size, self.size):
            wanted = f"a row and a column for each of the {self.size} items"
            raise InputError(f"near must have {wanted}, not the shape {matrix.shape}")
        if np.isnan(matrix).any():
            raise InputError("near must not hold NaN")
        return matrix

    @functools.cached_property
    def neighbours(self) -> np.ndarray:
        """Each item's nearest others, the nearest first."""
        count = 0 if self.near is None else min(NEIGHBOURS, self.size - 1)
        found = np.zeros((self.size, count), np.int32)
        for start in range(0, self.size if count else 0, 512):
            rows = np.arange(start, min(start + 512, self.size))
            apart = np.minimum(self.near[rows], self.near[:, rows].T).clip(max=1e38)  # type: ignore[index]
            apart[rows - start, rows] = np.inf
            nearest = np.argpartition(apart, count - 1, axis=1)[:, :count]
            order = np.take_along_axis(apart, nearest, axis=1).argsort(axis=1, kind="stable")
            found[rows] = np.take_along_axis(nearest, order, axis=1)
        return found

    def rows_of(self, values: np.ndarray) -> list[np.ndarray]:
        """Return each list's items."""
        order = np.argsort(values)
        starts = np.searchsorted(values[order], np.arange(self.lists.size) << LIST_SHIFT)
        return np.split(order, starts)[1:]

    def values_of(self, name: str, rows: list[np.ndarray]) -> np.ndarray:
        """Check each list's items, and return the items' positions."""
        items = np.concatenate(rows)
        for item in items[(items < 0) | (items >= self.size)][:1]:
            raise InputError(f"the items of {name} are from 0 to {self.size - 1}, not {item}")
        counts = np.bincount(items, minlength=self.size)
        for item in np.flatnonzero((counts > 1) | (counts < (not self.optional)))[:1]:
            raise InputError(f"{name} has the item {self.items.label(item)} {counts[item]} times")
        values = np.full(self.size, NOWHERE)
        for number, row in enumerate(rows):
            values[row] = (number << LIST_SHIFT) + np.arange(len(row))
        return values


class Order(Sequences):
    """A permutation of items.

    Parameters
    ----------
    items
        A count or labels.
    near
        A matrix of how far apart the items are, which guides the moves.
    """

    def __init__(self, items: Any, near: Any = None) -> None:
        super().__init__(items, 1, near)
        self.axis = Axis(self.size)
        self._pinned_places: dict[int, int] = {}

    def pin(self, index: int, value: Any) -> None:
        """Fix the item `value` at the place `index`."""
        place, item = (
            self.axis.index("a pin's place", index),
            self.items.index("a pin's item", value),
        )
        wish = f"the item {self.items.label(item)} cannot be pinned to the place {place}"
        if self.pins.get(item, place) != place:
            raise InputError(f"{wish}: it is pinned to the place {self.pins[item]}")
        if self._pinned_places.setdefault(place, item) != item:
            raise InputError(
                f"{wish}: {self.items.label(self._pinned_places[place])} is pinned there"
            )
        self.pins[item] = place

    def encode(self, name: str, given: Any) -> np.ndarray:
        return self.values_of(name, [_flat(name, given)])

    def decode(self, values: np.ndarray) -> np.ndarray:
        return np.argsort(values)

    def first_values(self) -> np.ndarray:
        return self.with_pins(np.arange(self.size))

    def with_pins(self, values: np.ndarray) -> np.ndarray:
        items, places = self._pinned()
        order, values = np.argsort(values), values.copy()
        values[order[~np.isin(order, items)]] = np.setdiff1d(np.arange(self.size), places)
        values[items] = places
        return values

    def faults(self, name: str, values: np.ndarray) -> list[str]:
        return [
            f"{name} has {self.items.label(item)} at {values[item]}, but it is pinned to {place}"
            for item, place in self.pins.items()
            if values[item] != place
        ]


class Lists(Sequences):
    """Items that each go in one of several ordered lists.

    Parameters
    ----------
    items, lists
        Counts or labels.
    optional
        Whether an item may be in no list.
    near
        A matrix of how far apart the items are, which guides the moves.
    """

    def __init__(self, items: Any, lists: Any, optional: bool = False, near: Any = None) -> None:
        super().__init__(items, lists, near)
        self.optional = check_flag("optional", optional)
        self.axis = self.lists

    def pin(self, index: Any, value: Any) -> None:
        """Fix the list `value` for the item `index`. In optional lists, -1 leaves it out."""
        item = self.items.index("a pin's item", index)
        is_left_out = self.optional and (value is None or value == NOWHERE)
        number = NOWHERE if is_left_out else self.lists.index("a pin's list", value)
        if self.pins.setdefault(item, number) != number:
            wish = f"the item {self.items.label(item)} cannot be pinned to {self._named(number)}"
            raise InputError(f"{wish}: it is pinned to {self._named(self.pins[item])}")

    def encode(self, name: str, given: Any) -> np.ndarray:
        if not hasattr(given, "__len__") or len(given) != self.lists.size:
            raise InputError(f"{name} must be a list of {self.lists.size} lists of items")
        return self.values_of(name, [_flat(f"a list of {name}", row) for row in given])

    def decode(self, values: np.ndarray) -> list[np.ndarray]:
        return self.rows_of(values)

    def first_values(self) -> np.ndarray:
        rows = np.array_split(np.arange(0 if self.optional else self.size), self.lists.size)
        return self.with_pins(self.values_of("", rows))

    def with_pins(self, values: np.ndarray) -> np.ndarray:
        items, numbers = self._pinned()
        moved = values[items] >> LIST_SHIFT != numbers
        values = values.copy()
        at_the_end = (numbers[moved] << LIST_SHIFT) + self.size + items[moved]
        values[items[moved]] = np.where(numbers[moved] < 0, NOWHERE, at_the_end)
        return self.values_of("", self.rows_of(values))

    def faults(self, name: str, values: np.ndarray) -> list[str]:
        return [
            f"{name} has {self.items.label(item)} in {self._named(values[item] >> LIST_SHIFT)}, "
            f"but it is pinned to {self._named(number)}"
            for item, number in self.pins.items()
            if values[item] >> LIST_SHIFT != number
        ]

    def _named(self, number: int) -> str:
        return "no list" if number < 0 else f"the list {self.lists.label(number)}"


def _check_size(size: int) -> int:
    if size > MOST_VARIABLES:
        raise InputError(
            f"a decision may have at most {MOST_VARIABLES:,} cells or items, not {size:,}"
        )
    return size


def _integers(name: str, given: Any) -> np.ndarray:
    try:
        numbers = np.asarray(given)
        if (
            numbers.dtype.kind in "biuf"
            and np.all(np.abs(numbers + 0.0) < 2**62)
            and np.all(numbers == np.floor(numbers + 0.0))
        ):
            return numbers.astype(np.int64)
    except ValueError:  # Rows of different lengths.
        pass
    raise InputError(f"{name} must be an array of whole numbers, which count from 0")


def _flat(name: str, given: Any) -> np.ndarray:
    items = _integers(name, given)
    if items.ndim != 1:
        raise InputError(f"{name} must be a flat array of items, not of the shape {items.shape}")
    return items
