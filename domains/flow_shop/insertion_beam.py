"""Greedy insertion that keeps several partial orders."""

import numpy as np

from domains.flow_shop.sequence import Sequence, Shop
from hyflex import Compiled, arrays

_WIDEST = 256
# The width shrinks so that a whole search looks at no more operations than this.
_MOST_OPERATIONS = 100_000_000


class InsertionBeam(Compiled):
    """The partial orders are the first `count` rows of `orders[turn]`, the best first."""

    def __init__(self, shop: Shop) -> None:
        self.operations = shop.jobs * shop.machines
        widest = min(_WIDEST, shop.jobs // 2 + 1, 1 + _MOST_OPERATIONS // shop.jobs**2)
        self.orders = np.zeros((2, widest, shop.jobs), np.int32)
        # The makespan, the parent and the position of each of the best insertions.
        self.candidates = np.zeros((widest, 3), np.int64)
        self.turn = self.width = self.count = self.length = 0

    def start(self, sequence: Sequence, width: int, insertions: int) -> None:
        """Begin with the sequence as the only order."""
        affordable = 1 + _MOST_OPERATIONS // (insertions * self.operations)
        self.width = min(width, len(self.candidates), affordable)
        self.count, self.length = 1, sequence.length
        arrays.copy_into(self.orders[self.turn, 0], sequence.order)

    def insert(self, sequence: Sequence, job: int) -> None:
        """Keep the best ways to put a job into any of the orders."""
        parents, children = self.orders[self.turn], self.orders[1 - self.turn]
        count = 0
        for parent in range(self.count):
            sequence.load(parents[parent, : self.length])
            sequence.price(job)
            for position in range(self.length + 1):
                cost = sequence.costs[position]
                if count < self.width or cost < self.candidates[count - 1, 0]:
                    count = min(count + 1, self.width)
                    self._rank(count - 1, cost, parent, position)
        for child in range(count):
            order, position = parents[self.candidates[child, 1]], self.candidates[child, 2]
            for index in range(self.length):
                children[child, index + (index >= position)] = order[index]
            children[child, position] = job
        self.turn, self.count, self.length = 1 - self.turn, count, self.length + 1

    def finish(self, sequence: Sequence) -> None:
        """Leave the best order in the sequence."""
        sequence.load(self.orders[self.turn, 0, : self.length])

    def _rank(self, rank: int, cost: int, parent: int, position: int) -> None:
        candidates = self.candidates
        while rank > 0 and candidates[rank - 1, 0] > cost:
            for column in range(3):
                candidates[rank, column] = candidates[rank - 1, column]
            rank -= 1
        candidates[rank, 0], candidates[rank, 1], candidates[rank, 2] = cost, parent, position
