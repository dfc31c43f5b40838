"""Checking the arrays that a constructor is given."""

import numpy as np

from hyflex import InputError

# Sums of these stay exact in a float.
LARGEST = 10**12


def as_numbers(what: str, given: object, dimensions: int, low: float = -LARGEST) -> np.ndarray:
    """Return an array that is not empty: of integers if all its numbers are whole, else of
    floats."""
    try:
        numbers = np.array(given, float)
    except (TypeError, ValueError):
        numbers = np.zeros(0)
    if numbers.ndim != dimensions or not numbers.size:
        raise InputError(
            f"{what}, as an array of numbers with {dimensions} axes; not {type(given).__name__}"
        )
    if not np.all((low <= numbers) & (numbers <= LARGEST)):
        raise InputError(f"{what}, each from {low:g} to {LARGEST:g}")
    return numbers if np.any(numbers % 1) else numbers.astype(np.int64)
