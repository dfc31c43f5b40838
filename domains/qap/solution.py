"""What a memory slot holds: a permutation and its cost."""

import numpy as np

import hyflex
from domains.qap.instance import Instance


class Entries(hyflex.Constant):
    """Both matrices as they were given, in 64 bits."""

    def __init__(self, instance: Instance) -> None:
        self.flows = instance.flows
        self.distances = instance.distances


class Assignment(hyflex.Solution):
    """The location of each facility."""

    def __init__(self, entries: Entries) -> None:
        self.entries = entries
        self.locations = np.arange(len(entries.flows), dtype=np.int32)
        self.cost = 0

    def refresh(self) -> None:
        """Work out the cost, in O(n²)."""
        flows, distances, locations = self.entries.flows, self.entries.distances, self.locations
        cost = 0
        for first in range(len(locations)):
            for second in range(len(locations)):
                cost += flows[first, second] * distances[locations[first], locations[second]]
        self.cost = cost

    def swap(self, first: int, second: int) -> None:
        """Exchange the locations of two facilities, in O(n)."""
        self.cost += self.delta(first, second)
        locations = self.locations
        locations[first], locations[second] = locations[second], locations[first]

    @hyflex.compiled(inline=False)
    def delta(self, first: int, second: int) -> int:
        """Return what swapping two facilities would add to the cost, in O(n)."""
        flows, distances, locations = self.entries.flows, self.entries.distances, self.locations
        here, there = locations[first], locations[second]
        delta = (flows[first, first] - flows[second, second]) * (
            distances[there, there] - distances[here, here]
        ) + (flows[first, second] - flows[second, first]) * (
            distances[there, here] - distances[here, there]
        )
        for other in range(len(locations)):
            if other != first and other != second:
                at = locations[other]
                outward = flows[first, other] - flows[second, other]
                inward = flows[other, first] - flows[other, second]
                delta += outward * (distances[there, at] - distances[here, at])
                delta += inward * (distances[at, there] - distances[at, here])
        return delta
