"""A beam search that reorders a window of jobs from both of its ends.

The branching follows Libralesso, Focke, Secardin and Jost (2022). Each machine gives a lower bound:
its head, its work left and its tail. A node is judged by the sum over the machines of 1 / slack,
where the slack is what that bound lacks to the limit, so idle time counts most at bottlenecks.
Times are float32 here, which is fast and only steers: the caller prices the result exactly.
"""

import numpy as np

from domains.common.casts import int32
from domains.flow_shop.best_few import BestFew
from domains.flow_shop.sequence import BACK, FRONT, Sequence, Shop
from hyflex import Compiled, arrays, compiled

LONGEST_WINDOW = 96
WIDEST = 256
_LANES = 16
_FAR = np.float32(1e30)
# A node has a row for each side, of when the machines are done, and then one of their work left.
_LEFT = 2
# The rows of `children[side]`. Fixed distances show the compiler that they do not overlap.
_FINISH, _BOUND, _STRAIN = 0, LONGEST_WINDOW, 2 * LONGEST_WINDOW


class WindowBeam(Compiled):
    """The nodes of one level are the first `count` of `nodes[turn]`, `slots[turn]` and so on.

    `slots` holds, for each job of the window, its new position there, or -1 while it has none.
    `placed` counts the jobs that a node has put at the front.
    """

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.nodes = np.zeros((2, WIDEST, 3, shop.machines), np.float32)
        self.slots = np.zeros((2, WIDEST, LONGEST_WINDOW), np.int8)
        self.placed = np.zeros((2, WIDEST), np.int8)
        self.jobs = np.zeros(LONGEST_WINDOW, np.int32)
        self.times = np.zeros((shop.machines, LONGEST_WINDOW), np.float32)
        self.children = np.zeros((2, 3 * LONGEST_WINDOW), np.float32)
        self.best = BestFew(WIDEST)
        self.turn = self.count = self.size = self.level = 0
        self.limit = self.cushion = 0.0

    def start(self, sequence: Sequence, start: int, size: int, limit: int, cushion: float) -> None:
        """Free `size` jobs from position `start` on, to seek a makespan of at most `limit`.

        `cushion` is added to each slack. The larger it is, the more alike all machines count.
        """
        self.count, self.size, self.level = 1, size, 0
        self.limit, self.cushion = limit, cushion
        node, slots = self.nodes[self.turn, 0], self.slots[self.turn, 0]
        self.placed[self.turn, 0] = 0
        for lane in range(LONGEST_WINDOW):
            slots[lane] = -1 if lane < size else 0
        arrays.copy_into(self.jobs, sequence.order[start : start + size])
        behind = sequence.length - start - size
        sequence.extend(FRONT, start)
        sequence.extend(BACK, behind)
        for machine in range(self.shop.machines):
            node[FRONT, machine] = sequence.fronts[FRONT, machine, start]
            node[BACK, machine] = sequence.fronts[BACK, machine, behind]
            node[_LEFT, machine] = 0
            for lane in range(size):
                self.times[machine, lane] = self.shop.times[FRONT, self.jobs[lane], machine]
                node[_LEFT, machine] += self.times[machine, lane]

    def advance(self, width: int) -> None:
        """Place one more job in each node, in all ways, and keep the `width` most promising."""
        self.best.start(width)
        for parent in range(self.count):
            # The side with fewer children that are within the limit makes the smaller tree.
            side = FRONT if self._price(parent, FRONT) <= self._price(parent, BACK) else BACK
            rows = self.children[side]
            for lane in range(self.size):
                if rows[_STRAIN + lane] < self.best.bar:
                    self.best.add(rows[_STRAIN + lane], (2 * parent + side) * LONGEST_WINDOW + lane)
        for child in range(self.best.count):
            origin, lane = divmod(self.best.labels[child], LONGEST_WINDOW)
            self._make_child(child, origin // 2, origin % 2, lane)
        self.turn, self.count, self.level = 1 - self.turn, self.best.count, self.level + 1

    def best_order(self, order: np.ndarray) -> np.ndarray:
        """After the last level, return the shortest order of the window, as a part of `order`."""
        nodes, last = self.nodes[self.turn], self.shop.machines - 1
        best, least = 0, _FAR
        for index in range(self.count):
            makespan = np.float32(0)
            for machine in range(last + 1):
                through = nodes[index, FRONT, machine] + nodes[index, BACK, last - machine]
                makespan = _larger(makespan, through)
            if makespan < least:
                best, least = index, makespan
        for lane in range(self.size):
            order[self.slots[self.turn, best, lane]] = self.jobs[lane]
        return order[: self.size]

    def _price(self, parent: int, side: int) -> tuple[int, int]:
        """Fill `children[side]`. Return how many are within the limit, and their total slack."""
        node, slots = self.nodes[self.turn, parent], self.slots[self.turn, parent]
        rows, last, limit = self.children[side], self.shop.machines - 1, np.float32(self.limit)
        lanes = min(LONGEST_WINDOW, (self.size + _LANES - 1) // _LANES * _LANES)
        for lane in range(lanes):
            rows[_FINISH + lane] = rows[_STRAIN + lane] = 0
            rows[_BOUND + lane] = np.float32(0) if slots[lane] < 0 else _FAR
        for machine in range(last + 1):
            real = last - machine if side else machine
            times, done = self.times[real], node[side, machine]
            rest = node[_LEFT, real] + node[1 - side, last - machine]
            latest = np.float32(self.limit + self.cushion) - rest
            for lane in range(lanes):
                start = _larger(rows[_FINISH + lane], done)
                rows[_FINISH + lane] = start + times[lane]
                rows[_BOUND + lane] = _larger(rows[_BOUND + lane], start + rest)
                rows[_STRAIN + lane] += np.float32(1) / (latest - start)
        count = slack = int32(0)
        for lane in range(lanes):
            is_within = rows[_BOUND + lane] <= limit
            rows[_STRAIN + lane] = rows[_STRAIN + lane] if is_within else _FAR
            count = int32(count + is_within)
            slack = int32(slack + int32(_larger(limit - rows[_BOUND + lane], np.float32(0))))
        return count, slack

    def _make_child(self, child: int, parent: int, side: int, lane: int) -> None:
        old, new = self.turn, 1 - self.turn
        node, placed = self.nodes[new, child], self.placed[old, parent]
        arrays.copy_into(node, self.nodes[old, parent])
        arrays.copy_into(self.slots[new, child], self.slots[old, parent])
        self.slots[new, child, lane] = self.size - 1 - (self.level - placed) if side else placed
        self.placed[new, child] = placed + 1 - side
        finish, last = np.float32(0), self.shop.machines - 1
        for machine in range(last + 1):
            real = last - machine if side else machine
            finish = _larger(finish, node[side, machine]) + self.times[real, lane]
            node[side, machine] = finish
            node[_LEFT, real] -= self.times[real, lane]


@compiled(inline=True)
def _larger(one: np.float32, other: np.float32) -> np.float32:
    """Like `max`, but without its care for NaN, which would cost several instructions."""
    return one if one > other else other
