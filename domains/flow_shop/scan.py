"""The best new position of each job in a run of jobs, all found in one pass.

When a job moves towards one end, the tails on that side stay as they are. Only the heads differ
from job to job, and those are rolled forward side by side, in the lanes of vector instructions.
"""

import numpy as np

from domains.common.casts import int32, int64
from domains.flow_shop.sequence import BACK, FRONT, Sequence, Shop
from hyflex import Compiled, Rng, compiled

LANES = 32
_TIE_ODDS = 8
# Machines are taken four at a time, so that the values between them stay in registers. Each group
# has a block of rows: three that the group before hands on, then each machine's heads and times.
# As all rows lie at fixed distances, the compiler can see that they do not overlap.
_GROUP = 4
_ABOVE, _FINISH, _COST, _MACHINES = 0, LANES, 2 * LANES, 3 * LANES
_PAIR = 2 * LANES
_BLOCK = _MACHINES + _GROUP * _PAIR
# The block after the last group keeps the results in its spare rows.
_BEST, _TARGET = _MACHINES, _MACHINES + LANES

Values = tuple[int, int, int]


class Scan(Compiled):
    """After `run`, the job of each lane is best moved to `target(lane)`, at `cost(lane)`."""

    def __init__(self, shop: Shop) -> None:
        self.shop = shop
        self.groups = -(-shop.machines // _GROUP)
        # No makespan is longer than this. Short words make the scan almost twice as fast.
        longest = shop.times[FRONT].max(axis=0).sum() + shop.times[FRONT].max(axis=1).sum()
        word = np.uint16 if max(longest, shop.jobs) < np.iinfo(np.uint16).max else np.uint32
        self.blocks = np.zeros((self.groups + 1) * _BLOCK, word)
        self.unpriced = int(np.iinfo(word).max)

    def run(self, sequence: Sequence, start: int, count: int, rng: Rng) -> None:
        """Price every move of the `count` jobs from position `start` on. Ties fall at random."""
        sequence.extend(FRONT, sequence.length)
        sequence.extend(BACK, sequence.length)
        for lane in range(LANES):
            self.blocks[self.groups * _BLOCK + _BEST + lane] = self.unpriced
        side = rng.integers(2)
        self._sweep(sequence, side, start, count, rng)
        self._sweep(sequence, 1 - side, start, count, rng)
        sequence.meter.add((sequence.length + 2 * count) * self.groups * 20 // 3)

    @compiled(inline=True)
    def cost(self, lane: int) -> int:
        """Return the least makespan that a move of the lane's job gives."""
        return int64(self.blocks[self.groups * _BLOCK + _BEST + lane])

    @compiled(inline=True)
    def target(self, lane: int) -> int:
        """Return the position that gives it."""
        return int64(self.blocks[self.groups * _BLOCK + _TARGET + lane])

    def _sweep(self, sequence: Sequence, side: int, start: int, count: int, rng: Rng) -> None:
        """Move the jobs away from one end, a position at a time."""
        last, results = sequence.length - 1, self.blocks[self.groups * _BLOCK :]
        first = last - (start + count - 1) if side else start
        for passed in range(first + 1, last + 1):
            started = passed - first
            if started <= count:
                self._start(sequence, side, count - started if side else started - 1, passed - 1)
            self._roll(sequence, side, passed)
            low, high = (count - started, count) if side else (0, started)
            target = results.dtype.type(last - passed if side else passed)
            takes_ties = rng.integers(_TIE_ODDS) == 0
            for lane in range(LANES):
                cost, best = results[_COST + lane], results[_BEST + lane]
                has_started = (int32(low) <= lane) & (lane < int32(high))
                is_best = has_started & ((cost < best) | (takes_ties & (cost == best)))
                results[_BEST + lane] = cost if is_best else best
                results[_TARGET + lane] = target if is_best else results[_TARGET + lane]

    def _start(self, sequence: Sequence, side: int, lane: int, before: int) -> None:
        """Take the job that has `before` others between it and the end into a lane."""
        times = self.shop.times[side, sequence.job_at(side, before)]
        for machine in range(len(times)):
            cell = _head_row(machine) + lane
            self.blocks[np.uint64(cell)] = sequence.fronts[side, machine, np.uint64(before)]
            self.blocks[np.uint64(cell + LANES)] = times[machine]
        # Machines that only fill up the last group take no time, and so change nothing.
        for machine in range(len(times), self.groups * _GROUP):
            self.blocks[_head_row(machine) + lane] = 0

    @compiled(inline=True)
    def _roll(self, sequence: Sequence, side: int, passed: int) -> None:
        """In each lane, append one more job, and price the lane's own job after it."""
        times = self.shop.times[side, sequence.job_at(side, passed)]
        tails = sequence.fronts[1 - side, :, sequence.length - 1 - passed]
        for group in range(self.groups):
            block, at = self.blocks[group * _BLOCK :], _GROUP * group
            one, two = _machine(times, tails, at), _machine(times, tails, at + 1)
            three, four = _machine(times, tails, at + 2), _machine(times, tails, at + 3)
            for lane in range(LANES):
                values = block[_ABOVE + lane], block[_FINISH + lane], block[_COST + lane]
                values = _step(block, _MACHINES + lane, one, values)
                values = _step(block, _MACHINES + _PAIR + lane, two, values)
                values = _step(block, _MACHINES + 2 * _PAIR + lane, three, values)
                values = _step(block, _MACHINES + 3 * _PAIR + lane, four, values)
                out = _BLOCK + lane
                block[out + _ABOVE], block[out + _FINISH], block[out + _COST] = values


@compiled(inline=True)
def _head_row(machine: int) -> int:
    return machine // _GROUP * _BLOCK + _MACHINES + machine % _GROUP * _PAIR


@compiled(inline=True)
def _machine(times: np.ndarray, tails: np.ndarray, machine: int) -> tuple[int, int]:
    """Return the passed job's time on a machine, and the tail from there."""
    if machine >= len(times):
        return int32(0), int32(0)
    return times[np.uint64(machine)], tails[np.uint64(len(times) - 1 - machine)]


@compiled(inline=True)
def _step(block: np.ndarray, cell: int, machine: tuple[int, int], values: Values) -> Values:
    """Pass one machine: the head, the finish of the moved job, and the makespan so far."""
    (time, tail), (above, finish, cost) = machine, values
    word = block.dtype.type
    head = word(max(above, block[cell]) + word(time))
    block[cell] = head
    finish = word(max(finish, head) + block[cell + LANES])
    return head, finish, max(cost, word(finish + word(tail)))
