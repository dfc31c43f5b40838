"""The journal of writes to solutions: a count of entries, then a ring of the latest ones.

An entry is the number of the chunk that a write has hit.
"""

import numpy as np

CHUNK_SHIFT = 5
CHUNK = 1 << CHUNK_SHIFT
RING = 1 << 15


def new_journal() -> np.ndarray:
    """Return an empty journal. Its count starts a whole ring on, so that 0 means "too long ago"."""
    journal = np.zeros(1 + RING, np.int64)
    journal[0] = RING
    return journal
