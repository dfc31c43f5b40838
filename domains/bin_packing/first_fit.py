"""First fit: each item goes into the first bin that has room."""

import numpy as np

from domains.bin_packing.solution import Items, Packing
from hyflex import Compiled, arrays


class FirstFit(Compiled):
    """First fit in logarithmic time: a tree over the bins holds the most room under each node."""

    def __init__(self, items: Items) -> None:
        self.leaves = 1 << items.count.bit_length()
        self.rooms = np.zeros(2 * self.leaves, np.int64)

    def pack(self, packing: Packing, order: np.ndarray) -> None:
        """Put the items into a blank packing, in this order."""
        rooms = self.rooms
        arrays.fill(rooms, packing.items.capacity)
        for item in order:
            size, node = packing.items.sizes[item], 1
            while node < self.leaves:
                node = 2 * node + (rooms[2 * node] < size)
            packing.put(item, node - self.leaves)
            rooms[node] -= size
            while node > 1:
                node //= 2
                rooms[node] = max(rooms[2 * node], rooms[2 * node + 1])
