"""The few lowest of many scores."""

import numpy as np

from hyflex import Compiled

_NO_BAR = 1e29


class BestFew(Compiled):
    """A heap of labelled scores with the worst on top. Only scores below `bar` may be added."""

    def __init__(self, capacity: int) -> None:
        self.scores = np.zeros(capacity, np.float32)
        self.labels = np.zeros(capacity, np.int64)
        self.wanted = self.count = 0
        self.bar = _NO_BAR

    def start(self, wanted: int) -> None:
        """Forget all scores."""
        self.wanted, self.count, self.bar = wanted, 0, _NO_BAR

    def add(self, score: float, label: int) -> None:
        """Add a score, in place of the worst if there are enough."""
        if self.count < self.wanted:
            place = self._rise(self.count, score)
            self.count += 1
        else:
            place = self._sink(score)
        self.scores[place], self.labels[place] = score, label
        if self.count == self.wanted:
            self.bar = self.scores[0]

    def _rise(self, place: int, score: float) -> int:
        while place > 0:
            parent = (place - 1) >> 1
            if self.scores[parent] >= score:
                break
            self.scores[place], self.labels[place] = self.scores[parent], self.labels[parent]
            place = parent
        return place

    def _sink(self, score: float) -> int:
        scores, place = self.scores, 0
        while 2 * place + 1 < self.count:
            left = 2 * place + 1
            child = left + (scores[min(left + 1, self.count - 1)] > scores[left])
            if scores[child] <= score:
                break
            scores[place], self.labels[place] = scores[child], self.labels[child]
            place = child
        return place
