"""The items and the capacity: checking, generating, and evaluating a packing from scratch."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from domains.common.numbering import as_indices, permutation_faults
from hyflex import InputError, files
from hyflex.validation import check_number

BYTES_PER_ITEM = 300
_MOST_DECIMALS = 9


@dataclass(frozen=True, eq=False)
class Instance:
    """Sizes and capacity as whole numbers: the user's, times `scale`, so that sums are exact."""

    sizes: np.ndarray
    capacity: int
    scale: int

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
        return permutation_faults(np.concatenate(bins), len(self.sizes), "item") + [
            f"bin {number} holds {load / self.scale:.15g}, "
            f"more than the capacity of {self.capacity / self.scale:.15g}"
            for number, load in enumerate(self.loads(bins).tolist(), 1)
            if load > self.capacity
        ]


def make_instance(sizes: ArrayLike, capacity: float) -> Instance:
    """Return the instance for sizes and a capacity, which may have decimals."""
    capacity = check_number("the capacity", capacity, 0, above=True)
    try:
        numbers = np.asarray(sizes, float)
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty(0)
    if numbers.ndim != 1 or len(numbers) == 0:
        raise InputError("expected the sizes as a list of at least one number")
    if fault := first_bad_size(numbers, capacity):
        raise InputError(fault[1])
    numbers = np.append(numbers, capacity)
    for decimals in range(_MOST_DECIMALS + 1):
        if capacity * 10**decimals > files.limits.WHOLE_NUMBER:
            break
        whole = np.rint(numbers * 10**decimals)
        # The tolerance lets 0.1 + 0.2 count as 0.3.
        if np.allclose(numbers * 10**decimals, whole, rtol=1e-15, atol=0):
            return Instance(whole[:-1].astype(np.int64), int(whole[-1]), 10**decimals)
    raise InputError(
        f"the sizes and the capacity may have at most {_MOST_DECIMALS} decimals and 15 digits, "
        "so that loads add up exactly; round them"
    )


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
    files.check_size(f"random:{items}", "items", items)
    files.check_memory(f"random:{items}", "the items", items * BYTES_PER_ITEM)
    return np.random.default_rng(seed).integers(20, 101, items), 150
