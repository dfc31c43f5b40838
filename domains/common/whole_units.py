"""Amounts with decimals as whole numbers, so that loads add up exactly."""

import math

import numpy as np

from hyflex.files.limits import WHOLE_NUMBER

_MOST_EXACT_DECIMALS = 9
# Rounding keeps this many digits, which a float's own error does not reach.
_ROUNDED_DIGITS = 12


def to_whole_units(
    amounts: np.ndarray, capacities: np.ndarray, largest: int = WHOLE_NUMBER
) -> tuple[np.ndarray, np.ndarray, float]:
    """Return both as whole numbers up to `largest`, and how many of their unit make 1.

    Numbers with too many digits, such as 1/3, are rounded so that nothing can overflow: amounts
    up and capacities down. An amount that fits a capacity by itself still does.
    """
    numbers = np.concatenate([amounts, capacities])
    magnitude = math.log10(max(numbers.max(), 1e-280))
    finest = math.floor(math.log10(largest) - magnitude)
    fallback = min(finest, _ROUNDED_DIGITS - 1 - math.floor(magnitude))
    for decimals in (*range(min(finest, _MOST_EXACT_DECIMALS) + 1), fallback):
        scaled = numbers * 10.0**decimals
        whole = np.rint(scaled)
        # The tolerance lets 0.1 + 0.2 count as 0.3.
        is_exact = np.abs(scaled - whole) <= 1e-15 * whole
        if is_exact.all():
            break
    rounded = np.concatenate([np.ceil(scaled[: len(amounts)]), np.floor(scaled[len(amounts) :])])
    units = np.where(is_exact, whole, rounded).astype(np.int64)
    sizes, limits = units[: len(amounts)], units[len(amounts) :]
    order = np.argsort(capacities)
    fitting = np.searchsorted(capacities[order], amounts)
    return np.minimum(sizes, np.append(limits[order], largest)[fitting]), limits, 10**decimals
