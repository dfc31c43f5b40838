"""Memory on cache lines of its own, for what a search writes at each step.

Small arrays of two workers would otherwise lie side by side, and each write by one core would
take their common line away from the other.
"""

import numpy as np

from hyflex.jit.placed import address_of

# Processors fetch their lines of 64 bytes in twos.
SPACING = 128


def bytes_apart(size: int) -> np.ndarray:
    """Return so many bytes of zeros, which begin a line and share none."""
    memory = np.zeros(size + 2 * SPACING, np.uint8)
    start = -address_of(memory) % SPACING
    return memory[start : start + size]


def apart(array: np.ndarray) -> np.ndarray:
    """Return a copy of an array, in C order, that shares no line."""
    copy = bytes_apart(array.nbytes).view(array.dtype).reshape(array.shape)
    copy[...] = array
    return copy
