"""The permutation that a long heuristic moves about, with any swap's delta in O(1)."""

import numpy as np

import hyflex
from domains.qap.instance import largest_product
from domains.qap.matrices import Matrices
from domains.qap.solution import Assignment


class Walk(hyflex.Compiled):
    """A permutation, and what each facility would cost at each location if the others stayed.

    A swap adds one outer product to that table for each layer. The table outlives a heuristic's
    call, and reaches the next call's solution by swaps, so a solution near the last is cheap.

    Attributes
    ----------
    placing
        The table, by facility and location.
    flow_change, distance_change
        For each layer, the two vectors of the last swap's outer product.
    """

    def __init__(self, matrices: Matrices, cost: int) -> None:
        size, dtype = matrices.size, matrices.flows.dtype
        self.matrices = matrices
        self.locations = np.arange(size, dtype=np.int32)
        self.facilities = np.arange(size, dtype=np.int32)
        self.cost = cost
        self.flow_change = np.zeros((len(matrices.flows), matrices.width), dtype)
        self.distance_change = np.zeros_like(self.flow_change)
        self.placing = np.zeros((size, matrices.width), dtype)
        self.placing[:, :size] = np.outer(matrices.own_flows, matrices.own_distances)
        for flows, distances in zip(matrices.flows, matrices.distances, strict=True):
            self.placing += _product(flows[:, :size].T, distances).astype(dtype)

    @hyflex.compiled(inline=True)
    def delta(self, first: int, second: int) -> int:
        """Return what swapping two facilities would add to the cost."""
        matrices, placing = self.matrices, self.placing
        here, there = self.locations[first], self.locations[second]
        moved = placing[first, there] + placing[second, here]
        stayed = placing[first, here] + placing[second, there]
        # `moved` leaves out what the two cost together, and `stayed` has it twice.
        together = matrices.mutual_flows[first, second] * matrices.mutual_distances[here, there]
        return matrices.narrow(moved - stayed + together)

    @hyflex.compiled(inline=False)
    def swap(self, first: int, second: int) -> None:
        """Exchange the locations of two facilities, in O(n²)."""
        flows, distances = self.matrices.flows, self.matrices.distances
        here, there = self.locations[first], self.locations[second]
        self.cost += self.delta(first, second)
        self.locations[first], self.locations[second] = there, here
        self.facilities[there], self.facilities[here] = first, second
        for layer in range(len(flows)):
            flow_change, distance_change = self.flow_change[layer], self.distance_change[layer]
            _subtract(flows[layer, first], flows[layer, second], flow_change)
            _subtract(distances[layer, there], distances[layer, here], distance_change)
            _add_outer_product(self.placing, flow_change, distance_change)

    def place(self, facility: int, location: int) -> None:
        """Bring a facility to a location, by a swap with the one that is there."""
        if self.locations[facility] != location:
            self.swap(facility, self.facilities[location])

    def offer_to(self, best: Assignment) -> bool:
        """Write this permutation into `best` if it costs less, and tell whether it did."""
        if self.cost >= best.cost:
            return False
        for facility in range(len(self.locations)):
            if best.locations[facility] != self.locations[facility]:
                best.locations[facility] = self.locations[facility]
        best.cost = self.cost
        return True


def _product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Multiply whole-number matrices, as doubles if that is exact: NumPy is far faster on those."""
    if largest_product(left, right) < 2**53:
        return (left.astype(float) @ right.astype(float)).astype(np.int64)
    return left.astype(np.int64) @ right


@hyflex.compiled
def _subtract(left: np.ndarray, right: np.ndarray, out: np.ndarray) -> None:
    for index in range(len(out)):
        out[index] = left[index] - right[index]


@hyflex.compiled
def _add_outer_product(table: np.ndarray, by_row: np.ndarray, by_column: np.ndarray) -> None:
    for row in range(len(table)):
        factor = by_row[row]
        if factor:
            for column in range(len(by_column)):
                table[row, column] += factor * by_column[column]
