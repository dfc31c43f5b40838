"""A short way through very many places: Hilbert's curve (Platzman and Bartholdi 1989)."""

import numpy as np

_BITS = 20
_PLACES_AT_ONCE = 20_000


def curve_order(points: np.ndarray) -> np.ndarray:
    """Return the places in the order in which the curve passes their first two coordinates."""
    plane = points[:, :2] - points[:, :2].min(axis=0)
    cells = (plane / (plane.max() or 1.0) * (2**_BITS - 1)).astype(np.int32)
    parts = np.array_split(cells, 1 + len(cells) // _PLACES_AT_ONCE)
    return np.argsort(np.concatenate([_steps_to(part) for part in parts]), kind="stable")


def _steps_to(cells: np.ndarray) -> np.ndarray:
    """Return how far along the curve each cell lies, quadrant by ever smaller quadrant."""
    across, up = cells.T
    steps = np.zeros(len(cells), np.int64)
    for bit in reversed(range(_BITS)):
        is_right, is_upper = (across >> bit) & 1, (up >> bit) & 1
        steps = 4 * steps + ((3 * is_right) ^ is_upper)
        # The curve runs through each lower quadrant turned by a right angle.
        mirror = -is_right
        across, up = (
            np.where(is_upper, across, up ^ mirror),
            np.where(is_upper, up, across ^ mirror),
        )
    return steps
