"""The items and the capacity: checking, generating, and evaluating a packing from scratch."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from domains.common.arrays import try_floats
from domains.common.labels import Labels
from domains.common.numbering import as_indices
from domains.common.whole_units import to_whole_units
from hyflex import InputError, files
from hyflex.validation import check_number

_BYTES_PER_ITEM = 300


@dataclass(frozen=True, eq=False)
class Instance:
    """Sizes and capacity as whole numbers: the user's, times `scale`, so that sums are exact."""

    sizes: np.ndarray
    capacity: int
    scale: float
    given_sizes: np.ndarray
    names: list[str] | None = None
    source: str = ""

    @cached_property
    def labels(self) -> Labels:
        """The items' names."""
        return Labels("item", len(self.sizes), self.names)

    def as_bins(self, value: object) -> list[np.ndarray]:
        """Return a user's packing as an array of items for each bin, without the empty bins."""
        if not isinstance(value, list | tuple | np.ndarray) or getattr(value, "ndim", 1) == 0:
            raise InputError("expected a list of bins, each a list of item numbers from 0")
        bins = [as_indices(items, len(self.sizes), "item") for items in value]
        if not any(map(len, bins)):
            raise InputError("expected a packing with at least one item")
        return [items for items in bins if len(items)]

    def loads(self, bins: list[np.ndarray]) -> np.ndarray:
        """Return each bin's load, in the units of `sizes`."""
        return np.array([self.sizes[items].sum(dtype=float) for items in bins])

    def cost_of(self, bins: list[np.ndarray]) -> float:
        """Return 1 less the mean square of the bins' fill (Falkenauer and Delchambre 1992)."""
        return float(1 - np.mean((self.loads(bins) / self.capacity) ** 2))

    def faults(self, bins: list[np.ndarray]) -> list[str]:
        """Return a sentence for each misplaced item and each overfull bin, counted from 1."""
        return self.labels.faults(np.concatenate(bins)) + [
            f"bin {number} holds {load / self.scale:.15g}, "
            f"more than the capacity of {self.capacity / self.scale:.15g}"
            for number, load in enumerate(self.loads(bins).tolist(), 1)
            if load > self.capacity
        ]


def make_instance(
    sizes: ArrayLike, capacity: object, names: list[str] | None = None, source: str = ""
) -> Instance:
    """Return the instance for sizes and a capacity, which may have decimals."""
    numbers = try_floats(sizes)
    if numbers.ndim != 1 or len(numbers) == 0:
        raise InputError(
            "expected the sizes as a list of at least one number, or as a DataFrame; "
            "for a file, use BinPacking.load(path)"
        )
    capacity = check_number("the capacity", capacity, 0, above=True)
    if fault := first_bad_size(numbers, capacity):
        raise InputError(fault[1])
    whole, (limit,), scale = to_whole_units(numbers, np.array([capacity]))
    return Instance(whole, int(limit), scale, numbers, names, source)


def check_item_count(where: object, count: int) -> int:
    """Return `count`, unless so many items would not fit in the memory."""
    files.check_size(where, "items", count)
    files.check_memory(where, "the items", count * _BYTES_PER_ITEM)
    return count


def first_bad_size(sizes: np.ndarray, capacity: float) -> tuple[int, str] | None:
    """Return the first item that cannot be packed, with the reason."""
    for item in np.flatnonzero(~((sizes > 0) & (sizes <= capacity)))[:1].tolist():
        start = f"item {item + 1} has the size {sizes[item]:.15g}"
        if sizes[item] > capacity:
            return item, f"{start} and fits in no bin, since the capacity is {capacity:.15g}"
        return item, f"{start}, but a size must be above 0"
    return None


def random_problem(items: int, seed: int) -> tuple[np.ndarray, float]:
    """Return sizes and a capacity like those of Falkenauer's (1996) uniform class."""
    check_item_count(f"random:{items}", items)
    return np.random.default_rng(seed).integers(20, 101, items), 150
