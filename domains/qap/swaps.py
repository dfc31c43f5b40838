"""The delta matrix: the delta of every swap from a walk, kept up to date as it moves."""

import numpy as np

import hyflex
from domains.qap.instance import Instance
from domains.qap.matrices import Matrices
from domains.qap.walk import Walk

# Times are counted in iterations, and fit in 32 bits.
NEVER = 2**31 - 1
LAST_ITERATION = 2**30


@hyflex.compiled
def tabu_end(now: int, tenure: float) -> int:
    """Return the time at which a tabu that starts `now` ends."""
    return int(min(now + max(1.0, tenure), NEVER - 1))


class Pairs(hyflex.Constant):
    """Where each pair of facilities is in the delta matrix.

    Row d - 1 holds the pairs (i, i + d), around the circle. So a pair is there once, as in a
    triangle, but all rows are long and of one length, which suits vector instructions.

    Attributes
    ----------
    count
        The length of all rows together.
    index
        The entry of each two facilities. Two with the same flows would be swapped for nothing,
        and would hold a tabu search on a plateau. They get a spare entry after the last row.
    """

    def __init__(self, instance: Instance, width: int) -> None:
        size = instance.size
        first, second = np.triu_indices(size, 1)
        gap = second - first
        entries = np.where(
            2 * gap <= size, (gap - 1) * width + first, (size - gap - 1) * width + second
        )
        flows = np.hstack([instance.flows, instance.flows.T])
        seen: dict[bytes, int] = {}
        kinds = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in flows])
        self.count = size // 2 * width
        self.index = np.full((size, size), self.count, np.int32)
        self.index[first, second] = self.index[second, first] = entries
        self.index[kinds[:, None] == kinds] = self.count


class Swaps(hyflex.Compiled):
    """For each swap of a walk, its delta and the time until which it is tabu.

    Attributes
    ----------
    deltas, tabu_until
        By the entries of `pairs`. An entry that stands for no swap is tabu until `NEVER`.
    """

    def __init__(self, walk: Walk, matrices: Matrices, pairs: Pairs) -> None:
        dtype = matrices.flows.dtype
        self.walk = walk
        self.matrices = matrices
        self.pairs = pairs
        self.deltas = np.zeros(pairs.count + 1, dtype)
        self.tabu_until = np.full(pairs.count + 1, NEVER, dtype)
        self.flow_circle = np.zeros(2 * matrices.width, dtype)
        self.distance_circle = np.zeros(2 * matrices.width, dtype)
        self.unreached = np.array([np.iinfo(dtype.name).max], dtype)

    @hyflex.compiled(inline=False)
    def start(self) -> None:
        """Work out all deltas from the walk, and make no swap tabu. No two are equally old."""
        size = self.matrices.size
        for first in range(size):
            for second in range(first):
                pair = self.pairs.index[first, second]
                self.deltas[pair] = self.walk.delta(first, second)
                self.tabu_until[pair] = -1 - first * size - second

    def facilities_of(self, pair: int) -> tuple[int, int]:
        """Return the two facilities of an entry."""
        row, first = divmod(pair, self.matrices.width)
        return first, (first + row + 1) % self.matrices.size

    @hyflex.compiled(inline=False)
    def make(self, first: int, second: int) -> None:
        """Make a swap, and update all deltas in O(n²), as Taillard (1991) does."""
        walk, size = self.walk, self.matrices.size
        walk.swap(first, second)
        for layer in range(len(walk.flow_change)):
            for facility in range(size):
                flow = walk.flow_change[layer, facility]
                distance = walk.distance_change[layer, walk.locations[facility]]
                self.flow_circle[facility] = self.flow_circle[size + facility] = flow
                self.distance_circle[facility] = self.distance_circle[size + facility] = distance
            self._update_rows()
        for moved in (first, second):
            for other in range(size):
                self.deltas[self.pairs.index[moved, other]] = walk.delta(moved, other)

    @hyflex.compiled(inline=False)
    def survey(self, now: int) -> tuple[int, int, int]:
        """Return the least delta, the least that is not tabu `now`, and the oldest tabu's end.

        A delta that does not exist is returned as the largest number there is.
        """
        narrow_now, never = self.matrices.narrow(now), self.matrices.narrow(NEVER)
        least = allowed = unreached = self.unreached[0]
        oldest = never
        for pair in range(self.pairs.count):
            delta, until = self.deltas[pair], self.tabu_until[pair]
            least = min(least, delta if until < never else unreached)
            allowed = min(allowed, delta if until < narrow_now else unreached)
            oldest = min(oldest, until)
        return least, allowed, oldest

    @hyflex.compiled(inline=False)
    def find(self, low: int, high: int, now: int) -> int:
        """Return an entry with a delta from `low` to `high` that is not tabu `now`, or -1."""
        matrices = self.matrices
        low, high, now = matrices.narrow(low), matrices.narrow(high), matrices.narrow(now)
        found = none = matrices.narrow(-1)
        for pair in range(self.pairs.count):
            delta = self.deltas[pair]
            fits = (low <= delta) & (delta <= high) & (self.tabu_until[pair] < now)
            found = max(found, matrices.narrow(pair) if fits else none)
        return found

    def best(self, best_cost: int, now: int, overdue: int = -NEVER) -> int:
        """Return the best swap that is not tabu `now`, or -1 if all are.

        Two kinds of swap come first: one that leads below `best_cost`, tabu or not, and then
        one whose tabu ended before the time `overdue`.
        """
        least, allowed, oldest = self.survey(now)
        if oldest < NEVER and self.walk.cost + least < best_cost:
            return self.find(least, least, NEVER)
        if oldest < overdue:
            now, allowed = overdue, self.survey(overdue)[1]
        return self.find(allowed, allowed, now)

    def oldest(self) -> int:
        """Return the swap whose tabu ends first, or -1 if there are no swaps."""
        unreached = self.unreached[0]
        return self.find(-unreached, unreached, min(self.survey(0)[2] + 1, NEVER))

    def _update_rows(self) -> None:
        """Add one layer's share of the last swap to the deltas of all swaps of other facilities."""
        width, flows, distances = self.matrices.width, self.flow_circle, self.distance_circle
        for gap in range(1, self.matrices.size // 2 + 1):
            row = self.deltas[(gap - 1) * width :]
            flows_ahead, distances_ahead = flows[gap:], distances[gap:]
            for first in range(width):
                flow = flows[first] - flows_ahead[first]
                row[first] += flow * (distances_ahead[first] - distances[first])
