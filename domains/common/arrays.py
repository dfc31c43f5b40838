"""Checking the arrays that a constructor is given."""

import numpy as np

from hyflex import InputError

# A float holds the exact sum of 9,000 whole numbers of this size.
LARGEST = 10**12


def try_array(given: object) -> np.ndarray:
    """Return a user's value as an array. Uneven rows give one without axes, which fits no shape."""
    try:
        return np.asarray(given)
    except ValueError:
        return np.asarray(None)


def try_floats(given: object) -> np.ndarray:
    """Return a user's numbers as a new array of floats, and anything else as one without axes."""
    try:
        return np.array(given, np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        return np.array(np.nan)


def as_numbers(what: str, given: object, dimensions: int, low: float = -LARGEST) -> np.ndarray:
    """Return an array that is not empty: of integers if all are whole, and else of floats."""
    numbers = try_floats(given)
    if numbers.ndim != dimensions or not numbers.size:
        raise InputError(
            f"{what}, as an array of numbers with {dimensions} axes; not {type(given).__name__}"
        )
    if not np.all((low <= numbers) & (numbers <= LARGEST)):
        raise InputError(f"{what}, each from {low:g} to {LARGEST:g}")
    return numbers if np.any(numbers % 1) else numbers.astype(np.int64)
